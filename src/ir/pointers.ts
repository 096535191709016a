/**
 * A pointer is an object and an offset. While it is inside its object, or just past it, its address
 * says both. Otherwise it is a term: the object's base symbol plus the offset.
 */

import { Linear } from "../lp/linear.js";
import { bytesAt, readPlain } from "./bytes.js";
import { fail, unsupported } from "./ending.js";
import { refuseForeign } from "./foreign.js";
import type { Machine } from "./machine.js";
import { FIRST_ADDRESS } from "./memory.js";
import { watch } from "./races.js";
import type { MemoryObject, Use } from "./state.js";
import { NOWHERE } from "./symbols.js";
import { integerOf, sum, type Value } from "./value.js";

const OUT_OF_BOUNDS = "accesses memory outside the bounds of an object";
const INVALID = "dereferences a null or invalid pointer";
/** A pointer that comes from no object is taken case by case if it has at most this many values. */
const FEW_ADDRESSES = 256;

export interface Place {
  readonly object: MemoryObject;
  readonly offset: number;
}

export function advance(machine: Machine, pointer: Value, bytes: Value): Value {
  const { path, memory, image } = machine;
  const home = homeOf(machine, pointer);
  const total = path.simplify(sum(pointer, bytes));
  const address = total instanceof Linear ? total : image.pointer.wrap(total);
  if (home === undefined || bytes === 0) return home === undefined ? address : pointer;
  const object = memory.find(home);
  const base = object?.base ?? home;
  if (object && typeof address === "number" && memory.find(address) === object) return address;
  return sum(path.symbols.base(base), sum(address, -base));
}

/** An address in the object that a pointer was derived from, or undefined if there is none. */
export function homeOf({ path, memory }: Machine, pointer: Value): number | undefined {
  const isUsed = (address: Value): address is number =>
    typeof address === "number" &&
    address >= FIRST_ADDRESS &&
    (memory.find(address) !== undefined || memory.wasUsed(address));
  if (!(pointer instanceof Linear)) return isUsed(pointer) ? pointer : undefined;
  const base = path.symbols.baseOf(pointer);
  if (base !== undefined) return base;
  const simple = path.simplify(pointer);
  const anchor = simple instanceof Linear ? integerOf(simple.constant) : simple;
  return isUsed(anchor) ? anchor : undefined;
}

/** Where `size` bytes are, `skip` bytes after a pointer. It fails unless they are in its object. */
export function locate(
  machine: Machine,
  pointer: Value,
  skip: number,
  size: number,
  use: Use,
  ordered: boolean,
): Place {
  const { memory, path } = machine;
  let object = typeof pointer === "number" ? memory.find(pointer) : undefined;
  let offset = object ? (pointer as number) - object.base + skip : 0;
  if (!object) {
    const home = homeOf(machine, pointer) ?? homeOf(machine, pinned(machine, pointer));
    object = home === undefined ? undefined : memory.find(home);
    if (home === undefined || home === NOWHERE) refuseForeign(machine, pointer);
    if (!object) return dangle(machine, home, use, ordered);
    const distance = path.simplify(sum(pointer, skip - object.base));
    if (object.storage === "outside") unsupported("memory from outside the program is changed");
    const last = object.size - size;
    if (!path.isAtMost(0, distance) || !path.isAtMost(distance, last))
      fail("memory", OUT_OF_BOUNDS, object.base);
    offset = Number(path.resolve(distance, { min: 0, max: last }));
  }
  if (offset < 0 || offset + size > object.size) fail("memory", OUT_OF_BOUNDS, object.base);
  touch(machine, object, offset, size, use, ordered);
  return { object, offset };
}

export function touch(
  machine: Machine,
  object: MemoryObject,
  offset: number,
  size: number,
  use: Use,
  ordered: boolean,
): void {
  const { base, storage } = object;
  if (storage === "outside") unsupported("memory from outside the program is changed");
  if (use === "write") machine.hasWritten = true;
  if (storage === "constant") {
    if (use !== "read") fail("memory", "writes to a string literal or a constant", base);
  } else if (!object.private) {
    if (use === "read") machine.hasRead = true;
    else machine.hasChanged = true;
    watch(machine, base + offset, base + offset + size, use, ordered);
  } else if (machine.memory.stackOwner(base) !== machine.index) {
    unsupported("the address of a local variable reaches another thread in disguise");
  } else {
    machine.weak?.touch(base + offset, base + offset + size, use, ordered);
  }
}

function pinned({ path }: Machine, pointer: Value): Value {
  const doubt = path.doubtAbout(pointer);
  if (doubt) unsupported(doubt);
  return path.count(pointer) <= FEW_ADDRESSES ? path.resolve(pointer) : 0;
}

function dangle(machine: Machine, home: number | undefined, use: Use, ordered: boolean): never {
  if (home === undefined || home === NOWHERE) fail("memory", INVALID);
  // In another order the object would still be there.
  watch(machine, home, home + 1, use, ordered);
  if (machine.memory.stackOwner(home) < 0) fail("memory", "uses memory after freeing it", home);
  return fail(
    "memory",
    "uses a local variable after its block, function or thread has ended",
    home,
  );
}

/**
 * A value is put in `holder`, or handed to another thread. If it is the address of a private
 * object, that object stays private only in a holder that is private too and does not outlive it.
 */
export function noteEscape(machine: Machine, value: Value, holder?: MemoryObject): void {
  const { memory } = machine;
  const pending: MemoryObject[] = [];
  const privateAt = (pointer: Value | undefined): MemoryObject | undefined => {
    const home = pointer instanceof Linear ? homeOf(machine, pointer) : pointer;
    if (typeof home !== "number" || memory.stackOwner(home) < 0) return undefined;
    const object = memory.find(home);
    return object?.private ? object : undefined;
  };
  const first = privateAt(value);
  if (!first) return;
  const outlives = holder && holder.storage === "stack" && holder.base >= first.base;
  if (holder?.private && (outlives || first.storage === "thread")) {
    memory.own(holder).holdsPrivate = true;
    return;
  }
  for (let object: MemoryObject | undefined = first; object; object = pending.pop()) {
    memory.own(object).private = false;
    for (const held of pointersIn(machine, object, 0, object.size)) {
      const next = privateAt(held);
      if (next) pending.push(next);
    }
  }
}

/** The aligned words of a stretch, if the object may hold the address of a private one. */
export function pointersIn(
  { image: { pointer }, memory }: Machine,
  object: MemoryObject,
  start: number,
  end: number,
): Value[] {
  const words: Value[] = [];
  const first = start - (start % pointer.size);
  const last = Math.min(end - 1, object.size - pointer.size);
  for (let offset = first; object.holdsPrivate && offset <= last; offset += pointer.size) {
    const [byte] = bytesAt(memory, object, offset, 1);
    words.push(
      readPlain(memory, object, offset, pointer) ?? (typeof byte === "number" ? 0 : byte.value),
    );
  }
  return words;
}
