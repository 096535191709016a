/** The partial assignment of the search, and unit propagation with two watched literals. */

import { Activity } from "./activity.js";
import { Clause, type Literal } from "./clause.js";

export class Trail {
  /** By literal: 1 if it is true, -1 if it is false, else 0. */
  readonly values: number[] = [];
  /** The true literals, oldest first. */
  readonly literals: Literal[] = [];
  /** By variable: the decision level at which it was assigned. */
  readonly levels: number[] = [];
  /** By variable: the clause that forced it. At level 0 that clause has no other literal. */
  readonly reasons: (Clause | undefined)[] = [];
  /** By variable: the literal that was last true. */
  readonly phases: Literal[] = [];
  readonly activity = new Activity();
  /** By literal: the last query whose formulas can depend on its being true. */
  private readonly neededUntil: number[] = [];
  /** Counts the queries. */
  query = 0;
  /** The length of `literals` before each decision. */
  private readonly decisions: number[] = [];
  /** By literal: the clauses to visit when it becomes false. */
  private readonly watchers: Clause[][] = [];
  /** Beside each watcher, another of its literals. If that is true, the visit is saved. */
  private readonly blockers: Literal[][] = [];
  private propagated = 0;

  get level(): number {
    return this.decisions.length;
  }

  /** Returns its positive literal. */
  addVariable(): Literal {
    const literal = this.values.length;
    this.values.push(0, 0);
    this.neededUntil.push(-1, -1);
    this.watchers.push([], []);
    this.blockers.push([], []);
    this.levels.push(0);
    this.reasons.push(undefined);
    this.phases.push(literal ^ 1);
    this.activity.addVariable();
    return literal;
  }

  /** The search decides a variable, and the theory hears of a literal, only if it is needed. */
  isNeeded(literal: Literal): boolean {
    return this.neededUntil[literal] >= this.query;
  }

  /** How many queries ago the literal was last needed. */
  idleFor(literal: Literal): number {
    return this.query - this.neededUntil[literal];
  }

  /** Returns whether that is news. */
  need(literal: Literal, until: number): boolean {
    if (this.neededUntil[literal] >= until) return false;
    this.neededUntil[literal] = until;
    if (this.values[literal] === 0) this.activity.insert(literal >> 1);
    return true;
  }

  decide(literal: Literal): void {
    this.decisions.push(this.literals.length);
    this.assign(literal, undefined);
  }

  /** Makes the first literal true. All others are false. */
  force(clause: Clause): void {
    const { literals } = clause;
    const whole = this.level > 0 || literals.length === 1;
    this.assign(literals[0], whole ? clause : this.shorten(clause));
  }

  /** The clause without its false literals. Only for level 0. */
  shorten(clause: Clause): Clause {
    const kept: Literal[] = [];
    const premises: Clause[] = [];
    for (const literal of clause.literals) {
      if (this.values[literal] >= 0) kept.push(literal);
      else premises.push(this.reasons[literal >> 1] as Clause);
    }
    if (premises.length === 0) return clause;
    premises.push(clause);
    return new Clause(kept, { rule: "chain", premises });
  }

  watch(clause: Clause): void {
    const { literals } = clause;
    this.addWatcher(literals[0], clause, literals[1]);
    this.addWatcher(literals[1], clause, literals[0]);
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const { literals, values, decisions } = this;
    while (literals.length > decisions[level]) {
      const literal = literals.pop() as Literal;
      values[literal] = 0;
      values[literal ^ 1] = 0;
      this.phases[literal >> 1] = literal;
      if (this.isNeeded(literal) || this.isNeeded(literal ^ 1)) this.activity.insert(literal >> 1);
    }
    decisions.length = level;
    this.propagated = literals.length;
  }

  /** Assigns whatever the clauses force. Returns a clause that has become false, if any. */
  propagate(): Clause | undefined {
    while (this.propagated < this.literals.length) {
      const conflict = this.visitWatchers(this.literals[this.propagated++] ^ 1);
      if (conflict !== undefined) return conflict;
    }
    return undefined;
  }

  private visitWatchers(falsified: Literal): Clause | undefined {
    const { values } = this;
    const watchers = this.watchers[falsified];
    const blockers = this.blockers[falsified];
    let conflict: Clause | undefined;
    let kept = 0;
    for (let index = 0; index < watchers.length; index++) {
      const clause = watchers[index];
      let blocker = blockers[index];
      if (values[blocker] <= 0 && conflict === undefined) {
        if (clause.forgotten) continue;
        const { literals } = clause;
        blocker = literals[0] ^ literals[1] ^ falsified;
        if (values[blocker] <= 0) {
          literals[0] = blocker;
          literals[1] = falsified;
          if (this.moveWatch(clause)) continue;
          if (values[blocker] < 0) conflict = clause;
          else this.force(clause);
        }
      }
      watchers[kept] = clause;
      blockers[kept++] = blocker;
    }
    while (watchers.length > kept) {
      watchers.pop();
      blockers.pop();
    }
    return conflict;
  }

  /** Watches another literal in place of the second, if one is not false. */
  private moveWatch(clause: Clause): boolean {
    const { literals } = clause;
    for (let index = 2; index < literals.length; index++) {
      const literal = literals[index];
      if (this.values[literal] < 0) continue;
      literals[index] = literals[1];
      literals[1] = literal;
      this.addWatcher(literal, clause, literals[0]);
      return true;
    }
    return false;
  }

  private addWatcher(literal: Literal, clause: Clause, blocker: Literal): void {
    this.watchers[literal].push(clause);
    this.blockers[literal].push(blocker);
  }

  private assign(literal: Literal, reason: Clause | undefined): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.literals.push(literal);
  }
}
