/**
 * Memory, one thread at a time: a read gives what the thread itself last wrote, or anything that
 * another thread may write.
 *
 * Each offset and size that is accessed on its own has a slot. Slots may overlap, and a write
 * updates all that it touches. A read that can be at many offsets gives anything ever written there.
 */

import type { Range } from "../../program/program.js";
import { everyByte, overwritten } from "../domain/bytes.js";
import { initialValue } from "../domain/initial.js";
import { anyIn, BIT, exactly, INT, type Numbers } from "../domain/numbers.js";
import {
  areAligned,
  countOf,
  keyOf,
  mayOverlap,
  offsetsOf,
  type Pattern,
  single,
} from "../domain/patterns.js";
import {
  hull,
  joinValues,
  NO_VALUE,
  plain,
  plainConstant,
  scrambled,
  UNKNOWN,
  UNSET,
  type Value,
  ZERO,
} from "../domain/values.js";
import type { Unfolded } from "../unfold/unfolded.js";
import { type Access, type Extents, isMany, isPerCopy } from "./facts.js";
import {
  accessOf,
  FEW_OFFSETS,
  isFixed,
  mayCut,
  type Stretch,
  sourceOf,
  stretchesOf,
} from "./reach.js";
import { type State, writeSlot } from "./state.js";
import { entryOf, Fact, type Rounds } from "./tables.js";

export interface Slot {
  readonly key: number;
  /** A flag of the analysis itself may belong to none. */
  readonly object: number | undefined;
  readonly bytes: Pattern;
  readonly initial: Value;
  /** That of the type that was last written. It only guides widening. */
  range: Range;
  /** What each thread may write while others run. */
  readonly writes: Map<number, Fact>;
  /** The threads that have relied on `writes` in the round `readIn`. */
  readonly readers: Set<number>;
  readIn: number;
}

/** A write anywhere in the program. That of a copy or a fill has a stretch, and the value of a byte. */
interface Write {
  readonly bytes: Pattern;
  readonly stretch: Stretch | undefined;
  readonly fact: Fact;
}

interface Contents {
  readonly slots: Map<string, Slot>;
  readonly writes: Map<string, Write>;
  /** The last round that has relied on `writes`. */
  readIn: number;
}

export class Memory implements Extents {
  readonly unfolded: Unfolded;
  readonly escaped = new Set<number>();
  readonly slots: Slot[] = [];
  unsetReads = new Map<number, Map<string, Pattern>>();
  /** A slot was made after a write to it, so this round has read a value that is too vague. */
  hasLateSlot = false;
  /** The one that is being analysed. */
  thread = 0;
  private readonly rounds: Rounds;
  private readonly contents = new Map<number, Contents>();
  private readonly flags = new Map<string, Slot>();
  private readonly sizes = new Map<number, Fact>();

  constructor(unfolded: Unfolded, rounds: Rounds) {
    this.unfolded = unfolded;
    this.rounds = rounds;
  }

  /** Keeps only the slots. */
  forget(): void {
    for (const slot of this.slots) slot.writes.clear();
    for (const { writes } of this.contents.values()) writes.clear();
    this.sizes.clear();
    this.escaped.clear();
  }

  sizeOf(object: number): Numbers {
    const { size } = this.unfolded.objects[object];
    if (size !== undefined) return exactly(size);
    const sizes = this.rounds.read(entryOf(this.sizes, object, () => new Fact()));
    return sizes.length > 0 ? hull(sizes) : exactly(0);
  }

  // Slots

  /** A fact that starts as 0, such as that an object has been freed. */
  flag(name: string, object?: number): Slot {
    return entryOf(this.flags, `${name} ${object}`, () =>
      this.newSlot(object, single(0, 0), ZERO, BIT),
    );
  }

  maybeSet(state: State, flag: Slot): boolean {
    return !plainConstant(this.read(state, flag))?.isZero();
  }

  private newSlot(object: number | undefined, bytes: Pattern, initial: Value, range: Range): Slot {
    const key = this.slots.length;
    const slot = {
      key,
      object,
      bytes,
      initial,
      range,
      writes: new Map(),
      readers: new Set<number>(),
      readIn: -1,
    };
    this.slots.push(slot);
    return slot;
  }

  private contentsOf(object: number): Contents {
    return entryOf(this.contents, object, () => ({
      slots: new Map(),
      writes: new Map(),
      readIn: -1,
    }));
  }

  private slotAt(object: number, offset: number, size: number): Slot {
    const { slots, writes } = this.contentsOf(object);
    return entryOf(slots, `${offset} ${size}`, () => {
      const bytes = single(offset, size);
      if ([...writes.values()].some((write) => mayOverlap(write.bytes, bytes))) {
        this.hasLateSlot = this.rounds.isStale = true;
      }
      return this.newSlot(object, bytes, initialValue(this.unfolded.objects[object], bytes), INT);
    });
  }

  private slotsIn(object: number, bytes: Pattern): Slot[] {
    return [...this.contentsOf(object).slots.values()].filter((slot) =>
      mayOverlap(slot.bytes, bytes),
    );
  }

  /** Whether two accesses can come from different running threads. */
  private separates({ object }: Slot, one: number, other: number): boolean {
    if (one !== other) return true;
    return (
      this.unfolded.threads[one].replicated && (object === undefined || !isPerCopy(this, object))
    );
  }

  private interference(state: State, slot: Slot): Value {
    if (state.isAlone) return NO_VALUE;
    if (slot.readIn !== this.rounds.number) slot.readers.clear();
    slot.readIn = this.rounds.number;
    slot.readers.add(this.thread);
    let value = NO_VALUE;
    for (const [writer, fact] of slot.writes) {
      if (this.separates(slot, this.thread, writer)) value = joinValues(value, fact.value);
    }
    return value;
  }

  read(state: State, slot: Slot): Value {
    return joinValues(state.memory.get(slot.key) ?? slot.initial, this.interference(state, slot));
  }

  /** Unless it is `certain`, the slot may also keep its value. Others see it as `seen`. */
  write(state: State, slot: Slot, value: Value, certain: boolean, seen = value): State {
    const { key, object, readers, writes } = slot;
    if (state.running.length > 0) {
      const isRead =
        slot.readIn === this.rounds.number &&
        [...readers].some((reader) => this.separates(slot, reader, this.thread));
      this.rounds.grow(
        entryOf(writes, this.thread, () => new Fact()),
        seen,
        slot.range,
        isRead,
      );
    }
    const replaces = certain && (object === undefined || !isMany(this, object));
    const own = replaces ? value : joinValues(state.memory.get(key) ?? slot.initial, value);
    return writeSlot(state, key, own);
  }

  /** The slot that an access is certain to be at, if no other thread or object shares it. */
  privateSlot(state: State, access: Access): Slot | undefined {
    if (!isCertain(access)) return undefined;
    const [{ object, lanes }] = access.reaches;
    if (isMany(this, object) || this.unfolded.objects[object].storage === "constant")
      return undefined;
    const slot = this.slotAt(object, lanes[0].first, lanes[0].size);
    return this.interference(state, slot).length === 0 ? slot : undefined;
  }

  // Accesses

  /** The value is congruent to the true one, modulo the number of bit patterns. */
  load(state: State, { reaches, outside }: Access): Value {
    let value = outside.length > 0 ? UNKNOWN : NO_VALUE;
    for (const { object, lanes } of reaches) {
      for (const lane of lanes) {
        const found = this.loadLane(state, object, lane);
        if (found.some(({ target }) => target === UNSET)) this.noteUnset(object, lane);
        value = joinValues(value, found);
      }
    }
    return value;
  }

  private noteUnset(object: number, bytes: Pattern): void {
    entryOf(this.unsetReads, object, () => new Map()).set(keyOf(bytes), bytes);
  }

  private loadLane(state: State, object: number, lane: Pattern): Value {
    if (countOf(lane) > FEW_OFFSETS) return this.everWritten(object, lane);
    const held = this.unfolded.objects[object];
    const at = (offset: number): Value =>
      held.storage === "constant"
        ? initialValue(held, single(offset, lane.size))
        : this.read(state, this.slotAt(object, offset, lane.size));
    return offsetsOf(lane).map(at).reduce(joinValues);
  }

  private everWritten(object: number, read: Pattern): Value {
    const contents = this.contentsOf(object);
    contents.readIn = this.rounds.number;
    let value = initialValue(this.unfolded.objects[object], read);
    let isMixed = false;
    for (const { bytes, stretch, fact } of contents.writes.values()) {
      if (!mayOverlap(bytes, read)) continue;
      isMixed ||= stretch ? mayCut(stretch, read) : !areAligned(bytes, read);
      value = joinValues(value, stretch ? repeated(fact.value, read.size) : fact.value);
    }
    return isMixed && !plainConstant(value)?.isZero() ? scrambled(value) : value;
  }

  private record(
    object: number,
    bytes: Pattern,
    value: Value,
    range: Range,
    stretch?: Stretch,
  ): void {
    const contents = this.contentsOf(object);
    const key = stretch ? `${keyOf(stretch.starts)} ${keyOf(stretch.ends)}` : keyOf(bytes);
    const { fact } = entryOf(contents.writes, key, () => ({ bytes, stretch, fact: new Fact() }));
    this.rounds.grow(fact, value, range, contents.readIn === this.rounds.number);
    if (!isPerCopy(this, object)) this.publish(value);
  }

  /** Other threads can now reach what the value points to, so it cannot be private to a copy. */
  publish(value: Value): void {
    for (const { target } of value) {
      if (target < 0 || !isPerCopy(this, target)) continue;
      this.escaped.add(target);
      this.rounds.isStale = true;
    }
  }

  store(before: State, access: Access, value: Value, range: Range): State {
    const certain = isCertain(access);
    let state = before;
    for (const { object, lanes } of access.reaches) {
      if (this.unfolded.objects[object].storage === "constant") continue;
      for (const lane of lanes) {
        if (lane.stride === 0) this.slotAt(object, lane.first, lane.size);
        this.record(object, lane, value, range);
        for (const slot of this.slotsIn(object, lane)) {
          if (areAligned(slot.bytes, lane)) {
            slot.range = range;
            state = this.write(state, slot, value, certain);
          } else {
            const mixed = overwritten(this.read(state, slot), slot.bytes, value, lane);
            state = this.write(state, slot, mixed, certain, scrambled(mixed));
          }
        }
      }
    }
    return state;
  }

  fill(state: State, to: Value, byte: Value, size: Value): State {
    return this.writeBlock(state, to, size, byte, (_, { bytes }) => repeated(byte, bytes.size));
  }

  copy(state: State, to: Value, from: Value, size: Value): State {
    let bytes = UNKNOWN;
    for (const stretch of stretchesOf(this, from, size)) {
      this.noteUnset(stretch.object, stretch.bytes);
      bytes = joinValues(
        bytes,
        scrambled(written(this.everWritten(stretch.object, stretch.bytes))),
      );
    }
    return this.writeBlock(state, to, size, bytes, (stretch, slot) => {
      const source = sourceOf(from, size, stretch, slot.bytes);
      return written(this.load(state, accessOf(this, source, slot.bytes.size, "copy")));
    });
  }

  private writeBlock(
    before: State,
    to: Value,
    size: Value,
    byte: Value,
    valueFor: (stretch: Stretch, slot: Slot) => Value,
  ): State {
    const stretches = stretchesOf(this, to, size);
    const isEmpty = hull(size).min?.sign !== 1;
    let state = before;
    for (const stretch of stretches) {
      const { object, bytes } = stretch;
      if (this.unfolded.objects[object].storage === "constant") continue;
      const certain = stretches.length === 1 && isFixed(stretch) && !isEmpty;
      this.record(object, bytes, byte, {}, stretch);
      for (const slot of this.slotsIn(object, bytes)) {
        if (mayCut(stretch, slot.bytes)) {
          const mixed = scrambled(joinValues(this.read(state, slot), byte));
          state = this.write(state, slot, mixed, certain);
        } else {
          const value = valueFor(stretch, slot);
          if (value.length > 0) state = this.write(state, slot, value, certain);
        }
      }
    }
    return state;
  }

  /** Starts a life of the object. */
  allocate(before: State, object: number, size: Value): State {
    this.rounds.grow(
      entryOf(this.sizes, object, () => new Fact()),
      plain(hull(size)),
    );
    if (this.unfolded.objects[object].lives !== "again") return before;
    const { slots } = this.contentsOf(object);
    return [...slots.values()].reduce(
      (state, slot) => this.write(state, slot, slot.initial, true),
      before,
    );
  }
}

function isCertain({ reaches }: Access): boolean {
  return reaches.length === 1 && reaches[0].lanes.length === 1 && reaches[0].lanes[0].stride === 0;
}

/** What `size` bytes hold that each have this value. */
function repeated(byte: Value, size: number): Value {
  const constant = plainConstant(byte);
  return constant ? plain(exactly(constant.numerator * everyByte(size))) : scrambled(byte);
}

/** Bytes that were never written are read as any number. */
export function written(value: Value): Value {
  const set = value.filter(({ target }) => target !== UNSET);
  return set.length === value.length ? value : joinValues(set, plain(anyIn({})));
}
