/** A constraint on its way from the worker to the page. Cloning would strip `Rational` of its methods. */

import type { Constraint, Relation } from "../../src/lp/constraint.js";
import { Linear } from "../../src/lp/linear.js";
import { Rational } from "../../src/lp/rational.js";

type Fraction = readonly [numerator: bigint, denominator: bigint];

export interface PackedConstraint {
  readonly variables: readonly number[];
  readonly coefficients: readonly Fraction[];
  readonly constant: Fraction;
  readonly relation: Relation;
}

export function pack({ term, relation }: Constraint): PackedConstraint {
  const fraction = (value: Rational): Fraction => [value.numerator, value.denominator];
  const { variables, coefficients, constant } = term;
  return {
    variables,
    coefficients: coefficients.map(fraction),
    constant: fraction(constant),
    relation,
  };
}

export function unpack({
  variables,
  coefficients,
  constant,
  relation,
}: PackedConstraint): Constraint {
  const rational = (fraction: Fraction): Rational => Rational.of(...fraction);
  return { term: new Linear(variables, coefficients.map(rational), rational(constant)), relation };
}
