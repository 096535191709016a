/** C's integer operations. On symbols they stay linear where they can, and are else approximate. */

import { Linear } from "../lp/linear.js";
import { fail } from "./ending.js";
import { intervalOf } from "./intervals.js";
import type { Comparison, Operator } from "./module.js";
import type { Path } from "./path.js";
import { type Integer, narrow, power, sum, type Type, type Value } from "./value.js";

/** An operand of a non-linear operation with at most this many values is taken case by case. */
const FEW_VALUES = 64;
/** A mask with more runs of ones than this needs too many quotients. */
const MOST_RUNS = 4;
const NON_LINEAR = "non-linear arithmetic is over-approximated";

export const OVERFLOWS = "overflows a signed integer";

/** The value of the type that is congruent to this one. */
export function convert(path: Path, given: Value, type: Type): Value {
  const value = path.simplify(given);
  if (!(value instanceof Linear)) return type.wrap(value);
  if (fits(path, value, type)) return value;
  const doubt = path.doubtAbout(value);
  if (doubt) return path.approximate(type, doubt);
  const modulus = power(type.bits);
  const { min = -Infinity, max = Infinity } = path.bounds(value);
  if (
    min >= (sum(type.min, modulus, -1) as Integer) &&
    max <= (sum(type.max, modulus) as Integer)
  ) {
    if (!path.isAtMost(type.min, value)) return sum(value, modulus);
    return path.isAtMost(value, type.max) ? value : sum(value, modulus, -1);
  }
  return sum(value, path.quotient(sum(value, type.min, -1), modulus), -modulus);
}

export function compare(path: Path, comparison: Comparison, left: Value, right: Value): boolean {
  switch (comparison) {
    case "==":
      return path.isEqual(left, right);
    case "!=":
      return !path.isEqual(left, right);
    case "<=":
      return path.isAtMost(left, right);
    case ">=":
      return path.isAtMost(right, left);
    case "<":
      return !path.isAtMost(right, left);
    case ">":
      return !path.isAtMost(left, right);
  }
}

/** `mayOverflow` is called if an approximate result is taken to fit. */
export function calculate(
  path: Path,
  operator: Operator,
  operands: readonly [Value, Value],
  type: Type,
  wraps: boolean,
  mayOverflow: () => void,
): Value {
  const [left, right] = [path.simplify(operands[0]), path.simplify(operands[1])];
  checkOperands(path, operator, left, right, type);
  const exact = exactly(path, operator, left, right);
  const checks = type.signed && !wraps && "+-*/".includes(operator);
  if (exact !== undefined && fits(path, exact, type)) return exact;
  if (exact !== undefined && !checks) return convert(path, exact, type);
  if (exact === undefined || path.doubtAbout(exact)) {
    const approximate = path.doubtAbout(left) ?? path.doubtAbout(right) ?? NON_LINEAR;
    if (type.unbounded) return path.fresh({ approximate });
    const interval = intervalOf(operator, path.bounds(left), path.bounds(right));
    if (interval && interval.min >= type.min && interval.max <= type.max) {
      return interval.min === interval.max
        ? interval.min
        : path.fresh({ ...interval, approximate });
    }
    if (checks) mayOverflow();
    return path.fresh({ min: type.min, max: type.max, approximate });
  }
  const inRange = path.isAtMost(type.min, exact) && path.isAtMost(exact, type.max);
  return inRange ? exact : fail("overflow", OVERFLOWS);
}

function fits(path: Path, value: Value, type: Type): boolean {
  const { min = -Infinity, max = Infinity } = path.bounds(value);
  return type.unbounded || (min >= type.min && max <= type.max);
}

function checkOperands(
  path: Path,
  operator: Operator,
  left: Value,
  right: Value,
  type: Type,
): void {
  if (operator === "<<" || operator === ">>") {
    if (!path.isAtMost(0, right) || path.isAtMost(type.bits, right)) {
      fail("undefined", "shifts by a negative count or by the type's width or more");
    }
  } else if (operator === "/" || operator === "%") {
    if (path.isEqual(right, 0)) fail("undefined", "divides by zero");
    // The least number divided by -1 leaves the type, so its remainder is undefined too.
    const canLeave = type.signed && !type.unbounded;
    if (canLeave && path.isEqual(right, -1) && path.isAtMost(left, type.min)) {
      fail("overflow", OVERFLOWS);
    }
  }
}

/** The result over unbounded integers, or undefined if it is not linear. */
function exactly(path: Path, operator: Operator, left: Value, right: Value): Value | undefined {
  if (!(left instanceof Linear || right instanceof Linear)) {
    return narrow(onIntegers(operator, BigInt(left), BigInt(right)));
  }
  if (operator === "+" || operator === "-") return sum(left, right, operator === "+" ? 1 : -1);
  const isFew = (value: Value): boolean =>
    path.count(value) <= FEW_VALUES && !path.doubtAbout(value);
  if (right instanceof Linear) {
    if ("*&|^".includes(operator) && path.count(left) < path.count(right)) {
      return exactly(path, operator, right, left);
    }
    return isFew(right) ? exactly(path, operator, left, path.resolve(right)) : undefined;
  }
  if (operator === "*") return sum(0, left, right);
  if (operator === "<<") return sum(0, left, power(Number(right)));
  const doubt = path.doubtAbout(left);
  if (operator === ">>") return path.quotient(left, power(Number(right)));
  if (operator === "/" || operator === "%") {
    const { min = -Infinity } = path.bounds(left);
    if (doubt && min < 0) return undefined;
    const sign = path.isAtMost(0, left) ? 1 : -1;
    const magnitude = path.quotient(sum(0, left, sign), right < 0 ? -right : right);
    const whole = sum(0, magnitude, right < 0 ? -sign : sign);
    return operator === "/" ? whole : sum(left, whole, -right);
  }
  const common = masked(path, left, BigInt(right));
  if (common === undefined) {
    return isFew(left) ? exactly(path, operator, path.resolve(left), right) : undefined;
  }
  // a | b is a + b - (a & b), and a ^ b is a + b - 2(a & b).
  return operator === "&" ? common : sum(sum(left, right), common, operator === "|" ? -1 : -2);
}

/** With the bits below k cleared, x is 2^k·⌊x / 2^k⌋. A run of ones is a difference of two such. */
function masked(path: Path, value: Value, mask: bigint): Value | undefined {
  const edges = [...(mask ^ (mask << 1n)).toString(2)]
    .reverse()
    .flatMap((digit, index) => (digit === "1" ? [index] : []));
  if (edges.length > 2 * MOST_RUNS) return undefined;
  return edges.reduce<Value>((total, edge, index) => {
    const weight = power(edge);
    return sum(total, path.quotient(value, weight), index % 2 === 0 ? weight : -weight);
  }, 0);
}

function onIntegers(operator: Operator, left: bigint, right: bigint): bigint {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return left % right;
    case "&":
      return left & right;
    case "|":
      return left | right;
    case "^":
      return left ^ right;
    case "<<":
      return left << right;
    case ">>":
      return left >> right;
  }
}

/**
 * The same on safe integers, for speed. Each gives NaN where it cannot be sure, and a result counts
 * only if it is a safe integer of the type. Adding 0 turns -0 into 0.
 */
export const ON_NUMBERS: Readonly<
  Record<Operator, (left: number, right: number, type: Type) => number>
> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right + 0,
  "/": (left, right) => (right > 0 ? (left - remainder(left, right)) / right + 0 : NaN),
  "%": (left, right) => (right > 0 ? remainder(left, right) : NaN),
  "&": (left, right) => bitwise(left, right, left & right),
  "|": (left, right) => bitwise(left, right, left | right),
  "^": (left, right) => bitwise(left, right, left ^ right),
  "<<": (left, count, { bits }) => (count >= 0 && count < bits ? left * TWO_TO[count] : NaN),
  ">>": (left, count, { bits }) =>
    count >= 0 && count < bits ? Math.floor(left / TWO_TO[count]) : NaN,
};

function remainder(left: number, right: number): number {
  const areSmall = (left | 0) === left && (right | 0) === right;
  return areSmall ? ((left | 0) % (right | 0)) | 0 : (left % right) + 0;
}

const TWO_TO = Array.from({ length: 128 }, (_, exponent) => Number(1n << BigInt(exponent)));

/** JavaScript's result is right if both operands are signed, or both unsigned, 32-bit integers. */
function bitwise(left: number, right: number, result: number): number {
  if ((left | 0) === left && (right | 0) === right) return result;
  return left >>> 0 === left && right >>> 0 === right ? result >>> 0 : NaN;
}
