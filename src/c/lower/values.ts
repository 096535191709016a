/** What lowering knows about a value: an interval, a congruence, and what it may point to. */

import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";

/** Something that has an address: an object, a function, or a thread, whose handle it is. */
export interface Referent {
  readonly address: Rational;
}

/**
 * A scalar at run time. Pointers are integers too. Their `targets` follow them through every
 * computation, and an access considers only the cells of those.
 */
export interface Value {
  readonly term: Linear;
  readonly targets: readonly Referent[];
}

/** The integers in the range that differ from `anchor` by a multiple of `stride`. */
export interface Abstract extends Range {
  /** Zero exactly for a constant. */
  readonly stride: Rational;
  readonly anchor: Rational;
  readonly targets: readonly Referent[];
}

const NOTHING: readonly Referent[] = [];

export const ZERO: Value = plain(Linear.ZERO);
export const ONE: Value = integer(1);
export const BIT: Range = between(0, 1);
export const INT: Range = between(-(2 ** 31), 2 ** 31 - 1);

export function between(min: number | bigint, max: number | bigint): Range {
  return { min: Rational.of(min), max: Rational.of(max) };
}

export function plain(term: Linear): Value {
  return { term, targets: NOTHING };
}

export function integer(value: Rational | number | bigint): Value {
  return plain(Linear.constant(value));
}

export function pointerTo(referent: Referent): Value {
  return { term: Linear.constant(referent.address), targets: [referent] };
}

/** `left + factor·right`. */
export function sum(left: Value, right: Value, factor: Rational | number = 1): Value {
  const scale = typeof factor === "number" ? Rational.of(factor) : factor;
  return { term: left.term.add(right.term, scale), targets: union(left.targets, right.targets) };
}

export function union(left: readonly Referent[], right: readonly Referent[]): readonly Referent[] {
  if (left === right || right.length === 0) return left;
  const added = right.filter((referent) => !left.includes(referent));
  return added.length === 0 ? left : [...left, ...added];
}

export function exactly(value: Rational, targets: readonly Referent[] = NOTHING): Abstract {
  return { min: value, max: value, stride: Rational.ZERO, anchor: value, targets };
}

export function anyIn({ min, max }: Range, targets: readonly Referent[] = NOTHING): Abstract {
  if (min && max?.equals(min)) return exactly(min, targets);
  return { min, max, stride: Rational.ONE, anchor: Rational.ZERO, targets };
}

export function constantOf({ stride, anchor }: Abstract): Rational | undefined {
  return stride.isZero() ? anchor : undefined;
}

export function divides(divisor: Rational, value: Rational): boolean {
  return value.isZero() || (!divisor.isZero() && value.divide(divisor).isInteger());
}

export function encloses(outer: Range, inner: Range): boolean {
  return (
    (!outer.min || (inner.min !== undefined && outer.min.compare(inner.min) <= 0)) &&
    (!outer.max || (inner.max !== undefined && inner.max.compare(outer.max) <= 0))
  );
}

export function subsumes(outer: Abstract, inner: Abstract): boolean {
  if (outer === inner) return true;
  return (
    encloses(outer, inner) &&
    divides(outer.stride, inner.stride) &&
    divides(outer.stride, inner.anchor.subtract(outer.anchor)) &&
    union(outer.targets, inner.targets) === outer.targets
  );
}

export function least(left: Rational, right: Rational): Rational {
  return left.compare(right) <= 0 ? left : right;
}

export function greatest(left: Rational, right: Rational): Rational {
  return left.compare(right) >= 0 ? left : right;
}

export function join(left: Abstract, right: Abstract): Abstract {
  if (left === right) return left;
  return {
    min: left.min && right.min && least(left.min, right.min),
    max: left.max && right.max && greatest(left.max, right.max),
    stride: left.stride.gcd(right.stride).gcd(left.anchor.subtract(right.anchor)),
    anchor: left.anchor,
    targets: union(left.targets, right.targets),
  };
}

/** The part of a value that lies in a range, or undefined if there is none. */
export function meet(value: Abstract, range: Range): Abstract | undefined {
  if (encloses(range, value)) return value;
  const { stride, anchor, targets } = value;
  if (stride.isZero()) return undefined;
  const strides = (end: Rational): Rational => end.subtract(anchor).divide(stride);
  const low = value.min && range.min ? greatest(value.min, range.min) : (value.min ?? range.min);
  const high = value.max && range.max ? least(value.max, range.max) : (value.max ?? range.max);
  const min = low && anchor.add(strides(low).ceil().multiply(stride));
  const max = high && anchor.add(strides(high).floor().multiply(stride));
  if (min && max && min.compare(max) >= 0) {
    return min.equals(max) ? exactly(min, targets) : undefined;
  }
  return { min, max, stride, anchor, targets };
}

/** A join after which an end that moved can move only once more: to the end of `int`, then away. */
export function widen(old: Abstract, added: Abstract): Abstract {
  const joined = join(old, added);
  const fitsInt = encloses(INT, joined);
  const min = encloses({ min: old.min }, added) ? old.min : fitsInt ? INT.min : undefined;
  const max = encloses({ max: old.max }, added) ? old.max : fitsInt ? INT.max : undefined;
  return { ...joined, min, max };
}

/** `total + factor·value`. */
export function addScaled(total: Abstract, value: Abstract, factor: Rational): Abstract {
  const low = factor.sign > 0 ? value.min : value.max;
  const high = factor.sign > 0 ? value.max : value.min;
  return {
    min: total.min && low && total.min.add(low.multiply(factor)),
    max: total.max && high && total.max.add(high.multiply(factor)),
    stride: total.stride.gcd(value.stride.multiply(factor)),
    anchor: total.anchor.add(value.anchor.multiply(factor)),
    targets: total.targets,
  };
}

export function shifted(value: Abstract, amount: Rational): Abstract {
  return addScaled(value, exactly(amount), Rational.ONE);
}
