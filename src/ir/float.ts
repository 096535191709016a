/**
 * IEEE 754 arithmetic on the bits of `float`, `double` and x87's `long double`, as x86 does it with
 * SSE. An operation is done on exact fractions and rounded once, unless JavaScript's numbers give
 * the same bits.
 */

import {
  bitLength,
  decode,
  encode,
  type Finite,
  formatOf,
  INVALID,
  type NotANumber,
  nearestInteger,
  scaled,
  type Value,
} from "./float-format.js";
import type { FloatOperator, Scalar } from "./module.js";
import { limitsOf } from "./scalar.js";

type Arithmetic = "+" | "-" | "*" | "/" | "sqrt";

/** Undefined where the operation is: a conversion to an integer type that cannot hold the value. */
export function computeFloat(
  operator: FloatOperator,
  from: Scalar,
  to: Scalar,
  operands: readonly bigint[],
): bigint | undefined {
  const left = operands[0] ?? 0n;
  const right = operands[1] ?? left;
  if (operator === "convert") return convert(left, from, to);
  if (operator === "==" || operator === "<" || operator === "<=") {
    const order = compare(left, right, from);
    return (operator === "==" ? order === 0 : operator === "<" ? order < 0 : order <= 0) ? 1n : 0n;
  }
  if (from.size <= 8) {
    // A double has over twice the precision of a float, so that rounding twice does no harm here.
    const result = computeNumber(operator, numberOf(left, from), numberOf(right, from));
    if (!Number.isNaN(result)) return bitsOf(result, from);
  }
  const format = formatOf(from);
  return encode(
    computeExactly(operator, decode(left, format), decode(right, format), from),
    format,
  );
}

/** The bits of the value that is nearest to a fraction with a positive denominator. */
export function nearestFloat(numerator: bigint, denominator: bigint, type: Scalar): bigint {
  return encode(fraction(numerator, denominator), formatOf(type));
}

/** The value in decimal, for a trace, with enough digits to tell it from every other. */
export function describeFloat(bits: bigint, type: Scalar): string {
  const format = formatOf(type);
  const value = decode(bits, format);
  const sign = value.negative ? "-" : "";
  if (value.kind !== "finite") return sign + (value.kind === "infinite" ? "inf" : "nan");
  const { numerator, denominator } = value;
  if (numerator === 0n) return `${sign}0.0`;
  const rounded = encode(value, format);
  const magnitude = Math.ceil((bitLength(numerator) - bitLength(denominator) + 1) * Math.log10(2));
  for (let exponent = magnitude; ; exponent--) {
    const power = 10n ** BigInt(Math.abs(exponent));
    const [up, down] = exponent < 0 ? [1n, power] : [power, 1n];
    const digits = nearestInteger(fraction(numerator * down, denominator * up));
    if (encode({ ...value, numerator: digits * up, denominator: down }, format) === rounded) {
      return sign + decimal(String(digits), exponent);
    }
  }
}

/** Writes `digits · 10^exponent` as a floating constant of C. */
function decimal(digits: string, exponent: number): string {
  const point = digits.length + exponent;
  const split = (text: string, at: number): string =>
    `${text.slice(0, at)}.${text.slice(at).replace(/0+$/, "") || "0"}`;
  if (point > 21 || point < -5) return `${split(digits, 1)}e${point - 1}`;
  return point > 0
    ? split(digits.padEnd(point, "0"), point)
    : split("0".repeat(1 - point) + digits, 1);
}

const scratch = new DataView(new ArrayBuffer(8));

function numberOf(bits: bigint, { size }: Scalar): number {
  scratch.setBigUint64(0, bits, true);
  return size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

/** Not for a NaN, whose bits JavaScript does not keep. */
function bitsOf(value: number, { size }: Scalar): bigint {
  if (size === 4) {
    scratch.setFloat32(0, value, true);
    return BigInt(scratch.getUint32(0, true));
  }
  scratch.setFloat64(0, value, true);
  return scratch.getBigUint64(0, true);
}

function computeNumber(operator: Arithmetic, left: number, right: number): number {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "sqrt":
      return Math.sqrt(left);
  }
}

function fraction(numerator: bigint, denominator: bigint): Finite {
  const negative = numerator < 0n;
  return { kind: "finite", negative, numerator: negative ? -numerator : numerator, denominator };
}

function signedNumerator({ negative, numerator }: Finite): bigint {
  return negative ? -numerator : numerator;
}

function isZero(value: Value): boolean {
  return value.kind === "finite" && value.numerator === 0n;
}

const EXACT_INTEGERS = 2n ** 53n;

function convert(value: bigint, from: Scalar, to: Scalar): bigint | undefined {
  if (from.kind !== "float") {
    const isExact = to.size <= 8 && value <= EXACT_INTEGERS && value >= -EXACT_INTEGERS;
    return isExact ? bitsOf(Number(value), to) : nearestFloat(value, 1n, to);
  }
  const number = from.size <= 8 ? numberOf(value, from) : Number.NaN;
  if (to.kind === "float") {
    if (to.size === from.size) return value;
    if (to.size <= 8 && !Number.isNaN(number)) return bitsOf(number, to);
    return encode(decode(value, formatOf(from)), formatOf(to));
  }
  if (to.bits === 1) return compare(value, 0n, from) === 0 ? 0n : 1n;
  const whole = Number.isFinite(number) ? BigInt(Math.trunc(number)) : truncated(value, from);
  const { min, max } = limitsOf(to);
  return whole !== undefined && whole >= min && whole <= max ? whole : undefined;
}

function truncated(bits: bigint, type: Scalar): bigint | undefined {
  const value = decode(bits, formatOf(type));
  return value.kind === "finite" ? signedNumerator(value) / value.denominator : undefined;
}

/** The sign of `left - right`, or NaN if they are unordered. */
function compare(left: bigint, right: bigint, type: Scalar): number {
  if (type.size <= 8) {
    const [a, b] = [numberOf(left, type), numberOf(right, type)];
    return a === b ? 0 : a - b;
  }
  const [a, b] = [decode(left, formatOf(type)), decode(right, formatOf(type))];
  if (a.kind === "infinite" && b.kind === "infinite" && a.negative === b.negative) return 0;
  const difference = computeExactly("-", a, b, type);
  if (difference.kind === "nan" || difference.kind === "invalid") return Number.NaN;
  return isZero(difference) ? 0 : difference.negative ? -1 : 1;
}

function computeExactly(operator: Arithmetic, left: Value, right: Value, type: Scalar): Value {
  if (left.kind === "invalid" || right.kind === "invalid") return INVALID;
  if (left.kind === "nan" && right.kind === "nan")
    return type.size > 8 ? larger(left, right) : left;
  if (left.kind === "nan") return left;
  if (right.kind === "nan") return right;
  switch (operator) {
    case "+":
      return add(left, right);
    case "-":
      return add(left, { ...right, negative: !right.negative });
    case "*":
      return multiply(left, right);
    case "/":
      return multiply(left, reciprocal(right));
    case "sqrt":
      return squareRoot(left);
  }
}

/** Of two NaNs, SSE gives the first, and x87 this one. */
function larger(left: NotANumber, right: NotANumber): NotANumber {
  if (left.payload === right.payload) return left.negative ? right : left;
  return left.payload > right.payload ? left : right;
}

function add(left: Value, right: Value): Value {
  if (left.kind !== "finite") {
    return right.kind === "finite" || left.negative === right.negative ? left : INVALID;
  }
  if (right.kind !== "finite") return right;
  const sum = signedNumerator(left) * right.denominator + signedNumerator(right) * left.denominator;
  if (sum === 0n) return scaled(left.negative && right.negative, 0n, 1n, 0);
  return fraction(sum, left.denominator * right.denominator);
}

function multiply(left: Value, right: Value): Value {
  const negative = left.negative !== right.negative;
  if (left.kind !== "finite" || right.kind !== "finite") {
    return isZero(left) || isZero(right) ? INVALID : { kind: "infinite", negative };
  }
  const denominator = left.denominator * right.denominator;
  return { kind: "finite", negative, numerator: left.numerator * right.numerator, denominator };
}

function reciprocal(value: Value): Value {
  if (value.kind !== "finite") return scaled(value.negative, 0n, 1n, 0);
  if (value.numerator === 0n) return { kind: "infinite", negative: value.negative };
  return { ...value, numerator: value.denominator, denominator: value.numerator };
}

/** More than any format has, so that a root rounds like every number that shares these bits. */
const ROOT_BITS = 70;

function squareRoot(value: Value): Value {
  if (isZero(value)) return value;
  if (value.negative) return INVALID;
  if (value.kind !== "finite") return value;
  const square = (value.numerator * value.denominator) << BigInt(2 * ROOT_BITS);
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  while (root * root > square) root = (root + square / root) / 2n;
  const isExact = root * root === square;
  return scaled(false, 2n * root + (isExact ? 0n : 1n), value.denominator, -ROOT_BITS - 1);
}
