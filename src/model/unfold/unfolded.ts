/**
 * A program with one graph for each thread and no calls left. A site is one instruction of the
 * module, in one call and one unrolled round. Only jumps have no site.
 */

import type { Instruction, Module, Routine, Scalar, Shape, Source } from "../../ir/module.js";
import type { Rational } from "../../lp/rational.js";
import type { Target } from "../domain/values.js";

export interface Unfolded {
  readonly module: Module;
  /** `main` comes first, and a thread comes after the one that creates it. */
  readonly threads: readonly UnfoldedThread[];
  readonly objects: readonly MemoryObject[];
  /** Of all threads and calls together. */
  readonly registers: readonly UnfoldedRegister[];
}

export interface UnfoldedRegister {
  readonly type: Scalar;
  /** Of a variable of the user's. */
  readonly name: string | undefined;
  readonly isParameter: boolean;
}

export interface UnfoldedThread {
  /** The function that the user started it in. */
  readonly name: string;
  readonly source: Source;
  /** Stands for any number of copies. */
  readonly replicated: boolean;
  /** That function, and the registers in which it and its argument arrive. `main` has none. */
  readonly start?: { readonly routine: Target; readonly parameters: readonly number[] };
  /** It starts at the first. Every edge leads to a later site, or to the head of a loop around it. */
  readonly sites: readonly Site[];
}

/** A function is an object without bytes. */
export interface MemoryObject {
  readonly name: string;
  /** Of a function or a global, in the module. */
  readonly symbol?: string;
  readonly storage: "static" | "constant" | "function" | "thread" | "stack" | "heap";
  readonly shape: Shape | undefined;
  readonly library: boolean;
  readonly address: Rational;
  /** No other object has an address this near above it. */
  readonly extent: number;
  /** Unless it is made by `allocate`. */
  readonly size: number | undefined;
  readonly contents: Contents;
  readonly initial: readonly {
    readonly offset: number;
    readonly size: number;
    readonly value: Constant;
  }[];
  /** The one that makes it, unless it is static. */
  readonly thread: number | undefined;
  /**
   * How many objects it is: one; one after another, on the stack; or any number at once. Every
   * copy of a replicated thread has a stack and thread-locals of its own besides.
   */
  readonly lives: "once" | "again" | "many";
}

export type Contents =
  | { readonly kind: "zero" | "any" | "text" }
  | { readonly kind: "arguments"; readonly count: number; readonly texts: number };

export interface Constant {
  readonly value: Rational;
  readonly target: Target;
}

/** A register, or a constant. */
export type Term = number | Constant;

/** Control is known not to go this way, or it must be proved not to. */
export const UNBUILT = -1;

export type Operation =
  | Instruction
  /**
   * The start of a loop, whose last site is `last`. It is no instruction of the module. A thread
   * that goes round a loop that `canSpin`, and changes nothing, is stuck.
   */
  | { readonly kind: "head"; last: number; readonly canSpin: boolean }
  /** The unfolding goes no further. If `bounded` is set, it does with a larger bound. */
  | { readonly kind: "limit"; readonly reason: string; readonly bounded: boolean };

export interface Site {
  /** Its registers and operands are the routine's. `target` and `operands` below replace them. */
  readonly operation: Operation;
  /** Of a `return`, it is the target of the call. A `call` has none. */
  readonly target: number | undefined;
  /** In the order in which the instruction's type lists them. An `order` comes last. */
  readonly operands: readonly Term[];
  /** Inside the library, it is the user's statement that made the call. */
  readonly source: Source;
  readonly library: boolean;
  /** How many atomic sections are open before it. */
  readonly atomic: number;
  /** Yes and no after a branch, and one for each callee after a call. */
  readonly next: number[];
  readonly callees?: readonly Callee[];
  /** The objects that an `allocate` can make, or the threads that a `spawn` can. */
  readonly pool?: Pool;
  /** The objects on the stack that a `return` ends. */
  readonly ends?: readonly number[];
}

export interface Callee {
  readonly routine: Target;
  readonly body: Routine;
  readonly parameters: readonly number[];
}

export interface Pool {
  /** What the site makes the first time, the second time, …: a thread for each function it can start. */
  readonly turns: readonly (readonly number[])[];
  /** Otherwise there is one turn, which serves every time. */
  readonly isCounted: boolean;
}

/** The most threads in one model. */
export const MOST_THREADS = 255;
