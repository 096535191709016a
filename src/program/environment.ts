/** The meaning of an environment transition, for the checker and the engines alike. */

import { type Constraint, substitute } from "../lp/constraint.js";
import type { Linear, Variable } from "../lp/linear.js";
import type { EnvironmentTransition } from "./assertion.js";
import type { SymbolicState } from "./symbolic.js";

/** Every variable whose old or new value the transition speaks of. */
export function transitionVariables(
  transition: EnvironmentTransition,
  variableCount: number,
): Variable[] {
  return [
    ...transition.changes.flatMap(({ variable, value }) => [variable, ...(value?.variables ?? [])]),
    ...transition.constraints.flatMap(({ term }) => term.variables),
  ].map((variable) => variable % variableCount);
}

/** Applies the transition's data part. Returns false if it is plainly not enabled. */
export function take(
  state: SymbolicState,
  { changes, constraints }: EnvironmentTransition,
): boolean {
  const count = state.ranges.length;
  const isGuard = ({ term }: Constraint): boolean => (term.variables.at(-1) ?? 0) < count;
  if (!state.assumeAll(constraints.filter(isGuard))) return false;
  const after = new Map<Variable, Linear>();
  for (const { variable, value } of changes) {
    after.set(variable, value ? state.evaluate(value) : state.fresh(state.ranges[variable]));
  }
  const either = (variable: Variable): Linear =>
    after.get(variable - count) ?? state.value(variable);
  for (const constraint of constraints) {
    if (!isGuard(constraint) && !state.add(substitute(constraint, either))) return false;
  }
  for (const [variable, value] of after) state.assign(variable, value);
  return true;
}
