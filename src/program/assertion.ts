/** Sets of states and of transitions, in the form in which engines hand over their proofs. */

import type { Constraint } from "../lp/constraint.js";
import type { Linear, Variable } from "../lp/linear.js";
import type { Rational } from "../lp/rational.js";

/** Where a thread is: at one location, at one of several, or anywhere (undefined). */
export type Whereabouts = number | readonly number[] | undefined;

/** A conjunction. */
export interface Cube {
  /** One entry a thread. */
  readonly locations: readonly Whereabouts[];
  /** One entry for each of the enclosing set's `variables`: its value, if that is fixed. */
  readonly values: readonly (Rational | undefined)[];
  readonly constraints: readonly Constraint[];
}

/** A disjunction of cubes. */
export interface StateSet {
  readonly variables: readonly Variable[];
  readonly cubes: readonly Cube[];
}

/**
 * Steps of one thread as another thread sees them. Whatever the observer's states mention keeps its
 * value unless `changes` lists it.
 */
export interface EnvironmentTransition {
  readonly thread: number;
  readonly from: Whereabouts;
  readonly to: Whereabouts;
  /** The counter of the place that the step starts from, if the proof counts threads there. */
  readonly counter: Variable | undefined;
  readonly changes: readonly Change[];
  /** Over variables and the primed copies of those that change. */
  readonly constraints: readonly Constraint[];
}

export interface Change {
  readonly variable: Variable;
  /** The new value in terms of the old values. Without it, only the constraints limit it. */
  readonly value: Linear | undefined;
}

export function includes(outer: Whereabouts, inner: Whereabouts): boolean {
  if (outer === undefined || outer === inner) return true;
  if (inner === undefined) return false;
  if (typeof inner !== "number") return inner.every((location) => includes(outer, location));
  return typeof outer !== "number" && outer.includes(inner);
}

export function overlaps(first: Whereabouts, second: Whereabouts): boolean {
  if (first === undefined) return true;
  if (typeof first === "number") return includes(second, first);
  return first.some((location) => includes(second, location));
}

/** The copy of a variable that holds its value after a step. Counters count as variables. */
export function primed(variable: Variable, variableCount: number): Variable {
  return variable + variableCount;
}

/**
 * Ghost variables that count threads. `at[thread][location]` is the counter that a thread adds one
 * to while it is there. Counters are numbered on from the program's variables; location 0 has none.
 */
export interface Counters {
  readonly count: number;
  readonly at: readonly (readonly (Variable | undefined)[])[];
}

export type Invariant =
  /** R_i and E_i of the rule ReachEnv. Each cube of R_i fixes the location of thread i. */
  | {
      readonly kind: "rely-guarantee";
      readonly counters: Counters;
      readonly states: readonly StateSet[];
      readonly environments: readonly (readonly EnvironmentTransition[])[];
    }
  /** One set for all threads (POPL, Theorem 2). Each cube fixes the location of every thread. */
  | { readonly kind: "global"; readonly states: StateSet };
