/**
 * A packed state. Each part that can change is a cell: a thread, a page of memory, the list of the
 * objects in an arena. The values of a cell are numbered as they are met, from 0 for the value in
 * the first state, and a state is those numbers side by side in a few words. A cell gets bits when
 * it first needs them, and more as it needs more. Earlier states have zeros there, and stay valid.
 */

import type { Rename } from "./rename.js";

/** A value that a cell can have. */
export interface Entry<Value> {
  readonly id: number;
  readonly value: Value;
  /** It holds a symbol, whose number depends on the rest of the state. */
  readonly isSymbolic: boolean;
}

/** What a search needs to know about one kind of value. */
export interface Kind<Value> {
  /** The same for equal values, and only for those. */
  keyOf(value: Value): number;
  /** The value with other symbols. */
  renamed(value: Value, rename: Rename): Value;
}

/** The values of one cell, or of several that can trade them. */
export class Values<Value> {
  readonly entries: Entry<Value>[] = [];
  private readonly byKey = new Map<number, Entry<Value>>();

  constructor(
    readonly kind: Kind<Value>,
    first: Value,
  ) {
    this.add(kind.keyOf(first), first, false);
  }

  find(key: number): Entry<Value> | undefined {
    return this.byKey.get(key);
  }

  add(key: number, value: Value, isSymbolic: boolean): Entry<Value> {
    const entry = { id: this.entries.length, value, isSymbolic };
    this.entries.push(entry);
    this.byKey.set(key, entry);
    return entry;
  }
}

/** Some bits of one word. They hold the lowest bits of an id, and `rest` the others. */
interface Field {
  readonly word: number;
  readonly shift: number;
  readonly bits: number;
  readonly mask: number;
  rest: Field | undefined;
}

/** What a cell stands for. An address is that of the first byte. */
export type Holding =
  | { readonly kind: "thread"; readonly index: number }
  | { readonly kind: "page" | "arena"; readonly address: number }
  | { readonly kind: "other" };

export interface Cell<Value = unknown> {
  readonly index: number;
  readonly holds: Holding;
  readonly values: Values<Value>;
  field: Field | undefined;
  /** In `varying`, once it has a field. */
  position: number;
}

/** From one state to another, and also back: pairs of a word and the bits that flip in it. */
export interface Patch {
  readonly flips: readonly number[];
  /** The bits that flip in the hash. */
  readonly hash: number;
}

export interface Snapshot {
  readonly words: Int32Array;
  readonly hash: number;
}

/** A cell gets this many bits at first, and then as many again each time. */
const FIRST_BITS = { thread: 8, other: 4 };

/** The layout, and the one state that is being looked at. */
export class Cells {
  /** Those past `width` are 0. */
  words = new Int32Array(64);
  width = 0;
  /** It depends on the ids alone, and not on the layout. */
  hash = 0;
  /** The cells that have bits, in the order in which they got them. */
  readonly varying: Cell[] = [];
  private count = 0;
  private bitsLeft = 0;

  add<Value>(values: Values<Value>, holds: Holding = { kind: "other" }): Cell<Value> {
    return { index: this.count++, holds, values, field: undefined, position: -1 };
  }

  idOf(cell: Cell): number {
    const { words } = this;
    let { field } = cell;
    if (field === undefined) return 0;
    let id = (words[field.word] >>> field.shift) & field.mask;
    for (let low = field.bits; field.rest !== undefined; low += field.bits) {
      field = field.rest;
      id |= ((words[field.word] >>> field.shift) & field.mask) << low;
    }
    return id;
  }

  entryOf<Value>(cell: Cell<Value>): Entry<Value> {
    return cell.values.entries[this.idOf(cell)];
  }

  /** What gives these cells these ids, in any state in which they have the ids that they have now. */
  patchTo(ids: Iterable<readonly [Cell, number]>): Patch {
    const flips: number[] = [];
    let hash = 0;
    for (const [cell, id] of ids) {
      const old = this.idOf(cell);
      if (id === old) continue;
      hash ^= hashOf(cell, old) ^ hashOf(cell, id);
      this.split(cell, id ^ old, (word, bits) => flips.push(word, bits));
    }
    return { flips, hash };
  }

  apply({ flips, hash }: Patch): void {
    const { words } = this;
    for (let index = 0; index < flips.length; index += 2) words[flips[index]] ^= flips[index + 1];
    this.hash ^= hash;
  }

  /** Writes the id of each of the `varying` cells at its position. */
  unpack(ids: number[]): void {
    const { varying } = this;
    for (let position = 0; position < varying.length; position++)
      ids[position] = this.idOf(varying[position]);
  }

  /** Goes from the state that has the `old` ids to one that has these. */
  repack(old: readonly number[], ids: readonly number[]): void {
    const { varying } = this;
    for (let position = 0; position < varying.length; position++) {
      const before = position < old.length ? old[position] : 0;
      if (ids[position] === before) continue;
      this.hash ^= hashOf(varying[position], before) ^ hashOf(varying[position], ids[position]);
      this.split(varying[position], ids[position] ^ before, this.flip);
    }
  }

  makeVarying(cell: Cell): Field {
    if (!cell.field) cell.position = this.varying.push(cell) - 1;
    cell.field ??= this.reserve(FIRST_BITS[cell.holds.kind === "thread" ? "thread" : "other"]);
    return cell.field;
  }

  snapshot(): Snapshot {
    return { words: this.words.slice(0, this.width), hash: this.hash };
  }

  restore({ words, hash }: Snapshot, then?: Patch): void {
    this.words.fill(0, words.length, this.width).set(words);
    this.hash = hash;
    if (then) this.apply(then);
  }

  equals({ words }: Snapshot): boolean {
    return this.words.subarray(0, this.width).every((word, at) => word === (words[at] ?? 0));
  }

  private readonly flip = (word: number, bits: number): void => {
    this.words[word] ^= bits;
  };

  /** Finds the place in the words for each of these bits of an id. */
  private split(cell: Cell, all: number, place: (word: number, bits: number) => void): void {
    for (let field = this.makeVarying(cell), bits = all, low = 0; ; field = field.rest) {
      const part = bits & field.mask;
      if (part !== 0) place(field.word, part << field.shift);
      bits >>>= field.bits;
      low += field.bits;
      if (bits === 0) return;
      field.rest ??= this.reserve(low);
    }
  }

  private reserve(bits: number): Field {
    if (bits > this.bitsLeft) {
      this.bitsLeft = 32;
      if (++this.width > this.words.length) {
        const larger = new Int32Array(2 * this.width);
        larger.set(this.words);
        this.words = larger;
      }
    }
    this.bitsLeft -= bits;
    return {
      word: this.width - 1,
      shift: this.bitsLeft,
      bits,
      mask: (1 << bits) - 1,
      rest: undefined,
    };
  }
}

function hashOf({ index }: Cell, id: number): number {
  if (id === 0) return 0;
  let hash = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(id, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  hash = Math.imul(hash ^ (hash >>> 12), 0x297a2d39);
  return hash ^ (hash >>> 15);
}
