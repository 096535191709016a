/**
 * A `ticket` word only ever goes up, so the threads that add to it find different numbers there. Each
 * owns the slots from that number up to the one that it leaves. A `turn` word is written only by the thread that has found its own
 * ticket in it, which makes it a lock.
 */

import { Linear } from "../../lp/linear.js";
import { distance, termOf } from "./datum.js";
import { fork } from "./state.js";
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
  readAcross,
  signed,
} from "./words.js";

export const TICKETS: Protocol = {
  load(cursor, state, lock, place) {
    const known = state.glimpses.find((each) => isSame(each, place));
    if (known) return [[state, known.datum]];
    const symbol = cursor.tables.symbols.fresh();
    const datum = { value: countAt(cursor, state, lock, place), term: Linear.variable(symbol) };
    noteReading(state, lock, place, symbol);
    glimpse(cursor, state, { ...place, datum, phase: "free" });
    return [[state, datum]];
  },

  store(cursor, state, lock, place, given) {
    const { locks } = cursor.tables;
    const datum = signed(cursor, lock, given);
    const before = state.glimpses.find((each) => isSame(each, place))?.datum.term;
    state.glimpses = state.glimpses.filter((each) => !mayAlias(each, place));
    state.held = state.held.filter((each) => each.lock !== lock.index);
    const step = distance(termOf(datum), before) ?? 0;
    if (before && step > 0) {
      lock.isInflated ||= step > 1;
      follow(cursor, state, lock, place, datum);
      noteAddition(cursor, state, lock);
      hold(cursor, state, {
        ...place,
        lock: lock.index,
        mode: "ticket",
        symbol: before.variables[0],
        step,
      });
      return [state];
    }
    if (state.held.some((each) => locks[each.lock].word.kind === "turn"))
      lock.breach ??= cursor.source;
    overwrite(cursor, state, place, datum, true);
    return [state];
  },
};

export const TURNS: Protocol = {
  load(cursor, state, lock, place) {
    const { value } = signed(cursor, lock, readAcross(cursor, state, place));
    const own = state.held.findLast(({ mode }) => mode === "ticket");
    const isExact = own?.region.kind === "single" && own.bytes.stride === 0;
    if (!isExact || state.held.some((each) => isSame(each, place))) return [[state, { value }]];
    const dispenser = `${own.region.index} ${own.bytes.first}`;
    lock.dispenser ??= dispenser;
    if (lock.dispenser !== dispenser) lock.breach ??= cursor.source;
    const [ticket, other] = [own.symbol as number, cursor.tables.symbols.fresh()].map((each) =>
      Linear.variable(each),
    );
    const waiting = fork(state);
    waiting.facts = [{ term: other.subtract(ticket), relation: "!=" }, ...state.facts];
    hold(cursor, state, { ...place, lock: lock.index, mode: "alone" });
    return [
      [state, { value, term: ticket }],
      [waiting, { value, term: other }],
    ];
  },

  store(cursor, state, lock, place, given) {
    const datum = signed(cursor, lock, given);
    if (state.held.some((each) => isSame(each, place))) follow(cursor, state, lock, place, datum);
    else overwrite(cursor, state, place, datum, true);
    state.held = state.held.filter((each) => !isSame(each, place));
    return [state];
  },
};
