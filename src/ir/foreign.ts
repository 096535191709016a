/**
 * A pointer that is derived from no object. Close to null it is certainly invalid. Anywhere else it
 * may lead to memory that the program was given from outside, and to use it may be well defined. So
 * `memory-safety` fails there, but no other property may assume such a run away.
 */

import { unsupported } from "./ending.js";
import type { Machine } from "./machine.js";
import type { Value } from "./value.js";

export const FOREIGN = "uses a pointer that may lead to memory outside the program";

/** Linux maps nothing this close to null. */
const GUARD = 2n ** 16n;

/** Of the addresses from `min` to `max`. An end that is undefined is unbounded. */
export function areNearNull(
  min: bigint | number | undefined,
  max: bigint | number | undefined,
  pointerSize: number,
): boolean {
  if (min === undefined || max === undefined) return false;
  return (min >= -GUARD && max < GUARD) || min >= 2n ** BigInt(8 * pointerSize) - GUARD;
}

/** For a pointer without an object, before its use fails. */
export function refuseForeign({ checks, path, image }: Machine, pointer: Value): void {
  if (checks.failures.includes("memory")) return;
  const { min, max } = path.bounds(path.simplify(pointer));
  if (!areNearNull(min, max, image.pointer.size)) unsupported(FOREIGN);
}
