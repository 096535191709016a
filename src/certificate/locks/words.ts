/** What the protocols of all kinds of lock have in common. */

import { integerType } from "../../ir/scalar.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { meet } from "../../model/domain/numbers.js";
import { mayOverlap, type Pattern } from "../../model/domain/patterns.js";
import { hull, mapNumbers, objectsIn, UNKNOWN, type Value } from "../../model/domain/values.js";
import { convert } from "./compute.js";
import { isSameSpot, mix } from "./contents.js";
import { type Datum, termOf } from "./datum.js";
import { isPrivate, read, record, write } from "./memory.js";
import { joinMoments } from "./order.js";
import { areOverlapping } from "./plan.js";
import type { Glimpse, Hold, Place, State } from "./state.js";
import { assumeAway, type Cursor, type Lock } from "./tables.js";

/** How threads use one kind of word. Each operation gives the states after it, and may change `state`. */
export interface Protocol {
  load(cursor: Cursor, state: State, lock: Lock, place: Place): [State, Datum][];
  store(cursor: Cursor, state: State, lock: Lock, place: Place, datum: Datum): State[];
}

const LARGEST_COUNT = 2 ** 31 - 2;

/** The lock that every access of this place is to. */
export function lockAt({ tables }: Cursor, { region, bytes }: Place): Lock | undefined {
  const covers = ({ first, last, stride, size }: Pattern): boolean =>
    size === bytes.size &&
    first <= bytes.first &&
    bytes.last <= last &&
    (stride === 0 || ((bytes.first - first) % stride === 0 && bytes.stride % stride === 0));
  return tables.locks.find(({ word }) => word.origin === region.origin && covers(word.bytes));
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

/** What a word that counts can hold. It is assumed not to wrap around. */
export function countAt(cursor: Cursor, state: State, lock: Lock, place: Place): Value {
  const { value } = signed(cursor, lock, readAcross(cursor, state, place));
  lock.isInflated ||=
    (hull(signed(cursor, lock, read(cursor, state, place)).value).max?.sign ?? 1) > 0;
  const counts = mapNumbers(value, (numbers) => meet(numbers, { max: Rational.of(LARGEST_COUNT) }));
  if (counts !== value) assumeAway(cursor, `makes a counter reach ${LARGEST_COUNT + 1}`);
  return counts;
}

/**
 * After a load of a word that counts, whose update need not be atomic. A write of another thread
 * between a plain read and the next synchronisation would be a data race, and there is to be none.
 */
export function glimpse({ op }: Cursor, state: State, seen: Glimpse): void {
  const others = state.glimpses.filter((each) => !isSame(each, seen));
  state.glimpses = state.section > 0 || !op.synchronises ? [...others, seen] : others;
}

export function hold({ tables, thread }: Cursor, state: State, added: Hold): void {
  tables.locks[added.lock].holders.add(thread);
  state.held = [...state.held, added];
}

/** A store that keeps to the protocol. Every thread can see it, whenever it is made. */
export function follow(
  cursor: Cursor,
  state: State,
  lock: Lock,
  place: Place,
  { value }: Datum,
): void {
  record(cursor, state, place, "write");
  cursor.tables.grow(lock.values, value);
}

/** Notes a write outside the protocol. It is allowed while no thread can hold the lock. */
function reset(cursor: Cursor, state: State, lock: Lock, place: Place): void {
  const { thread, source } = cursor;
  if (state.held.some((hold) => mayAlias(hold, place))) lock.breach ??= source;
  if (isPrivate(cursor, state, place.region)) return;
  const earlier = lock.resets.get(thread)?.moment;
  const moment = joinMoments(earlier ?? state.moment, state.moment);
  // Reads have relied on no ticket being drawn twice.
  cursor.tables.isStale ||= lock.word.kind === "ticket" && moment !== earlier;
  lock.resets.set(thread, { thread, moment, source });
}

/** A write that keeps to no protocol. */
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
      datum: { value: cursor.tables.read(values) },
    }))
    .filter((each) => each.datum.value.length > 0);
  return writes.length > 0 ? { value: mix(datum.value, place.bytes, writes) } : datum;
}
