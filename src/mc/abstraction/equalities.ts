/**
 * Karr's analysis: the affine equalities that hold at each location of a thread that runs alone and
 * ignores its guards. Other threads may break them, so they are candidates for predicates only.
 *
 * A state is a vector, written as a term whose coefficients are the values and whose constant is 1.
 * Each instruction keeps a basis of the vectors that reach it, which can grow only a few times.
 */

import type { Budget } from "../../lp/budget.js";
import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program } from "../../program/program.js";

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
    return equalitiesOf(spans.get(step) ?? [], live);
  });
}

function images(action: Instruction, vector: Linear, tracked: ReadonlySet<Variable>): Linear[] {
  if (!("target" in action) || !tracked.has(action.target)) return [vector];
  const axis = Linear.variable(action.target);
  if (action.kind !== "assign" || !action.value.variables.every((each) => tracked.has(each))) {
    return [vector, axis];
  }
  const change = dot(action.value, vector).subtract(vector.coefficient(action.target));
  return [vector.add(axis, change)];
}

function dot(term: Linear, vector: Linear): Rational {
  const products = term.shift(term.constant.negate()).evaluate((each) => vector.coefficient(each));
  return products.add(term.constant.multiply(vector.constant));
}

/** Adds a vector to a basis in echelon form, unless it depends on it. The constant leads. */
function extend(span: Linear[], vector: Linear): boolean {
  let rest = vector;
  for (const member of span) {
    const lead = (each: Linear): Rational =>
      member.constant.isZero() ? each.coefficient(member.variables[0]) : each.constant;
    rest = rest.add(member, lead(rest).divide(lead(member)).negate());
  }
  if (rest.equals(Linear.ZERO)) return false;
  span.push(rest);
  return true;
}

/** Starts from every term and, vector by vector, keeps the combinations that vanish on it. */
function equalitiesOf(span: readonly Linear[], variables: readonly Variable[]): Constraint[] {
  if (span.length === 0) return [];
  let terms = [Linear.constant(1), ...variables.map((variable) => Linear.variable(variable))];
  for (const vector of span) {
    const pivot = terms.find((term) => !dot(term, vector).isZero());
    if (!pivot) continue;
    terms = terms
      .filter((term) => term !== pivot)
      .map((term) => term.add(pivot, dot(term, vector).divide(dot(pivot, vector)).negate()));
  }
  return terms.map((term) => equal(term));
}
