/** Sets of states and of transitions, in the form in which engines hand over their proofs. */

import type { Constraint } from "../lp/constraint.js";
import type { Variable } from "../lp/linear.js";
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
  readonly changes: readonly Variable[];
  /** Over variables and their primed copies. */
  readonly constraints: readonly Constraint[];
}

/** The copy of a variable that holds its value after a step. */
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
