/**
 * The state of a running program. States share their unchanged parts. A part may be changed in
 * place only while its `epoch` is the machine's, and is otherwise copied first.
 */

import type { Code, Op } from "./code.js";
import type { WeakState } from "./memory-model.js";
import type { Source } from "./module.js";
import type { Facts } from "./path.js";
import type { Type, Value } from "./value.js";

export interface State {
  readonly threads: readonly Thread[];
  /** One that has never been used may be missing. */
  readonly arenas: readonly (Arena | undefined)[];
  /** The address that each thread is parked on. Null, and so the end of the list, is left out. */
  readonly parked: readonly Value[];
  readonly facts: Facts;
  /** Of the last symbol that was made. */
  readonly serial: number;
  readonly weak: WeakState | undefined;
}

export interface Shared {
  readonly epoch: number;
  /** A search's number for the part, once it can no longer change. Until then it is -1. */
  key: number;
}

export interface Thread extends Shared {
  /** `stopped` is for good: it has halted, blocked, or failed in a way that is assumed away. */
  status: "spawned" | "running" | "finished" | "joined" | "stopped";
  /** The innermost call. */
  frame: Frame | undefined;
  /** How many atomic sections are open. */
  atomic: number;
  result: Value;
  /** The addresses of its thread-locals, and then of the other objects that end with it. */
  objects: readonly number[];
  /** Its plain accesses since it last synchronised. See `races.ts`. */
  footprint: readonly Touch[];
  /** How many instructions it has run. */
  steps: number;
  /** It is in the middle of work that no other thread can notice. */
  eager: boolean;
}

export interface Frame extends Shared {
  readonly code: Code;
  /** Of the next instruction. */
  position: number;
  readonly registers: Value[];
  /** The addresses of its objects on the stack. */
  objects: readonly number[];
  readonly caller: Frame | undefined;
  readonly depth: number;
  /** The bytes that a `copy` or `fill` has done, and those that a `copy` has read and not written. */
  progress: number;
  held: readonly Byte[] | undefined;
  /** For a pure call on numbers: a key for it, and the thread's `steps` when it began. */
  memo: { readonly key: string; readonly steps: number } | undefined;
}

/** One instruction has touched the bytes from `start` up to `end`. */
export interface Touch {
  readonly start: number;
  readonly end: number;
  readonly use: Use;
  readonly op: Op<never>;
  readonly source: Source;
}

/** To `end` an object on the stack conflicts like a write, but is no part of a data race. */
export type Use = "read" | "write" | "end";

/** A stretch of addresses, which are handed out in ascending order. */
export interface Arena extends Shared {
  /** Those that are alive, in order of address. */
  readonly objects: MemoryObject[];
  /** The first address that is free. */
  top: number;
}

export interface MemoryObject extends Shared {
  readonly base: number;
  readonly size: number;
  readonly storage: "constant" | "outside" | "static" | "stack" | "thread" | "heap";
  /** What a page that is missing holds. */
  readonly blank: Byte;
  /** A page has two to this many bytes, and a large object about as many pages. */
  readonly pageBits: number;
  /** Only `Memory` reads them, since a search keeps them elsewhere. */
  readonly pages: (Page | undefined)[];
  /** Only its thread's registers and younger private objects hold its address. */
  private: boolean;
  /** It may hold the address of a private object. */
  holdsPrivate: boolean;
}

export interface Page extends Shared {
  readonly bytes: Byte[];
}

/** From 0 to 255, one of the two marks below, or a byte of a value that is not a plain number. */
export type Byte = number | Piece;

/** It becomes an input when it is read. */
export const UNWRITTEN = -1;
/** A copy of an unwritten byte, whose value is then not known. */
export const UNKNOWN = -2;

export interface Piece {
  readonly value: Value;
  readonly type: Type;
  /** From 0 for the lowest byte. */
  readonly index: number;
}
