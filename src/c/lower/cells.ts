/** The scalars of an object: each a variable of its own, or many of them in one summary. */

import { atLeast, atMost, lessThan } from "../../lp/constraint.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import { inputRange, typeRange } from "./arithmetic.js";
import type { Emitter } from "./emitter.js";
import type { Leaf } from "./layout.js";
import type { Actor, Slot, SlotTraits } from "./slots.js";
import { MOST_THREADS, type ThreadTable } from "./thread-table.js";
import {
  type Abstract,
  anyIn,
  between,
  constantOf,
  exactly,
  join,
  meet,
  subsumes,
  type Value,
  widen,
  ZERO,
} from "./values.js";
import type { World } from "./world.js";

export interface Cell {
  readonly name: string;
  readonly leaf: Leaf;
  /** Within its object. */
  readonly offset: number;
  readonly isSummary: boolean;
  /** The kinds of access that each thread makes. See `races.ts`. */
  readonly accesses: Map<Actor, number>;
  read(emit: Emitter): Value;
  write(emit: Emitter, value: Value): void;
  /** Makes the value indeterminate. */
  forget(emit: Emitter): void;
}

function leafRange(world: World, { part, type }: Leaf): Range {
  if (part === undefined) return typeRange(world, type);
  return part === "owner" ? between(0, MOST_THREADS) : {};
}

/** No program may look at these before it sets them, and zero is a handle of no thread. */
function startsAsZero({ part, type }: Leaf): boolean {
  return part !== undefined || type.kind === "float" || type.library === "pthread_t";
}

export class ExactCell implements Cell {
  readonly name: string;
  readonly leaf: Leaf;
  readonly offset: number;
  readonly isSummary = false;
  readonly accesses = new Map<Actor, number>();
  private readonly slot: Slot;

  constructor(
    { world, describeOwner }: ThreadTable,
    name: string,
    leaf: Leaf,
    offset: number,
    traits: SlotTraits,
  ) {
    const isHandle = leaf.type.library === "pthread_t";
    const describe = isHandle || leaf.type.kind === "pointer" ? world.describeAddress : undefined;
    const shown = traits.shown && !isHandle && leaf.part === undefined;
    this.slot = world.slot(
      name,
      leafRange(world, leaf),
      leaf.part === "owner"
        ? { ...traits, shown, role: "mutex", opaque: true, describe: describeOwner }
        : { ...traits, shown, role: "source", describe },
    );
    this.offset = offset;
    this.name = name;
    this.leaf = leaf;
  }

  read(emit: Emitter): Value {
    return this.leaf.type.kind === "float" ? ZERO : emit.read(this.slot);
  }

  write(emit: Emitter, value: Value): void {
    if (this.leaf.type.kind !== "float") emit.assign(this.slot, value);
  }

  forget(emit: Emitter): void {
    const { type } = this.leaf;
    if (startsAsZero(this.leaf)) this.write(emit, ZERO);
    else emit.input(inputRange(emit.world, type), this.slot);
  }
}

/** Two variables hold the least and the greatest value ever stored. A read lies between them. */
export class SummaryCell implements Cell {
  readonly name: string;
  readonly leaf: Leaf;
  readonly offset = 0;
  readonly isSummary = true;
  readonly accesses = new Map<Actor, number>();
  private readonly range: Range;
  private readonly least: Slot;
  private readonly greatest: Slot;
  /** Everything that any run stores. */
  private stored: Abstract;
  private isRead = false;
  /** False once an element has been indeterminate, for then the ends say nothing. */
  private tracksEnds = true;

  constructor(world: World, name: string, leaf: Leaf, initial: Abstract, perCopy: boolean) {
    this.name = name;
    this.leaf = leaf;
    this.range = leafRange(world, leaf);
    this.stored = initial;
    const end = (label: string, value = Rational.ZERO): Slot =>
      world.slot(`${label}(${name})`, this.range, {
        perCopy,
        opaque: true,
        initial: exactly(value),
      });
    this.least = end("min", initial.min);
    this.greatest = end("max", initial.max);
  }

  private get usesEnds(): boolean {
    return (
      this.tracksEnds && this.isRead && !constantOf(this.stored) && this.leaf.part === undefined
    );
  }

  read(emit: Emitter): Value {
    if (!this.isRead) emit.world.changed = true;
    this.isRead = true;
    const value = emit.approximate(this.stored, `the elements of ${this.name} are summarised`);
    if (this.usesEnds) {
      emit.unless(atLeast(value.term, emit.read(this.least).term), () =>
        emit.end({ kind: "block" }),
      );
      emit.unless(atMost(value.term, emit.read(this.greatest).term), () =>
        emit.end({ kind: "block" }),
      );
    }
    return value;
  }

  write(emit: Emitter, value: Value): void {
    if (!emit.flow) return;
    this.admit(emit.world, emit.bounds(value));
    if (!this.usesEnds) return;
    emit.when(lessThan(value.term, emit.read(this.least).term), () =>
      emit.assign(this.least, value),
    );
    emit.when(lessThan(emit.read(this.greatest).term, value.term), () =>
      emit.assign(this.greatest, value),
    );
  }

  forget(emit: Emitter): void {
    const { type } = this.leaf;
    if (startsAsZero(this.leaf)) {
      this.write(emit, ZERO);
    } else if (this.tracksEnds) {
      this.tracksEnds = false;
      this.stored = join(this.stored, anyIn(inputRange(emit.world, type)));
      if (this.isRead) emit.world.changed = true;
    }
  }

  private admit(world: World, value: Abstract): void {
    const { stored, range } = this;
    const inRange = (known: Abstract): Abstract =>
      meet(known, range) ?? anyIn(range, known.targets);
    if (subsumes(stored, inRange(value))) return;
    this.stored = inRange(widen(stored, inRange(value)));
    if (this.isRead) world.changed = true;
  }
}
