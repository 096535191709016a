/** What one thread knows at one site. */

import { Store } from "../domain/store.js";
import { joinValues, type Value } from "../domain/values.js";
import type { Locks } from "./facts.js";

export interface State {
  /** One that has no value on some path here is not read again before it is assigned. */
  readonly registers: Store<Value>;
  /** By slot: what this thread last wrote or inherited. What is missing has its initial value. */
  readonly memory: Store<Value>;
  /** No thread has been started yet. */
  readonly isAlone: boolean;
  /** In `main`, the threads that it may have started and not joined. In any other, not empty. */
  readonly running: readonly number[];
  readonly locks: Locks;
  /** Some registers that equal another or a slot, so that a test of one tells of both. Newest first. */
  readonly copies: readonly Copy[];
}

export interface Original {
  readonly from: "register" | "slot";
  readonly source: number;
}

export interface Copy extends Original {
  readonly register: number;
  /** It is a variable of the user's, and not a temporary. */
  readonly isNamed: boolean;
}

/** Of variables, and as many of temporaries. */
const MOST_COPIES = 5;

export const START: State = {
  registers: new Store(),
  memory: new Store(),
  isAlone: true,
  running: [],
  locks: { surely: [], possibly: [] },
  copies: [],
};

export function assign(state: State, register: number, value: Value): State {
  const copies = state.copies.filter(
    (each) => each.register !== register && !(each.from === "register" && each.source === register),
  );
  return { ...state, registers: state.registers.set(register, value), copies };
}

/** The register has just been assigned. */
export function noteCopy(
  state: State,
  register: number,
  isNamed: boolean,
  original: Original,
): State {
  const { from, source } = originalOf(state, original);
  let alike = 0;
  const kept = state.copies.filter((each) => each.isNamed !== isNamed || ++alike < MOST_COPIES);
  return { ...state, copies: [{ register, isNamed, from, source }, ...kept] };
}

function originalOf({ copies }: State, place: Original): Original {
  return (
    (place.from === "register" && copies.find(({ register }) => register === place.source)) || place
  );
}

export function writeSlot(state: State, slot: number, value: Value): State {
  const copies = state.copies.filter(({ from, source }) => from !== "slot" || source !== slot);
  return { ...state, memory: state.memory.set(slot, value), copies };
}

/** After a test has shown that the register has this value. */
export function narrow(state: State, register: number, value: Value): State {
  const { from, source } = originalOf(state, { from: "register", source: register });
  let { registers, memory } = state;
  if (from === "slot") memory = memory.set(source, value);
  else registers = registers.set(source, value);
  for (const copy of state.copies) {
    if (copy.from === from && copy.source === source)
      registers = registers.set(copy.register, value);
  }
  return { ...state, registers, memory };
}

export interface Merger {
  initial(slot: number): Value;
  register?(mine: Value, theirs: Value, register: number): Value;
  slot?(mine: Value, theirs: Value, slot: number): Value;
}

function joinLocks(one: Locks, other: Locks): Locks {
  if (one === other) return one;
  const surely = one.surely.filter((place) => other.surely.includes(place));
  const possibly = [...new Set([...one.possibly, ...other.possibly])];
  return surely.length === one.surely.length && possibly.length === one.possibly.length
    ? one
    : { surely, possibly };
}

/** It is `one` itself if that covers `other`. */
export function joinStates(one: State, other: State, merger: Merger): State {
  const { register = joinValues, slot = joinValues } = merger;
  const registers = one.registers.merge(
    other.registers,
    (mine, theirs, key) => mine && theirs && register(mine, theirs, key),
  );
  const memory = one.memory.merge(other.memory, (mine, theirs, key) => {
    const own = mine ?? merger.initial(key);
    const joined = slot(own, theirs ?? merger.initial(key), key);
    return joined === own ? mine : joined;
  });
  const isAlone = one.isAlone && other.isAlone;
  const added = other.running.filter((thread) => !one.running.includes(thread));
  const copies = one.copies.filter(({ register, from, source }) =>
    other.copies.some(
      (each) => each.register === register && each.from === from && each.source === source,
    ),
  );
  const locks = joinLocks(one.locks, other.locks);
  const isSame =
    locks === one.locks &&
    registers === one.registers &&
    memory === one.memory &&
    isAlone === one.isAlone &&
    added.length === 0 &&
    copies.length === one.copies.length;
  return isSame
    ? one
    : { registers, memory, isAlone, running: [...one.running, ...added], locks, copies };
}
