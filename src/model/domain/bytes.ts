/** Reads and writes that have only some of their bytes in common. */

import type { Rational } from "../../lp/rational.js";
import { exactly } from "./numbers.js";
import { areAligned, type Pattern } from "./patterns.js";
import { joinValues, plain, plainConstant, scrambled, type Value } from "./values.js";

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
