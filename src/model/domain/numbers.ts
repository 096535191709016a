/** Sets of integers that are an interval and a congruence. */

import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";

/** The integers in the range that differ from `anchor` by a multiple of `stride`. Never empty. */
export interface Numbers extends Range {
  /** Zero exactly for a constant. */
  readonly stride: Rational;
  readonly anchor: Rational;
  /** After a mask: no member has a bit set that this does not, in two's complement. */
  readonly mask?: bigint;
}

export const BIT: Range = between(0, 1);
export const INT: Range = between(-(2 ** 31), 2 ** 31 - 1);
export const NATURAL: Range = { min: Rational.ZERO };

export function between(min: number | bigint, max: number | bigint): Range {
  return { min: Rational.of(min), max: Rational.of(max) };
}

export function power(exponent: number): Rational {
  return Rational.of(1n << BigInt(exponent));
}

export function exactly(number: Rational | number | bigint): Numbers {
  const value = number instanceof Rational ? number : Rational.of(number);
  return { min: value, max: value, stride: Rational.ZERO, anchor: value };
}

export function anyIn({ min, max }: Range): Numbers {
  if (min && max?.equals(min)) return exactly(min);
  return { min, max, stride: Rational.ONE, anchor: Rational.ZERO };
}

export function constantOf({ stride, anchor }: Numbers): Rational | undefined {
  return stride.isZero() ? anchor : undefined;
}

function divides(divisor: Rational, value: Rational): boolean {
  return value.isZero() || (!divisor.isZero() && value.divide(divisor).isInteger());
}

export function encloses(outer: Range, inner: Range): boolean {
  return (
    (!outer.min || (inner.min !== undefined && outer.min.compare(inner.min) <= 0)) &&
    (!outer.max || (inner.max !== undefined && inner.max.compare(outer.max) <= 0))
  );
}

export function subsumes(outer: Numbers, inner: Numbers): boolean {
  if (outer === inner) return true;
  return (
    (outer.mask === undefined || (possibleBits(inner) & ~outer.mask) === 0n) &&
    encloses(outer, inner) &&
    divides(outer.stride, inner.stride) &&
    divides(outer.stride, inner.anchor.subtract(outer.anchor))
  );
}

/** The bits that a member can have set. */
export function possibleBits({ min, max, stride, anchor, mask = -1n }: Numbers): bigint {
  if (stride.isZero()) return anchor.numerator;
  const known = (stride.numerator & -stride.numerator) - 1n;
  const high =
    min && min.sign >= 0 && max ? (1n << BigInt(max.numerator.toString(2).length)) - 1n : -1n;
  return (anchor.numerator | ~known) & high & mask;
}

export function least(left: Rational, right: Rational): Rational {
  return left.compare(right) <= 0 ? left : right;
}

export function greatest(left: Rational, right: Rational): Rational {
  return left.compare(right) >= 0 ? left : right;
}

export function span(left: Range, right: Range): Range {
  return {
    min: left.min && right.min && least(left.min, right.min),
    max: left.max && right.max && greatest(left.max, right.max),
  };
}

/** It is `left` itself if that covers `right`. */
export function join(left: Numbers, right: Numbers): Numbers {
  if (subsumes(left, right)) return left;
  const { min, max } = span(left, right);
  const stride = left.stride.gcd(right.stride).gcd(left.anchor.subtract(right.anchor));
  return { min, max, stride, anchor: left.anchor };
}

/** The part that lies in a range, or undefined if there is none. Its ends are members. */
export function meet(value: Numbers, range: Range): Numbers | undefined {
  if (encloses(range, value)) return value;
  const { stride, anchor } = value;
  if (stride.isZero()) return undefined;
  const strides = (end: Rational): Rational => end.subtract(anchor).divide(stride);
  const low = value.min && range.min ? greatest(value.min, range.min) : (value.min ?? range.min);
  const high = value.max && range.max ? least(value.max, range.max) : (value.max ?? range.max);
  const min = low && anchor.add(strides(low).ceil().multiply(stride));
  const max = high && anchor.add(strides(high).floor().multiply(stride));
  if (min && max && min.compare(max) >= 0) return min.equals(max) ? exactly(min) : undefined;
  return { min, max, stride, anchor };
}

/** The members of a congruence class that lie in a range. */
export function congruent(anchor: Rational, stride: Rational, range: Range): Numbers | undefined {
  return meet(stride.isZero() ? exactly(anchor) : { stride, anchor }, range);
}

/** A join in which an end that moved goes to the end of the first of `limits` that holds it. */
export function widen(old: Numbers, added: Numbers, limits: readonly Range[]): Numbers {
  const joined = join(old, added);
  if (joined === old) return old;
  const limit = limits.find((range) => encloses(range, joined)) ?? {};
  const min = encloses({ min: old.min }, added) ? old.min : limit.min;
  const max = encloses({ max: old.max }, added) ? old.max : limit.max;
  return congruent(joined.anchor, joined.stride, { min, max }) ?? joined;
}

/** `total + factor·value`. */
export function addScaled(total: Numbers, value: Numbers, factor: Rational): Numbers {
  if (factor.isZero()) return total;
  const low = factor.sign > 0 ? value.min : value.max;
  const high = factor.sign > 0 ? value.max : value.min;
  return {
    min: total.min && low && total.min.add(low.multiply(factor)),
    max: total.max && high && total.max.add(high.multiply(factor)),
    stride: total.stride.gcd(value.stride.multiply(factor)),
    anchor: total.anchor.add(value.anchor.multiply(factor)),
  };
}

export function shifted(value: Numbers, amount: Rational | number): Numbers {
  return amount === 0 ? value : addScaled(value, exactly(amount), Rational.ONE);
}

export function productRange(left: Range, right: Range): Range {
  if (!left.min || !left.max || !right.min || !right.max) {
    return encloses(NATURAL, left) && encloses(NATURAL, right) ? NATURAL : {};
  }
  const corners = [
    left.min.multiply(right.min),
    left.min.multiply(right.max),
    left.max.multiply(right.min),
    left.max.multiply(right.max),
  ];
  return { min: corners.reduce(least), max: corners.reduce(greatest) };
}

/** The numbers of `range` that are congruent to these, modulo its length. */
export function wrapped(value: Numbers, range: Range): Numbers {
  const { min, max } = range;
  if (!min || !max || encloses(range, value)) return value;
  const modulus = max.subtract(min).add(Rational.ONE);
  const first = value.min?.subtract(min).divide(modulus).floor();
  const last = value.max?.subtract(min).divide(modulus).floor();
  if (first && last?.equals(first)) return shifted(value, first.multiply(modulus).negate());
  return congruent(value.anchor, value.stride.gcd(modulus), range) ?? anyIn(range);
}
