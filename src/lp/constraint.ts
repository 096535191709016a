import { Linear, type Variable } from "./linear.js";
import { Rational } from "./rational.js";

export type Relation = "<=" | "<" | "=";

/** `term ≤ 0`, `term < 0` or `term = 0`. */
export interface Constraint {
  readonly term: Linear;
  readonly relation: Relation;
}

/** A value for each variable. One that is left out is zero. */
export type Model = ReadonlyMap<Variable, Rational>;

/**
 * Weights under which the constraints add up to a contradiction such as 1 ≤ 0. Only an equation
 * may have a negative weight.
 */
export type FarkasCertificate = readonly { constraint: Constraint; weight: Rational }[];

/**
 * Why constraints have no integer solution. A split has integer coefficients and an integer
 * constant, so `below` (term ≤ 0) and `above` (term ≥ 1) leave no integer point out. Each case may
 * use its own constraint in the sums beneath it. Only `solveProblem` also splits on the sign of any
 * term, into term < 0 and term ≥ 0: that is how it proves a cut.
 */
export type Refutation =
  | { readonly kind: "farkas"; readonly certificate: FarkasCertificate }
  | { readonly kind: "split"; readonly below: RefutedCase; readonly above: RefutedCase };

export interface RefutedCase {
  readonly constraint: Constraint;
  readonly refutation: Refutation;
}

export function atMost(left: Linear, right: Linear = Linear.ZERO): Constraint {
  return { term: left.subtract(right), relation: "<=" };
}

export function atLeast(left: Linear, right: Linear = Linear.ZERO): Constraint {
  return atMost(right, left);
}

export function lessThan(left: Linear, right: Linear = Linear.ZERO): Constraint {
  return { term: left.subtract(right), relation: "<" };
}

export function equal(left: Linear, right: Linear = Linear.ZERO): Constraint {
  return { term: left.subtract(right), relation: "=" };
}

/** Whether a constraint holds when its term has this value. */
export function relates(value: Rational, relation: Relation): boolean {
  if (relation === "=") return value.isZero();
  return relation === "<" ? value.sign < 0 : value.sign <= 0;
}

export function valueIn(model: Model, term: Linear): Rational {
  return term.evaluate((variable) => model.get(variable) ?? Rational.ZERO);
}

export function satisfies(model: Model, { term, relation }: Constraint): boolean {
  return relates(valueIn(model, term), relation);
}

/** The variables that occur in the constraints, in order of appearance. */
export function variablesOf(constraints: readonly Pick<Constraint, "term">[]): Set<Variable> {
  return new Set(constraints.flatMap(({ term }) => term.variables));
}

export function substitute(
  { term, relation }: Constraint,
  replacement: (variable: Variable) => Linear,
): Constraint {
  return { term: term.substitute(replacement), relation };
}

export function constraintKey({ term, relation }: Constraint): string {
  return relation + term.key();
}

/** The weighted sum of constraints. It follows from them if the weights have the right signs. */
export function weightedSum(summands: FarkasCertificate): Constraint {
  let term = Linear.ZERO;
  let relation: Relation = "=";
  for (const { constraint, weight } of summands) {
    if (weight.isZero()) continue;
    term = term.add(constraint.term, weight);
    if (relation !== "<" && constraint.relation !== "=") relation = constraint.relation;
  }
  return { term, relation };
}

/** Whether the weights have the right signs and the sum is a false statement about numbers. */
export function isContradiction(certificate: FarkasCertificate): boolean {
  if (
    certificate.some(({ constraint, weight }) => weight.sign < 0 && constraint.relation !== "=")
  ) {
    return false;
  }
  const { term, relation } = weightedSum(certificate);
  return term.isConstant() && !relates(term.constant, relation);
}

/**
 * Integer rounding: a non-strict constraint with coprime integer coefficients that has the same
 * integer solutions. `2x < 3` becomes `x ≤ 1`, and `2x = 3` becomes `1 ≤ 0`.
 */
export function tighten(constraint: Constraint): Constraint {
  const { term, relation } = constraint;
  if (term.isConstant()) return constraint;
  const content = term.content();
  const scaled = content.equals(Rational.ONE) ? term : term.scale(content.invert());
  if (relation !== "<" && scaled.constant.isInteger()) {
    return scaled === term ? constraint : { term: scaled, relation };
  }
  if (relation === "=") return atMost(Linear.constant(1));
  const constant = scaled.constant.floor().add(Rational.ONE);
  return { term: new Linear(scaled.variables, scaled.coefficients, constant), relation: "<=" };
}

/**
 * The cases in which a constraint is false over the integers: one for an inequality, two for an
 * equation.
 */
export function integerNegation({ term, relation }: Constraint): Constraint[] {
  if (relation === "<") return [tighten(atLeast(term))];
  const above = tighten(lessThan(term.negate()));
  return relation === "=" ? [tighten(lessThan(term)), above] : [above];
}
