/** What one thread knows at one site. */

import { Store } from "../domain/store.js";
import { joinValues, type Value } from "../domain/values.js";

export interface State {
  /** One that has no value on some path here is not read again before it is assigned. */
  readonly registers: Store<Value>;
  /** By slot: what this thread last wrote or inherited. What is missing has its initial value. */
  readonly memory: Store<Value>;
  /** No thread has been started yet. */
  readonly isAlone: boolean;
  /** In `main`, the threads that it may have started and not joined. In any other, not empty. */
  readonly running: readonly number[];
  /** The registers that have just been copied from somewhere, so that a test of one tells of both. */
  readonly copies: readonly Copy[];
}

export interface Copy {
  readonly register: number;
  readonly from: "register" | "slot";
  readonly source: number;
}

const MOST_COPIES = 4;

export const START: State = {
  registers: new Store(),
  memory: new Store(),
  isAlone: true,
  running: [],
  copies: [],
};

export function assign(
  state: State,
  register: number,
  value: Value,
  copy?: Omit<Copy, "register">,
): State {
  const kept = state.copies.filter(
    (each) => each.register !== register && !(each.from === "register" && each.source === register),
  );
  const copies = copy ? [{ register, ...copy }, ...kept.slice(0, MOST_COPIES)] : kept;
  return { ...state, registers: state.registers.set(register, value), copies };
}

export function withMemory(state: State, memory: State["memory"]): State {
  if (memory === state.memory) return state;
  return { ...state, memory, copies: state.copies.filter(({ from }) => from === "register") };
}

/** After a test has shown that the register has this value. */
export function narrow(state: State, register: number, value: Value): State {
  let { registers, memory } = state;
  const equals = new Set([register]);
  for (const each of equals) {
    registers = registers.set(each, value);
    for (const { register: copy, from, source } of state.copies) {
      if (from === "slot" && copy === each) memory = memory.set(source, value);
      if (from === "register" && (copy === each || source === each)) equals.add(copy).add(source);
    }
  }
  return { ...state, registers, memory };
}

export interface Merger {
  initial(slot: number): Value;
  register?(mine: Value, theirs: Value, register: number): Value;
  slot?(mine: Value, theirs: Value, slot: number): Value;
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
  const isSame =
    registers === one.registers &&
    memory === one.memory &&
    isAlone === one.isAlone &&
    added.length === 0 &&
    one.copies.length === 0;
  return isSame
    ? one
    : { registers, memory, isAlone, running: [...one.running, ...added], copies: [] };
}
