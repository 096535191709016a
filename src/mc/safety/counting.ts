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
import { Rational } from "../../lp/rational.js";
import type { Counters } from "../../program/assertion.js";
import type { Program } from "../../program/program.js";
import type { Survey } from "../abstraction/survey.js";
import { type CreationLoop, creationLoops } from "./creation.js";
import { type Quantity, weightsOf } from "./weights.js";

export interface Counting {
  readonly counters: Counters;
  /** `variable = initial value + Σ weight·counter`. */
  readonly equations: readonly Constraint[];
  /** Sums of counters that are likely to be 0 or 1, depending on a variable. */
  readonly exclusions: readonly Linear[];
  /** The loops that count the copies they start. Every copy of those threads has a counter. */
  readonly loops: readonly CreationLoop[];
}

interface Explanation extends Quantity {
  /** For each thread and location, how much a thread that is there has added to the quantity. */
  readonly weights: readonly (readonly Rational[])[];
}

export function guessCounting(program: Program, survey: Survey, budget: Budget): Counting {
  const explain = (quantity: Quantity): Explanation[] => {
    const weights = program.threads.map((_, i) => weightsOf(program, i, quantity, survey, budget));
    const moves = (row: readonly Rational[] | undefined, thread: number): boolean =>
      program.threads[thread].replicated && row?.some((weight) => !weight.isZero()) === true;
    const isUseful = weights.every((row) => row !== undefined) && weights.some(moves);
    return isUseful ? [{ ...quantity, weights }] : [];
  };
  const explanations = program.variables.flatMap(({ owner, role }, variable) => {
    const matters = survey.live.some((row) => row.some((live) => live.has(variable)));
    if (owner !== undefined || role === "status" || !matters) return [];
    const whole = explain({ variable });
    if (whole.length > 0) return whole;
    const values = survey.finite.get(variable);
    if (!values) return explain({ variable, trusting: true });
    return values.flatMap((indicates) => explain({ variable, indicates }));
  });
  return countersFor(
    program,
    explanations,
    explanations.some(({ variable }) => !survey.finite.has(variable))
      ? creationLoops(program, survey)
      : [],
  );
}

/** Locations of one thread that have the same weights share a counter. */
function countersFor(
  program: Program,
  explanations: readonly Explanation[],
  loops: readonly CreationLoop[],
): Counting {
  const classes = new Map<string, { counter: Variable; weights: Rational[] }>();
  const at = program.threads.map(({ locations }, thread) =>
    locations.map((_, location) => {
      const weights = explanations.map((each) => each.weights[thread][location]);
      // Main is always counted once it has moved, which tells everyone that set-up is over.
      const isAlwaysCounted =
        location > 0 && (thread === 0 || loops.some((loop) => loop.thread === thread));
      if (!isAlwaysCounted && weights.every((weight) => weight.isZero())) return undefined;
      const key = `${thread} ${weights}`;
      const counter = classes.get(key)?.counter ?? program.variables.length + classes.size;
      classes.set(key, { counter, weights });
      return counter;
    }),
  );
  const equations: Constraint[] = [];
  const exclusions: Linear[] = [];
  for (const [index, { variable, indicates, trusting }] of explanations.entries()) {
    const products = [...classes.values()].map(
      (each) => [each.counter, each.weights[index]] as const,
    );
    const sum = Linear.of(products, program.variables[variable].initial);
    if (!indicates) equations.push(equal(Linear.variable(variable), sum));
    if (!indicates && !trusting) continue;
    for (const sign of [1, -1]) {
      const side = products.filter(([, weight]) => weight.sign === sign);
      if (side.length > 0)
        exclusions.push(Linear.of(side.map(([counter]) => [counter, Rational.ONE])));
    }
  }
  return { counters: { count: classes.size, at }, equations, exclusions, loops };
}
