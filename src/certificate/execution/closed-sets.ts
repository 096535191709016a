/** The sets of threads that `futures.ts` calls closed, in one state. A set is a bit for each thread. */

import { type Future, meets } from "./futures.js";
import type { Options } from "./options.js";

/** A state with more threads has all their moves taken. */
export const MOST_THREADS_IN_SET = 30;

export class ClosedSets {
  private readonly futures: Future[] = [];
  /** The threads that have to be in a set that has this one, or 0 if that is not known yet. */
  private readonly needs = new Int32Array(MOST_THREADS_IN_SET);
  /** The threads that run. */
  running = 0;

  constructor(private readonly state: Options) {}

  /** Comes first in each state. */
  survey(): void {
    const { state } = this;
    this.running = 0;
    for (let thread = 0; thread < state.count; thread++) {
      this.needs[thread] = 0;
      if (!state.locals[thread].isRunning) continue;
      this.running |= 1 << thread;
      this.futures[thread] = state.futureOf(thread);
    }
  }

  /** The least closed set that has these threads. */
  closure(threads: number): number {
    let set = threads;
    for (let done = 0; done !== set && set !== this.running; ) {
      const thread = lowest(set & ~done);
      done |= 1 << thread;
      set |= this.needs[thread] || this.neededBy(thread);
    }
    return set;
  }

  /** Of the closed sets round one of the `enabled` threads, one that has the fewest of those. */
  smallest(enabled: number): number {
    let best = this.running;
    let fewest = sizeOf(enabled);
    for (let rest = enabled; rest !== 0 && fewest > 1; rest &= rest - 1) {
      const set = this.closure(rest & -rest);
      const size = set === this.running ? fewest : sizeOf(set & enabled);
      if (size >= fewest) continue;
      best = set;
      fewest = size;
    }
    return best;
  }

  private neededBy(thread: number): number {
    const { conflicts, holders } = this.state.of(thread);
    let needs = 1 << thread;
    for (let rest = this.running & ~needs; rest !== 0; rest &= rest - 1) {
      if (!conflicts || meets(this.futures[lowest(rest)], conflicts)) needs |= rest & -rest;
    }
    for (const holder of holders) if (holder < MOST_THREADS_IN_SET) needs |= 1 << holder;
    this.needs[thread] = needs & this.running;
    return this.needs[thread];
  }
}

export function lowest(set: number): number {
  return 31 - Math.clz32(set & -set);
}

export function sizeOf(set: number): number {
  let size = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) size++;
  return size;
}
