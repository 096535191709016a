/** Whole numbers and fractions, thick where floating point and machine words give way. */

import fc from "fast-check";
import { Rational } from "../lp/rational.js";
import { checkTestOptions, shownAs } from "./answers.js";

/** In lowest terms, with a positive denominator. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export interface NumberOptions {
  /** Besides numbers from -9 to 9, those next to 2³¹, 2⁵³, 2⁶⁴ or 10¹⁸, and any up to 2¹²⁸. */
  readonly huge?: boolean;
}

const EDGES = [2n ** 31n, 2n ** 53n, 10n ** 18n, 2n ** 64n];

export function integers({ huge }: NumberOptions): fc.Arbitrary<bigint> {
  const small = fc.bigInt(-9n, 9n);
  if (!huge) return small;
  const nearEdge = fc
    .tuple(fc.constantFrom(...EDGES), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
    .map(([edge, offset, sign]) => sign * (edge + offset));
  return fc.oneof({ withCrossShrink: true }, small, nearEdge, fc.bigInt(-(2n ** 128n), 2n ** 128n));
}

export function denominators(options: NumberOptions): fc.Arbitrary<bigint> {
  return integers(options).map((value) => (value < 0n ? -value : value || 1n));
}

export function rationals(options: NumberOptions = {}): fc.Arbitrary<Fraction> {
  checkTestOptions(options);
  return fc
    .tuple(integers(options), denominators(options))
    .map(([top, bottom]) => fraction(top, bottom));
}

export function fraction(top: bigint, bottom: bigint): Fraction {
  const value = Rational.of(top, bottom);
  return shownAs({ numerator: value.numerator, denominator: value.denominator }, () => `${value}`);
}
