/** A constraint seen as bounds on a sum of variables. Both simplex methods start from this view. */
import { type Constraint, type FarkasCertificate, relates } from "./constraint.js";
import { Delta } from "./delta.js";
import { Linear } from "./linear.js";
import { Rational } from "./rational.js";

export interface Bound {
  readonly value: Delta;
  readonly constraint: Constraint;
  /** `weight·constraint.term` is `sum − value` if this is an upper bound, else its negation. */
  readonly weight: Rational;
}

export interface BoundedSum {
  /** Has coprime integer coefficients, the first of them positive, and no constant. */
  readonly sum: Linear;
  readonly lower: Bound | undefined;
  readonly upper: Bound | undefined;
}

/** The constraint must have a variable. */
export function boundsOf(constraint: Constraint): BoundedSum {
  const { term, relation } = constraint;
  const { variables, coefficients } = term;
  const { sign } = coefficients[0];
  const size = variables.length === 1 ? coefficients[0].abs() : term.content();
  const factor = (sign < 0 ? size.negate() : size).invert();
  const unscaled = new Linear(variables, coefficients, Rational.ZERO);
  const margin = relation === "<" ? Rational.of(-sign) : Rational.ZERO;
  const value = new Delta(term.constant.multiply(factor).negate(), margin);
  const both = relation === "=";
  return {
    sum: factor === Rational.ONE ? unscaled : unscaled.scale(factor),
    lower: both || sign < 0 ? { value, constraint, weight: factor.negate() } : undefined,
    upper: both || sign > 0 ? { value, constraint, weight: factor } : undefined,
  };
}

/** The bound's part in a Farkas sum that takes it `factor` times. */
export function summand(
  { constraint, weight }: Bound,
  factor: Rational,
): FarkasCertificate[number] {
  return { constraint, weight: weight.multiply(factor) };
}

/** The certificate against a lower bound that lies above an upper one. */
export function crossedBounds(first: Bound, second: Bound): FarkasCertificate {
  return [summand(first, Rational.ONE), summand(second, Rational.ONE)];
}

/** The certificate against a constraint without variables, if it is false. */
export function falsehood(constraint: Constraint): FarkasCertificate | undefined {
  const { constant } = constraint.term;
  if (relates(constant, constraint.relation)) return undefined;
  return [{ constraint, weight: constant.sign < 0 ? Rational.MINUS_ONE : Rational.ONE }];
}
