/** Linear constraints as plain data, and the two ways to plant an answer in them. */

import fc from "fast-check";
import type { Constraint } from "../lp/constraint.js";
import { formatLinear, type Naming } from "../lp/format.js";
import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { integers, type NumberOptions } from "./numbers.js";

/** `coefficients[0]·x0 + coefficients[1]·x1 + … relation bound`. */
export interface LinearConstraint {
  readonly coefficients: readonly bigint[];
  readonly relation: "<=" | "<" | "=";
  readonly bound: bigint;
}

export interface ConstraintOptions extends NumberOptions {
  /** Also `<`. */
  readonly strict?: boolean;
  /** Every constraint is as tight as can be at one point. */
  readonly degenerate?: boolean;
}

/** A constraint that has no bound yet. Its parts shrink on their own, and any of them will do. */
export interface Row {
  readonly coefficients: readonly bigint[];
  readonly relation: LinearConstraint["relation"];
  readonly slack: bigint;
  /** Its weight in a sum that is planted. */
  readonly weight: bigint;
}

export function vectors(length: number, options: NumberOptions): fc.Arbitrary<bigint[]> {
  const entry = fc.oneof({ withCrossShrink: true }, fc.constant(0n), {
    arbitrary: integers(options),
    weight: 3,
  });
  return fc.array(entry, { minLength: length, maxLength: length });
}

export function rows(width: number, most: number, options: ConstraintOptions): fc.Arbitrary<Row[]> {
  const row = fc.record({
    coefficients: vectors(width, options),
    relation: fc.constantFrom<Row["relation"]>("<=", "<=", "=", options.strict ? "<" : "<="),
    slack: options.degenerate ? fc.constant(0n) : fc.bigInt(-4n, 9n).map((n) => (n < 0n ? 0n : n)),
    weight: fc.bigInt(0n, 3n),
  });
  return fc.array(row, { maxLength: most, size: "max" });
}

export function dot(left: readonly bigint[], right: readonly bigint[]): bigint {
  return right.reduce((sum, value, index) => sum + value * left[index], 0n);
}

/** The row, cut to the length of `point`, with a bound that `point / denominator` satisfies. */
export function through(row: Row, point: readonly bigint[], denominator = 1n): LinearConstraint {
  const { relation } = row;
  const slack = { "<=": row.slack, "<": row.slack + 1n, "=": 0n }[relation];
  const bound = dot(row.coefficients, point) + slack;
  const common = denominator / Rational.of(bound, denominator).denominator;
  const coefficients = point.map((_, index) => (row.coefficients[index] * denominator) / common);
  return { coefficients, relation, bound: bound / common };
}

/** The row, turned if need be so that a solution stays one when it moves along `direction`. */
export function openTowards(row: Row, direction: readonly bigint[]): Row {
  const slope = dot(row.coefficients, direction);
  if (slope === 0n) return row;
  const coefficients = row.coefficients.map((value) => (slope > 0n ? -value : value));
  return { ...row, coefficients, relation: row.relation === "=" ? "<=" : row.relation };
}

/** The constraint whose sum with the weighted premises is `goal`, which therefore follows. */
export function completing(
  goal: LinearConstraint,
  premises: readonly LinearConstraint[],
  weights: readonly bigint[],
): LinearConstraint {
  const rest = (of: (constraint: LinearConstraint) => bigint): bigint =>
    of(goal) - dot(weights, premises.map(of));
  return {
    coefficients: goal.coefficients.map((_, index) =>
      rest(({ coefficients }) => coefficients[index]),
    ),
    relation: goal.relation,
    bound: rest(({ bound }) => bound),
  };
}

/** `0 ≤ -1`, or the narrowest contradiction of all, `0 < 0`. */
export function contradiction(width: number, strict = false): LinearConstraint {
  const coefficients = new Array<bigint>(width).fill(0n);
  return strict
    ? { coefficients, relation: "<", bound: 0n }
    : { coefficients, relation: "<=", bound: -1n };
}

export function termOf(coefficients: readonly bigint[], constant = 0n): Linear {
  const products = coefficients.map((value, variable) => [variable, Rational.of(value)] as const);
  return Linear.of(products, Rational.of(constant));
}

export function constraintOf({ coefficients, relation, bound }: LinearConstraint): Constraint {
  return { term: termOf(coefficients, -bound), relation };
}

export const numbered: Naming = (variable) => `x${variable}`;

export function textOf(constraint: LinearConstraint, nameOf: Naming = numbered): string {
  const { coefficients, relation, bound } = constraint;
  return `${formatLinear(termOf(coefficients), nameOf)} ${relation} ${bound}`;
}
