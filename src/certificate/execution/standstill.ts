/** Asks `deadlock.ts` about a packed state, unless the remembered moves show that it is none. */

import type { Ending } from "../../ir/ending.js";
import { Machine } from "../../ir/machine.js";
import { deadlockIn, MOST_STATES } from "./deadlock.js";
import type { Moves, Step } from "./moves.js";
import type { Options } from "./options.js";

export class Standstill {
  /** It has plain memory. */
  private readonly machine: Machine;
  private readonly waiting: boolean[] = [];
  private readonly isWaiting = (thread: number): boolean =>
    thread < this.options.count && this.waiting[thread];

  constructor(
    private readonly moves: Moves,
    private readonly options: Options,
  ) {
    const { image, checks, path } = moves.machine;
    this.machine = new Machine(image, checks, moves.forks, undefined, path.symbols);
  }

  /** Of the state that has been surveyed. */
  deadlock(): Ending | undefined {
    const { machine, moves } = this;
    if (this.options.running === 0 || !this.isSuspect()) return undefined;
    machine.switches = moves.machine.switches;
    moves.forks.machine = machine;
    return deadlockIn({ machine, forks: moves.forks, keys: moves.keys }, moves.unpack());
  }

  private isSuspect(): boolean {
    const { options, waiting } = this;
    let waits = 0;
    let getsOn = false;
    for (let thread = 0; thread < options.count; thread++) {
      const local = options.locals[thread];
      const option = local.isRunning ? options.of(thread) : undefined;
      waiting[thread] = option !== undefined && option.holders.length > 0;
      if (waiting[thread]) waits++;
      getsOn ||= option ? option.changes : local.thread.status === "stopped";
    }
    if (waits > 0 && this.hasCycle(waits)) return true;
    for (let thread = 0; !getsOn && thread < options.count; thread++) getsOn = this.getsOn(thread);
    return !getsOn;
  }

  /** Strikes out each waiting thread whose holders are not waiting, until none is left to strike. */
  private hasCycle(waits: number): boolean {
    const { options, waiting } = this;
    let left = waits;
    for (let before = Infinity; left > 0 && left < before; ) {
      before = left;
      for (let thread = options.count - 1; thread >= 0; thread--) {
        if (!waiting[thread] || options.of(thread).holders.some(this.isWaiting)) continue;
        waiting[thread] = false;
        left--;
      }
    }
    return left > 0;
  }

  /** Follows one way of a thread on its own, until it changes something or comes back. */
  private getsOn(thread: number): boolean {
    const { options } = this;
    const { cells } = this.moves;
    if (!options.locals[thread].isRunning) return false;
    const taken: Step[] = [];
    const hashes: number[] = [];
    let getsOn = false;
    while (!getsOn && taken.length < MOST_STATES && !hashes.includes(cells.hash)) {
      const { steps, changes } = options.of(thread);
      if (steps.length === 0) break;
      hashes.push(cells.hash);
      taken.push(steps[0]);
      cells.apply(steps[0]);
      options.survey();
      getsOn = (changes && steps.length === 1) || !options.locals[thread].isRunning;
    }
    for (const step of taken) cells.apply(step);
    options.survey();
    return getsOn;
  }
}
