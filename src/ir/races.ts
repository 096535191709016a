/**
 * Conflicts between threads. A thread's footprint lists its plain accesses since it last
 * synchronised. Nothing can order those before another thread's access, so a conflict with one of
 * them is a data race. And if a program has a race, some run shows it in this way, even among the
 * runs that switch threads only where they synchronise.
 */

import { Stop } from "./ending.js";
import type { Machine } from "./machine.js";
import type { Touch, Use } from "./state.js";

/** A full footprint starts afresh. A search switches threads before that, so it loses nothing. */
export const LARGEST_FOOTPRINT = 48;

/** Comes before each access to memory that another thread may reach. */
export function watch(
  machine: Machine,
  start: number,
  end: number,
  use: Use,
  ordered: boolean,
): void {
  const { threads, thread, op, checks, weak } = machine;
  weak?.touch(start, end, use, ordered);
  // A weak memory finds races by happens-before, but not the accesses that meet an object's end.
  if (!machine.watches || (weak && checks.races && !checks.failures.includes("memory"))) return;
  const atomic = ordered || thread.atomic > 0;
  machine.listener?.(start, end, use, atomic);
  for (let other = 0; other < threads.length; other++) {
    if (other === machine.index) continue;
    for (const earlier of threads[other].footprint) {
      if (!conflicts(earlier, start, end, use)) continue;
      if (checks.races && use !== "end" && earlier.use !== "end") {
        throw race(machine, other, earlier, { start, end, use, op, source: machine.source() });
      }
      if (!machine.switches.has(earlier.op.id)) machine.conflicts.add(earlier.op.id);
      if (!atomic && !machine.switches.has(op.id)) machine.conflicts.add(op.id);
    }
  }
  const isOwnStep = !checks.races && machine.switches.has(op.id);
  if (!atomic && !isOwnStep && machine.running > 1) record(machine, start, end, use);
}

export function conflicts(earlier: Touch, start: number, end: number, use: Use): boolean {
  return earlier.end > start && end > earlier.start && (use !== "read" || earlier.use !== "read");
}

function record(machine: Machine, start: number, end: number, use: Use): void {
  const { thread, op } = machine;
  const footprint = thread.footprint.length < LARGEST_FOOTPRINT ? thread.footprint : [];
  let adjoining = -1;
  for (let index = 0; index < footprint.length; index++) {
    const touch = footprint[index];
    if (touch.op !== op || touch.use !== use || touch.end < start || end < touch.start) continue;
    if (touch.start <= start && end <= touch.end) return;
    adjoining = index;
  }
  if (adjoining < 0) {
    thread.footprint = [...footprint, { start, end, use, op, source: machine.source() }];
    if (thread.footprint.length === LARGEST_FOOTPRINT) machine.filled = true;
    return;
  }
  const old = footprint[adjoining];
  const grown = { ...old, start: Math.min(start, old.start), end: Math.max(end, old.end) };
  thread.footprint = footprint.with(adjoining, grown);
}

function race(machine: Machine, other: number, earlier: Touch, later: Touch): Stop {
  const address = Math.max(earlier.start, later.start);
  const size = Math.min(earlier.end, later.end) - address;
  const side = (thread: number, { use, source }: Touch) => {
    return { thread, address, size, writes: use === "write", source };
  };
  return new Stop({
    kind: "race",
    earlier: side(other, earlier),
    later: side(machine.index, later),
  });
}
