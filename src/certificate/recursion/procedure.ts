/**
 * A module as procedures over integers, each a finite list of paths. A function is a procedure, and
 * so is the rest of a function from the head of a loop: a loop is a recursion. Every run of the
 * module follows these paths, but not every path need belong to a run.
 */

import type { Cause } from "../../ir/ending.js";
import type { FailureKind, Register, Routine, Source } from "../../ir/module.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import type { Cell } from "./cells.js";

/** Its inputs are `registers` and then `cells`. Its outputs are the result and then `changes`. */
export interface Procedure {
  /** The function's name in the module, with `@` and the position if that is not 0. */
  readonly name: string;
  readonly routine: Routine;
  /** Of its first instruction in the function. */
  readonly position: number;
  readonly source: Source;
  readonly registers: readonly Register[];
  readonly cells: readonly Cell[];
  readonly changes: readonly Cell[];
  readonly paths: Path[];
}

/** Its symbols are integers, numbered from 0. The first are the procedure's inputs. */
export interface Path {
  readonly symbols: number;
  readonly facts: readonly Constraint[];
  readonly steps: readonly Step[];
  readonly caveats: readonly Caveat[];
  readonly end: End;
  readonly source: Source;
}

export type Step =
  /** A call that has returned. The terms are its inputs and then its outputs. */
  | { readonly kind: "call"; readonly callee: Procedure; readonly terms: readonly Linear[] }
  /** The one term is what the `input` instruction with this number gave. */
  | { readonly kind: "input"; readonly id: number; readonly terms: readonly Linear[] }
  /** Two positive factors and their product, of which the facts know only a lower bound. */
  | { readonly kind: "product"; readonly terms: readonly Linear[] }
  | { readonly kind: "spawn"; readonly terms: readonly [] };

export type End =
  /** The terms are the outputs. */
  | { readonly kind: "return"; readonly terms: readonly Linear[] }
  /** The callee starts on these inputs: in this thread, or in a new one. */
  | {
      readonly kind: "call" | "spawn";
      readonly callee: Procedure;
      readonly terms: readonly Linear[];
    }
  /** The cause `block` stands for every end of a thread that is no fault. */
  | { readonly kind: "stop"; readonly cause: Cause; readonly terms: readonly [] };

/** Taken for granted on a path. With a `failure`, the path may fail in that way at some point. */
export interface Caveat {
  readonly assumption: string;
  readonly failure?: FailureKind;
}

/** A procedure with numbers for its inputs. */
export interface Start {
  readonly procedure: Procedure;
  readonly values: readonly Linear[];
}

/** Numbers up to this size can be taken one by one. It covers the exponents of a machine word. */
export const SMALL = 64;

export function inputCount({ registers, cells }: Procedure): number {
  return registers.length + cells.length;
}

export function outputCount({ changes }: Procedure): number {
  return 1 + changes.length;
}

/** The roots and all that they can call or spawn, in a fixed order. */
export function reachableFrom(roots: readonly Procedure[]): Procedure[] {
  const reached = new Set(roots);
  for (const { paths } of reached) {
    for (const { end } of paths) if ("callee" in end) reached.add(end.callee);
  }
  return [...reached];
}

/** The same steps or end, with other terms. */
export function mapTerms<Part extends Step | End>(part: Part, map: (term: Linear) => Linear): Part {
  return { ...part, terms: part.terms.map(map) };
}
