/**
 * What one compiled instruction remembers of the memory that it used last. Compiled code makes and
 * ends no object, so that is valid until the code returns. `visit` counts how often it was entered.
 */

import type { Machine } from "../../ir/machine.js";
import { FURTHEST_WRITE } from "../../ir/memory.js";
import type { Byte, MemoryObject } from "../../ir/state.js";

export class Window {
  /** Of the page that `open` has found. */
  bytes: readonly Byte[] = [];
  private visit = -1;
  /** The pointers that it is valid for, and the one that leads to the first of the bytes. */
  private low = 0;
  private high = 0;
  private origin = 0;

  /** Whether two addresses are in one object, or just past it. */
  spans({ memory }: Machine, visit: number, pointer: number, address: number): boolean {
    if (visit !== this.visit || pointer < this.low || pointer > this.high) {
      const object = memory.find(pointer);
      if (!object) return false;
      this.visit = visit;
      this.low = object.base;
      this.high = object.base + object.size;
    }
    return address >= this.low && address <= this.high;
  }

  /** Where in `bytes` an access starts, or -1 if the interpreter has to make it. */
  open(
    machine: Machine,
    visit: number,
    pointer: number,
    skip: number,
    size: number,
    writes: boolean,
  ): number {
    if (visit === this.visit && pointer >= this.low && pointer <= this.high)
      return pointer - this.origin;
    const object = machine.memory.find(pointer);
    const offset = object ? pointer - object.base + skip : -1;
    if (!object || offset < 0 || offset + size > Math.min(object.size, FURTHEST_WRITE)) return -1;
    // A load takes its page for writing too, or a store would leave it with an old copy.
    const bytes =
      object.storage === "constant" && !writes
        ? machine.memory.bytesAround(object, offset)
        : isUnwatched(machine, object) && machine.memory.ownPage(object, offset);
    if (!bytes) return -1;
    machine.hasWritten ||= writes;
    machine.hasChanged ||= writes && !object.private;
    this.bytes = bytes;
    this.visit = visit;
    this.origin = pointer - (offset & ((1 << object.pageBits) - 1));
    this.low = Math.max(this.origin, object.base);
    this.high = Math.min(this.origin + bytes.length - size, object.base + object.size);
    return pointer <= this.high ? pointer - this.origin : -1;
  }
}

function isUnwatched({ memory, index, watches, threads }: Machine, object: MemoryObject): boolean {
  if (object.storage === "constant" || object.storage === "outside") return false;
  return object.private
    ? memory.stackOwner(object.base) === index
    : !watches || threads.length === 1;
}
