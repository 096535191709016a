/** Lets several attempts share one thread. The first checked answer wins. */

import type { Task } from "../../lp/budget.js";
import type { Outcome } from "./outcome.js";

/** An attempt that is loaded when its first turn comes. */
export type Entrant = () => Promise<Task<Outcome>>;

/**
 * The first entrant runs alone for this many turns, so that a small program gets its readable proof.
 * Turns are counted and not timed, so a quick task has the same answer on every machine.
 */
const HEAD_START = 32;
/** Up to here the entrants take turns. After it the one that has had the least time goes next. */
const COUNTED_TURNS = 64;

interface Lane {
  readonly load: Entrant;
  task?: Task<Outcome>;
  milliseconds: number;
}

/** The answer alone, or else every entrant's `unknown`. `pause` is awaited between turns. */
export async function race(
  entrants: readonly Entrant[],
  pause?: () => Promise<void> | undefined,
): Promise<Outcome[]> {
  const lanes: Lane[] = entrants.map((load) => ({ load, milliseconds: 0 }));
  const unknowns: Outcome[] = [];
  for (let turn = 0; lanes.length > 0; turn++) {
    const lane = nextLane(lanes, turn);
    lane.task ??= await lane.load();
    const start = Date.now();
    const { done, value } = lane.task.next();
    lane.milliseconds += Date.now() - start;
    if (done) {
      if (value.finding.verdict !== "unknown") return [value];
      unknowns.push(value);
      lanes.splice(lanes.indexOf(lane), 1);
    }
    await pause?.();
  }
  return unknowns;
}

function nextLane(lanes: readonly Lane[], turn: number): Lane {
  if (turn < HEAD_START) return lanes[0];
  if (turn < COUNTED_TURNS) return lanes[turn % lanes.length];
  return lanes.reduce((least, lane) => (lane.milliseconds < least.milliseconds ? lane : least));
}
