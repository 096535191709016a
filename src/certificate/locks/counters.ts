/**
 * A counter of references, or of living threads. A thread gets a reference by adding 1 or from its
 * parent, and gives it up by subtracting 1, so the counter is at least the number of references. Once
 * it is 0 there is none, until a thread that has none adds 1. Such a thread is an issuer.
 *
 * The addition need not be atomic. A write of another thread between a plain read and the next
 * synchronisation would be a data race, and a proof that uses a counter shows that there is none.
 */

import { Rational } from "../../lp/rational.js";
import { between, meet } from "../../model/domain/numbers.js";
import { hull, mapNumbers, plainConstant } from "../../model/domain/values.js";
import { type Datum, distance, termOf } from "./datum.js";
import { isPrivate, record, write } from "./memory.js";
import type { Thread } from "./order.js";
import { fork, type Hold, type Place, type State } from "./state.js";
import { assumeAway, type Cursor, type Lock } from "./tables.js";
import { isSame, mayAlias, named, readAcross, reset, signed } from "./words.js";

const LARGEST_COUNT = 2 ** 31 - 2;
/** A thread forgets the references beyond these, which is always safe. */
const MOST_REFERENCES = 16;
const CASES = [{ max: Rational.ZERO }, between(1, 1), between(2, LARGEST_COUNT)];

/** Whether no other thread can make a reference after this one has seen that there is none. */
export function staysDrained({ issuers }: Lock, thread: Thread): boolean {
  return [...issuers].every((issuer) => issuer === thread && !thread.isMany);
}

function referencesAt({ held }: State, place: Place): Hold[] {
  return held.filter((hold) => hold.mode === "reference" && isSame(hold, place));
}

function hold({ tables, thread }: Cursor, state: State, added: Hold): void {
  tables.locks[added.lock].holders.add(thread);
  state.held = [...state.held, added];
}

/** The states after a load of a counter, each with what it reads. */
export function loadCounter(
  cursor: Cursor,
  state: State,
  lock: number,
  place: Place,
): [State, Datum][] {
  const { value: all } = signed(
    cursor,
    cursor.tables.locks[lock],
    readAcross(cursor, state, place),
  );
  if (meet(hull(all), { min: Rational.of(LARGEST_COUNT + 1) }))
    assumeAway(cursor, "makes a counter reach 2147483647");
  const { length } = referencesAt(state, place);
  const possible =
    length > 0 ? mapNumbers(all, (each) => meet(each, { min: Rational.of(length) })) : all;
  return CASES.flatMap((range, count): [State, Datum][] => {
    const value = mapNumbers(possible, (numbers) => meet(numbers, range));
    if (value.length === 0) return [];
    const [next, datum] = [fork(state), named(cursor, { value })];
    const others = next.glimpses.filter((each) => !isSame(each, place));
    if (next.section > 0 || !cursor.op.synchronises) {
      next.glimpses = [...others, { ...place, datum, phase: count === 0 ? "free" : "shared" }];
    }
    if (count === 0 && !next.held.some((each) => isSame(each, place))) {
      hold(cursor, next, { ...place, lock, mode: "drained" });
    }
    return [[next, datum]];
  });
}

export function storeCounter(
  cursor: Cursor,
  state: State,
  index: number,
  place: Place,
  given: Datum,
): void {
  const { tables, thread } = cursor;
  const lock = tables.locks[index];
  const datum = signed(cursor, lock, given);
  const before = state.glimpses.find((glimpse) => isSame(glimpse, place))?.datum;
  const change = distance(termOf(datum), before && termOf(before));
  const references = referencesAt(state, place);
  const reference: Hold = { ...place, lock: index, mode: "reference" };
  const adds = change === 1 && hull(datum.value).min?.sign === 1;
  state.glimpses = state.glimpses.filter((each) => !mayAlias(each, place));
  state.held = state.held.filter((each) => each.mode === "reference" || !mayAlias(each, place));
  if (!adds && (change !== -1 || references.length === 0)) {
    reset(cursor, state, lock, place);
    write(cursor, state, place, datum, true);
    const count = Math.min(plainConstant(datum.value)?.toNumber() ?? 0, MOST_REFERENCES);
    for (let made = 0; made < count; made++) hold(cursor, state, reference);
    return;
  }
  record(cursor, state, place, "write");
  tables.passes.grow(lock.values, datum.value);
  if (adds) {
    if (references.length === 0 && !isPrivate(cursor, state, place.region))
      lock.issuers.add(thread);
    if (references.length < MOST_REFERENCES) hold(cursor, state, reference);
    return;
  }
  state.held = state.held.toSpliced(state.held.lastIndexOf(references[references.length - 1]), 1);
  if (plainConstant(datum.value)?.isZero()) hold(cursor, state, { ...reference, mode: "last" });
}

/** Takes from a parent one reference of each shared counter, for the child that it starts. */
export function passReferences(cursor: Cursor, state: State, child: Thread): Hold[] {
  const passed: Hold[] = [];
  for (const each of state.held.toReversed()) {
    const isShared = each.mode === "reference" && !isPrivate(cursor, state, each.region);
    if (!isShared || passed.some((other) => isSame(other, each))) continue;
    passed.push(each);
    state.held = state.held.toSpliced(state.held.lastIndexOf(each), 1);
    cursor.tables.locks[each.lock].holders.add(child);
  }
  return passed;
}
