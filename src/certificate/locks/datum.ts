/**
 * What is known of one scalar. Its `value` lists the objects that it can point into, each with the
 * offsets there, and the plain numbers that it can be. Symbols relate it to other scalars: a state
 * stands for whatever it describes under some valuation of them.
 */

import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { anyIn, between, INT } from "../../model/domain/numbers.js";
import { constantIn, objectsIn, UNSET, type Value, widenValue } from "../../model/domain/values.js";

export interface Datum {
  readonly value: Value;
  /** The number, or the offset in the object. */
  readonly term?: Linear | undefined;
  /** If it points into a summary, the symbol for the very object. */
  readonly instance?: number | undefined;
  readonly copy?: Copy | undefined;
}

/** If the thread has a copy of this number, the scalar is its handle, or points into the object that has it. */
export interface Copy {
  readonly thread: number;
  readonly number: Linear;
  readonly isPointer: boolean;
}

/** Any number. The target `UNSET` marks one that is invalid as a pointer, whatever it is. */
export const UNWRITTEN: Value = [{ target: UNSET, numbers: anyIn({}) }];

export class Symbols {
  private count = 0;
  private readonly rounds = new Set<number>();
  private readonly results = new Map<string, Linear>();

  fresh(): number {
    return this.count++;
  }

  /** A symbol that counts the rounds of a loop from 0. It is the only kind whose value changes. */
  round(): number {
    this.rounds.add(this.count);
    return this.fresh();
  }

  isRound(symbol: number): boolean {
    return this.rounds.has(symbol);
  }

  /** The same operation on the same terms gives the same symbol. */
  resultOf(operation: string, operands: readonly Linear[]): Linear | undefined {
    if (operands.some(({ variables }) => variables.some((each) => this.isRound(each)))) return;
    const key = [operation, ...operands.map((term) => term.key())].join(";");
    const result = this.results.get(key) ?? Linear.variable(this.fresh());
    this.results.set(key, result);
    return result;
  }
}

export function termOf({ term, value }: Datum): Linear | undefined {
  if (term) return term;
  const constant = constantIn(value);
  return constant && Linear.constant(constant);
}

/** `one - other`, if that is a number. */
export function distance(one: Linear | undefined, other: Linear | undefined): number | undefined {
  const difference = one && other && one.subtract(other);
  return difference?.isConstant() ? difference.constant.toNumber() : undefined;
}

export function areEqual(one: Linear | undefined, other: Linear | undefined): boolean {
  return one !== undefined && other !== undefined && one.equals(other);
}

/** How two states become one. */
export interface Merger {
  /** It gives `one` itself if that covers `other`. */
  values(one: Value, other: Value): Value;
  /** Names a scalar on whose term the states disagree. At the head of a loop there is none. */
  readonly symbols?: Symbols;
}

const LIMITS = [
  between(0, 1),
  between(0, 2 ** 31 - 1),
  INT,
  between(0, 2 ** 32 - 1),
  between(-(2n ** 63n), 2n ** 63n - 1n),
  between(0, 2n ** 64n - 1n),
  {},
];

export const WIDENING: Merger = { values: (one, other) => widenValue(one, other, LIMITS) };

/** It is `one` itself if that covers `other`. */
export function mergeData(one: Datum, other: Datum, merger: Merger): Datum {
  if (one === other) return one;
  const value = merger.values(one.value, other.value);
  const agreed = areEqual(termOf(one), termOf(other)) ? one.term : undefined;
  const isNew = !agreed && merger.symbols && !constantIn(value);
  const term = isNew ? Linear.variable(merger.symbols.fresh()) : agreed;
  const isSameObject = one.instance === other.instance || objectsIn(other.value).length === 0;
  const instance = isSameObject ? one.instance : undefined;
  const isSameCopy =
    one.copy?.thread === other.copy?.thread &&
    one.copy?.isPointer === other.copy?.isPointer &&
    areEqual(one.copy?.number, other.copy?.number);
  const copy = isSameCopy ? one.copy : undefined;
  const isSame =
    value === one.value && term === one.term && instance === one.instance && copy === one.copy;
  return isSame ? one : { value, term, instance, copy };
}

/** `term` with `replacement` in the place of `symbol`. */
export function replaced(term: Linear, symbol: number, replacement: Linear): Linear {
  const coefficient = term.coefficient(symbol);
  if (coefficient.isZero()) return term;
  return term.add(replacement.subtract(Linear.variable(symbol)), coefficient);
}

export function plus(term: Linear, amount: number): Linear {
  return term.shift(Rational.of(amount));
}
