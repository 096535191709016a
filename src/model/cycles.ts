/** The waits that can be part of a cycle of locks and joins. Most programs have none. */

import { type Facts, threadsNamed } from "./analyse/facts.js";
import type { Site } from "./unfold/unfolded.js";

export type Waits = ReadonlySet<Site>;

/** On a cycle, each thread is waited for by another: it holds a lock, or it is being joined. */
export function cyclicWaits({ unfolded, sites: facts }: Facts): Waits {
  let waits = unfolded.threads.flatMap(({ sites }, thread) =>
    sites.flatMap((site, index) => {
      const known = facts[thread]?.[index];
      const { kind } = site.operation;
      const holder = known?.operands[kind === "join" ? 0 : 1];
      if (!known || !holder || (kind !== "join" && kind !== "wait")) return [];
      const holds = known.locks.possibly.length > 0;
      return [
        { site, thread, holds, isJoin: kind === "join", awaited: threadsNamed(unfolded, holder) },
      ];
    }),
  );
  for (let count = Infinity; waits.length < count; ) {
    count = waits.length;
    const [waiting, joined, blocking] = [new Set<number>(), new Set<number>(), new Set<number>()];
    for (const { thread, isJoin, awaited } of waits) {
      waiting.add(thread);
      for (const other of awaited) (isJoin ? joined : blocking).add(other);
    }
    waits = waits.filter(
      ({ thread, holds, awaited }) =>
        (joined.has(thread) || (holds && blocking.has(thread))) &&
        awaited.some((other) => waiting.has(other)),
    );
  }
  return new Set(waits.map(({ site }) => site));
}
