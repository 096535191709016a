/**
 * A word that starts at 0, and to which only the copies of one thread add, each at most once. If their
 * parent finds it as large as their number can be, then every one of them has added to it.
 */

import { Linear } from "../../lp/linear.js";
import { isImplied } from "./branch.js";
import type { Thread } from "./order.js";
import type { Place, State } from "./state.js";
import type { Cursor, Lock } from "./tables.js";

/** Two words can share a bit, which only loses proofs. */
export function bitOf({ index }: Lock): number {
  return 1 << (index % 31);
}

export function isTallyOf({ adders, isInflated }: Lock, thread: Thread): boolean {
  return !isInflated && !thread.repeats && [...adders].every((adder) => adder === thread);
}

export function noteAddition({ thread }: Cursor, state: State, lock: Lock): void {
  lock.adders.add(thread);
  lock.isInflated ||= (state.added & bitOf(lock)) !== 0;
  state.added |= bitOf(lock);
}

/** After a load, whose result has this symbol. */
export function noteReading(state: State, lock: Lock, place: Place, symbol: number): void {
  state.held = state.held.filter(({ mode }) => mode !== "reading");
  if (state.families.size === 0) return;
  state.held = [...state.held, { ...place, lock: lock.index, mode: "reading", symbol }];
}

/** After a test, which may have compared the last reading with the number of copies. */
export function noteComplete({ tables }: Cursor, state: State): void {
  const reading = state.held.find(({ mode }) => mode === "reading");
  if (!reading) return;
  const count = Linear.variable(reading.symbol as number);
  for (const [index, { limits }] of state.families) {
    const child = tables.threads[index];
    const isKnown = state.held.some((each) => each.child === child && each.lock === reading.lock);
    if (isKnown || !limits.some((limit) => isImplied(state, limit.subtract(count)))) continue;
    state.held = [...state.held, { ...reading, mode: "complete", symbol: undefined, child }];
  }
}

/** A further copy is started. */
export function forgetTallies(state: State, child: Thread): void {
  state.held = state.held.filter((each) => each.mode !== "reading" && each.child !== child);
}
