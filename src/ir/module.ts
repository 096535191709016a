/**
 * The intermediate form of a linked program: functions of basic blocks over typed registers, and
 * memory that is bytes. It is plain data. `machine.ts` defines what each instruction does.
 */

import type { Position } from "../lp/input-error.js";
import type { MemoryModel } from "./memory-model.js";

export interface Module {
  readonly pointerSize: 4 | 8;
  /** No integer wraps or overflows (`--integers math`), and a store keeps the whole number. */
  readonly unbounded: boolean;
  /** Functions and globals share one space of names. A second `static n` is `n#2`. */
  readonly functions: ReadonlyMap<string, Routine>;
  readonly globals: ReadonlyMap<string, Global>;
  /** The first thread runs this function, which has no parameters and never returns. */
  readonly entry: string;
  /** Every other thread runs this one, on the operands of its `spawn`. It never returns. */
  readonly threadEntry: string | undefined;
  /** The functions that are referred to and have no body, each with its first use. */
  readonly missing: readonly { readonly name: string; readonly source: Source }[];
  /** Its runs are those of RC11, so no argument from sequential consistency applies to it. */
  readonly isWeak?: boolean;
  /** What runs such a module. It is loaded and added only then, and is all that is not plain data. */
  readonly weak?: MemoryModel;
}

export interface Source extends Position {
  /** The statement or condition on one line, as the user wrote it. */
  readonly text: string;
}

/** The statements of one macro call have one place. */
export function isSamePlace(one: Source, other: Source | undefined): boolean {
  return (
    one === other ||
    (one.line === other?.line && one.column === other.column && one.file === other.file)
  );
}

/** A function. It starts in its block 0, and each block ends with its only `Terminator`. */
export interface Routine {
  /** As the source has it, which need not be unique. */
  readonly name: string;
  /** Its heading. */
  readonly source: Source;
  /** It is part of Heddle's C library, so that its work is shown as its caller's statement. */
  readonly library: boolean;
  /** The arguments arrive in this many of the first registers. */
  readonly parameters: number;
  /** A register is assigned any number of times, and always before it is read. */
  readonly registers: readonly RegisterInfo[];
  readonly blocks: readonly (readonly Instruction[])[];
}

export interface RegisterInfo {
  readonly type: Scalar;
  /** Of the variable that it holds. A temporary has none. */
  readonly name?: string;
}

/**
 * Every value is an integer in the range of its type. A pointer is its address, in the range of the
 * signed integer of its size. A floating-point value is its bits, as an unsigned integer.
 */
export interface Scalar {
  readonly kind: "signed" | "unsigned" | "pointer" | "float";
  /** Bytes in memory: 1, 2, 4, 8 or 16, and 10 for a `long double`. */
  readonly size: number;
  /** Eight a byte, but 1 for `_Bool`. The `type` of a `convert` can have any number. */
  readonly bits: number;
}

export interface Global {
  /** As the source has it. A string literal is named by its text, with the quotes. */
  readonly name: string;
  readonly size: number;
  readonly align: number;
  readonly shape: Shape;
  /** Writing to a constant is undefined. Each thread has its own copy of a thread-local. */
  readonly storage: "static" | "constant" | "thread-local";
  readonly library: boolean;
  /** What the bytes hold where `initial` says nothing. An `extern` without a definition is `any`. */
  readonly contents: "zero" | "any" | Outside;
  /** Scalars that do not overlap. No value is a register or the address of a thread-local. */
  readonly initial: readonly {
    readonly offset: number;
    readonly type: Scalar;
    readonly value: Operand;
  }[];
}

/**
 * Memory from outside the program. Its size is only room for addresses, and it is taken to be read
 * within its true bounds. To write to it is unsupported.
 */
export type Outside =
  /** Each load gives an approximate value. */
  | { readonly kind: "text" }
  /**
   * `argv`, where the global `count` is an `int` that holds `argc`. Element `argc` is null. An
   * earlier element k points into the global `texts`: exactly k·`ARGUMENT_SPAN` bytes if k is below
   * `DISTINCT_ARGUMENTS`, and otherwise approximately, somewhere in the span after those.
   */
  | { readonly kind: "arguments"; readonly count: string; readonly texts: string };

export const ARGUMENT_SPAN = 4096;
export const DISTINCT_ARGUMENTS = 16;

/** How the source sees an object. It gives names to bytes, and no meaning depends on it. */
export type Shape =
  | { readonly kind: "scalar"; readonly type: Scalar }
  /** A length of 0 is open-ended. */
  | { readonly kind: "array"; readonly element: Shape; readonly length: number }
  | {
      readonly kind: "record";
      readonly size: number;
      /** An anonymous member has the name "". A run of bit-fields is named by its first. */
      readonly fields: readonly {
        readonly name: string;
        readonly offset: number;
        readonly shape: Shape;
      }[];
    }
  /** A type of the thread library. The first `int` of a mutex is 0, or the handle of its holder. */
  | { readonly kind: "opaque"; readonly size: number; readonly name: string };

export type Register = number;

export type Operand =
  | { readonly kind: "register"; readonly register: Register }
  | { readonly kind: "constant"; readonly value: bigint }
  /** The address of a function, of a global, or of the running thread's copy of a thread-local. */
  | { readonly kind: "symbol"; readonly name: string; readonly offset: number };

export type Instruction = (Computation | Access | Threading | Terminator) & {
  readonly source: Source;
};

/** Division truncates, a right shift rounds down, and a left shift wraps. */
export type Operator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** Rounded to nearest, ties to even. A comparison gives 0 or 1. */
export type FloatOperator = "+" | "-" | "*" | "/" | "==" | "<" | "<=" | "sqrt" | "convert";

/** Unless it says otherwise, an instruction computes in the type of its `target`. */
export type Computation =
  /** The value is in the range of the target already. */
  | { readonly kind: "move"; readonly target: Register; readonly value: Operand }
  /** Between integers and pointers: the value of `type` that is congruent to this one. */
  | {
      readonly kind: "convert";
      readonly target: Register;
      readonly value: Operand;
      readonly from: Scalar;
      readonly type: Scalar;
    }
  /**
   * On integers. Division by zero and a shift out of range fail as `undefined`. A signed result
   * that does not fit fails as `overflow`, unless it `wraps`.
   */
  | {
      readonly kind: "arithmetic";
      readonly target: Register;
      readonly operator: Operator;
      readonly left: Operand;
      readonly right: Operand;
      readonly wraps: boolean;
    }
  /**
   * The operands have the type `from`. In a `convert`, either side can be an integer, and a value
   * that the target cannot hold fails as `undefined`.
   */
  | {
      readonly kind: "float";
      readonly target: Register;
      readonly operator: FloatOperator;
      readonly from: Scalar;
      readonly operands: readonly Operand[];
    }
  /** `base + index·scale`, wrapped. It is a pointer into the same object as `base`, if into any. */
  | {
      readonly kind: "offset";
      readonly target: Register;
      readonly base: Operand;
      readonly index: Operand;
      readonly scale: number;
    }
  /**
   * Any value from `min` to `max`, where an end that is left out is the type's own. An `approximate`
   * one is some such value, but it is not known which: no run that depends on it counts.
   */
  | {
      readonly kind: "input";
      readonly target: Register;
      readonly min?: bigint;
      readonly max?: bigint;
      /** The reason, such as "the result of printf is not modelled". */
      readonly approximate?: string;
    }
  /**
   * Arguments and result are converted as by `convert` where the two sides differ, and one that is
   * missing is an input. `shape` is what the caller takes the result to point to.
   */
  | {
      readonly kind: "call";
      readonly target: Register | undefined;
      readonly callee: Operand;
      readonly arguments: readonly Operand[];
      readonly shape?: Shape;
    }
  /**
   * A verdict on a program that can get here lists this sentence among its assumptions. With a
   * `failure` it is undefined behaviour after which a real machine goes on, and reads "no run …".
   * It then fails instead, under a property that forbids that kind.
   */
  | { readonly kind: "note"; readonly assumption: string; readonly failure?: FailureKind };

/** `order` is one of GCC's `__ATOMIC_*` numbers, and is left out of a plain access. */
export type Access =
  /** Bytes that were never written become inputs. A `_Bool` above 1 fails as `undefined`. */
  | {
      readonly kind: "load";
      readonly target: Register;
      readonly address: Operand;
      readonly offset: number;
      readonly order?: Operand;
    }
  | {
      readonly kind: "store";
      readonly address: Operand;
      readonly offset: number;
      readonly type: Scalar;
      readonly value: Operand;
      readonly order?: Operand;
    }
  /** As `memmove`, by plain reads and writes of a few bytes each. */
  | { readonly kind: "copy"; readonly to: Operand; readonly from: Operand; readonly size: Operand }
  /** As `memset`, by plain writes. `byte` is from 0 to 255. */
  | { readonly kind: "fill"; readonly to: Operand; readonly byte: Operand; readonly size: Operand }
  /**
   * A new object, which never fails. One on the `stack` lasts until its `release` or until the call
   * returns, one of the `thread` until the thread finishes, and one on the `heap` until its `free`.
   * A heap object is named after the library call that made it, as `malloc@12`.
   */
  | {
      readonly kind: "allocate";
      readonly target: Register;
      readonly storage: "stack" | "thread" | "heap";
      readonly size: Operand;
      readonly align: number;
      readonly contents: "zero" | "any";
      /** Of a variable. An object that the source does not name has neither. */
      readonly name?: string;
      readonly shape?: Shape;
    }
  /** Ends this call's newest object on the stack, which is at this address. */
  | { readonly kind: "release"; readonly address: Operand }
  /** Ends the heap object that starts at this address. For races it writes the whole object. */
  | { readonly kind: "free"; readonly address: Operand }
  /** The size of the heap object that starts at this address. */
  | { readonly kind: "size"; readonly target: Register; readonly address: Operand };

/** A handle is a positive `int` that names a thread. */
export type Threading =
  /** Makes a thread that will run `routine` on `argument`, and gives its handle. */
  | {
      readonly kind: "spawn";
      readonly target: Register;
      readonly routine: Operand;
      readonly argument: Operand;
    }
  /** Lets a thread run that this one has just spawned. */
  | { readonly kind: "start"; readonly handle: Operand }
  /** Waits for a thread to finish, and gives its result. Joining oneself or no thread is undefined. */
  | { readonly kind: "join"; readonly target: Register; readonly handle: Operand }
  /** 1 if the thread has finished, and otherwise 0. */
  | { readonly kind: "finished"; readonly target: Register; readonly handle: Operand }
  | { readonly kind: "self"; readonly target: Register }
  /** The ends of an atomic section. Sections nest, and every access inside one counts as atomic. */
  | { readonly kind: "begin" | "end" }
  | { readonly kind: "fence"; readonly order: Operand }
  /** Each thread is parked on one address, at first null. This sets it, and `parked` reads it. */
  | { readonly kind: "park"; readonly address: Operand }
  | { readonly kind: "parked"; readonly target: Register }
  /** Sets it to null for all threads that are parked here, or for any one. Gives their number. */
  | {
      readonly kind: "wake";
      readonly target: Register;
      readonly address: Operand;
      readonly all: boolean;
    };

/** A property says which kinds are violations. The other kinds end the run, and are assumed away. */
export type FailureKind = "assertion" | "memory" | "overflow" | "undefined";

export type Terminator =
  | { readonly kind: "jump"; readonly block: number }
  /** Both operands have this integer or pointer type. Pointers are ordered as if unsigned. */
  | {
      readonly kind: "branch";
      readonly comparison: Comparison;
      readonly type: Scalar;
      readonly left: Operand;
      readonly right: Operand;
      readonly yes: number;
      readonly no: number;
    }
  | { readonly kind: "return"; readonly value: Operand | undefined }
  /**
   * The thread cannot go on yet: the outermost atomic section around this is undone, to be tried
   * again. It waits for the `what` ("mutex") at `address`, and can be part of a deadlock.
   * `holder` is the handle of a thread that has to let go of it first, if it is a lock.
   */
  | {
      readonly kind: "wait";
      readonly what: string;
      readonly address: Operand;
      readonly holder?: Operand;
    }
  /** A false assumption. Like `wait`, but it is never part of a deadlock and needs no section. */
  | { readonly kind: "block" }
  /** The thread ends, with any section that it has open. */
  | { readonly kind: "finish"; readonly result: Operand }
  /** The whole run ends. */
  | { readonly kind: "halt"; readonly status: Operand }
  /**
   * For an assertion, `message` is a sentence such as "assertion x > 0 failed". For the other kinds
   * it completes "no run …", as "unlocks a read-write lock that is not locked".
   */
  | { readonly kind: "fail"; readonly failure: FailureKind; readonly message: string }
  /** What happens next is not known. An `error` is text that is not valid or supported C. */
  | { readonly kind: "unsupported"; readonly reason: string; readonly error: boolean };
