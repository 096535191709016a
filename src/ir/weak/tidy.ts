/** Drops from a history what no thread can notice any more, and numbers the marks in a fixed order. */

import { type Access, ENDED, floorOf, type History, isEcho, type Viewer } from "./history.js";
import { BLIND, type Marks } from "./views.js";

/** Neighbouring marks that move together. */
interface Stretch {
  marks: Marks;
  readonly from: Marks;
  readonly to: Marks;
}

export function tidy(history: History): void {
  const common = knownToAll(history.viewers);
  const isMidUpdate = history.viewers.some((viewer) => viewer?.open);
  for (const location of isMidUpdate ? [] : history.locations) {
    const floor = floorOf(location, common);
    location.writes = location.writes.filter(
      (_, index, all) => index === floor || (index > floor && !isEcho(all, index)),
    );
    Object.assign(location.writes[0], { mark: 0n, isUpdate: false });
  }
  history.accesses = history.accesses.filter(({ mark }) => !(mark & common)).sort(byPlace);
  renumber(history);
  history.locations = history.locations.filter(
    ({ writes: [first, second] }) =>
      isMidUpdate || second || first.released !== BLIND || first.nextWrite || first.reading,
  );
}

/** A thread that is about to join another does nothing before it knows all that the other does. */
function knownToAll(viewers: readonly (Viewer | undefined)[]): Marks {
  let common = -1n;
  for (const viewer of viewers) {
    if (!viewer || viewer.awaits === ENDED) continue;
    const awaited = viewer.awaits >= 0 ? viewers[viewer.awaits] : undefined;
    common &= viewer.current.known | (awaited?.current.known ?? 0n);
  }
  return common;
}

function byPlace(one: Access, other: Access): number {
  return (
    one.start - other.start ||
    one.end - other.end ||
    one.thread - other.thread ||
    Number(one.writes) - Number(other.writes) ||
    Number(one.isAtomic) - Number(other.isAtomic)
  );
}

function renumber(history: History): void {
  const stretches: Stretch[] = [];
  let follower = 0n;
  history.unused = 1n;
  const move = (from: Marks, bits: bigint): Marks => {
    const to = history.newMark(bits);
    if (from !== follower) stretches.push({ marks: 0n, from, to });
    follower = from << bits;
    stretches[stretches.length - 1].marks |= follower - from;
    return to;
  };
  for (const { writes } of history.locations)
    for (const write of writes) write.mark &&= move(write.mark, 2n);
  history.accesses = history.accesses.map((it) => ({ ...it, mark: move(it.mark, 1n) }));
  const moved = (old: Marks): Marks => {
    if (!old) return old;
    let result = 0n;
    for (const { marks, from, to } of stretches) {
      const part = old & marks;
      if (part) result |= from === to ? part : (part / from) * to;
    }
    return result;
  };
  history.change({ known: moved, ancestors: moved });
}
