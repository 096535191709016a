/**
 * Affine spaces, as Karr's analysis needs them. A vector is written as a term: its coefficients are
 * the values of the variables, and its constant is 1 for a point and 0 for a direction.
 */

import { Linear, type Variable } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";

/** The term's value at a point, or its change along a direction. The two can swap places. */
export function valueAt(term: Linear, vector: Linear): Rational {
  let sum = term.constant.multiply(vector.constant);
  for (const [index, variable] of term.variables.entries()) {
    sum = sum.add(term.coefficients[index].multiply(vector.coefficient(variable)));
  }
  return sum;
}

/** Adds a vector to a basis in echelon form, unless it depends on it. The constant leads. */
export function extend(basis: Linear[], vector: Linear): boolean {
  let rest = vector;
  for (const member of basis) {
    const lead = (each: Linear): Rational =>
      member.constant.isZero() ? each.coefficient(member.variables[0]) : each.constant;
    rest = rest.add(member, lead(rest).divide(lead(member)).negate());
  }
  if (rest.equals(Linear.ZERO)) return false;
  basis.push(rest);
  return true;
}

/**
 * A basis of the terms over `variables` that vanish on all the vectors. By symmetry, it also turns
 * the terms of equations into vectors that span their solutions.
 */
export function vanishingOn(vectors: readonly Linear[], variables: Iterable<Variable>): Linear[] {
  let terms = [Linear.constant(1), ...Array.from(variables, (each) => Linear.variable(each))];
  for (const vector of vectors) {
    const values = terms.map((term) => valueAt(term, vector));
    const pivot = values.findIndex((value) => !value.isZero());
    if (pivot < 0) continue;
    terms = terms
      .map((term, index) => term.add(terms[pivot], values[index].divide(values[pivot]).negate()))
      .toSpliced(pivot, 1);
  }
  return terms;
}
