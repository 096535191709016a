/**
 * Counting the threads at a location. The copies of a replicated thread have no names, so a proof
 * that is not modular cannot say where each one is. It can say how many are somewhere: a lock bit
 * equals the number of threads that hold it, a reference count the number of users.
 *
 * Such equations are guessed here from how each thread, running alone, changes a variable. They
 * become predicates, and the fixpoint keeps those that hold.
 */

import type { Budget } from "../../lp/budget.js";
import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import type { Counters } from "../../program/assertion.js";
import { weightsOf } from "./weights.js";
import type { Program } from "../../program/program.js";
import type { Survey } from "../abstraction/survey.js";

export interface Counting {
  readonly counters: Counters;
  /** `variable = initial value + Σ weight·counter`. */
  readonly equations: readonly Constraint[];
}

/** For each thread and location, how much a thread that is there has added to the variable. */
type Weights = readonly (readonly Rational[])[];

export function guessCounting(program: Program, survey: Survey, budget: Budget): Counting {
  const explained = new Map<Variable, Weights>();
  for (const [variable, { owner, role }] of program.variables.entries()) {
    if (owner !== undefined || role === "status") continue;
    if (!survey.live.some((row) => row.some((live) => live.has(variable)))) continue;
    const weights = program.threads.map((_, i) => weightsOf(program, i, variable, survey, budget));
    const moved = (row: readonly Rational[] | undefined, thread: number): boolean =>
      program.threads[thread].replicated && row?.some((weight) => !weight.isZero()) === true;
    if (weights.every((row) => row !== undefined) && weights.some(moved)) {
      explained.set(variable, weights);
    }
  }
  return countersFor(program, explained);
}

/** Locations of one thread that have the same weight for every variable share a counter. */
function countersFor(program: Program, explained: ReadonlyMap<Variable, Weights>): Counting {
  const classes = new Map<string, { counter: Variable; weights: Rational[] }>();
  const at = program.threads.map(({ locations }, thread) =>
    locations.map((_, location) => {
      const weights = [...explained.values()].map((each) => each[thread][location]);
      // Main is always counted once it has moved, which tells everyone that set-up is over.
      const isMain = thread === 0 && location > 0;
      if (!isMain && weights.every((weight) => weight.isZero())) return undefined;
      const key = `${thread} ${weights}`;
      const counter = classes.get(key)?.counter ?? program.variables.length + classes.size;
      classes.set(key, { counter, weights });
      return counter;
    }),
  );
  const equations = [...explained.keys()].map((variable, index) => {
    const products = [...classes.values()].map(
      (each) => [each.counter, each.weights[index]] as const,
    );
    return equal(
      Linear.variable(variable),
      Linear.of(products, program.variables[variable].initial),
    );
  });
  return { counters: { count: classes.size, at }, equations };
}
