/** What the protocols of locks and of counters have in common: finding a word, and leaving it alone. */

import { integerType } from "../../ir/scalar.js";
import { Linear } from "../../lp/linear.js";
import { mayOverlap, type Pattern } from "../../model/domain/patterns.js";
import { objectsIn, UNKNOWN } from "../../model/domain/values.js";
import { convert } from "./compute.js";
import { isSameSpot, mix } from "./contents.js";
import { type Datum, termOf } from "./datum.js";
import { isPrivate, read, write } from "./memory.js";
import { joinMoments } from "./order.js";
import { areOverlapping } from "./plan.js";
import type { Place, State } from "./state.js";
import type { Cursor, Lock } from "./tables.js";

/** The index of the lock that every access of this place is to, or -1. */
export function lockAt({ tables }: Cursor, { region, bytes }: Place): number {
  const covers = ({ first, last, stride, size }: Pattern): boolean =>
    size === bytes.size &&
    first <= bytes.first &&
    bytes.last <= last &&
    (stride === 0 || ((bytes.first - first) % stride === 0 && bytes.stride % stride === 0));
  return tables.plan.locks.findIndex((lock) => lock.origin === region.origin && covers(lock.bytes));
}

export function locksAcross({ tables }: Cursor, { region: { origin }, bytes }: Place): Lock[] {
  return tables.locks.filter(({ word }) => areOverlapping(word, { origin, bytes }));
}

export function isSame(one: Place, other: Place): boolean {
  return one.region === other.region && isSameSpot(one, other, one.region.kind === "summary");
}

export function mayAlias(one: Place, other: Place): boolean {
  return one.region === other.region && mayOverlap(one.bytes, other.bytes);
}

/** The word is read as a signed integer, and never holds an address. */
export function signed(cursor: Cursor, lock: Lock, datum: Datum): Datum {
  const isNumber = objectsIn(datum.value).length === 0;
  if (!isNumber) lock.breach ??= cursor.source;
  return convert(
    cursor,
    isNumber ? datum : { value: UNKNOWN },
    integerType(lock.word.bytes.size, true),
  );
}

export function named({ tables }: Cursor, datum: Datum): Datum {
  return termOf(datum) ? datum : { ...datum, term: Linear.variable(tables.symbols.fresh()) };
}

/** Notes a write outside the protocol. It is allowed while no thread can hold the lock. */
export function reset(cursor: Cursor, state: State, lock: Lock, place: Place): void {
  const { thread, source } = cursor;
  if (state.held.some((hold) => mayAlias(hold, place))) lock.breach ??= source;
  if (isPrivate(cursor, state, place.region)) return;
  const moment = joinMoments(lock.resets.get(thread)?.moment ?? state.moment, state.moment);
  lock.resets.set(thread, { thread, moment, source });
}

/** A write that is not surely to one whole lock. */
export function overwrite(
  cursor: Cursor,
  state: State,
  place: Place,
  datum: Datum,
  isCertain: boolean,
): void {
  for (const lock of locksAcross(cursor, place)) reset(cursor, state, lock, place);
  state.glimpses = state.glimpses.filter((each) => !mayAlias(each, place));
  write(cursor, state, place, datum, isCertain);
}

/** What a read can give, with what the threads write that keep to the protocol of a lock there. */
export function readAcross(cursor: Cursor, state: State, place: Place): Datum {
  const datum = read(cursor, state, place);
  const writes = locksAcross(cursor, place)
    .map(({ word, values }) => ({
      bytes: word.bytes,
      datum: { value: cursor.tables.passes.read(values) },
    }))
    .filter((each) => each.datum.value.length > 0);
  return writes.length > 0 ? { value: mix(datum.value, place.bytes, writes) } : datum;
}
