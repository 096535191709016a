/** A set of rows, packed into bytes: most cells take one. */

import { IntList } from "./int-list.js";
import { OPEN, type Row } from "./layout.js";

// A byte below WORD is the cell's value.
const WORD = 253;
const DOUBLE = 254;
const OPEN_CELL = 255;
const LONGEST_CELL = 9;

export class RowTable {
  private bytes = new Uint8Array(1 << 12);
  private view = new DataView(this.bytes.buffer);
  /** Row `id` is the bytes from `starts[id]` up to `starts[id + 1]`. */
  private readonly starts = new IntList();
  private readonly hashes = new IntList();
  /** Open addressing, at most half full. A slot holds a row's id plus one. */
  private slots = new Int32Array(1 << 8);

  constructor(private readonly width: number) {
    this.starts.push(0);
  }

  /** The memory that it holds. */
  get byteLength(): number {
    return this.bytes.length + this.slots.byteLength + 2 * this.hashes.byteLength;
  }

  /** The row's id. Ids count up from 0 in the order in which rows are first seen. */
  intern(row: Row): number {
    const size = this.hashes.length;
    const start = this.starts.at(size);
    const end = this.pack(row, start);
    const hash = this.hash(start, end);
    const mask = this.slots.length - 1;
    let slot = hash & mask;
    for (; this.slots[slot] !== 0; slot = (slot + 1) & mask) {
      const id = this.slots[slot] - 1;
      if (this.hashes.at(id) === hash && this.matches(id, start, end)) return id;
    }
    this.slots[slot] = size + 1;
    this.hashes.push(hash);
    this.starts.push(end);
    if (2 * size >= mask) this.growSlots();
    return size;
  }

  row(id: number): Row {
    const row: Row = [];
    for (let at = this.starts.at(id); row.length < this.width; ) {
      const tag = this.bytes[at++];
      if (tag < WORD) row.push(tag);
      else if (tag === OPEN_CELL) row.push(OPEN);
      else {
        row.push(tag === WORD ? this.view.getInt32(at) : this.view.getFloat64(at));
        at += tag === WORD ? 4 : 8;
      }
    }
    return row;
  }

  /** Writes the row after the last one, and returns where it ends. */
  private pack(row: Row, start: number): number {
    while (start + LONGEST_CELL * this.width > this.bytes.length) this.growBytes();
    const { bytes, view } = this;
    let at = start;
    for (let cell = 0; cell < row.length; cell++) {
      const value = row[cell];
      if (value >= 0 && value < WORD) bytes[at++] = value;
      else if (Number.isNaN(value)) bytes[at++] = OPEN_CELL;
      else if ((value | 0) === value) {
        bytes[at] = WORD;
        view.setInt32(at + 1, value);
        at += 5;
      } else {
        bytes[at] = DOUBLE;
        view.setFloat64(at + 1, value);
        at += LONGEST_CELL;
      }
    }
    return at;
  }

  private hash(start: number, end: number): number {
    const { bytes } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193) + 1;
    return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 2;
  }

  private matches(id: number, start: number, end: number): boolean {
    const { bytes } = this;
    const offset = this.starts.at(id) - start;
    for (let at = start; at < end; at++) if (bytes[at] !== bytes[at + offset]) return false;
    return true;
  }

  private growBytes(): void {
    const bytes = new Uint8Array(2 * this.bytes.length);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  private growSlots(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    const mask = this.slots.length - 1;
    for (let id = 0; id < this.hashes.length; id++) {
      let slot = this.hashes.at(id) & mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
      this.slots[slot] = id + 1;
    }
  }
}
