/** The variables of a program while it is being lowered, and what is known about them at a point. */

import type { Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Range, VariableInfo } from "../../program/program.js";
import { type Abstract, anyIn, exactly, join, meet, subsumes, widen } from "./values.js";

/** As much of a thread as a variable needs to know. */
export interface Actor {
  readonly replicated: boolean;
}

export interface SlotTraits {
  readonly role?: VariableInfo["role"];
  readonly describe?: VariableInfo["describe"];
  /** A constant, zero by default. */
  readonly initial?: Abstract;
  /** Each copy of a replicated thread has its own. */
  readonly perCopy?: boolean;
  /** Always written before it is read, so that its initial value does not matter. */
  readonly scoped?: boolean;
  /** Has no address, so that no other thread can touch it. */
  readonly temporary?: boolean;
  /** Only carries a value from one place to another, and may be replaced by that value. */
  readonly transient?: boolean;
  /** Nothing is tracked about its value. */
  readonly opaque?: boolean;
  /** A trace should show what running threads write to it, even if none reads it. */
  readonly shown?: boolean;
}

export class Slot {
  readonly id: Variable;
  readonly name: string;
  readonly range: Range;
  readonly traits: SlotTraits;
  readonly initial: Abstract;
  /** What each thread may write while others exist. */
  private writes: Map<Actor, Abstract> | undefined;
  /** The threads that have relied on `writes` in the current pass. */
  private readers: Set<Actor> | undefined;

  constructor(id: Variable, name: string, range: Range, traits: SlotTraits) {
    this.id = id;
    this.name = name;
    this.range = range;
    this.traits = traits;
    this.initial = traits.initial ?? exactly(Rational.ZERO);
  }

  /** Whether two accesses to this variable can come from different running threads. */
  separates(one: Actor, other: Actor): boolean {
    return one !== other || (one.replicated && !this.traits.perCopy);
  }

  /** What other threads may write while `reader` runs. */
  interference(reader: Actor): Abstract | undefined {
    this.readers ??= new Set();
    this.readers.add(reader);
    let total: Abstract | undefined;
    for (const [writer, value] of this.writes ?? []) {
      if (this.separates(reader, writer)) total = total ? join(total, value) : value;
    }
    return total;
  }

  hasOtherWriter(actor: Actor): boolean {
    return [...(this.writes?.keys() ?? [])].some((writer) => this.separates(actor, writer));
  }

  /** Returns whether an earlier answer of `interference` has become wrong. */
  recordWrite(writer: Actor, value: Abstract): boolean {
    this.writes ??= new Map();
    const old = this.writes.get(writer);
    if (old && subsumes(old, value)) return false;
    this.writes.set(writer, old ? this.generalise(old, value) : value);
    return [...(this.readers ?? [])].some((reader) => this.separates(reader, writer));
  }

  forgetReaders(): void {
    this.readers = undefined;
  }

  clip(value: Abstract): Abstract {
    return meet(value, this.range) ?? anyIn(this.range, value.targets);
  }

  /** Bounds on a shared number seldom repay the passes that finding them takes. */
  private generalise(old: Abstract, added: Abstract): Abstract {
    const widened = widen(old, added);
    return this.range.max && widened.targets.length === 0 ? anyIn(this.range) : this.clip(widened);
  }
}

const CHUNK = 32;

type Chunk = readonly (Abstract | undefined)[];

/**
 * The value that a thread last gave each variable, or inherited from its creator. It is immutable,
 * and versions share their unchanged chunks, so a join costs only as much as the two differ.
 */
export class Store {
  static readonly EMPTY: Store = new Store([]);

  private readonly chunks: readonly (Chunk | undefined)[];

  private constructor(chunks: readonly (Chunk | undefined)[]) {
    this.chunks = chunks;
  }

  /** Undefined if the variable has not been written. */
  get(variable: Variable): Abstract | undefined {
    return this.chunks[Math.floor(variable / CHUNK)]?.[variable % CHUNK];
  }

  /** Whether the thread may have left at 1 a flag that starts as 0. */
  maybeSet({ id }: Slot): boolean {
    const known = this.get(id);
    return known !== undefined && !known.max?.isZero();
  }

  set(variable: Variable, value: Abstract): Store {
    const index = Math.floor(variable / CHUNK);
    const chunks = this.chunks.slice();
    const chunk = chunks[index]?.slice() ?? [];
    chunk[variable % CHUNK] = value;
    chunks[index] = chunk;
    return new Store(chunks);
  }

  /** The variables on which two stores may disagree. */
  differences(other: Store): Variable[] {
    const variables: Variable[] = [];
    for (let index = 0; index < Math.max(this.chunks.length, other.chunks.length); index++) {
      const mine = this.chunks[index];
      const theirs = other.chunks[index];
      if (mine === theirs) continue;
      for (let offset = 0; offset < CHUNK; offset++) {
        if (mine?.[offset] !== theirs?.[offset]) variables.push(index * CHUNK + offset);
      }
    }
    return variables;
  }

  join(other: Store, slots: readonly Slot[]): Store {
    let joined: Store = this;
    for (const variable of this.differences(other)) {
      const { traits, initial } = slots[variable];
      const unwritten = traits.scoped ? undefined : initial;
      const mine = this.get(variable) ?? unwritten;
      const theirs = other.get(variable) ?? unwritten;
      if (theirs) joined = joined.set(variable, mine ? join(mine, theirs) : theirs);
    }
    return joined;
  }
}
