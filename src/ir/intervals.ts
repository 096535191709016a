/** Bounds on the result of an operation that is not linear. */

import type { Operator } from "./module.js";
import type { Bounds } from "./symbols.js";
import { type Integer, narrow } from "./value.js";

type Interval = readonly [min: bigint, max: bigint];

/**
 * Over unbounded integers, and undefined unless both operands are bounded and not negative. A divisor
 * is known not to be 0, and a count of bits to be less than the type's.
 */
export function intervalOf(
  operator: Operator,
  left: Bounds,
  right: Bounds,
): { min: Integer; max: Integer } | undefined {
  const [one, other] = [left, right].map(({ min, max }): Interval | undefined =>
    min === undefined || max === undefined || min < 0 ? undefined : [BigInt(min), BigInt(max)],
  );
  if (!one || !other || operator === "+" || operator === "-") return undefined;
  const [min, max] = ends(operator, one, other);
  return { min: narrow(min), max: narrow(max) };
}

/** No type has this many bits. */
const WIDEST = 128n;

function ends(
  operator: Exclude<Operator, "+" | "-">,
  [low, high]: Interval,
  [least, most]: Interval,
): Interval {
  const lesser = (one: bigint, other: bigint): bigint => (one < other ? one : other);
  const greater = (one: bigint, other: bigint): bigint => (one > other ? one : other);
  const onesOver = (value: bigint): bigint => (1n << BigInt(value.toString(2).length)) - 1n;
  const ones = onesOver(greater(high, most));
  // An interval that can grow is rounded outwards, so that a loop has only a few of them.
  const rounded = (min: bigint, max: bigint): Interval => [lesser(min, 1n), onesOver(max)];
  switch (operator) {
    case "*":
      return rounded(low * least, high * most);
    case "/":
      return [low / greater(most, 1n), high / greater(least, 1n)];
    case "%":
      return [0n, lesser(high, greater(most, 1n) - 1n)];
    case "&":
      return [0n, lesser(high, most)];
    case "|":
      return [greater(low, least), ones];
    case "^":
      return [0n, ones];
    case "<<":
      return rounded(low, high << lesser(most, WIDEST));
    case ">>":
      return [low >> lesser(most, WIDEST), high >> lesser(least, WIDEST)];
  }
}
