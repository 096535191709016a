/** CDCL(T): decide, propagate, ask the theory, and learn a clause from each conflict. */

import type { Budget, Task } from "../lp/budget.js";
import { Analyzer } from "./analyze.js";
import type { Clause, Literal } from "./clause.js";
import type { Trail } from "./trail.js";

/** What gives some literals a meaning. It reads the trail. */
export interface Theory {
  /** Takes in the new literals of the trail. Returns a valid clause that they make false, if any. */
  propagate(): Clause | undefined;
  /** Called when all variables have values. It may add one, and then the search goes on. */
  finalCheck(): Clause | "consistent" | "extended";
  /** Of a literal and its negation, the one that the theory would rather have. */
  prefer(literal: Literal): Literal;
  /** Called before each decision. */
  push(): void;
  /** Undoes the last `push` and all since. */
  pop(): void;
}

export type Outcome =
  /** The trail satisfies the theory, and the clauses of every formula that is needed. */
  | { readonly status: "sat" }
  /** The clauses force the assumptions of the core to contradict each other. */
  | { readonly status: "unsat"; readonly core: Literal[]; readonly reasons: Clause[] };

const CONFLICTS_PER_PAUSE = 50;
const CONFLICTS_PER_RESTART = 100;
const FIRST_CLAUSE_LIMIT = 2000;
const CLAUSE_LIMIT_STEP = 300;
/** A learned clause with at most this glue is kept for good. */
const PERMANENT_GLUE = 2;

export class Search {
  private readonly analyzer: Analyzer;
  private learned: Clause[] = [];
  private clauseLimit = FIRST_CLAUSE_LIMIT;
  private contradiction: Clause | undefined = undefined;

  constructor(
    private readonly trail: Trail,
    private readonly theory: Theory,
    private readonly budget: Budget,
  ) {
    this.analyzer = new Analyzer(trail);
  }

  /** Adds a clause at level 0. It has no literal twice. Returns what is watched for it, if anything. */
  add(given: Clause): Clause | undefined {
    const { trail } = this;
    if (given.literals.some((literal) => trail.values[literal] > 0)) return undefined;
    const clause = trail.shorten(given);
    if (clause.literals.length === 0) this.contradiction ??= clause;
    else if (clause.literals.length === 1) trail.force(clause);
    else trail.watch(clause);
    return clause.literals.length > 1 ? clause : undefined;
  }

  /** Assigns what the clauses so far force, without asking the theory. */
  simplify(): void {
    const conflict = this.trail.propagate();
    if (conflict !== undefined) this.resolve(conflict);
  }

  /**
   * Starts at level 0. The assumptions are the first decisions, so all that is learned holds without
   * them. If the clauses contradict each other, the only reason is the empty clause.
   */
  *run(assumptions: readonly Literal[]): Task<Outcome> {
    for (let restarts = 0; ; restarts++) {
      if (this.learned.length > this.clauseLimit) this.forgetClauses();
      const conflicts = CONFLICTS_PER_RESTART * luby(Math.max(restarts, 1));
      for (let spent = 0; spent < conflicts; spent += CONFLICTS_PER_PAUSE) {
        const outcome = this.advance(assumptions);
        if (outcome !== undefined) return outcome;
        yield;
      }
      this.backtrack(0);
    }
  }

  /** Searches until there is an answer or it is time for a pause. */
  private advance(assumptions: readonly Literal[]): Outcome | undefined {
    const { trail } = this;
    let untilPause = CONFLICTS_PER_PAUSE;
    // The assumptions before this one are true.
    let next = 0;
    while (this.contradiction === undefined) {
      this.budget.check();
      const conflict = trail.propagate() ?? this.theory.propagate();
      if (conflict !== undefined) {
        this.resolve(conflict);
        untilPause--;
        next = 0;
        continue;
      }
      if (untilPause <= 0) return undefined;
      while (next < assumptions.length && trail.values[assumptions[next]] > 0) next++;
      if (next < assumptions.length) {
        const assumption = assumptions[next];
        if (trail.values[assumption] < 0) {
          const { decisions, reasons } = this.analyzer.blame(assumption);
          return { status: "unsat", core: [assumption, ...decisions], reasons };
        }
        this.theory.push();
        trail.decide(assumption);
      } else if (!this.decide()) {
        const verdict = this.theory.finalCheck();
        if (verdict === "consistent") return { status: "sat" };
        if (verdict !== "extended") this.resolve(verdict);
        untilPause--;
        next = 0;
      }
    }
    return { status: "unsat", core: [], reasons: [this.contradiction] };
  }

  private decide(): boolean {
    const { trail } = this;
    for (;;) {
      const variable = trail.activity.removeBest();
      if (variable === undefined) return false;
      const literal = trail.phases[variable];
      if (trail.values[literal] !== 0) continue;
      if (!trail.isNeeded(literal) && !trail.isNeeded(literal ^ 1)) continue;
      this.theory.push();
      trail.decide(this.theory.prefer(literal));
      return true;
    }
  }

  /** Learns from a false clause, and goes back to where the learned one forces a literal. */
  private resolve(conflict: Clause): void {
    const { trail } = this;
    let level = 0;
    for (const literal of conflict.literals) level = Math.max(level, trail.levels[literal >> 1]);
    this.backtrack(level);
    if (level === 0) {
      this.contradiction = trail.shorten(conflict);
      return;
    }
    const clause = this.analyzer.learn(conflict);
    const { literals } = clause;
    this.backtrack(literals.length > 1 ? trail.levels[literals[1] >> 1] : 0);
    if (literals.length > 1) trail.watch(clause);
    if (clause.glue > PERMANENT_GLUE) this.learned.push(clause);
    trail.force(clause);
    trail.activity.decay();
  }

  backtrack(level: number): void {
    for (let open = this.trail.level; open > level; open--) this.theory.pop();
    this.trail.backtrack(level);
  }

  /** Drops the half of the learned clauses that promises least. */
  private forgetClauses(): void {
    this.learned.sort((a, b) => Number(b.used) - Number(a.used) || a.glue - b.glue);
    for (const clause of this.learned.splice(this.learned.length >> 1)) clause.forgotten = true;
    for (const clause of this.learned) clause.used = false;
    this.clauseLimit += CLAUSE_LIMIT_STEP;
  }
}

/** 1, 1, 2, 1, 1, 2, 4, 1, … for an index from 1. */
function luby(index: number): number {
  const half = 2 ** (31 - Math.clz32(index));
  return index === 2 * half - 1 ? half : luby(index - half + 1);
}
