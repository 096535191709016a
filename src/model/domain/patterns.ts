/** Sets of accesses within one object. */

import { Rational } from "../../lp/rational.js";
import { between, congruent, exactly, join, type Numbers } from "./numbers.js";

/** `size` bytes at each of the offsets `first`, `first + stride`, …, `last`. */
export interface Pattern {
  readonly first: number;
  readonly last: number;
  /** Zero exactly for a single offset. */
  readonly stride: number;
  readonly size: number;
}

export function single(offset: number, size: number): Pattern {
  return { first: offset, last: offset, stride: 0, size };
}

/** The offsets are bounded. */
export function patternOf({ min, max, stride }: Numbers, size: number): Pattern {
  return {
    first: min?.toNumber() ?? 0,
    last: max?.toNumber() ?? 0,
    stride: stride.toNumber(),
    size,
  };
}

export function numbersOf({ first, last, stride }: Pattern): Numbers {
  return congruent(Rational.of(first), Rational.of(stride), between(first, last)) ?? exactly(first);
}

/** Of two with the same size. It is `one` itself if that covers `other`. */
export function joinPatterns(one: Pattern, other: Pattern): Pattern {
  const own = numbersOf(one);
  const joined = join(own, numbersOf(other));
  return joined === own ? one : patternOf(joined, one.size);
}

export function countOf({ first, last, stride }: Pattern): number {
  return stride === 0 ? 1 : (last - first) / stride + 1;
}

export function offsetsOf(pattern: Pattern, most = countOf(pattern)): number[] {
  const length = Math.min(most, countOf(pattern));
  return Array.from({ length }, (_, index) => pattern.first + index * pattern.stride);
}

export function keyOf({ first, last, stride, size }: Pattern): string {
  return `${first} ${last} ${stride} ${size}`;
}

function gcd(one: number, other: number): number {
  return other === 0 ? one : gcd(other, one % other);
}

/** It never misses two accesses that have a byte in common. */
export function mayOverlap(one: Pattern, other: Pattern): boolean {
  if (one.last + one.size <= other.first || other.last + other.size <= one.first) return false;
  const period = gcd(one.stride, other.stride);
  if (period === 0) return true;
  const distance = (((other.first - one.first) % period) + period) % period;
  return distance < one.size || period - distance < other.size;
}

/** Whether two accesses that have a byte in common have all their bytes in common. */
export function areAligned(one: Pattern, other: Pattern): boolean {
  if (one.size !== other.size) return false;
  const period = gcd(one.stride, other.stride);
  const distance = other.first - one.first;
  return period === 0 ? distance === 0 : period >= one.size && distance % period === 0;
}
