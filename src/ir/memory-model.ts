/** What the interpreter asks of a memory model other than sequential consistency. See `weak/`. */

import type { Machine } from "./machine.js";
import type { Source } from "./module.js";
import type { Place } from "./pointers.js";
import type { Use } from "./state.js";
import type { Type, Value } from "./value.js";

export type MemoryModel = (machine: Machine) => WeakMemory;

/** Memory itself holds the last write to each place. This keeps the rest, for one machine. */
export interface WeakMemory {
  /** Unless it `isExact`, it leaves out what hardly matters, and may allow more runs than there are. */
  save(isExact: boolean): WeakState;
  resume(state: WeakState): void;
  /** No run is lost if the running thread takes its next step before any other thread does. */
  goesFirst(): boolean;
  load(place: Place, type: Type, order: Value): Value;
  store(place: Place, type: Type, value: Value, order: Value): void;
  fence(order: Value): void;
  /** Comes before every access, also to an object that is private. */
  touch(start: number, end: number, use: Use, ordered: boolean): void;
  /** Comes before the outermost atomic section ends. */
  endSection(): void;
  /** The running thread starts or wakes this one. */
  signal(thread: number): void;
  join(thread: number): void;
}

/** It never changes. */
export interface WeakState {
  /** The same for equal states, and only for those. */
  items(): Value[];
  withValues(change: (value: Value) => Value): WeakState;
}

/** One side of a read and the write that it saw, for a trace. */
export interface OrderedAccess {
  readonly thread: number;
  readonly source: Source;
  /** As C names it, such as "relaxed". */
  readonly order: string;
  /** A write releases, or a read acquires. */
  readonly synchronises: boolean;
}

export interface Sight {
  readonly address: number;
  readonly size: number;
  readonly read: OrderedAccess;
  /** Undefined for the value from before the first atomic write. */
  readonly write: OrderedAccess | undefined;
  /** There is a later write already. */
  readonly isStale: boolean;
}
