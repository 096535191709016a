/**
 * Objects and their addresses. Each thread has an arena for its stack and one for its allocations,
 * so an address does not depend on what other threads have done. Large objects share one arena.
 */

import { unsupported } from "./ending.js";
import type { Arena, Byte, MemoryObject, Page } from "./state.js";

/** Nothing lies below this address. */
export const FIRST_ADDRESS = 2 ** 26;
/** An aligned scalar of up to eight bytes lies in one page. */
const LEAST_PAGE_BITS = 3;

const ARENA_BITS = 20;
const ARENA_SIZE = 1 << ARENA_BITS;
/** Later threads use the arena for large objects. */
export const THREADS_WITH_ARENAS = 256;
const LARGE_OBJECT = ARENA_SIZE / 8;
/** Where the threads' arenas end, and functions and globals begin. */
export const FIRST_GLOBAL = FIRST_ADDRESS + 2 * THREADS_WITH_ARENAS * ARENA_SIZE;
/** Between objects, so that a pointer just past one is not a pointer to the next. */
const GAP = 16;

/** An object has no page past this. */
export const FURTHEST_WRITE = 2 ** 28;

/** The first three arenas. The threads' arenas follow, two each. */
export const CONSTANTS = 0;
export const STATICS = 1;
const LARGE = 2;
export const FIRST_OF_THREADS = 3;

/** The bytes from a thread's arenas to those of the next. */
export const ARENAS_OF_THREAD = 2 * ARENA_SIZE;

/** The thread whose arenas this address is in, or -1. */
export function threadOfAddress(address: number): number {
  const isInside = address >= FIRST_ADDRESS && address < FIRST_GLOBAL;
  return isInside ? (address - FIRST_ADDRESS) >> (ARENA_BITS + 1) : -1;
}

export function withinArenas(address: number): number {
  return (address - FIRST_ADDRESS) % ARENAS_OF_THREAD;
}

export function roundUp(address: number, align: number): number {
  return Math.ceil(address / align) * align;
}

/** The first address that the next object can have. */
export function endOf(base: number, size: number): number {
  return roundUp(base + size, GAP) + GAP;
}

/** No two machines use the same epoch, so they can share the parts of their states. */
let epochs = 0;

export class Memory {
  /** Parts of this epoch belong to this state alone. */
  epoch = ++epochs;
  arenas: (Arena | undefined)[];
  /** A heap grows by multiples of this. */
  heapGrain = 1;
  private readonly limit: number;

  /** `starts` has the first address of each of the first three arenas. */
  constructor(
    private readonly starts: readonly number[],
    pointerSize: number,
  ) {
    this.arenas = [];
    this.limit = pointerSize === 4 ? 2 ** 31 : 2 ** 52;
  }

  /** Goes on from these arenas, without changing them. */
  resume(arenas: readonly (Arena | undefined)[]): void {
    this.epoch = ++epochs;
    this.arenas = arenas.slice();
  }

  /** The thread whose stack this address is in, or -1. */
  stackOwner(address: number): number {
    return withinArenas(address) < ARENA_SIZE ? threadOfAddress(address) : -1;
  }

  /** The living object that the address is in, or just past. */
  find(address: number): MemoryObject | undefined {
    const objects = this.arena(this.arenaAt(address)).objects;
    const object = objects[indexAt(objects, address)];
    return object && object.base <= address && address <= object.base + object.size
      ? object
      : undefined;
  }

  /** Whether an object may once have been at this address. */
  wasUsed(address: number): boolean {
    const index = this.arenaAt(address);
    return index >= LARGE && address < this.arena(index).top;
  }

  /** A global, at the address that the image gives it. */
  place(arena: number, base: number, size: number, traits: Traits): MemoryObject {
    const { epoch } = this;
    const isPrivate = arena >= FIRST_OF_THREADS && traits.storage !== "heap";
    const object: MemoryObject = {
      epoch,
      key: -1,
      base,
      size,
      storage: traits.storage,
      blank: traits.blank,
      pageBits: pageBitsFor(size),
      pages: [],
      private: isPrivate,
      holdsPrivate: false,
    };
    const own = this.ownArena(arena);
    if (base >= own.top) own.objects.push(object);
    else own.objects.splice(own.objects.findLastIndex((other) => other.base < base) + 1, 0, object);
    own.top = Math.max(
      own.top,
      roundUp(endOf(base, size), traits.storage === "heap" ? this.heapGrain : 1),
    );
    return object;
  }

  allocate(thread: number, size: number, align: number, traits: Traits): MemoryObject {
    if (thread < THREADS_WITH_ARENAS && size < LARGE_OBJECT) {
      const index = 2 * thread + (traits.storage === "heap" ? 1 : 0);
      const base = this.addressFor(FIRST_OF_THREADS + index, size, align, traits);
      if (endOf(base, size) < FIRST_ADDRESS + (index + 1) * ARENA_SIZE) {
        return this.place(FIRST_OF_THREADS + index, base, size, traits);
      }
    }
    const base = this.addressFor(LARGE, size, align, traits);
    if (endOf(base, size) >= this.limit) unsupported("the objects do not fit in the address space");
    return this.place(LARGE, base, size, traits);
  }

  /** Its addresses are used again only if `reusable`, so that a dangling pointer stays dangling. */
  remove({ base, size }: MemoryObject, reusable: boolean): void {
    const arena = this.ownArena(this.arenaAt(base));
    const index = indexAt(arena.objects, base);
    if (index === arena.objects.length - 1) arena.objects.pop();
    else arena.objects.splice(index, 1);
    if (reusable && arena.top === endOf(base, size)) arena.top = base;
  }

  /** The object in a form that may be changed. */
  own(object: MemoryObject): MemoryObject {
    const { epoch } = this;
    if (object.epoch === epoch) return object;
    const { objects } = this.ownArena(this.arenaAt(object.base));
    const index = indexAt(objects, object.base);
    const present = objects[index];
    if (present.epoch === epoch) return present;
    objects[index] = {
      epoch,
      key: -1,
      base: present.base,
      size: present.size,
      storage: present.storage,
      blank: present.blank,
      pageBits: present.pageBits,
      pages: present.pages.slice(),
      private: present.private,
      holdsPrivate: present.holdsPrivate,
    };
    return objects[index];
  }

  /** The bytes of the page that holds an offset, unless all are blank. */
  bytesAround(object: MemoryObject, offset: number): readonly Byte[] | undefined {
    return offset < FURTHEST_WRITE
      ? this.page(object, offset >> object.pageBits)?.bytes
      : undefined;
  }

  /** The same bytes in a form that may be changed. */
  ownPage(object: MemoryObject, offset: number): Byte[] {
    const { epoch } = this;
    if (offset >= FURTHEST_WRITE) unsupported(`an object is written past byte ${FURTHEST_WRITE}`);
    const { size, blank, pageBits } = object;
    const index = offset >> pageBits;
    const holder = this.holderOfPages(object);
    const page = this.page(holder, index);
    if (page?.epoch === epoch) return page.bytes;
    const length = Math.min(1 << pageBits, size - (index << pageBits));
    const bytes = page?.bytes.slice() ?? Array(length).fill(blank);
    this.setPage(holder, index, { epoch, key: -1, bytes });
    return bytes;
  }

  // A search replaces the next four methods, and so sees all that a step reads and writes.

  protected arena(index: number): Arena {
    this.arenas[index] ??= this.unusedArena(index);
    return this.arenas[index];
  }

  protected page({ pages }: MemoryObject, index: number): Page | undefined {
    return index < pages.length ? pages[index] : undefined;
  }

  protected holderOfPages(object: MemoryObject): MemoryObject {
    return this.own(object);
  }

  protected setPage({ pages }: MemoryObject, index: number, page: Page): void {
    while (pages.length < index) pages.push(undefined);
    pages[index] = page;
  }

  protected addressFor(arena: number, _size: number, align: number, _traits: Traits): number {
    return roundUp(this.arena(arena).top, align);
  }

  protected unusedArena(index: number): Arena {
    const top = this.starts[index] ?? FIRST_ADDRESS + (index - FIRST_OF_THREADS) * ARENA_SIZE;
    return { epoch: -1, key: -1, objects: [], top };
  }

  private ownArena(index: number): Arena {
    const { epoch } = this;
    const arena = this.arena(index);
    if (arena.epoch === epoch) return arena;
    this.arenas[index] = { epoch, key: -1, objects: arena.objects.slice(), top: arena.top };
    return this.arenas[index];
  }

  protected arenaAt(address: number): number {
    if (address < FIRST_ADDRESS) return CONSTANTS;
    if (address < FIRST_GLOBAL) return FIRST_OF_THREADS + ((address - FIRST_ADDRESS) >> ARENA_BITS);
    return address < this.starts[STATICS]
      ? CONSTANTS
      : address < this.starts[LARGE]
        ? STATICS
        : LARGE;
  }
}

/** A step copies the page that it changes and the list of pages, so both are kept short. */
function pageBitsFor(size: number): number {
  const bits = 32 - Math.clz32(Math.min(size, FURTHEST_WRITE));
  return Math.max(LEAST_PAGE_BITS, bits >> 1);
}

export type Traits = Pick<MemoryObject, "storage" | "blank">;

/** Of the last object that starts at or before the address, or 0 if there is none. */
function indexAt(objects: readonly MemoryObject[], address: number): number {
  let low = 0;
  let high = objects.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (objects[middle].base <= address) low = middle;
    else high = middle - 1;
  }
  return low;
}
