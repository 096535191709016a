/** The packed states seen so far, in order. They are compared whole, never by a hash alone. */

import { Exhausted, OUT_OF_MEMORY } from "../../lp/budget.js";
import type { Cells } from "./cells.js";
import { doubled } from "./table.js";

/** A record has these words and then the state's own. A state is known by its record's position. */
const HASH = 0;
const PARENT = 1;
/** The state's width, and above that the thread that took the step from its parent. */
const SHAPE = 2;
const MARK = 3;
/** See `defer`. */
const ONWARDS = 4;
const HEADER = 5;

const BLOCK_BITS = 19;
const BLOCK = 1 << BLOCK_BITS;
const WITHIN = BLOCK - 1;

export const FIRST_STATE = 1;

export class Visited {
  size = 0;
  /** Where the next record goes. */
  end = FIRST_STATE;
  /** Means nothing, but keeps the reads of `prefetch` from being left out. */
  fetched = 0;
  private readonly blocks = [new Int32Array(BLOCK)];
  /** Where the records of each full block end. */
  private readonly ends: number[] = [];
  /** Pairs of a hash and a position, which is 0 in a free slot. */
  private slots = new Int32Array(256);

  constructor(private readonly cells: Cells) {}

  get bytes(): number {
    return 4 * this.end + this.slots.byteLength;
  }

  /** The position of the state that the cells have now. It is added if it is new. */
  add(parent: number, thread: number): number {
    const { slots } = this;
    const { hash } = this.cells;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.isAt(slots[slot + 1])) return slots[slot + 1];
    }
    const position = this.append(parent, thread);
    slots[slot] = hash;
    slots[slot + 1] = position;
    if (3 * ++this.size > slots.length) this.slots = doubled(slots);
    return position;
  }

  /** Has the processor fetch the slot of a hash, so that it waits for several at once. */
  prefetch(hash: number): void {
    this.fetched ^= this.slots[(hash << 1) & (this.slots.length - 2)];
  }

  /** Whether the cells have this state now. */
  isAt(position: number): boolean {
    const { words, width } = this.cells;
    const block = this.blocks[position >> BLOCK_BITS];
    const start = (position & WITHIN) + HEADER;
    const stored = block[start - HEADER + SHAPE] & WITHIN;
    let index = 0;
    for (; index < stored; index++) if (words[index] !== block[start + index]) return false;
    for (; index < width; index++) if (words[index] !== 0) return false;
    return true;
  }

  /** Gives the cells this state. */
  load(position: number): void {
    const { words, width } = this.cells;
    const block = this.blocks[position >> BLOCK_BITS];
    const start = position & WITHIN;
    const stored = block[start + SHAPE] & WITHIN;
    let index = 0;
    for (; index < stored; index++) words[index] = block[start + HEADER + index];
    for (; index < width; index++) words[index] = 0;
    this.cells.hash = block[start + HASH];
  }

  /** The state that was added after this one. 0 stands before the first. */
  after(position: number): number {
    if (position === 0) return FIRST_STATE;
    const next = position + HEADER + (this.word(position, SHAPE) & WITHIN);
    const block = position >> BLOCK_BITS;
    return block < this.ends.length && next === this.ends[block] ? (block + 1) << BLOCK_BITS : next;
  }

  parentOf(position: number): number {
    return this.word(position, PARENT);
  }

  threadBefore(position: number): number {
    return this.word(position, SHAPE) >>> BLOCK_BITS;
  }

  /** One word that the walk may keep for each state. It is 0 at first. */
  markOf(position: number): number {
    return this.word(position, MARK);
  }

  mark(position: number, mark: number): void {
    this.setWord(position, MARK, mark);
  }

  /**
   * A state may leave some threads for a successor to deal with, which may do so in turn. That must
   * not go round in a circle. Returns false if it would, and otherwise notes it.
   */
  defer(position: number, successor: number): boolean {
    let last = successor;
    while (this.word(last, ONWARDS) !== 0) last = this.word(last, ONWARDS);
    for (let state = successor; state !== last; ) {
      const next = this.word(state, ONWARDS);
      this.setWord(state, ONWARDS, last);
      state = next;
    }
    if (last !== position) this.setWord(position, ONWARDS, last);
    return last !== position;
  }

  private setWord(position: number, offset: number, word: number): void {
    this.blocks[position >> BLOCK_BITS][(position & WITHIN) + offset] = word;
  }

  private word(position: number, offset: number): number {
    return this.blocks[position >> BLOCK_BITS][(position & WITHIN) + offset];
  }

  private append(parent: number, thread: number): number {
    const { words, width, hash } = this.cells;
    if ((this.end & WITHIN) + HEADER + width >= BLOCK) {
      const fits = HEADER + width < BLOCK && this.end < 2 ** 31 - 2 * BLOCK;
      if (!fits) throw new Exhausted(OUT_OF_MEMORY);
      this.ends.push(this.end);
      this.end = this.blocks.length << BLOCK_BITS;
      this.blocks.push(new Int32Array(BLOCK));
    }
    const position = this.end;
    const block = this.blocks[position >> BLOCK_BITS];
    const start = position & WITHIN;
    block[start + HASH] = hash;
    block[start + PARENT] = parent;
    block[start + SHAPE] = (thread << BLOCK_BITS) | width;
    for (let index = 0; index < width; index++) block[start + HEADER + index] = words[index];
    this.end += HEADER + width;
    return position;
  }
}
