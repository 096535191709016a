/**
 * A counter of references, or of living threads. A thread gets a reference by adding 1 or from its
 * parent, and gives it up by subtracting 1, so the counter is at least the number of references. Once
 * it is 0 there is none, until a thread that has none adds 1. Such a thread is an issuer.
 */

import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { between, meet } from "../../model/domain/numbers.js";
import { hull, mapNumbers, plainConstant } from "../../model/domain/values.js";
import { type Datum, distance, termOf } from "./datum.js";
import { isPrivate } from "./memory.js";
import type { Thread } from "./order.js";
import { fork, type Hold, type Place, type State } from "./state.js";
import type { Cursor } from "./tables.js";
import { noteAddition, noteReading } from "./tallies.js";
import {
  countAt,
  follow,
  glimpse,
  hold,
  isSame,
  mayAlias,
  overwrite,
  type Protocol,
  signed,
} from "./words.js";

/** A thread forgets the references beyond these, which is always safe. */
const MOST_REFERENCES = 16;
const CASES = [{ max: Rational.ZERO }, between(1, 1), { min: Rational.of(2) }];

export const COUNTERS: Protocol = {
  load(cursor, state, lock, place) {
    const { length } = referencesAt(state, place);
    const own = length > 0 ? { min: Rational.of(length) } : {};
    const possible = mapNumbers(countAt(cursor, state, lock, place), (each) => meet(each, own));
    const symbol = cursor.tables.symbols.fresh();
    noteReading(state, lock, place, symbol);
    const child = state.held.find(
      (each) => each.mode === "complete" && each.lock === lock.index,
    )?.child;
    const isKnown = state.held.some(
      (each) => each.mode === "drained" && each.child === child && isSame(each, place),
    );
    return CASES.flatMap((range, count): [State, Datum][] => {
      const value = mapNumbers(possible, (numbers) => meet(numbers, range));
      if (value.length === 0) return [];
      const [next, datum] = [fork(state), { value, term: Linear.variable(symbol) }];
      glimpse(cursor, next, { ...place, datum, phase: count === 0 ? "free" : "shared" });
      if (count === 0 && !isKnown)
        hold(cursor, next, { ...place, lock: lock.index, mode: "drained", child });
      return [[next, datum]];
    });
  },

  store(cursor, state, lock, place, given) {
    const datum = signed(cursor, lock, given);
    const before = state.glimpses.find((each) => isSame(each, place))?.datum;
    const change = distance(termOf(datum), before && termOf(before));
    const references = referencesAt(state, place);
    const reference: Hold = { ...place, lock: lock.index, mode: "reference" };
    const constant = plainConstant(datum.value)?.toNumber();
    state.glimpses = state.glimpses.filter((each) => !mayAlias(each, place));
    state.held = state.held.filter((each) => each.mode === "reference" || !mayAlias(each, place));
    if (change === 1 && hull(datum.value).min?.sign === 1) {
      follow(cursor, state, lock, place, datum);
      noteAddition(cursor, state, lock);
      const issues = references.length === 0 && !isPrivate(cursor, state, place.region);
      if (issues) lock.issuers.add(cursor.thread);
      if (references.length < MOST_REFERENCES) hold(cursor, state, reference);
    } else if (change === -1 && references.length > 0) {
      follow(cursor, state, lock, place, datum);
      state.held = state.held.toSpliced(
        state.held.lastIndexOf(references[references.length - 1]),
        1,
      );
      if (constant === 0) hold(cursor, state, { ...reference, mode: "last" });
    } else {
      overwrite(cursor, state, place, datum, true);
      const count = Math.min(constant ?? 0, MOST_REFERENCES);
      for (let made = 0; made < count; made++) hold(cursor, state, reference);
    }
    return [state];
  },
};

function referencesAt({ held }: State, place: Place): Hold[] {
  return held.filter((each) => each.mode === "reference" && isSame(each, place));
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
