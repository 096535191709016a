/** Who runs next in a probe: the thread at the front of a queue, which is shuffled as the run goes. */

import type { Thread } from "../../ir/state.js";
import type { Random } from "../random.js";

export interface Policy {
  /** One transaction in this many, on average, sends its thread back in the queue. */
  readonly slice: number;
  /** Where a thread that has just been started comes in. */
  readonly newcomers: "first" | "last" | "anywhere";
}

/** From one thread after the other to strict alternation. */
export const POLICIES: readonly Policy[] = [
  { slice: 4096, newcomers: "last" },
  { slice: 1, newcomers: "last" },
  { slice: 64, newcomers: "first" },
  { slice: 2, newcomers: "anywhere" },
  { slice: 16, newcomers: "anywhere" },
  { slice: 4, newcomers: "first" },
  { slice: 256, newcomers: "last" },
  { slice: 4, newcomers: "last" },
];

/** A thread that only reads may be waiting for another in a loop. */
const SPINNING_SLICE = 3;

export class Scheduler {
  private readonly queue = [0];
  private admitted = 1;

  constructor(
    private readonly policy: Policy,
    private readonly random: Random,
  ) {}

  /** How many threads can still take a step. */
  get size(): number {
    return this.queue.length;
  }

  get next(): number {
    return this.queue[0];
  }

  /** The thread at the front has to wait. */
  pass(): void {
    this.queue.push(this.queue.shift() as number);
  }

  /** The thread at the front has taken a transaction, after which the threads are these. */
  proceed(threads: readonly Thread[], hasWritten: boolean, stays: boolean): void {
    const { queue, random } = this;
    const { newcomers } = this.policy;
    const slice = hasWritten ? this.policy.slice : Math.min(this.policy.slice, SPINNING_SLICE);
    if (threads[queue[0]].status !== "running") {
      queue.shift();
    } else if (!stays && random.below(slice) === 0) {
      const thread = queue.shift() as number;
      queue.splice(slice === 1 ? queue.length : 1 + random.below(queue.length), 0, thread);
    }
    for (; threads[this.admitted] && threads[this.admitted].status !== "spawned"; this.admitted++) {
      const places = { first: 0, last: queue.length, anywhere: random.below(queue.length + 1) };
      if (threads[this.admitted].status === "running")
        queue.splice(places[newcomers], 0, this.admitted);
    }
  }
}
