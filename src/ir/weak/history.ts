/** What RC11 has to remember of a run: the writes that can still be read, and who knows of what. */

import type { OrderedAccess, WeakState } from "../memory-model.js";
import type { Source } from "../module.js";
import { narrow, type Type, type Value } from "../value.js";
import { BLIND, type Change, changed, type Marks, mapped, NO_ENTRIES, type View } from "./views.js";

export interface Write {
  /** It is also that of its near group, and the next bit is that of its far group. The first has 0. */
  mark: Marks;
  /** Undefined for the last write, which memory holds, and for bytes that were never written. */
  value: Value | undefined;
  /** It is the write of an update that read the write before it, so nothing can come between. */
  isUpdate: boolean;
  /** What a read acquires from it. */
  released: View;
  /** The ancestors that a write just after it would have, and those that it owes to fences. */
  nextWrite: Marks;
  nextWriteByFences: Marks;
  /** The ancestors that a fence gets from a read of it. */
  reading: Marks;
  /** Only a trace depends on it. */
  origin: OrderedAccess | undefined;
}

export function firstWrite(): Write {
  return {
    mark: 0n,
    value: undefined,
    isUpdate: false,
    released: BLIND,
    nextWrite: 0n,
    nextWriteByFences: 0n,
    reading: 0n,
    origin: undefined,
  };
}

export interface Location {
  readonly address: number;
  readonly type: Type;
  /** In modification order. */
  writes: Write[];
}

/** An access that a later one may race with. */
export interface Access {
  readonly mark: Marks;
  readonly thread: number;
  readonly start: number;
  readonly end: number;
  readonly writes: boolean;
  readonly isAtomic: boolean;
  /** Only a trace depends on it. */
  readonly source: Source;
}

/** The read of an update. Its order is known only once a compare-and-swap has failed or not. */
export interface OpenRead {
  readonly address: number;
  /** How many writes come after the one that it reads. */
  readonly age: number;
  readonly order: number;
  readonly source: Source;
}

/** A thread, as the memory model sees it. */
export interface Viewer {
  current: View;
  /** What an acquire fence would add, and what the last release fence has released. */
  acquirable: View;
  fenced: View;
  /** By address: what its last release there has released. Its later writes there do so too. */
  heads: ReadonlyMap<number, View>;
  /** The address of its last event, and the ancestors that an access there gets from other places. */
  place: number;
  arrival: Marks;
  /** The ancestors of its own sequentially consistent accesses. */
  own: Marks;
  /** In an atomic section: the read that is open, and the gates that its end releases. */
  open: OpenRead | undefined;
  leaving: readonly number[];
  /** The thread that it is about to join, `ENDED` if it takes no further step, or else `FREE`. */
  awaits: number;
}

export const FREE = -1;
export const ENDED = -2;

export function viewerWith(current: View, awaits = FREE): Viewer {
  return {
    current,
    acquirable: BLIND,
    fenced: BLIND,
    heads: NO_ENTRIES,
    place: 0,
    arrival: 0n,
    own: 0n,
    open: undefined,
    leaving: [],
    awaits,
  };
}

export class History implements WeakState {
  /** In order of address. */
  locations: Location[] = [];
  accesses: Access[] = [];
  /** By thread. One that has not been started is missing. */
  viewers: (Viewer | undefined)[] = [viewerWith(BLIND)];
  /** By address: what the last operation on a lock, or on the like, has released. */
  gates: ReadonlyMap<number, View> = NO_ENTRIES;
  /** The lowest mark that is not in use. */
  unused: Marks = 1n;

  copy(): History {
    const copy = new History();
    copy.locations = this.locations.map(({ address, type, writes }) => {
      return { address, type, writes: writes.map((write) => ({ ...write })) };
    });
    copy.accesses = this.accesses.slice();
    copy.viewers = this.viewers.map((viewer) => viewer && { ...viewer });
    copy.gates = this.gates;
    copy.unused = this.unused;
    return copy;
  }

  newMark(bits: bigint): Marks {
    const mark = this.unused;
    this.unused <<= bits;
    return mark;
  }

  /** Changes every set of marks. */
  change(change: Change): void {
    const view = (old: View): View => changed(old, change);
    for (const { writes } of this.locations) {
      for (const write of writes) {
        write.released = view(write.released);
        write.nextWrite = change.ancestors(write.nextWrite);
        write.nextWriteByFences = change.ancestors(write.nextWriteByFences);
        write.reading = change.ancestors(write.reading);
      }
    }
    for (const viewer of this.viewers) {
      if (!viewer) continue;
      viewer.current = view(viewer.current);
      viewer.acquirable = view(viewer.acquirable);
      viewer.fenced = view(viewer.fenced);
      viewer.heads = mapped(viewer.heads, view, BLIND);
      viewer.arrival = change.ancestors(viewer.arrival);
      viewer.own = change.ancestors(viewer.own);
    }
    this.gates = mapped(this.gates, view, BLIND);
  }

  items(): Value[] {
    const items: Value[] = [this.locations.length, this.accesses.length, this.viewers.length];
    const marks = (set: Marks): number => items.push(set ? narrow(set) : 0);
    const view = (it: View): void => {
      items.push(it === BLIND ? -1 : it.located.size);
      if (it === BLIND) return;
      marks(it.known);
      marks(it.fences);
      marks(it.nextFence);
      marks(it.elsewhere);
      for (const [address, set] of it.located) items.push(address, narrow(set));
    };
    const views = (map: ReadonlyMap<number, View>): void => {
      items.push(map.size);
      for (const [address, each] of map) {
        items.push(address);
        view(each);
      }
    };
    for (const { address, type, writes } of this.locations) {
      items.push(address, 2 * type.bits + Number(type.signed), writes.length);
      for (const write of writes) {
        items.push(
          2 * Number(write.isUpdate) + Number(write.value === undefined),
          write.value ?? 0,
        );
        view(write.released);
        marks(write.nextWrite);
        marks(write.nextWriteByFences);
        marks(write.reading);
      }
    }
    for (const { thread, start, end, writes, isAtomic } of this.accesses)
      items.push(start, end, 4 * thread + 2 * Number(writes) + Number(isAtomic));
    for (const viewer of this.viewers) {
      items.push(viewer ? viewer.leaving.length : -1);
      if (!viewer) continue;
      const { open } = viewer;
      items.push(...viewer.leaving, viewer.awaits, viewer.place, open?.address ?? 0);
      if (open) items.push(open.age, open.order);
      view(viewer.current);
      view(viewer.acquirable);
      view(viewer.fenced);
      views(viewer.heads);
      marks(viewer.arrival);
      marks(viewer.own);
    }
    views(this.gates);
    return items;
  }

  withValues(change: (value: Value) => Value): History {
    const copy = this.copy();
    for (const write of copy.locations.flatMap(({ writes }) => writes))
      if (write.value !== undefined) write.value = change(write.value);
    return copy;
  }
}

/** The index of the first write that a thread can still read, if it knows these marks. */
export function floorOf({ writes }: Location, known: Marks): number {
  let index = writes.length - 1;
  while (index > 0 && !(writes[index].mark & known)) index--;
  return index;
}

/**
 * An update that wrote back the value that it read, and has been updated in turn. To read the write
 * before it gives the same value and forbids no more, so a spin on an exchange needs no new states.
 */
export function isEcho(writes: readonly Write[], index: number): boolean {
  const { isUpdate, value } = writes[index];
  return (
    index > 0 &&
    isUpdate &&
    value !== undefined &&
    value === writes[index - 1].value &&
    writes[index + 1].isUpdate
  );
}
