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
  private object: MemoryObject | undefined;
  /** The addresses of the object, with the one just past it. */
  private low = 0;
  private high = 0;

  /** Whether two addresses are in one object, or just past it. */
  spans({ memory }: Machine, visit: number, pointer: number, address: number): boolean {
    const isKnown = visit === this.visit && pointer >= this.low && pointer <= this.high;
    if (!isKnown && !this.take(memory.find(pointer), visit)) return false;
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
    const isKnown = visit === this.visit && pointer >= this.low && pointer <= this.high;
    if (!isKnown && !this.take(accessible(machine, pointer, writes), visit)) return -1;
    const object = this.object as MemoryObject;
    const offset = pointer - this.low + skip;
    if (offset < 0 || offset + size > object.size || offset >= FURTHEST_WRITE) return -1;
    const { memory } = machine;
    const bytes = writes ? memory.ownPage(object, offset) : memory.bytesAround(object, offset);
    const within = offset & ((1 << object.pageBits) - 1);
    if (!bytes || within + size > bytes.length) return -1;
    this.bytes = bytes;
    return within;
  }

  private take(object: MemoryObject | undefined, visit: number): boolean {
    if (!object) return false;
    this.object = object;
    this.visit = visit;
    this.low = object.base;
    this.high = object.base + object.size;
    return true;
  }
}

/** A load takes the object for writing too, or a store would leave it with an old copy. */
function accessible(machine: Machine, pointer: number, writes: boolean): MemoryObject | undefined {
  const object = machine.memory.find(pointer);
  if (object?.storage === "constant") return writes ? undefined : object;
  if (!object || !isUnwatched(machine, object)) return undefined;
  machine.hasWritten ||= writes;
  machine.hasChanged ||= writes && !object.private;
  return machine.memory.own(object);
}

function isUnwatched({ memory, index, watches, threads }: Machine, object: MemoryObject): boolean {
  if (object.storage === "outside") return false;
  return object.private
    ? memory.stackOwner(object.base) === index
    : !watches || threads.length === 1;
}
