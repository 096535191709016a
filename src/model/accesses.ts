/** Who may touch which bytes, and whether two such accesses can race. */

import type { Facts, SiteFacts } from "./analyse/facts.js";
import { isPerCopy } from "./analyse/facts.js";
import { stretchesOf } from "./analyse/reach.js";
import { entryOf } from "./analyse/tables.js";
import { keyOf, mayOverlap, type Pattern } from "./domain/patterns.js";
import type { Site } from "./unfold/unfolded.js";

interface Touch extends Pick<SiteFacts, "running"> {
  readonly thread: number;
  readonly bytes: Pattern;
  readonly writes: boolean;
  readonly isAtomic: boolean;
  readonly locks: readonly string[];
}

/** For each object, the accesses that are made while another thread may be running. */
function touchesOf(facts: Facts): Map<number, Touch[]> {
  const found = new Map<number, Map<string, Touch>>();
  const visit = (thread: number, { operation: at, atomic }: Site, known: SiteFacts): void => {
    const { access, operands, running, locks } = known;
    const isAtomic = atomic > 0 || ("order" in at && at.order !== undefined);
    const add = (object: number, bytes: Pattern, writes: boolean): void => {
      const key = `${thread} ${keyOf(bytes)} ${writes} ${isAtomic} ${running} ${locks.surely}`;
      entryOf(found, object, () => new Map()).set(key, {
        thread,
        bytes,
        writes,
        isAtomic,
        running,
        locks: locks.surely,
      });
    };
    for (const { object, lanes } of access?.reaches ?? [])
      for (const lane of lanes) add(object, lane, at.kind === "store");
    for (const side of at.kind === "copy" ? [0, 1] : at.kind === "fill" ? [0] : []) {
      for (const { object, bytes } of stretchesOf(facts, operands[side], operands[2]))
        add(object, bytes, side === 0);
    }
  };
  for (const [thread, { sites }] of facts.unfolded.threads.entries()) {
    for (const [index, site] of sites.entries()) {
      const known = facts.sites[thread]?.[index];
      if (known && known.running.length > 0) visit(thread, site, known);
    }
  }
  return new Map([...found].map(([object, touches]) => [object, [...touches.values()]]));
}

function areApart(facts: Facts, object: number, one: Touch, other: Touch): boolean {
  return (
    one.thread !== other.thread ||
    (facts.unfolded.threads[one.thread].replicated && !isPerCopy(facts, object))
  );
}

/** The static objects, and those that more than one thread may touch. */
export function sharedObjects(facts: Facts): Set<number> {
  const { objects } = facts.unfolded;
  const statics = [...objects.keys()].filter((object) => objects[object].storage === "static");
  const others = [...touchesOf(facts)].filter(([object, touches]) =>
    touches.some((touch) => areApart(facts, object, touches[0], touch)),
  );
  return new Set([...statics, ...others.map(([object]) => object)]);
}

/** Beyond this many different accesses to one object, they are not compared. */
const MOST_TOUCHES = 2000;

/** Whether two accesses can conflict that neither a lock nor `main`'s starting and joining orders. */
export function mayRace(facts: Facts): boolean {
  const { threads } = facts.unfolded;
  const hasGrandchildren = threads.some(
    ({ sites }, thread) => thread > 0 && sites.some(({ operation }) => operation.kind === "spawn"),
  );
  const isOrdered = ({ thread, running }: Touch, other: Touch): boolean =>
    thread === 0 && !hasGrandchildren && !running.includes(other.thread);
  const race = (object: number, write: Touch, other: Touch): boolean =>
    areApart(facts, object, write, other) &&
    !(write.isAtomic && other.isAtomic) &&
    mayOverlap(write.bytes, other.bytes) &&
    !write.locks.some((lock) => other.locks.includes(lock)) &&
    !isOrdered(write, other) &&
    !isOrdered(other, write);
  return [...touchesOf(facts)].some(
    ([object, touches]) =>
      touches.length > MOST_TOUCHES ||
      touches.some((write) => write.writes && touches.some((other) => race(object, write, other))),
  );
}
