/** What the generator is given, and what it keeps while it translates one function. */

import type { Operand, Register, Scalar } from "../../ir/module.js";
import type { InputError } from "../../lp/input-error.js";
import type { FunctionSymbol, Label, ObjectSymbol, Place } from "../type/tree.js";
import type { FunctionType } from "../type/types.js";
import type { Code } from "./code.js";
import type { Destination, Lifetimes } from "./lifetimes.js";

/** What the linker knows about the names of one translation unit. */
export interface Linkage {
  readonly pointer: Scalar;
  readonly unbounded: boolean;
  readonly library: boolean;
  /** The built-ins that abort where they would otherwise fail an assertion. */
  readonly aborting: ReadonlySet<string>;
  /** Null for a weak reference to nothing. */
  address(symbol: ObjectSymbol | FunctionSymbol): Operand;
  literal(string: Extract<Place, { kind: "string" }>): Operand;
  libraryFunction(name: string): Operand;
  /** The body that a call reaches. The generator itself translates a `built-in`. */
  callee(symbol: FunctionSymbol): { type: FunctionType; library: boolean } | "built-in" | undefined;
  /** What is wrong with, or assumed of, a static object or one that its initialiser leads to. */
  caveats(symbol: ObjectSymbol): readonly (InputError | string)[];
}

/** A pointer plus a number of bytes that a load or a store can add by itself. */
export interface Address {
  readonly base: Operand;
  readonly offset: number;
}

/** Where a variable is kept. */
export type Home =
  | { readonly kind: "register"; readonly register: Register; used: boolean }
  | { readonly kind: "memory"; readonly base: Operand };

export interface Generation {
  readonly linkage: Linkage;
  readonly code: Code;
  readonly lifetimes: Lifetimes;
  readonly homes: Map<ObjectSymbol, Home>;
  readonly labels: Map<Label, Destination>;
  /** The outermost objects of `main` outlast its return, since other threads may still run. */
  readonly isMain: boolean;
  /** The whole function is an atomic section. */
  readonly isAtomic: boolean;
  /** Where a structure or union is returned. */
  readonly result: Address | undefined;
  breaks?: Destination;
  continues?: Destination;
}
