/** What a person wants to read off an answer: values in lowest terms, prices and conflicts. */
import type { Budget } from "./budget.js";
import type { Constraint, Refutation } from "./constraint.js";
import { formatLinear, type Naming } from "./format.js";
import { totalWeights } from "./interpolate.js";
import { Linear } from "./linear.js";
import {
  type Answer,
  type NamedConstraint,
  type Point,
  type Problem,
  preorder,
} from "./problem.js";
import { Rational } from "./rational.js";

/** A constraint of a problem, by its place in the list, with a number. */
export type Weights = readonly (readonly [place: number, weight: Rational])[];

export function valuesOf({ numerators, denominator }: Point, budget: Budget): Rational[] {
  return numerators.map((numerator) => {
    budget.check();
    return numerator.divide(denominator);
  });
}

/** The shortest integer vector with this direction. */
export function primitive(vector: readonly Rational[]): Rational[] {
  const content = vector.reduce((divisor, each) => divisor.gcd(each), Rational.ZERO);
  return vector.map((each) => (content.isZero() ? each : each.divide(content)));
}

/** The places of the constraints that a refutation uses. */
export function coreOf({ constraints }: Problem, refutation: Refutation): number[] {
  const used = new Set<Constraint>();
  for (const part of preorder(refutation)) {
    if (part.kind === "farkas") for (const { constraint } of part.certificate) used.add(constraint);
  }
  return [...constraints.keys()].filter((place) => used.has(constraints[place]));
}

/** The weights of a refutation that is a single sum, in the order of the constraints. */
function weightsOf(
  constraints: readonly Constraint[],
  refutation: Refutation,
): Weights | undefined {
  if (refutation.kind !== "farkas") return undefined;
  const totals = totalWeights(refutation.certificate);
  return constraints.flatMap((constraint, place) => {
    const total = totals.get(constraint);
    totals.delete(constraint);
    return total === undefined || total.isZero() ? [] : [[place, total] as const];
  });
}

/**
 * Coprime integer multipliers under which the constraints add up to a contradiction, when each is
 * read with `≤` or `<`, and an equation as `writtenForm` has it. None if the proof splits.
 */
export function farkasOf({ constraints }: Problem, refutation: Refutation): Weights | undefined {
  const weights = weightsOf(constraints, refutation);
  const scaled = primitive(weights?.map(([, weight]) => weight) ?? []);
  return weights?.map(([place], at) => {
    const { relation, reversed } = constraints[place];
    return [place, relation === "=" && reversed ? scaled[at].negate() : scaled[at]];
  });
}

/**
 * The non-zero dual values: how the optimum changes for each unit added to the constant side of a
 * constraint. None if the proof splits.
 */
export function dualsOf(
  { constraints, objective }: Problem,
  { better, refutation }: Extract<Answer, { status: "optimal" }>,
  budget: Budget,
): Weights | undefined {
  const weights = weightsOf([better, ...constraints], refutation);
  if (weights?.[0]?.[0] !== 0) return undefined;
  const [[, scale], ...rest] = weights;
  return rest.map(([number, weight]) => {
    budget.check();
    const rises = (objective?.sense === "minimize") === Boolean(constraints[number - 1].reversed);
    return [number - 1, (rises ? weight : weight.negate()).divide(scale)];
  });
}

const MIRRORED = { "<=": ">=", "<": ">", "=": "=" } as const;

/** `2x + y >= 3`: the variables on the side where they were written, and the constant opposite. */
export function writtenForm({ term, relation, reversed }: NamedConstraint, nameOf: Naming): string {
  const { variables, coefficients, constant } = reversed ? term.negate() : term;
  const sum = formatLinear(new Linear(variables, coefficients, Rational.ZERO), nameOf);
  return `${sum} ${reversed ? MIRRORED[relation] : relation} ${constant.negate()}`;
}
