/**
 * A lock is a word that threads use in a certain way. A thread takes it by finding it free and making
 * it taken, in one atomic section, and only a holder makes it free again. So it is taken for as long
 * as a thread holds it, and no other thread can take it then. Readers add 1 and subtract it again, so
 * the word is at least their number.
 */

import { Rational } from "../../lp/rational.js";
import { between, exactly, meet } from "../../model/domain/numbers.js";
import { hull, joinValues, mapNumbers, plain, type Value } from "../../model/domain/values.js";
import type { Range } from "../../program/program.js";
import { type Datum, distance, termOf } from "./datum.js";
import { contentsOf, read, record, write } from "./memory.js";
import type { LockWord } from "./plan.js";
import { fork, type Glimpse, type Hold, type Phase, type Place, type State } from "./state.js";
import type { Cursor, Lock } from "./tables.js";
import { isSame, mayAlias, named, reset, signed } from "./words.js";

type Kind = Exclude<LockWord["kind"], "counter">;

const [POSITIVE, NOT_POSITIVE] = [{ min: Rational.ONE }, { max: Rational.ZERO }];

const PHASES: Readonly<Record<Kind, readonly (readonly [Phase, Range])[]>> = {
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

/** The name in the order of locks. Only a single object has locks with names of their own. */
export function nameOf({ tables }: Cursor, lock: number, place: Place): string {
  const name = `lock ${lock}${place.region.kind === "single" ? ` of ${place.region.index}` : ""}`;
  tables.awaited.set(name, { region: place.region, bytes: tables.plan.locks[lock].bytes });
  return name;
}

function phasesOf({ word }: Lock, value: Value): (readonly [Phase, Value])[] {
  return PHASES[word.kind as Kind]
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
  const { value: unowned } = signed(cursor, lock, read(cursor, state, place));
  if (phasesOf(lock, unowned).some(([phase]) => phase !== "free")) lock.orphaned ??= source;
  const hold = state.held.find((each) => isSame(each, place));
  const possible = phasesOf(lock, joinValues(unowned, tables.passes.read(lock.values)));
  return possible
    .filter(([phase]) => !hold || phase === (hold.mode === "reader" ? "shared" : "taken"))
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
  const datum = signed(cursor, lock, given);
  return phasesOf(lock, datum.value).map(([phase, value]) => {
    const next = fork(state);
    const glimpse = { ...place, datum: named(cursor, { value, term: datum.term }), phase };
    move(cursor, next, index, glimpse);
    next.glimpses = next.glimpses.filter((each) => !mayAlias(each, place));
    if (next.section > 0) next.glimpses = [...next.glimpses, glimpse];
    return next;
  });
}

function move(cursor: Cursor, state: State, index: number, after: Glimpse): void {
  const { tables, thread } = cursor;
  const lock = tables.locks[index];
  const { datum, phase, ...place } = after;
  const before = state.glimpses.find((glimpse) => isSame(glimpse, place));
  const hold = state.held.findLast((each) => isSame(each, place));
  const change = distance(termOf(datum), before && termOf(before.datum));
  const takes = before?.phase === "free" && phase === "taken";
  const shares = before?.phase !== "taken" && phase === "shared" && change === 1;
  const releases = hold && (hold.mode === "reader" ? change === -1 : phase === "free");
  const keepsTaken = phase === "taken" && (before?.phase === "taken" || hold?.mode === "alone");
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
  const taken: Hold = { ...place, lock: index, mode: shares ? "reader" : "alone" };
  state.held = releases
    ? state.held.toSpliced(state.held.lastIndexOf(hold), 1)
    : [...state.held, taken];
  state.hasReleased ||= releases === true && state.section > 0;
  lock.holders.add(thread);
  state.blockedBy = undefined;
  if (contentsOf(cursor, state, place.region)?.escaped === "yes") state.idle = 0;
}
