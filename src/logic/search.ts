/** CDCL(T): decide, propagate, ask the theory, and learn a clause from each conflict. */

import type { Budget } from "../lp/budget.js";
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

  /** Adds a clause of the problem, before `run`. It has no literal twice. */
  add(given: Clause): void {
    const { trail } = this;
    if (given.literals.some((literal) => trail.values[literal] > 0)) return;
    const clause = trail.shorten(given);
    if (clause.literals.length === 0) this.contradiction ??= clause;
    else if (clause.literals.length === 1) trail.force(clause);
    else trail.watch(clause);
  }

  /** Assigns what the clauses so far force, without asking the theory. */
  simplify(): void {
    const conflict = this.trail.propagate();
    if (conflict !== undefined) this.resolve(conflict);
  }

  /** Returns the empty clause, or nothing if the trail ends up satisfying clauses and theory. */
  run(): Clause | undefined {
    let restarts = 0;
    let untilRestart = CONFLICTS_PER_RESTART;
    while (this.contradiction === undefined) {
      this.budget.check();
      const conflict = this.trail.propagate() ?? this.theory.propagate();
      if (conflict !== undefined) {
        this.resolve(conflict);
        untilRestart--;
      } else if (untilRestart <= 0) {
        this.backtrack(0);
        if (this.learned.length > this.clauseLimit) this.forgetClauses();
        untilRestart = CONFLICTS_PER_RESTART * luby(++restarts);
      } else if (!this.decide()) {
        const verdict = this.theory.finalCheck();
        if (verdict === "consistent") return undefined;
        if (verdict !== "extended") this.resolve(verdict);
      }
    }
    return this.contradiction;
  }

  private decide(): boolean {
    const { trail } = this;
    for (;;) {
      const variable = trail.activity.removeBest();
      if (variable === undefined) return false;
      if (trail.values[variable << 1] !== 0) continue;
      this.theory.push();
      trail.decide(this.theory.prefer(trail.phases[variable]));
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

  private backtrack(level: number): void {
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
