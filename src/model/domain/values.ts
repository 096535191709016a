/**
 * What is known about a scalar: for each thing that it may be derived from, the numbers that it can
 * then be. So a pointer that is either null or `&s.next` reaches that one member and nothing else.
 */

import type { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import { anyIn, constantOf, exactly, join, type Numbers, widen } from "./numbers.js";

/** The index of an object or function, or one of the negative codes below. */
export type Target = number;

/** A number that is derived from no address or handle. */
export const PLAIN: Target = -1;
/** Memory that was never written. No register holds it. */
export const UNSET: Target = -2;

export function handleTarget(thread: number): Target {
  return -3 - thread;
}

export function threadOf(target: Target): number | undefined {
  return target < UNSET ? -3 - target : undefined;
}

export interface Alternative {
  readonly target: Target;
  readonly numbers: Numbers;
}

/** By ascending target. It is empty where no run gets a value. */
export type Value = readonly Alternative[];

export const NO_VALUE: Value = [];
export const ZERO: Value = plain(exactly(0));
export const ONE: Value = plain(exactly(1));
export const UNKNOWN: Value = plain(anyIn({}));

export function plain(numbers: Numbers): Value {
  return [{ target: PLAIN, numbers }];
}

export function derived(target: Target, number: Rational | number): Value {
  return [{ target, numbers: exactly(number) }];
}

export function hull(value: Value): Numbers {
  let total = value[0]?.numbers ?? anyIn({});
  for (let index = 1; index < value.length; index++) total = join(total, value[index].numbers);
  return total;
}

export function constantIn(value: Value): Rational | undefined {
  return constantOf(hull(value));
}

/** The number, if the value is just that. */
export function plainConstant(value: Value): Rational | undefined {
  return value.length === 1 && value[0].target === PLAIN ? constantOf(value[0].numbers) : undefined;
}

export function isDerived(value: Value): boolean {
  return value.some(({ target }) => target !== PLAIN && target !== UNSET);
}

/** Changes the numbers of each alternative, and drops those that are left with none. */
export function mapNumbers(
  value: Value,
  change: (numbers: Numbers, target: Target) => Numbers | undefined,
): Value {
  const changed: Alternative[] = [];
  let isSame = true;
  for (const alternative of value) {
    const { target } = alternative;
    const numbers = change(alternative.numbers, target);
    isSame &&= numbers === alternative.numbers;
    if (numbers) changed.push({ target, numbers });
  }
  return isSame ? value : changed;
}

function merge(
  left: Value,
  right: Value,
  both: (one: Numbers, other: Numbers, target: Target) => Numbers,
): Value {
  if (left === right || right.length === 0) return left;
  if (left.length === 0) return right;
  const merged: Alternative[] = [];
  let isSame = true;
  let index = 0;
  for (const added of right) {
    while (index < left.length && left[index].target < added.target) merged.push(left[index++]);
    const old = left[index]?.target === added.target ? left[index++] : undefined;
    const numbers = old ? both(old.numbers, added.numbers, old.target) : added.numbers;
    isSame &&= numbers === old?.numbers;
    merged.push({ target: added.target, numbers });
  }
  return isSame ? left : merged.concat(left.slice(index));
}

/** It is `left` itself if that covers `right`. The same goes for `widenValue`. */
export function joinValues(left: Value, right: Value): Value {
  return merge(left, right, join);
}

export function widenValue(old: Value, added: Value, limits: readonly Range[]): Value {
  return merge(old, added, (one, other, target) =>
    widen(one, other, target === PLAIN ? limits : limits.slice(-1)),
  );
}

/** Any number that can be put together from the bytes of this value and others. */
export function scrambled(value: Value): Value {
  return joinValues(
    UNKNOWN,
    mapNumbers(value, (numbers, target) => (target === UNSET ? numbers : anyIn({}))),
  );
}

export function objectsIn(value: Value): number[] {
  return value.flatMap(({ target }) => (target >= 0 ? [target] : []));
}
