/**
 * A lock is a word that threads use in a certain way. A thread takes it by finding it free and making
 * it taken, in one atomic section, and only a holder makes it free again. So it is taken for as long
 * as a thread holds it, and no other thread can take it then. Readers add 1 and subtract it again, so
 * the word is at least their number. A `flag` that is negative can be closed for good, as after
 * `pthread_once`.
 */

import { Rational } from "../../lp/rational.js";
import { between, encloses, exactly, meet, NATURAL } from "../../model/domain/numbers.js";
import { hull, joinValues, mapNumbers, plain, type Value } from "../../model/domain/values.js";
import type { Range } from "../../program/program.js";
import { type Datum, distance, termOf } from "./datum.js";
import { contentsOf, read, write } from "./memory.js";
import { fork, type Glimpse, type Hold, type Phase, type Place, type State } from "./state.js";
import type { Cursor, Lock } from "./tables.js";
import {
  follow,
  hold,
  isSame,
  mayAlias,
  named,
  overwrite,
  type Protocol,
  signed,
} from "./words.js";

const [POSITIVE, NOT_POSITIVE] = [{ min: Rational.ONE }, { max: Rational.ZERO }];

const PHASES: Readonly<Record<string, readonly (readonly [Phase, Range])[]>> = {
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

export const MUTEXES: Protocol = {
  load(cursor, state, lock, place) {
    const { tables, source } = cursor;
    const known = state.glimpses.find((each) => isSame(each, place));
    if (known) return [[state, known.datum]];
    const { value: unowned } = signed(cursor, lock, read(cursor, state, place));
    if (phasesOf(lock, unowned).some(([phase]) => phase !== "free")) lock.orphaned ??= source;
    const mode = holdAt(state, place)?.mode;
    return phasesOf(lock, joinValues(unowned, tables.read(lock.values)))
      .filter(([phase]) => !mode || phase === (mode === "reader" ? "shared" : "taken"))
      .flatMap(([phase, values]) =>
        casesOf(values).map((value): [State, Datum] => {
          const [next, datum] = [fork(state), named(cursor, { value })];
          if (next.section > 0) next.glimpses = [...next.glimpses, { ...place, datum, phase }];
          if (tables.checks.deadlocks && phase !== "free")
            next.blockedBy = { ...place, lock: lock.index };
          noteClosed(cursor, next, lock, place, value);
          return [next, datum];
        }),
      );
  },

  store(cursor, state, lock, place, given) {
    const { value: all, term } = signed(cursor, lock, given);
    return phasesOf(lock, all).map(([phase, value]) => {
      const [next, datum] = [fork(state), named(cursor, { value, term })];
      next.held = next.held.filter((each) => each.mode !== "drained" || !mayAlias(each, place));
      move(cursor, next, lock, { ...place, datum, phase });
      next.glimpses = next.glimpses.filter((each) => !mayAlias(each, place));
      if (next.section > 0) next.glimpses = [...next.glimpses, { ...place, datum, phase }];
      return next;
    });
  },
};

function holdAt({ held }: State, place: Place): Hold | undefined {
  return held.findLast((each) => each.mode !== "drained" && isSame(each, place));
}

function noteClosed(cursor: Cursor, state: State, lock: Lock, place: Place, value: Value): void {
  const isClosed = lock.word.kind === "flag" && hull(value).max?.sign === -1;
  if (!isClosed || !cursor.tables.checks.races || state.held.some((each) => isSame(each, place)))
    return;
  hold(cursor, state, { ...place, lock: lock.index, mode: "drained" });
}

/** A store, by what it finds and what it leaves. */
function move(cursor: Cursor, state: State, lock: Lock, { datum, phase, ...place }: Glimpse): void {
  const before = state.glimpses.find((each) => isSame(each, place));
  const own = holdAt(state, place);
  const change = distance(termOf(datum), before && termOf(before.datum));
  const takes = before?.phase === "free" && phase === "taken";
  const shares = before?.phase !== "taken" && phase === "shared" && change === 1;
  const releases = own && (own.mode === "reader" ? change === -1 : phase === "free");
  const keepsTaken = phase === "taken" && (before?.phase === "taken" || own?.mode === "alone");
  if (!takes && !shares && !releases && !keepsTaken) {
    const isHarmless =
      before?.phase === "free" || (phase === "taken" && lock.word.kind !== "readers");
    lock.isReopened ||= isHarmless;
    (isHarmless ? write : overwrite)(cursor, state, place, datum, true);
    return;
  }
  follow(cursor, state, lock, place, datum);
  if (keepsTaken) return;
  lock.isReopened ||= takes && !encloses(NATURAL, hull(before.datum.value));
  if (releases) {
    state.held = state.held.toSpliced(state.held.lastIndexOf(own), 1);
    state.hasReleased ||= state.section > 0;
    noteClosed(cursor, state, lock, place, datum.value);
  } else hold(cursor, state, { ...place, lock: lock.index, mode: shares ? "reader" : "alone" });
  state.blockedBy = undefined;
  if (contentsOf(cursor, state, place.region)?.escaped === "yes") state.idle = 0;
}
