/**
 * The constants that the unfolding expects at a point. They decide only its shape: which loops are
 * unrolled, and which branches are left unbuilt. The analysis must still prove that an unbuilt
 * branch is not taken, so a wrong guess costs time or an answer, and never soundness.
 */

import type { Scalar } from "../../ir/module.js";
import { initialValue } from "../domain/initial.js";
import { convertValue } from "../domain/operators.js";
import { single } from "../domain/patterns.js";
import { Store } from "../domain/store.js";
import type { Arithmetic } from "../domain/types.js";
import { constantIn, derived, UNSET, type Value } from "../domain/values.js";
import type { MemoryObject, Term } from "./unfolded.js";

export interface Guess {
  /** One constant. */
  readonly value: Value;
  /** It depends on no memory that can be written, so the analysis will find it too. */
  readonly isSure: boolean;
}

export interface Guesses {
  readonly registers: Store<Guess>;
  /** What is missing has its initial value, and null is unknown. Other threads are ignored. */
  readonly memory: Store<Value | null>;
  /** How many branches were taken against a guess. Where paths meet, the least doubtful counts. */
  readonly doubt: number;
}

export const NO_GUESSES: Guesses = { registers: new Store(), memory: new Store(), doubt: 0 };

export function asGuess(value: Value, isSure: boolean): Guess | undefined {
  const isConstant = value.length === 1 && value[0].target !== UNSET && constantIn(value);
  return isConstant ? { value, isSure } : undefined;
}

export function guessOf({ registers }: Guesses, term: Term): Guess | undefined {
  if (typeof term === "number") return registers.get(term);
  return { value: derived(term.target, term.value), isSure: true };
}

function areSame([one]: Value, [other]: Value): boolean {
  return one.target === other.target && one.numbers.anchor.equals(other.numbers.anchor);
}

export function joinGuesses(one: Guesses, other: Guesses): Guesses {
  const [likely, rest] = one.doubt <= other.doubt ? [one, other] : [other, one];
  const wins = likely.doubt < rest.doubt;
  const registers = likely.registers.merge(rest.registers, (mine, theirs) => {
    const agree = mine && theirs && areSame(mine.value, theirs.value);
    if (!mine || !(agree || wins)) return undefined;
    return !mine.isSure || (agree && theirs.isSure) ? mine : { ...mine, isSure: false };
  });
  const memory = wins ? likely.memory : joinMemory(likely.memory, rest.memory);
  return { registers, memory, doubt: likely.doubt };
}

export function joinMemory(one: Guesses["memory"], other: Guesses["memory"]): Guesses["memory"] {
  return one.merge(other, (mine, theirs) =>
    mine && theirs && areSame(mine, theirs) ? mine : null,
  );
}

/** Numbers the places in memory that have a guess. */
export class GuessedMemory {
  private readonly machine: Arithmetic;
  private readonly objects: readonly MemoryObject[];
  private readonly keys = new Map<string, number>();

  constructor(machine: Arithmetic, objects: readonly MemoryObject[]) {
    this.machine = machine;
    this.objects = objects;
  }

  load(
    { memory }: Guesses,
    address: Guess | undefined,
    offset: number,
    type: Scalar,
  ): Guess | undefined {
    const place = address && this.placeAt(address, offset);
    if (!place) return undefined;
    const { object, key } = place;
    const held = memory.get(key);
    if (held === null) return undefined;
    const value = held ?? initialValue(object, single(place.offset, type.size));
    const isSure = address.isSure && object.storage === "constant" && type.bits > 1;
    return asGuess(convertValue(this.machine, value, type), isSure);
  }

  store(
    guesses: Guesses,
    address: Guess | undefined,
    offset: number,
    value: Guess | undefined,
  ): Guesses {
    const place = address && this.placeAt(address, offset);
    if (!place || place.object.storage === "constant") return guesses;
    return { ...guesses, memory: guesses.memory.set(place.key, value?.value ?? null) };
  }

  private placeAt(
    { value: [{ target, numbers }] }: Guess,
    displacement: number,
  ): { object: MemoryObject; offset: number; key: number } | undefined {
    const object = this.objects[target];
    if (!object) return undefined;
    const offset = numbers.anchor.subtract(object.address).toNumber() + displacement;
    if (offset < 0 || offset >= (object.size ?? object.extent)) return undefined;
    const name = `${target} ${offset}`;
    const key = this.keys.get(name) ?? this.keys.size;
    this.keys.set(name, key);
    return { object, offset, key };
  }
}
