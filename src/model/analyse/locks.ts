/** The locks that a thread holds. The library takes one by storing the thread's handle in it. */

import { keyOf } from "../domain/patterns.js";
import { handleTarget, type Value } from "../domain/values.js";
import type { Site } from "../unfold/unfolded.js";
import { type Access, isMany, isPerCopy } from "./facts.js";
import type { Memory } from "./memory.js";
import type { State } from "./state.js";

/** After a store. */
export function trackLocks(
  memory: Memory,
  state: State,
  { library }: Site,
  { reaches }: Access,
  value: Value,
): State {
  const takes = library && value.some(({ target }) => target === handleTarget(memory.thread));
  const { surely, possibly } = state.locks;
  if (!takes && possibly.length === 0) return state;
  const places = reaches.flatMap(({ object, lanes }) =>
    lanes.map((lane) => `${object} ${keyOf(lane)}`),
  );
  const isCertain =
    places.length === 1 && reaches[0].lanes[0].stride === 0 && !isMany(memory, reaches[0].object);
  const isElsewhere = (place: string): boolean =>
    isCertain
      ? place !== places[0]
      : !library || !reaches.some(({ object }) => place.startsWith(`${object} `));
  const excludes =
    takes && isCertain && value.length === 1 && !isPerCopy(memory, reaches[0].object);
  const locks = {
    surely: [...surely.filter(isElsewhere), ...(excludes ? places : [])],
    possibly: [
      ...new Set([
        ...(isCertain ? possibly.filter(isElsewhere) : possibly),
        ...(takes ? places : []),
      ]),
    ],
  };
  return { ...state, locks };
}
