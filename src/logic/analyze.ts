/** Conflict analysis: the first unique implication point, minimised, with the chain that proves it. */

import { Clause, type Literal } from "./clause.js";
import type { Trail } from "./trail.js";

const DEEPEST_MINIMISATION = 100;

enum Mark {
  None,
  /** In the learned clause, or implied by its literals. */
  Implied,
  NotImplied,
}

export class Analyzer {
  private readonly marks: Mark[] = [];
  private readonly marked: number[] = [];

  constructor(private readonly trail: Trail) {}

  /**
   * The conflict has a literal of the current level. The result has exactly one, which comes
   * first, and one of the next highest level comes second.
   */
  learn(conflict: Clause): Clause {
    const { levels } = this.trail;
    while (this.marks.length < levels.length) this.marks.push(Mark.None);
    const literals = this.cut(conflict).filter(
      (literal, index) => index === 0 || !this.isRedundant(literal >> 1, 0),
    );
    this.clearMarks();
    literals.sort((a, b) => levels[b >> 1] - levels[a >> 1]);
    const clause = new Clause(literals, {
      rule: "chain",
      premises: this.chain(literals, conflict),
    });
    this.clearMarks();
    for (let index = 0; index < literals.length; index++) {
      if (index === 0 || levels[literals[index] >> 1] < levels[literals[index - 1] >> 1]) {
        clause.glue++;
      }
    }
    return clause;
  }

  /** The decisions, all of them assumptions, that make `literal` false, and the clauses between. */
  blame(literal: Literal): { decisions: Literal[]; reasons: Clause[] } {
    const { trail } = this;
    const decisions: Literal[] = [];
    const reasons: Clause[] = [];
    // The set grows while it is visited.
    const causes = new Set([literal ^ 1]);
    for (const cause of causes) {
      const reason = trail.reasons[cause >> 1];
      if (reason === undefined) decisions.push(cause);
      else reasons.push(reason);
      for (const other of reason?.literals ?? []) if (other !== cause) causes.add(other ^ 1);
    }
    return { decisions, reasons };
  }

  /** Resolves backwards along the trail until one literal of the current level is left. */
  private cut(conflict: Clause): Literal[] {
    const { literals: assigned, levels, reasons, activity, level } = this.trail;
    const learned: Literal[] = [0];
    let position = assigned.length;
    let open = 0;
    for (let clause = conflict; ; clause = reasons[assigned[position] >> 1] as Clause) {
      clause.used = true;
      for (const literal of clause.literals) {
        const variable = literal >> 1;
        if (this.marks[variable] !== Mark.None || levels[variable] === 0) continue;
        this.mark(variable, Mark.Implied);
        activity.bump(variable);
        if (levels[variable] === level) open++;
        else learned.push(literal);
      }
      do position--;
      while (this.marks[assigned[position] >> 1] === Mark.None);
      if (--open === 0) break;
    }
    learned[0] = assigned[position] ^ 1;
    return learned;
  }

  /** Whether the variable's value follows from the other literals of the learned clause. */
  private isRedundant(variable: number, depth: number): boolean {
    const reason = this.trail.reasons[variable];
    if (reason === undefined || depth > DEEPEST_MINIMISATION) return false;
    for (let index = 1; index < reason.literals.length; index++) {
      const cause = reason.literals[index] >> 1;
      if (this.trail.levels[cause] === 0) continue;
      if (this.marks[cause] === Mark.None) {
        this.mark(cause, this.isRedundant(cause, depth + 1) ? Mark.Implied : Mark.NotImplied);
      }
      if (this.marks[cause] === Mark.NotImplied) return false;
    }
    return true;
  }

  /** The reasons between the learned literals and the conflict, each after those it needs. */
  private chain(learned: readonly Literal[], conflict: Clause): Clause[] {
    for (const literal of learned) this.mark(literal >> 1, Mark.Implied);
    const premises: Clause[] = [];
    const path = [conflict];
    const positions = [0];
    while (path.length > 0) {
      const top = path.length - 1;
      if (positions[top] === path[top].literals.length) {
        premises.push(path.pop() as Clause);
        positions.pop();
        continue;
      }
      const variable = path[top].literals[positions[top]++] >> 1;
      if (this.marks[variable] !== Mark.None) continue;
      this.mark(variable, Mark.Implied);
      path.push(this.trail.reasons[variable] as Clause);
      positions.push(0);
    }
    return premises;
  }

  private mark(variable: number, mark: Mark): void {
    this.marks[variable] = mark;
    this.marked.push(variable);
  }

  private clearMarks(): void {
    while (this.marked.length > 0) this.marks[this.marked.pop() as number] = Mark.None;
  }
}
