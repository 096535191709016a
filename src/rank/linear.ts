/**
 * The complete method of Podelski and Rybalchenko (VMCAI 2004). For a loop A·x + A′·x′ ≤ b with a
 * solution, a linear ranking function exists over the rationals exactly if there are λ₁, λ₂ ≥ 0 with
 *
 *     λ₁A′ = 0,   (λ₁ − λ₂)A = 0,   λ₂(A + A′) = 0,   λ₂b < 0.
 *
 * The function is λ₂A′·x. The sum with weights λ₁ bounds it, and the sum with λ₂ makes it fall.
 */

import { type Budget, UNLIMITED } from "../lp/budget.js";
import {
  atLeast,
  type Constraint,
  equal,
  type FarkasCertificate,
  valueIn,
  weightedSum,
} from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { feasibility } from "../lp/simplex.js";
import { integerScale, ONE } from "./farkas.js";
import { holdsAt, symbols } from "./transition.js";

export interface LinearRanking {
  readonly status: "ranked";
  /** Over the variables' old values, with no constant. */
  readonly function: Linear;
  /** The function is at least this before each step. */
  readonly bound: Rational;
  /** Each step lowers it by at least this much, which is positive. */
  readonly decrease: Rational;
  /** λ₁ and λ₂. Only an equation may have a negative weight. */
  readonly boundMultipliers: FarkasCertificate;
  readonly decreaseMultipliers: FarkasCertificate;
}

/**
 * A step, and a direction in which the steps go on without end. The direction moves the old values
 * by as much as the step does, so a function that the step lowers has no lower bound.
 */
export interface NoLinearRanking {
  readonly status: "none";
  /** Each has the old values, then the new ones. */
  readonly step: readonly Rational[];
  readonly direction: readonly Rational[];
}

/** The paper's conditions. Unknown `i` is λ₁ of constraint i, and `constraints.length + i` is λ₂. */
export function rankingSystem(constraints: readonly Constraint[], count: number): Constraint[] {
  const second = constraints.length;
  const column = (first: number, pick: (term: Linear) => Rational): Linear =>
    Linear.of(constraints.map(({ term }, row) => [first + row, pick(term)]));
  const of = (first: number, variable: Variable): Linear =>
    column(first, (term) => term.coefficient(variable));
  const signs = constraints.flatMap(({ relation }, row) =>
    relation === "=" ? [] : [row, second + row].map((weight) => atLeast(Linear.variable(weight))),
  );
  const balances = Array.from({ length: count }, (_, variable) => [
    equal(of(0, count + variable)),
    equal(of(0, variable), of(second, variable)),
    equal(of(second, variable).add(of(second, count + variable))),
  ]);
  const falls = atLeast(
    column(second, (term) => term.constant),
    ONE,
  );
  return [...signs, ...balances.flat(), falls];
}

/**
 * In `constraints`, `v` is a variable's old value and `count + v` its new one. A strict constraint
 * is read as if it were not, so round the constraints of an integer loop first.
 */
export function linearRanking(
  constraints: readonly Constraint[],
  count: number,
  budget: Budget = UNLIMITED,
): LinearRanking | NoLinearRanking {
  const result = feasibility(rankingSystem(constraints, count), budget);
  if (result.status === "unsat") return obstacle(constraints, count, budget);
  const weights = (first: number, scale: Rational): FarkasCertificate =>
    constraints.map((constraint, row) => ({
      constraint,
      weight: valueIn(result.model, Linear.variable(first + row)).multiply(scale),
    }));
  const unscaled = weightedSum(weights(0, Rational.ONE)).term;
  const scale = integerScale([unscaled.shift(unscaled.constant.negate())]);
  const boundMultipliers = weights(0, scale);
  const decreaseMultipliers = weights(constraints.length, scale);
  // The first sum is bound − function ≤ 0, and the second is function′ − function + decrease ≤ 0.
  const { term } = weightedSum(boundMultipliers);
  return {
    status: "ranked",
    function: Linear.constant(term.constant).subtract(term),
    bound: term.constant,
    decrease: weightedSum(decreaseMultipliers).term.constant,
    boundMultipliers,
    decreaseMultipliers,
  };
}

/** Solves the dual of the paper's system, which has a solution whenever that has none. */
function obstacle(
  constraints: readonly Constraint[],
  count: number,
  budget: Budget,
): NoLinearRanking {
  const step = symbols(2 * count);
  const moves = symbols(count).map((old, variable) => step[count + variable].subtract(old));
  const direction = [...moves, ...symbols(count, 2 * count)];
  const dual = constraints.flatMap(({ term, relation: given }): Constraint[] => {
    const relation = given === "=" ? "=" : "<=";
    const slope = term.shift(term.constant.negate());
    return [{ term, relation }, holdsAt({ term: slope, relation }, direction)];
  });
  const result = feasibility(dual, budget);
  if (result.status === "unsat") throw new Error("a system and its dual both have no solution");
  const values = (terms: readonly Linear[]): Rational[] =>
    terms.map((term) => valueIn(result.model, term));
  return { status: "none", step: values(step), direction: values(direction) };
}
