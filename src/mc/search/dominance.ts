/**
 * A search that keeps only the extreme states. Of two states that differ only in monotone
 * variables, one that is nowhere larger (or nowhere smaller) adds nothing. Two threads that add to
 * each other's sum have exponentially many states, but few extreme ones.
 *
 * Each kept state is reached by a real path, so a failure found here is as good as any other.
 */

import { atMost } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Cube, StateSet } from "../../program/assertion.js";
import type { Findings } from "./findings.js";
import type { Machine } from "./machine.js";
import { MonotoneVariables } from "./monotone.js";
import { RowTable } from "./rows.js";
import type { Choice, SearchState } from "./state.js";

/** An attempt is dropped if it holds more states than this, or keeps a front as wide as this. */
const MAX_CELLS = 4_000_000;
const MAX_FRONT = 200;

interface Entry {
  readonly state: SearchState;
  readonly origin: { readonly parent: Entry; readonly choice: Choice } | undefined;
  dominated: boolean;
}

/** Tries upper bounds, then lower bounds, and starts again whenever a variable is given up. */
export class DominanceSearch {
  private monotone: MonotoneVariables;
  private attempt: Attempt | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly findings: Findings,
  ) {
    this.monotone = new MonotoneVariables(machine.layout, 1);
    this.restart();
  }

  get status(): "running" | "complete" | "abandoned" {
    if (!this.attempt) return "abandoned";
    return this.attempt.isComplete ? "complete" : "running";
  }

  get size(): number {
    return this.attempt?.size ?? Infinity;
  }

  /** Goes on until the machine's work reaches `limit`, a run fails, or there is no more to do. */
  advance(limit: number): void {
    const { machine, findings } = this;
    while (machine.effort.work < limit && !findings.run && this.attempt?.isComplete === false) {
      machine.budget.check();
      const { version } = this.monotone;
      this.attempt.expandNext();
      if (this.monotone.version !== version) this.restart();
      else if (this.attempt.isHopeless) this.turnAround();
    }
  }

  states(): StateSet {
    return { variables: this.machine.layout.variables, cubes: this.attempt?.cubes() ?? [] };
  }

  private restart(): void {
    if (this.monotone.cells().length === 0) this.turnAround();
    else this.attempt = new Attempt(this.machine, this.findings, this.monotone);
  }

  private turnAround(): void {
    this.attempt = undefined;
    if (this.monotone.direction === -1) return;
    this.monotone = new MonotoneVariables(this.machine.layout, -1);
    this.restart();
  }
}

/** Breadth first, so that the states of one depth meet before any of them is expanded. */
class Attempt {
  /** The number of states that nothing dominates. */
  size = 0;
  isHopeless = false;
  private readonly cells: readonly number[];
  private readonly keys: RowTable;
  /** For each key, the states with that key that nothing dominates. */
  private readonly fronts: Entry[][] = [];
  private readonly queue: Entry[] = [];
  private expanded = 0;

  constructor(
    private readonly machine: Machine,
    private readonly findings: Findings,
    private readonly monotone: MonotoneVariables,
  ) {
    this.cells = monotone.cells();
    this.keys = new RowTable(machine.layout.width + 1);
    this.add(machine.initial, undefined);
  }

  get isComplete(): boolean {
    return this.expanded === this.queue.length;
  }

  expandNext(): void {
    const parent = this.queue[this.expanded++];
    if (parent.dominated) return;
    for (const thread of this.machine.program.threads.keys()) {
      const successors = this.machine.successors(parent.state, thread, { watcher: this.monotone });
      for (const [ordinal, { row, zone, exit }] of successors.entries()) {
        const origin = { parent, choice: { thread, ordinal } };
        if (exit.kind === "move") this.add({ row, zone }, origin);
        else this.findings.note(exit, () => pathThrough(origin));
      }
    }
  }

  cubes(): Cube[] {
    return this.fronts.flat().map(({ state }) => this.cube(state));
  }

  private add(state: SearchState, origin: Entry["origin"]): void {
    const key = [...state.row, state.zone.id];
    for (const cell of this.cells) if (!Number.isNaN(key[cell])) key[cell] = 0;
    const id = this.keys.intern(key);
    const front = this.fronts[id] ?? [];
    this.machine.effort.work += 1 + front.length / 8;
    if (front.some((other) => this.dominates(other.state, state))) return;
    for (const other of front) other.dominated = this.dominates(state, other.state);
    const entry = { state, origin, dominated: false };
    this.fronts[id] = [...front.filter(({ dominated }) => !dominated), entry];
    this.size += this.fronts[id].length - front.length;
    this.queue.push(entry);
    this.isHopeless ||=
      front.length > MAX_FRONT || this.queue.length * (key.length + 32) > MAX_CELLS;
  }

  /** For states with one key, which have their open cells in the same places. */
  private dominates({ row: outer }: SearchState, { row: inner }: SearchState): boolean {
    const { direction } = this.monotone;
    return !this.cells.some((cell) => direction * outer[cell] < direction * inner[cell]);
  }

  private cube(state: SearchState): Cube {
    const { variables, program } = this.machine.layout;
    const cube = this.machine.cube(state);
    const values = [...cube.values];
    const constraints = [...cube.constraints];
    for (const cell of this.cells) {
      if (Number.isNaN(state.row[cell])) continue;
      const column = cell - program.threads.length;
      const excess = Linear.variable(variables[column]).shift(Rational.of(0 - state.row[cell]));
      constraints.push(atMost(excess.scale(Rational.of(this.monotone.direction))));
      values[column] = undefined;
    }
    return { locations: cube.locations, values, constraints };
  }
}

function pathThrough(last: Entry["origin"]): Choice[] {
  const path: Choice[] = [];
  for (let origin = last; origin; origin = origin.parent.origin) path.push(origin.choice);
  return path.reverse();
}
