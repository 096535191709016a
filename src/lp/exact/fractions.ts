/** Vectors of fractions with one denominator, and how to recover them from their base-p digits. */
import type { Budget } from "../budget.js";
import { bigGcd } from "../gcd.js";
import type { Rational } from "../rational.js";

export interface IntegerVector {
  readonly indices: number[];
  readonly values: bigint[];
}

export interface Fractions {
  readonly numerators: readonly bigint[];
  /** Positive. */
  readonly denominator: bigint;
}

/** Bits to spare, so that a residue is seldom taken for a fraction that it is not. */
const MARGIN = 12;

export function dot({ indices, values }: IntegerVector, dense: readonly bigint[]): bigint {
  let sum = 0n;
  for (let at = 0; at < indices.length; at++) {
    const other = dense[indices[at]];
    if (other !== 0n) sum += values[at] * other;
  }
  return sum;
}

export function overOneDenominator(values: readonly Rational[]): Fractions {
  let denominator = 1n;
  for (const value of values) {
    if (value.isInteger() || denominator % value.denominator === 0n) continue;
    denominator *= value.denominator / bigGcd(denominator, value.denominator);
  }
  const numerators = values.map((value) =>
    value.isZero() ? 0n : value.numerator * (denominator / value.denominator),
  );
  return { numerators, denominator };
}

export function bitLength(value: bigint): number {
  return value.toString(16).length * 4;
}

/** The bound on numerator and denominator under which a residue has only one fraction. */
function limitFor(modulus: bigint): bigint {
  return 1n << BigInt((bitLength(modulus) >> 1) - MARGIN);
}

/** The denominator of the short fraction with this residue, by Euclid's algorithm stopped midway. */
export function recoverOne(residue: bigint, modulus: bigint, budget: Budget): bigint | undefined {
  const limit = limitFor(modulus);
  let [rest, next] = [modulus, ((residue % modulus) + modulus) % modulus];
  let [factor, nextFactor] = [0n, 1n];
  while (next > limit) {
    budget.check();
    const quotient = rest / next;
    [rest, next] = [next, rest - quotient * next];
    [factor, nextFactor] = [nextFactor, factor + quotient * nextFactor];
  }
  return nextFactor <= limit ? nextFactor : undefined;
}

/** The fractions whose k-th digits are `digits[k]`, given a divisor of their common denominator. */
export function recoverAll(
  digits: readonly Int32Array[],
  prime: number,
  divisor: bigint,
  budget: Budget,
): Fractions | undefined {
  const modulus = BigInt(prime) ** BigInt(digits.length);
  const limit = limitFor(modulus) << BigInt(MARGIN);
  const half = modulus >> 1n;
  const nearest = (value: bigint): bigint => {
    const rest = value % modulus;
    return rest > half ? rest - modulus : rest < -half ? rest + modulus : rest;
  };
  const powers = [BigInt(prime * prime)];
  while (2 ** (powers.length + 1) < digits.length) powers.push(powers[powers.length - 1] ** 2n);
  let denominator = divisor;
  let numerators: bigint[] = [];
  for (let entry = 0; entry < digits[0].length; entry++) {
    budget.check();
    let numerator = nearest(fromDigits(digits, entry, prime, powers) * denominator);
    if (numerator > limit || numerator < -limit) {
      const missing = recoverOne(numerator, modulus, budget);
      if (missing === undefined) return undefined;
      denominator *= missing;
      numerators = numerators.map((each) => each * missing);
      numerator = nearest(numerator * missing);
    }
    numerators.push(numerator);
  }
  return { numerators, denominator };
}

/** Joins neighbours level by level, which is far cheaper than adding one digit at a time. */
function fromDigits(
  digits: readonly Int32Array[],
  entry: number,
  prime: number,
  powers: readonly bigint[],
): bigint {
  let length = digits.length;
  while (length > 1 && digits[length - 1][entry] === 0) length--;
  const parts: bigint[] = [];
  for (let place = 0; place < length; place += 2) {
    const high = place + 1 < length ? digits[place + 1][entry] : 0;
    parts.push(BigInt(digits[place][entry] + high * prime));
  }
  for (let level = 0, count = parts.length; count > 1; level++, count = (count + 1) >> 1) {
    for (let at = 0; at < count; at += 2) {
      parts[at >> 1] = at + 1 < count ? parts[at] + parts[at + 1] * powers[level] : parts[at];
    }
  }
  return parts[0];
}
