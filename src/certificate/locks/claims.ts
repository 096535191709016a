/** Why an access has its bytes to itself: a lock that the thread holds, or a slot that it owns. */

import { Linear } from "../../lp/linear.js";
import { distance } from "./datum.js";
import type { Thread } from "./order.js";
import type { Hold, Mode, Place, State } from "./state.js";
import type { Access, Claim, Cursor, Tables, Window } from "./tables.js";
import { bitOf, isTallyOf } from "./tallies.js";

const EXCLUDED: Readonly<Record<Mode, readonly Mode[]>> = {
  alone: ["alone", "reader", "drained"],
  reader: ["alone"],
  reference: ["drained", "last"],
  drained: ["reference", "alone"],
  ticket: ["ticket"],
  reading: [],
  complete: ["pending"],
  pending: ["complete"],
  last: ["reference", "last"],
};

/** Whether two accesses that are made at the same time cannot have a byte in common. */
export function excludes(one: Claim, other: Claim): boolean {
  if (one.token !== other.token || !EXCLUDED[one.mode].includes(other.mode)) return false;
  const [first, second] = [one.window, other.window];
  if (!first || !second) return first === second;
  const strides = [first, second].flatMap((window) => ("stride" in window ? window.stride : []));
  const [stride] = strides;
  const ends = [first, second].flatMap((window) => {
    const shift = "at" in window ? stride * window.at : 0;
    return [window.low - shift, window.high - shift];
  });
  const isAgreed = strides.length > 0 && strides.every((each) => each === stride);
  return isAgreed && Math.max(...ends) - Math.min(...ends) <= Math.abs(stride);
}

/** That a thread has seen no holder counts only if no other thread can become one afterwards. */
export function validClaims({ locks }: Tables, { claims, thread }: Access): readonly Claim[] {
  return claims.filter(({ by, mode }) => {
    if (!("lock" in by) || !["drained", "last", "complete"].includes(mode)) return true;
    if (by.child && isTallyOf(locks[by.lock], by.child)) return true;
    if (mode === "complete") return false;
    const { issuers, isReopened } = locks[by.lock];
    return !isReopened && [...issuers].every((issuer) => issuer === thread && !thread.isMany);
  });
}

export function claimsOf(cursor: Cursor, state: State, place: Place): Claim[] {
  const guards = state.held.flatMap((hold) => guardsOf(cursor, state, place, hold));
  return [...guards, ...ownedBy(cursor, state, place), ...pendingIn(cursor, state)];
}

function pendingIn({ tables, thread }: Cursor, { added }: State): Claim[] {
  const tallies = thread.isMany
    ? tables.locks.filter(({ word }) => word.kind === "counter" || word.kind === "ticket")
    : [];
  return tallies
    .filter((lock) => (added & bitOf(lock)) === 0)
    .map(({ index }) => ({ token: `tally ${index} ${thread.index}`, by: thread, mode: "pending" }));
}

function guardsOf(cursor: Cursor, state: State, place: Place, by: Hold): Claim[] {
  const { region, bytes, term, instance, mode, symbol, step = 1, child } = by;
  if (mode === "reading") return [];
  if (mode === "complete") return [{ token: `tally ${by.lock} ${child?.index}`, by, mode }];
  const isBeside = region === place.region && instance !== undefined && instance === place.instance;
  if (region.kind !== "single" && !isBeside) return [];
  const claims: Claim[] = [];
  const claim = (which: string, window?: Window): void => {
    claims.push({ token: `lock ${region.index} ${which}`, by, mode, window });
  };
  if (symbol !== undefined) {
    const window = windowOf(cursor, state, place, Linear.variable(symbol));
    if (window && bytes.stride === 0)
      claim(`${bytes.first} by ${step}`, { ...window, stride: window.stride * step });
    return claims;
  }
  // In an array, the lock is at `first + stride·x`.
  if (bytes.stride === 0) {
    const { stride } = cursor.tables.plan.locks[by.lock].bytes;
    const { first: low, last, size } = place.bytes;
    claim(`${bytes.first}`);
    if (stride > 0)
      claim(`${bytes.first % stride} ${stride}`, {
        at: Math.floor(bytes.first / stride),
        low,
        high: last + size,
      });
  }
  if (term && !term.isConstant()) {
    const varying = term.shift(term.constant.negate());
    const stride = varying.content();
    const index = varying.scale(stride.invert()).shift(term.constant.divide(stride).floor());
    const window = windowOf(cursor, state, place, index);
    if (window) claim(`${term.subtract(index.scale(stride)).constant} ${stride}`, window);
  }
  return claims;
}

/**
 * Each running copy of a thread owns the slot of its number, and the objects that its parent made
 * for it. The parent owns the slots of the copies that it has not yet started, or has joined.
 */
function ownedBy(cursor: Cursor, state: State, place: Place): Claim[] {
  const { thread, tables } = cursor;
  const claims: Claim[] = [];
  const claim = (by: Thread, number: Linear): void => {
    const window = windowOf(cursor, state, place, number);
    if (window) claims.push({ token: `slot ${by.index}`, by, mode: "alone", window });
  };
  if (thread.isMany) claim(thread, Linear.variable(thread.number));
  if (place.instance !== undefined && [...thread.gifts.values()].includes(place.instance)) {
    claims.push({ token: `gift ${thread.index}`, by: thread, mode: "alone" });
  }
  for (const [child, { next, joined }] of state.families) {
    for (const symbol of place.term?.variables ?? []) {
      const number = Linear.variable(symbol);
      const isIdle = (distance(next, number) ?? 1) <= 0 || (distance(joined, number) ?? 0) >= 1;
      if (isIdle) claim(tables.threads[child], number);
    }
  }
  return claims;
}

/** What is the thread's for good: no other thread writes there, except before or after it runs. */
export function possessionsOf(cursor: Cursor, state: State, place: Place): Claim[] {
  const isOnce = ({ lock, mode }: Hold): boolean =>
    mode === "ticket" &&
    [...cursor.tables.locks[lock].resets.values()].every(
      ({ thread, moment }) => !thread.parent && moment.started === 0n,
    );
  const tickets = state.held.filter(isOnce).flatMap((hold) => guardsOf(cursor, state, place, hold));
  return [...tickets, ...ownedBy(cursor, state, place).filter(({ by }) => by === cursor.thread)];
}

/** Where the bytes are in relation to a multiple of `index`. */
function windowOf(
  { tables }: Cursor,
  state: State,
  { term, bytes }: Place,
  index: Linear,
): (Window & { stride: number }) | undefined {
  const stride = term?.coefficient(index.variables[0]).divide(index.coefficients[0]);
  if (!term || !stride || stride.isZero() || !stride.isInteger()) return undefined;
  const rest = term.subtract(index.scale(stride));
  let [low, high] = [rest.constant.toNumber(), rest.constant.toNumber() + bytes.size];
  for (const [position, symbol] of rest.variables.entries()) {
    const least = tables.symbols.isRound(symbol)
      ? 0
      : -greatest(state, Linear.variable(symbol).negate());
    const factor = rest.coefficients[position].toNumber();
    const ends = [factor * least, factor * greatest(state, Linear.variable(symbol))];
    low += Math.min(...ends);
    high += Math.max(...ends);
  }
  const isSafe = Number.isSafeInteger(low) && Number.isSafeInteger(high);
  return isSafe ? { stride: stride.toNumber(), low, high } : undefined;
}

function greatest({ facts }: State, term: Linear): number {
  const bounds = facts.map((fact) =>
    fact.relation === "<=" ? distance(term, fact.term) : undefined,
  );
  return Math.min(...bounds.map((bound) => bound ?? Infinity));
}
