/**
 * The syntax tree of a random multi-threaded program. `generate.ts` draws one, `print.ts` writes it
 * as C, and `compile.ts` with `explore.ts` find out what it does without any of Heddle's front end.
 *
 * All programs have the same global variables, and all functions the locals `a`, `b` and `p`. A
 * function is written where it is called or started. So a part can be moved outwards or cut away,
 * and what remains is still a program.
 */

import type { Sort } from "../trees.js";

export interface ProgramTree {
  /** The value that the semaphore starts with. */
  readonly permits: number;
  /** The barrier opens for one thread more than this. */
  readonly companions: number;
  /** The body of `main`. */
  readonly body: Block;
}

/** The shared variables of type `int`. `heap` comes from `malloc`, and `stack` is local to `main`. */
export const INTEGERS = [
  "x",
  "y",
  "z",
  "box.first",
  "box.second",
  "heap->first",
  "heap->second",
  "stack->second",
] as const;

export const ROW_LENGTH = 3;

export type Local = "a" | "b";

/** The unsigned variables, with their widths. The `flags` are neighbouring bit-fields. */
export const NARROW = { byte: 8, "flags.low": 1, "flags.high": 2 };

/** `counter` is an `atomic_int`, and `own` is thread-local. */
export type Name = (typeof INTEGERS)[number] | keyof typeof NARROW | "counter" | "own" | Local;

export type Place =
  | { readonly kind: "variable"; readonly name: Name }
  | { readonly kind: "element"; readonly index: Expression }
  | { readonly kind: "target"; readonly pointer: Pointer };

/** It always points to a live shared `int`. `p` is local and `link` is shared. */
export type Pointer =
  | { readonly kind: "pointer"; readonly name: "p" | "link" }
  | { readonly kind: "address"; readonly name: (typeof INTEGERS)[number] }
  | { readonly kind: "offset"; readonly index: Expression };

export type Operator = "+" | "-" | "*" | "&" | "|" | "^" | "<" | "<=" | "==" | "!=";

export type Expression =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "read"; readonly place: Place }
  | { readonly kind: "not"; readonly operand: Expression }
  | { readonly kind: "divide"; readonly operator: "/ 2" | "% 3"; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: Operator | "&&" | "||";
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: "conditional";
      readonly condition: Expression;
      readonly yes: Expression;
      readonly no: Expression;
    }
  | { readonly kind: "same"; readonly left: Pointer; readonly right: Pointer }
  | { readonly kind: "input"; readonly values: "0 to 1" | "0 to 2" | "any" }
  | Swap
  | Call;

/** An atomic operation. It gives the value that it found. */
export interface Swap {
  readonly kind: "swap";
  /** `replace` stores the operand if it finds 0. */
  readonly operation: "load" | "add" | "sub" | "or" | "xor" | "exchange" | "replace";
  /** Without a pointer it works on `counter`. */
  readonly pointer?: Pointer;
  readonly operand: Expression;
}

/** The function gets `a` and `p` as arguments, and returns its `a`. */
export interface Call {
  readonly kind: "call";
  readonly atomic: boolean;
  /** It goes through a function pointer. */
  readonly indirect: boolean;
  readonly argument: Expression;
  readonly pointer: Pointer;
  readonly body: Block;
}

export type Lock = "mutex" | "other" | "recursive" | "spin" | "read" | "write";

export type Block = readonly Statement[];

export type Statement =
  | {
      readonly kind: "assign";
      readonly place: Place;
      readonly operator: "" | "+" | "-" | "|";
      readonly value: Expression;
      /** `b` gets the value of the assignment. */
      readonly used: boolean;
    }
  /** `b = place++`. */
  | { readonly kind: "increment"; readonly place: Place }
  /** `b = atomic_compare_exchange_strong(&counter, &a, value)`. A weak one can fail for no reason. */
  | { readonly kind: "compare-exchange"; readonly weak: boolean; readonly value: Expression }
  | { readonly kind: "point"; readonly name: "p" | "link"; readonly pointer: Pointer }
  /** `p` gets a new `int` that holds `a`. */
  | { readonly kind: "allocate" }
  | {
      /** They differ only in how they are written. */
      readonly kind: "if" | "switch" | "goto";
      readonly condition: Expression;
      readonly body: Block;
      readonly otherwise: Block;
    }
  | { readonly kind: "repeat"; readonly times: number; readonly body: Block }
  | { readonly kind: "while" | "goto-loop"; readonly condition: Expression; readonly body: Block }
  | { readonly kind: "atomic" | "once"; readonly body: Block }
  /** With `tries`, the body is skipped if the lock is taken. */
  | {
      readonly kind: "locked";
      readonly lock: Lock;
      readonly tries: boolean;
      /** A mutex is tried with a deadline. */
      readonly timed?: boolean;
      readonly body: Block;
    }
  /** Under `mutex`: waits on the condition variable unless the condition holds, then runs the body. */
  | {
      readonly kind: "await";
      readonly condition: Expression;
      readonly rechecks: boolean;
      readonly timed?: boolean;
      readonly body: Block;
    }
  | { readonly kind: "signal" | "broadcast" | "post" | "wait" | "try-wait" | "barrier" }
  | { readonly kind: "assert" | "assume"; readonly condition: Expression }
  | { readonly kind: "abort" | "return" | "exit-thread" }
  | Spawn
  | Check;

/** Starts threads that run `body` with `p` set, runs `meanwhile`, and may join them. */
export interface Spawn {
  readonly kind: "spawn";
  /** All but `one` are started in a loop. Those of `any number` are never joined. */
  readonly copies: "one" | "two" | "up to three" | "any number";
  readonly pointer: Pointer;
  readonly body: Block;
  readonly meanwhile: Block;
  /** A join puts the thread's `a` into the `b` of its creator. */
  readonly joins: boolean;
}

/**
 * An assertion that lists the combinations of values that the places can have here. It is as tight
 * as can be: a verifier that adds a behaviour fails it, and one that loses a behaviour proves it
 * with a combination left out.
 */
export interface Check {
  readonly kind: "check";
  readonly places: readonly Place[];
}

export const SORTS: readonly Sort[] = [
  {
    kinds: "constant read not divide binary conditional same input swap call".split(" "),
    simplest: { kind: "constant", value: 1 } as Expression,
  },
  { kinds: ["element", "target"], simplest: { kind: "variable", name: "x" } as Place },
  { kinds: ["pointer", "address", "offset"], simplest: { kind: "address", name: "x" } as Pointer },
];
