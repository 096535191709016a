/** How the search writes a state down, and which parts of it a step touches or leaves dead. */

import type { Budget } from "../../lp/budget.js";
import type { Variable } from "../../lp/linear.js";
import type { Instruction, Program } from "../../program/program.js";
import { type Liveness, relevance } from "../liveness.js";

/**
 * Each thread's location, then one cell for each variable that is live somewhere. A cell holds a
 * safe integer or `OPEN`, so arithmetic on cells is exact or is seen not to be.
 */
export type Row = number[];

/** The variable is dead, or only constraints describe it. It spreads through arithmetic. */
export const OPEN = Number.NaN;

export class Layout {
  /** The variables that have cells, in the order of their cells. */
  readonly variables: readonly Variable[];
  /** For each variable its cell, or -1. */
  readonly cellOf: Int32Array;
  readonly needed: ReadonlySet<Instruction>;
  private readonly live: Liveness;
  /** For each variable, the threads for which it is live somewhere. */
  private readonly readers: number[][];
  private readonly dying: Map<number, readonly Variable[]>[][];

  constructor(
    readonly program: Program,
    budget: Budget,
  ) {
    const { live, needed } = relevance(program, { ignoreOverflow: true, budget });
    this.live = live;
    this.needed = needed;
    this.readers = program.variables.map(() => []);
    for (const [thread, sets] of live.entries()) {
      for (const set of sets) {
        for (const variable of set) {
          if (this.readers[variable].at(-1) !== thread) this.readers[variable].push(thread);
        }
      }
    }
    this.variables = [...this.readers.keys()].filter((each) => this.readers[each].length > 0);
    this.cellOf = new Int32Array(program.variables.length).fill(-1);
    for (const [index, variable] of this.variables.entries()) {
      this.cellOf[variable] = program.threads.length + index;
    }
    this.dying = live.map(() => []);
  }

  get width(): number {
    return this.program.threads.length + this.variables.length;
  }

  isLive(variable: Variable, row: Row): boolean {
    for (const thread of this.readers[variable]) {
      if (this.live[thread][row[thread]].has(variable)) return true;
    }
    return false;
  }

  /** Whether the variable is live in some state that has `thread` at `location`. */
  mayBeLive(variable: Variable, thread: number, location: number): boolean {
    return (
      this.live[thread][location].has(variable) ||
      this.readers[variable].some((reader) => reader !== thread)
    );
  }

  /** Moves a thread, and opens the cells that its step has left dead. */
  move(row: Row, thread: number, to: number, written: readonly Variable[]): void {
    const from = row[thread];
    row[thread] = to;
    for (const variable of this.dyingBetween(thread, from, to)) this.forgetIfDead(variable, row);
    for (const variable of written) this.forgetIfDead(variable, row);
  }

  private forgetIfDead(variable: Variable, row: Row): void {
    const cell = this.cellOf[variable];
    if (cell >= 0 && !this.isLive(variable, row)) row[cell] = OPEN;
  }

  private dyingBetween(thread: number, from: number, to: number): readonly Variable[] {
    this.dying[thread][from] ??= new Map();
    let dying = this.dying[thread][from].get(to);
    if (!dying) {
      dying = [...this.live[thread][from]].filter((each) => !this.live[thread][to].has(each));
      this.dying[thread][from].set(to, dying);
    }
    return dying;
  }
}
