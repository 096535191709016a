/**
 * The constants that the unfolding expects at a point. They decide only its shape: which loops are
 * unrolled, and which branches are left unbuilt. The analysis must still prove that an unbuilt
 * branch is not taken, so a wrong guess costs time or an answer, and never soundness.
 */

import type { Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { initialValue } from "../domain/initial.js";
import { convertValue } from "../domain/operators.js";
import { single } from "../domain/patterns.js";
import { Store } from "../domain/store.js";
import { type Arithmetic, wholeBytes } from "../domain/types.js";
import { constantIn, derived, UNSET, type Value } from "../domain/values.js";
import type { MemoryObject, Term } from "./unfolded.js";

export interface Guess {
  /** One constant. */
  readonly value: Value;
  /** It depends only on constants and on the library's own variables, so the analysis will find it too. */
  readonly isSure: boolean;
}

/** A guess of this many bytes. A zero that was filled in has any size. */
interface Held extends Guess {
  readonly size: number | undefined;
}

export interface Guesses {
  readonly registers: Store<Guess>;
  /** What is missing has its initial value, and null is unknown. Other threads are ignored. */
  readonly memory: Store<Held | null>;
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
  const joined = <Kind extends Guess>(
    mine: Kind | null | undefined,
    theirs: Kind | null | undefined,
  ): Kind | undefined => {
    const agree = mine && theirs && areSame(mine.value, theirs.value);
    if (!mine || !(agree || wins)) return undefined;
    return !mine.isSure || (agree && theirs.isSure) ? mine : { ...mine, isSure: false };
  };
  const registers = likely.registers.merge(rest.registers, joined);
  const memory = likely.memory.merge(rest.memory, (mine, theirs) =>
    mine === undefined && wins ? undefined : (joined(mine, theirs) ?? null),
  );
  return { registers, memory, doubt: likely.doubt };
}

/** For the head of a loop, which may write anywhere. */
export function withDoubtfulMemory(guesses: Guesses): Guesses {
  const memory = guesses.memory.merge(NO_GUESSES.memory, (mine) =>
    mine?.isSure ? { ...mine, isSure: false } : mine,
  );
  return { ...guesses, memory };
}

/** Guesses follow a copy or a fill for this many bytes. */
const LONGEST_BLOCK = 128;
const BYTE = integerType(1, false);

interface Place {
  readonly target: number;
  readonly object: MemoryObject;
  readonly offset: number;
  /** No other thread and no unknown pointer is expected to write there. */
  readonly isPrivate: boolean;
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
    const place = this.placeAt(address, offset);
    if (!place) return undefined;
    const held = memory.get(this.keyOf(place));
    if (held === null || (held?.size ?? type.size) !== type.size) return undefined;
    const value = held?.value ?? initialValue(place.object, single(place.offset, type.size));
    const isSure =
      address?.isSure === true && (held?.isSure ?? place.object.storage === "constant");
    return asGuess(convertValue(this.machine, value, wholeBytes(type)), isSure);
  }

  store(
    guesses: Guesses,
    address: Guess | undefined,
    offset: number,
    size: number,
    value: Guess | undefined,
  ): Guesses {
    const place = this.placeAt(address, offset);
    return place ? this.write(guesses, place, 1, () => value && { ...value, size }) : guesses;
  }

  fill(guesses: Guesses, [to, byte, size]: readonly (Guess | undefined)[]): Guesses {
    const place = this.placeAt(to, 0);
    const zero =
      byte && constantIn(byte.value)?.isZero() && size?.isSure
        ? { ...byte, size: undefined }
        : undefined;
    return place ? this.write(guesses, place, lengthOf(size), () => zero) : guesses;
  }

  copy(guesses: Guesses, [to, from, size]: readonly (Guess | undefined)[]): Guesses {
    const [place, source] = [this.placeAt(to, 0), this.placeAt(from, 0)];
    const read = (byte: number): Held | undefined => {
      if (!source || !size) return undefined;
      const letter = source.object.storage === "constant" && this.load(guesses, from, byte, BYTE);
      const held = letter ? { ...letter, size: 1 } : guesses.memory.get(this.keyOf(source, byte));
      return held
        ? { ...held, isSure: held.isSure && size.isSure && from?.isSure === true }
        : undefined;
    };
    return place ? this.write(guesses, place, lengthOf(size), read) : guesses;
  }

  private write(
    guesses: Guesses,
    place: Place,
    length: number,
    heldAt: (byte: number) => Held | undefined,
  ): Guesses {
    if (place.object.storage === "constant") return guesses;
    let { memory } = guesses;
    for (let byte = 0; byte < Math.min(length, place.object.extent - place.offset); byte++) {
      const held = heldAt(byte);
      memory = memory.set(
        this.keyOf(place, byte),
        held ? { ...held, isSure: held.isSure && place.isPrivate } : null,
      );
    }
    return { ...guesses, memory };
  }

  private placeAt(address: Guess | undefined, displacement: number): Place | undefined {
    if (!address) return undefined;
    const [{ target, numbers }] = address.value;
    const object = this.objects[target];
    if (!object) return undefined;
    const offset = numbers.anchor.subtract(object.address).toNumber() + displacement;
    if (offset < 0 || offset >= (object.size ?? object.extent)) return undefined;
    const isPrivate = address.isSure && object.storage === "stack" && object.library;
    return { target, object, offset, isPrivate };
  }

  private keyOf({ target, offset }: Place, byte = 0): number {
    const name = `${target} ${offset + byte}`;
    const key = this.keys.get(name) ?? this.keys.size;
    this.keys.set(name, key);
    return key;
  }
}

function lengthOf(size: Guess | undefined): number {
  return Math.min((size && constantIn(size.value)?.toNumber()) ?? LONGEST_BLOCK, LONGEST_BLOCK);
}
