/** Data races by happens-before. An access is remembered until every thread knows of it. */

import { type RacingAccess, Stop } from "../ending.js";
import type { Machine } from "../machine.js";
import type { Access, History, Viewer } from "./history.js";

export function checkAccess(
  machine: Machine,
  history: History,
  given: Pick<Access, "start" | "end" | "writes" | "isAtomic">,
): void {
  if (!machine.checks.races) return;
  const { start, end, writes, isAtomic } = given;
  const thread = machine.index;
  const viewer = history.viewers[thread] as Viewer;
  const { known } = viewer.current;
  const source = machine.source();
  history.accesses = history.accesses.filter((old) => {
    if (old.end <= start || end <= old.start) return true;
    if (old.mark & known) {
      // Whatever races with the old access then races with this one too.
      const covers = start <= old.start && old.end <= end;
      return !(covers && (writes || !old.writes) && (!isAtomic || old.isAtomic));
    }
    if (!(writes || old.writes) || (isAtomic && old.isAtomic)) return true;
    const address = Math.max(start, old.start);
    const size = Math.min(end, old.end) - address;
    const earlier: RacingAccess = {
      thread: old.thread,
      address,
      size,
      writes: old.writes,
      source: old.source,
    };
    throw new Stop({ kind: "race", earlier, later: { thread, address, size, writes, source } });
  });
  if (machine.running === 1) return;
  const mark = history.newMark(1n);
  history.accesses.push({ mark, thread, start, end, writes, isAtomic, source });
  viewer.current = { ...viewer.current, known: known | mark };
}
