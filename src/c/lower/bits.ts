/** Shifts and bit operations. With a constant count or mask they are linear in quotients. */

import { atLeast, atMost, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import type { IntegerType } from "../type/types.js";
import {
  confine,
  NATURAL,
  nonZero,
  quotient,
  select,
  state,
  typeRange,
  wrap,
} from "./arithmetic.js";
import type { Emitter } from "./emitter.js";
import { BIT, between, encloses, integer, sum, union, type Value, ZERO } from "./values.js";

/** A mask with more runs of ones than this is cheaper as a non-linear operation. */
const MOST_RUNS = 4;

function power(exponent: number): Rational {
  return Rational.of(1n << BigInt(exponent));
}

/** As in GCC, a left shift of a signed value wraps, and a right shift rounds down. */
export function shift(
  emit: Emitter,
  operator: "<<" | ">>",
  value: Value,
  count: Value,
  type: IntegerType,
): Value {
  const outOfRange = (): Value =>
    emit.undefined("shifts by a negative count or by the type's width or more");
  emit.unless(atLeast(count.term), outOfRange);
  emit.unless(lessThan(count.term, Linear.constant(type.bits)), outOfRange);
  const among = (low: number, high: number): Value => {
    if (low === high) {
      if (operator === ">>") return quotient(emit, value, power(low));
      return wrap(emit, sum(ZERO, value, power(low)), typeRange(emit.world, type));
    }
    const middle = Math.floor((low + high) / 2);
    const other = emit.branch(atMost(count.term, Linear.constant(middle)));
    return select(
      emit,
      other,
      () => among(low, middle),
      () => among(middle + 1, high),
    );
  };
  return among(0, type.bits - 1);
}

/** `a | b` is `a + b - (a & b)`, and `a ^ b` is `a + b - 2(a & b)`. */
export function bitwise(
  emit: Emitter,
  operator: "&" | "|" | "^",
  left: Value,
  right: Value,
  range: Range,
): Value {
  const common = { ...and(emit, left, right), targets: union(left.targets, right.targets) };
  const result =
    operator === "&" ? common : sum(sum(left, right), common, operator === "|" ? -1 : -2);
  if (!encloses(range, emit.bounds(result))) confine(emit, result, range);
  return emit.keep(result, range);
}

function and(emit: Emitter, left: Value, right: Value): Value {
  const [leftMask, rightMask] = [emit.constant(left), emit.constant(right)];
  if (leftMask && rightMask) return integer(leftMask.numerator & rightMask.numerator);
  const masked = leftMask
    ? mask(emit, right, leftMask.numerator)
    : rightMask && mask(emit, left, rightMask.numerator);
  if (masked) return masked;
  if (encloses(BIT, emit.bounds(left)) && encloses(BIT, emit.bounds(right))) {
    return select(
      emit,
      nonZero(emit, left),
      () => right,
      () => ZERO,
    );
  }
  const natural = [left, right].filter((operand) => encloses(NATURAL, emit.bounds(operand)));
  const range = natural.length > 0 ? { ...NATURAL, max: emit.bounds(natural[0]).max } : {};
  const result = emit.compute("and", left.term, right.term, range);
  for (const operand of [left, right]) {
    emit.when(atLeast(operand.term), () => {
      state(emit, result, atLeast(result.term));
      state(emit, result, atMost(result.term, operand.term));
    });
  }
  return result;
}

/** With the bits below k cleared, x is 2^k·⌊x / 2^k⌋. A run of ones is a difference of two such. */
function mask(emit: Emitter, value: Value, bits: bigint): Value | undefined {
  const edges = [...(bits ^ (bits << 1n)).toString(2)]
    .reverse()
    .flatMap((digit, index) => (digit === "1" ? [index] : []));
  if (edges.length > 2 * MOST_RUNS) return undefined;
  let total = ZERO;
  for (const [index, edge] of edges.entries()) {
    const weight = index % 2 === 0 ? power(edge) : power(edge).negate();
    total = sum(total, quotient(emit, value, power(edge)), weight);
  }
  return emit.keep(total, bits < 0n ? {} : between(0, bits));
}
