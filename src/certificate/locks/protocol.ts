/**
 * A lock is a word that threads use in a certain way. A thread takes it by finding it free and making
 * it taken, in one atomic section, and only a holder makes it free again. So it is taken for as long
 * as a thread holds it, and no other thread can take it then. Readers add 1 and subtract it again, so
 * the word is at least their number.
 */

import { integerType } from "../../ir/scalar.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { between, exactly, meet } from "../../model/domain/numbers.js";
import { mayOverlap, type Pattern } from "../../model/domain/patterns.js";
import {
  hull,
  joinValues,
  mapNumbers,
  objectsIn,
  plain,
  type Value,
} from "../../model/domain/values.js";
import type { Range } from "../../program/program.js";
import { convert } from "./compute.js";
import { isSameSpot, mix } from "./contents.js";
import { type Datum, distance, termOf } from "./datum.js";
import { contentsOf, isPrivate, read, record, write } from "./memory.js";
import { joinMoments } from "./order.js";
import type { LockWord } from "./plan.js";
import { fork, type Hold, type Phase, type Place, type State } from "./state.js";
import type { Cursor, Lock } from "./tables.js";

const [POSITIVE, NOT_POSITIVE] = [{ min: Rational.ONE }, { max: Rational.ZERO }];

/** The word is read as a signed integer. */
const PHASES: Readonly<Record<LockWord["kind"], readonly (readonly [Phase, Range])[]>> = {
  flag: [
    ["free", NOT_POSITIVE],
    ["taken", POSITIVE],
  ],
  permit: [
    ["free", POSITIVE],
    ["taken", NOT_POSITIVE],
  ],
  readers: [
    ["free", between(0, 0)],
    ["shared", POSITIVE],
    ["taken", { max: Rational.MINUS_ONE }],
  ],
};

/** The index of the lock that every access of this place is to, or -1. */
export function lockAt({ tables }: Cursor, { region, bytes }: Place): number {
  const covers = ({ first, last, stride, size }: Pattern): boolean =>
    size === bytes.size &&
    first <= bytes.first &&
    bytes.last <= last &&
    (stride === 0 || ((bytes.first - first) % stride === 0 && bytes.stride % stride === 0));
  return tables.plan.locks.findIndex((lock) => lock.origin === region.origin && covers(lock.bytes));
}

/** The name in the order of locks. Only a single object has locks with names of their own. */
export function nameOf({ tables }: Cursor, lock: number, place: Place): string {
  const name = `lock ${lock}${place.region.kind === "single" ? ` of ${place.region.index}` : ""}`;
  tables.awaited.set(name, { region: place.region, bytes: tables.plan.locks[lock].bytes });
  return name;
}

function isSame(one: Place, other: Place): boolean {
  return one.region === other.region && isSameSpot(one, other, one.region.kind === "summary");
}

function mayAlias(one: Place, other: Place): boolean {
  return one.region === other.region && mayOverlap(one.bytes, other.bytes);
}

function signed(cursor: Cursor, { bytes }: Place, datum: Datum): Datum {
  const isNumber = objectsIn(datum.value).length === 0;
  const number = isNumber
    ? datum
    : { value: plain({ stride: Rational.ONE, anchor: Rational.ZERO }) };
  return convert(cursor, number, integerType(bytes.size, true));
}

function named({ tables }: Cursor, datum: Datum): Datum {
  return termOf(datum) ? datum : { ...datum, term: Linear.variable(tables.symbols.fresh()) };
}

function phasesOf({ word }: Lock, value: Value): (readonly [Phase, Value])[] {
  return PHASES[word.kind]
    .map(([phase, range]) => [phase, mapNumbers(value, (each) => meet(each, range))] as const)
    .filter(([, part]) => part.length > 0);
}

/** Each of two or three values is taken by itself, as one of them can mean that a thread sleeps. */
function casesOf(value: Value): Value[] {
  const { min, max } = hull(value);
  const width = min && max ? max.subtract(min).toNumber() : Infinity;
  if (!min || width === 0 || width > 2) return [value];
  return Array.from({ length: width + 1 }, (_, more) => plain(exactly(min.add(Rational.of(more)))));
}

/** The states after a load of a lock, each with what it reads. */
export function loadLock(
  cursor: Cursor,
  state: State,
  index: number,
  place: Place,
): [State, Datum][] {
  const { tables, source } = cursor;
  const known = state.glimpses.find((glimpse) => isSame(glimpse, place));
  if (known) return [[state, known.datum]];
  const lock = tables.locks[index];
  const raw = read(cursor, state, place);
  if (objectsIn(raw.value).length > 0) lock.breach ??= source;
  const { value: unowned } = signed(cursor, place, raw);
  if (phasesOf(lock, unowned).some(([phase]) => phase !== "free")) lock.orphaned ??= source;
  const hold = state.held.find((each) => isSame(each, place));
  const possible = phasesOf(lock, joinValues(unowned, tables.passes.read(lock.values)));
  return possible
    .filter(([phase]) => !hold || phase === (hold.isShared ? "shared" : "taken"))
    .flatMap(([phase, values]) =>
      casesOf(values).map((value): [State, Datum] => {
        const next = fork(state);
        const datum = named(cursor, { value });
        if (next.section > 0) next.glimpses = [...next.glimpses, { ...place, datum, phase }];
        if (tables.checks.deadlocks && phase !== "free")
          next.blockedBy = nameOf(cursor, index, place);
        return [next, datum];
      }),
    );
}

/** The states after a store to a lock. */
export function storeLock(
  cursor: Cursor,
  state: State,
  index: number,
  place: Place,
  given: Datum,
): State[] {
  const lock = cursor.tables.locks[index];
  if (objectsIn(given.value).length > 0) lock.breach ??= cursor.source;
  const datum = signed(cursor, place, given);
  return phasesOf(lock, datum.value).map(([phase, value]) => {
    const next = fork(state);
    const glimpse = {
      ...place,
      datum: named(cursor, { value, term: datum.term }),
      phase,
    };
    move(cursor, next, index, glimpse);
    next.glimpses = next.glimpses.filter((each) => !mayAlias(each, place));
    if (next.section > 0) next.glimpses = [...next.glimpses, glimpse];
    return next;
  });
}

function move(cursor: Cursor, state: State, index: number, after: State["glimpses"][number]): void {
  const { tables, thread } = cursor;
  const lock = tables.locks[index];
  const { datum, phase, ...place } = after;
  const before = state.glimpses.find((glimpse) => isSame(glimpse, place));
  const hold = state.held.findLast((each) => isSame(each, place));
  const change = distance(termOf(datum), before && termOf(before.datum));
  const takes = before?.phase === "free" && phase === "taken";
  const shares = before?.phase !== "taken" && phase === "shared" && change === 1;
  const releases = hold && (hold.isShared ? change === -1 : phase === "free");
  const keepsTaken = phase === "taken" && (before?.phase === "taken" || hold?.isShared === false);
  if (!takes && !shares && !releases && !keepsTaken) {
    const isHarmless =
      before?.phase === "free" || (phase === "taken" && lock.word.kind !== "readers");
    if (!isHarmless) reset(cursor, state, lock, place);
    write(cursor, state, place, datum, true);
    return;
  }
  record(cursor, state, place, "write");
  tables.passes.grow(lock.values, datum.value);
  if (keepsTaken) return;
  const taken: Hold = { ...place, lock: index, isShared: shares };
  state.held = releases
    ? state.held.toSpliced(state.held.lastIndexOf(hold), 1)
    : [...state.held, taken];
  state.hasReleased ||= releases === true && state.section > 0;
  lock.holders.add(thread);
  state.blockedBy = undefined;
  if (contentsOf(cursor, state, place.region)?.escaped === "yes") state.idle = 0;
}

/** A write outside the protocol. It is allowed while no thread can hold the lock. */
function reset(cursor: Cursor, state: State, lock: Lock, place: Place): void {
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
  for (const lock of cursor.tables.locks) {
    const { origin, bytes } = lock.word;
    if (origin === place.region.origin && mayOverlap(bytes, place.bytes))
      reset(cursor, state, lock, place);
  }
  state.glimpses = state.glimpses.filter((each) => !mayAlias(each, place));
  write(cursor, state, place, datum, isCertain);
}

/** What a read can give that is not surely of one whole lock. */
export function readAcross(cursor: Cursor, state: State, place: Place): Datum {
  const { tables } = cursor;
  const datum = read(cursor, state, place);
  const writes = tables.locks
    .filter(
      ({ word }) => word.origin === place.region.origin && mayOverlap(word.bytes, place.bytes),
    )
    .map(({ word, values }) => ({
      bytes: word.bytes,
      datum: { value: tables.passes.read(values) },
    }))
    .filter((each) => each.datum.value.length > 0);
  return writes.length > 0 ? { value: mix(datum.value, place.bytes, writes) } : datum;
}
