/** Shifts and bit operations. With a constant count or mask they are linear in quotients. */

import { atLeast, atMost, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Range } from "../../program/program.js";
import { BIT, between, encloses, NATURAL, possibleBits, power } from "../domain/numbers.js";
import { confine, nonZero, quotient, state, sum, wrap } from "./arithmetic.js";
import type { Emitter } from "./emitter.js";

/** A mask with more runs of ones than this is cheaper as a non-linear operation. */
const MOST_RUNS = 4;

export function shift(
  emit: Emitter,
  operator: "<<" | ">>",
  value: Linear,
  count: Linear,
  bits: number,
  range: Range,
): Linear {
  emit.arms(
    emit.all(atLeast(count), lessThan(count, Linear.constant(bits))),
    () => {},
    () => emit.fail("undefined", "shifts by a negative count or by the type's width or more"),
  );
  const among = (low: number, high: number): Linear => {
    if (low === high) {
      return operator === ">>"
        ? quotient(emit, value, power(low))
        : wrap(emit, value.scale(power(low)), range);
    }
    const middle = Math.floor((low + high) / 2);
    return emit.select(
      emit.branch(atMost(count, Linear.constant(middle))),
      () => among(low, middle),
      () => among(middle + 1, high),
    );
  };
  return among(0, bits - 1);
}

/** `a | b` is `a + b - (a & b)`, and `a ^ b` is `a + b - 2(a & b)`. */
export function bitwise(
  emit: Emitter,
  operator: "&" | "|" | "^",
  left: Linear,
  right: Linear,
  range: Range,
): Linear {
  const { min, max } = range;
  // To flip every bit is how the complement is written.
  const mask = operator === "^" ? emit.constant(right) : undefined;
  if (mask && (mask.numerator === -1n || (min?.isZero() && max?.equals(mask))))
    return sum(right, left, -1);
  const common = and(emit, left, right);
  const result =
    operator === "&" ? common : sum(sum(left, right), common, operator === "|" ? -1 : -2);
  if (!encloses(range, emit.bounds(result))) confine(emit, result, range);
  return emit.keep(result, range);
}

function and(emit: Emitter, left: Linear, right: Linear): Linear {
  const [leftMask, rightMask] = [emit.constant(left), emit.constant(right)];
  if (leftMask && rightMask) return Linear.constant(leftMask.numerator & rightMask.numerator);
  if ((possibleBits(emit.bounds(left)) & possibleBits(emit.bounds(right))) === 0n)
    return Linear.ZERO;
  const masked = leftMask
    ? mask(emit, right, leftMask.numerator)
    : rightMask && mask(emit, left, rightMask.numerator);
  if (masked) return masked;
  if (encloses(BIT, emit.bounds(left)) && encloses(BIT, emit.bounds(right))) {
    return emit.select(
      nonZero(emit, left),
      () => right,
      () => Linear.ZERO,
    );
  }
  const natural = [left, right].filter((operand) => encloses(NATURAL, emit.bounds(operand)));
  const range = natural.length > 0 ? { ...NATURAL, max: emit.bounds(natural[0]).max } : {};
  const result = emit.compute("and", left, right, range);
  for (const operand of [left, right]) {
    emit.when(atLeast(operand), () => {
      state(emit, result, atLeast(result));
      state(emit, result, atMost(result, operand));
    });
  }
  return result;
}

/** With the bits below k cleared, x is 2^k·⌊x / 2^k⌋. A run of ones is a difference of two such. */
function mask(emit: Emitter, value: Linear, bits: bigint): Linear | undefined {
  const edges = [...(bits ^ (bits << 1n)).toString(2)]
    .reverse()
    .flatMap((digit, index) => (digit === "1" ? [index] : []));
  if (edges.length > 2 * MOST_RUNS) return undefined;
  let total = Linear.ZERO;
  for (const [index, edge] of edges.entries()) {
    const weight = index % 2 === 0 ? power(edge) : power(edge).negate();
    total = sum(total, quotient(emit, value, power(edge)), weight);
  }
  return emit.keep(total, bits < 0n ? {} : between(0, bits));
}
