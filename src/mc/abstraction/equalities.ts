/**
 * Karr's analysis: the affine equalities that hold at each location of a thread that runs alone and
 * ignores its guards. Other threads may break them, so they are candidates for predicates only.
 *
 * Each instruction keeps a basis of the vectors that reach it, which can grow only a few times.
 */

import type { Budget } from "../../lp/budget.js";
import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program } from "../../program/program.js";
import { extend, valueAt, vanishingOn } from "./affine.js";

/** Equalities among `variables`; at a location, only among those that `isLive` there. */
export function affineEqualities(
  program: Program,
  thread: number,
  variables: readonly Variable[],
  isLive: (location: number, variable: Variable) => boolean,
  budget: Budget,
): Constraint[][] {
  const { locations } = program.threads[thread];
  const tracked = new Set(variables);
  const initial = variables.map((each) => [each, program.variables[each].initial] as const);
  const spans = new Map<Instruction, Linear[]>();
  const pending: [Instruction, Linear][] = [[locations[0].step, Linear.of(initial, Rational.ONE)]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    budget.check();
    const [at, vector] = next;
    const span = spans.get(at) ?? [];
    spans.set(at, span);
    if (!extend(span, vector)) continue;
    if (at.kind === "move") pending.push([locations[at.location].step, vector]);
    else if ("yes" in at) pending.push([at.yes, vector], [at.no, vector]);
    else if ("next" in at) {
      for (const image of images(at, vector, tracked)) pending.push([at.next, image]);
    }
  }
  return locations.map(({ step }, location) => {
    const live = variables.filter((variable) => isLive(location, variable));
    const span = spans.get(step);
    return span ? vanishingOn(span, live).map((term) => equal(term)) : [];
  });
}

function images(action: Instruction, vector: Linear, tracked: ReadonlySet<Variable>): Linear[] {
  if (!("target" in action) || !tracked.has(action.target)) return [vector];
  const axis = Linear.variable(action.target);
  if (action.kind !== "assign" || !action.value.variables.every((each) => tracked.has(each))) {
    return [vector, axis];
  }
  const change = valueAt(action.value, vector).subtract(vector.coefficient(action.target));
  return [vector.add(axis, change)];
}
