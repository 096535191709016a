/**
 * Visits every state, those most likely to show a bug first.
 *
 * The order is delay bounding (Emmi, Qadeer and Rakamarić 2011). A plain scheduler lets a thread
 * run until it blocks, then turns to the next. Passing over a thread that could move is a delay,
 * and all that n delays can reach comes before anything that needs more.
 *
 * Partial-order reduction is part of the order too. After a step that commutes with all that the
 * other threads can do, their steps from the same state show no new bug. A proof needs them, so
 * they are put off until nothing else is left.
 */

import type { StateSet } from "../../program/assertion.js";
import type { Findings } from "./findings.js";
import type { Machine } from "./machine.js";
import type { SearchState } from "./state.js";
import { Visited } from "./visited.js";

/** Every so many steps cost a delay, so that a thread that never blocks cannot starve the rest. */
const STEPS_PER_DELAY = 64;

export class ExhaustiveSearch {
  private readonly visited: Visited;
  delays = 0;
  /** Pairs of a state and the number of threads that have been tried from it. */
  private now: number[] = [0, 0];
  private delayed: number[] = [];
  private putOff: number[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly findings: Findings,
  ) {
    this.visited = new Visited(machine);
  }

  get size(): number {
    return this.visited.size;
  }

  /** Whether the visited states are closed under all steps. */
  get isComplete(): boolean {
    return this.now.length + this.delayed.length + this.putOff.length === 0;
  }

  /** Goes on until the machine's work reaches `limit`, a run fails, or no state is left. */
  advance(limit: number): void {
    while (this.machine.effort.work < limit && !this.findings.run && !this.isComplete) {
      this.machine.budget.check();
      if (this.now.length === 0) this.allowAnotherDelay();
      const tried = this.now.pop() as number;
      this.expand(this.now.pop() as number, tried);
    }
  }

  states(): StateSet {
    const { machine, visited } = this;
    const cubes = Array.from({ length: visited.size }, (_, id) => {
      machine.budget.check();
      return machine.cube(visited.state(id));
    });
    return { variables: machine.layout.variables, cubes };
  }

  private allowAnotherDelay(): void {
    if (this.delayed.length === 0) [this.delayed, this.putOff] = [this.putOff, []];
    [this.now, this.delayed] = [this.delayed, []];
    this.delays++;
  }

  /** Takes the step of the next thread that leads somewhere new, and delays the other threads. */
  private expand(id: number, tried: number): void {
    const { machine, visited } = this;
    const state = visited.state(id);
    const count = machine.program.threads.length;
    const pausing = visited.depth(id) % STEPS_PER_DELAY === STEPS_PER_DELAY - 1;
    for (let turn = tried; turn < count; turn++) {
      const thread = (visited.thread(id) + turn) % count;
      const outcome = this.step(id, state, thread, pausing);
      if (outcome === "nothing new") continue;
      // Each cycle has a step back to a known state, so no thread is put off all the way round it.
      const reducible =
        outcome === "all new" && !pausing && machine.footprints.isIndependent(thread, state.row);
      if (turn + 1 < count) (reducible ? this.putOff : this.delayed).push(id, turn + 1);
      return;
    }
  }

  private step(
    id: number,
    state: SearchState,
    thread: number,
    pausing: boolean,
  ): "nothing new" | "some new" | "all new" {
    const successors = this.machine.successors(state, thread);
    let added = 0;
    for (let ordinal = 0; ordinal < successors.length; ordinal++) {
      const successor = successors[ordinal];
      if (successor.exit.kind !== "move") {
        this.findings.note(successor.exit, () => [...this.visited.path(id), { thread, ordinal }]);
        continue;
      }
      const next = this.visited.add(successor, id, thread, ordinal);
      if (next === undefined) continue;
      const free = added++ === 0 && !pausing && !successor.approximate;
      (free ? this.now : this.delayed).push(next, 0);
    }
    if (added === 0) return "nothing new";
    return added === successors.length ? "all new" : "some new";
  }
}
