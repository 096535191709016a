/** Vectors of fractions with one denominator, and how to recover them from their base-p digits. */
import type { Budget } from "../../budget.js";
import { bigGcd } from "../../gcd.js";
import type { Rational } from "../../rational.js";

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

/** The sizes of the two parts of a fraction. */
export interface Recovered {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** The short fraction with this residue, by Euclid's algorithm stopped midway. */
export function recoverOne(
  residue: bigint,
  modulus: bigint,
  budget: Budget,
): Recovered | undefined {
  const limit = 1n << BigInt((bitLength(modulus) >> 1) - MARGIN);
  let [rest, next] = [modulus, ((residue % modulus) + modulus) % modulus];
  let [factor, nextFactor] = [0n, 1n];
  while (next > limit) {
    budget.check();
    const quotient = rest / next;
    [rest, next] = [next, rest - quotient * next];
    [factor, nextFactor] = [nextFactor, factor + quotient * nextFactor];
  }
  return nextFactor <= limit ? { numerator: next, denominator: nextFactor } : undefined;
}

/**
 * The fractions whose k-th digits are `digits[k]`, given one that is typical of them. Once the
 * denominator is known, about half of the digits are enough to find a numerator.
 */
export function recoverAll(
  digits: readonly Int32Array[],
  prime: number,
  typical: Recovered,
  budget: Budget,
): Fractions | undefined {
  const enough = Math.ceil((bitLength(typical.numerator) + 6 * MARGIN) / Math.log2(prime));
  const [few, all] = [digits.slice(0, enough), digits].map((each) => new Expansions(each, prime));
  const limit = few.modulus >> BigInt(3 * MARGIN);
  let { denominator } = typical;
  let numerators: bigint[] = [];
  for (let entry = 0; entry < digits[0].length; entry++) {
    budget.check();
    let numerator = few.times(entry, denominator);
    if (numerator > limit || numerator < -limit) {
      const missing = recoverOne(all.times(entry, denominator), all.modulus, budget)?.denominator;
      if (missing === undefined) return undefined;
      if (missing > 1n) numerators = numerators.map((each) => each * missing);
      denominator *= missing;
      numerator = all.times(entry, denominator);
    }
    numerators.push(numerator);
  }
  return { numerators, denominator };
}

/** A vector of residues modulo a power of a prime, by their digits. */
class Expansions {
  readonly modulus: bigint;
  /** The prime to the powers 2, 4, 8 and so on. */
  private readonly powers: bigint[];

  constructor(
    private readonly digits: readonly Int32Array[],
    private readonly prime: number,
  ) {
    this.modulus = BigInt(prime) ** BigInt(digits.length);
    this.powers = [BigInt(prime * prime)];
    for (let level = 0; 2 ** (level + 2) < digits.length; level++) {
      this.powers.push(this.powers[level] ** 2n);
    }
  }

  /** The residue of an entry times `factor` that is nearest to zero. */
  times(entry: number, factor: bigint): bigint {
    const { modulus } = this;
    const rest = (this.join(entry) * factor) % modulus;
    return 2n * rest > modulus ? rest - modulus : -2n * rest > modulus ? rest + modulus : rest;
  }

  /** Joins neighbours level by level, which is far cheaper than adding one digit at a time. */
  private join(entry: number): bigint {
    const { digits, prime, powers } = this;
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
}
