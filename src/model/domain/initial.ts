/** What an object holds before anything is written to it. */

import type { Rational } from "../../lp/rational.js";
import type { MemoryObject } from "../unfold/unfolded.js";
import { exactly } from "./numbers.js";
import { areAligned, mayOverlap, type Pattern, single } from "./patterns.js";
import {
  derived,
  joinValues,
  plain,
  plainConstant,
  scrambled,
  UNSET,
  type Value,
  ZERO,
} from "./values.js";

const NEVER_WRITTEN: Value = derived(UNSET, 0);

export function initialValue({ contents, initial }: MemoryObject, read: Pattern): Value {
  let value = contents.kind === "zero" ? ZERO : NEVER_WRITTEN;
  let low = 0;
  for (let high = initial.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (initial[middle].offset + initial[middle].size <= read.first) low = middle + 1;
    else high = middle;
  }
  for (let index = low; initial[index]?.offset < read.last + read.size; index++) {
    const { offset, size, value: given } = initial[index];
    const written = single(offset, size);
    if (!mayOverlap(written, read)) continue;
    const after = overwritten(value, read, derived(given.target, given.value), written);
    value = read.stride === 0 ? after : joinValues(value, after);
  }
  return value;
}

/** What `read` gives after a write that overlaps it, where it gave `old` before. */
export function overwritten(old: Value, read: Pattern, value: Value, write: Pattern): Value {
  if (areAligned(read, write)) return value;
  const [before, added] = [plainConstant(old), plainConstant(value)];
  if (read.stride === 0 && write.stride === 0) {
    const isCovered =
      write.first <= read.first && read.first + read.size <= write.first + write.size;
    if (added && (before || isCovered)) return spliced(before, read, added, write);
    if (isCovered) return scrambled(value);
  } else if (added?.isZero() && before?.isZero()) return old;
  return scrambled(joinValues(old, value));
}

/** The lowest byte comes first in memory. */
function spliced(old: Rational | undefined, read: Pattern, value: Rational, write: Pattern): Value {
  const distance = BigInt(8 * (write.first - read.first));
  const mask = ((1n << BigInt(8 * write.size)) - 1n) << distance;
  const bits = ((old?.numerator ?? 0n) & ~mask) | ((value.numerator << distance) & mask);
  return plain(exactly(BigInt.asUintN(8 * read.size, bits)));
}

/** The number whose bytes are all 1. */
export function everyByte(size: number): bigint {
  return ((1n << BigInt(8 * size)) - 1n) / 255n;
}
