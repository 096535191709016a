/**
 * A solution in short numbers. The coordinates of a vertex get longer with the size of the system,
 * but where the region has room inside, a point there can be rounded without leaving it.
 */
import type { Budget } from "../budget.js";
import { atMost, type Constraint, relates } from "../constraint.js";
import { Linear } from "../linear.js";
import { type Point, scaledValue } from "../problem.js";
import { Rational } from "../rational.js";
import type { Region } from "./branch-and-bound.js";
import { Relaxation } from "./relaxation.js";
import { standardForm } from "./standard-form.js";

/** With fewer constraints a vertex is cheap, and it is the answer that people expect. */
const MANY_CONSTRAINTS = 500;
const STEPS_PER_UNIT = 1000;

/** Floating point proposes the point and exact arithmetic tests it. Finding none proves nothing. */
export function roundedSolution(
  { variableCount, integers, constraints }: Region,
  budget: Budget,
): Point | undefined {
  const flat = ({ term, relation }: Constraint): boolean =>
    relation === "=" && term.variables.length > 1;
  if (constraints.length < MANY_CONSTRAINTS || integers.size > 0 || constraints.some(flat)) {
    return undefined;
  }
  const denominator = Rational.of(STEPS_PER_UNIT);
  const inner = constraints.map((constraint) => withMargin(constraint, denominator.invert()));
  const form = standardForm(inner, variableCount, budget);
  if (form.clash !== undefined) return undefined;
  const relaxation = new Relaxation(form, Linear.ZERO, budget);
  if (relaxation.guess(form.box).kind !== "optimal") return undefined;
  const steps = Array.from({ length: variableCount }, (_, variable) =>
    Math.round(relaxation.estimate(variable) * STEPS_PER_UNIT),
  );
  if (!steps.every(Number.isSafeInteger)) return undefined;
  const point = { numerators: steps.map((each) => Rational.of(each)), denominator };
  const holds = ({ term, relation }: Constraint): boolean =>
    relates(scaledValue(term, point), relation);
  return constraints.every(holds) ? point : undefined;
}

/** Leaves room for each variable to move by a step. A bound that lies on a step needs none. */
function withMargin(constraint: Constraint, step: Rational): Constraint {
  const { term, relation } = constraint;
  const reach = term.coefficients
    .reduce((sum, each) => sum.add(each.abs()), Rational.ZERO)
    .multiply(step);
  const bound = term.variables.length === 1 && relation !== "<";
  return bound && term.constant.divide(reach).isInteger() ? constraint : atMost(term.shift(reach));
}
