/** Linear programs whose optimum is known, because the dual solution is drawn first. */

import fc from "fast-check";
import { formatLinear } from "../lp/format.js";
import { type Numeric, rational } from "../lp/numeric.js";
import { Rational } from "../lp/rational.js";
import {
  agrees,
  checkTestOptions,
  demand,
  type PropertyOptions,
  propertyOf,
  shownAsText,
} from "./answers.js";
import { dot, type LinearConstraint, numbered, openTowards, termOf } from "./constraints.js";
import { type Fraction, fraction } from "./numbers.js";
import {
  feasibleConstraints,
  infeasibleConstraints,
  type LinearSystem,
  type Plan,
  plans,
  type ShapeOptions,
  systemOf,
} from "./systems.js";

export interface LinearProgram extends LinearSystem {
  /** The coefficients of the sum that is to be as large as possible. */
  readonly maximize: readonly bigint[];
}

export interface LinearProgramCase extends LinearProgram {
  readonly expected:
    | { readonly status: "optimal"; readonly objective: Fraction }
    | { readonly status: "infeasible" | "unbounded" };
}

export type LinearProgramOptions = Omit<ShapeOptions, "strict">;

export interface OptimumAnswer {
  readonly status: "optimal" | "infeasible" | "unbounded" | "unknown";
  readonly objective?: Numeric;
}

export function linearPrograms(
  options: LinearProgramOptions = {},
): fc.Arbitrary<LinearProgramCase> {
  checkTestOptions(options);
  return fc
    .tuple(
      plans({ ...options, strict: false }),
      fc.constantFrom(optimal, optimal, infeasible, unbounded),
    )
    .map(([plan, construct]) => construct(plan));
}

/** The objective is a sum of constraints that are tight at the point, so no point does better. */
function optimal(plan: Plan): LinearProgramCase {
  const { numerators, denominator } = plan;
  const weights = plan.rows.map(({ slack, relation, weight }) =>
    slack === 0n || relation === "=" ? weight : 0n,
  );
  const maximize = numerators.map((_, variable) =>
    dot(
      weights,
      plan.rows.map(({ coefficients }) => coefficients[variable]),
    ),
  );
  const objective = fraction(dot(maximize, numerators), denominator);
  return programOf(plan, feasibleConstraints(plan), maximize, { status: "optimal", objective });
}

function infeasible(plan: Plan): LinearProgramCase {
  const { constraints } = infeasibleConstraints(plan, false);
  return programOf(plan, constraints, plan.numerators, { status: "infeasible" });
}

function unbounded(plan: Plan): LinearProgramCase {
  const ray = plan.numerators.map((value) => value % 5n || 1n).reverse();
  const rows = plan.rows.map((row) => openTowards(row, ray));
  return programOf(plan, feasibleConstraints({ ...plan, rows }), ray, { status: "unbounded" });
}

function programOf(
  plan: Plan,
  constraints: readonly LinearConstraint[],
  maximize: readonly bigint[],
  expected: LinearProgramCase["expected"],
): LinearProgramCase {
  const system = systemOf(plan, constraints);
  const text = `maximize ${formatLinear(termOf(maximize), numbered)}\n${system.text}`;
  return shownAsText({ ...system, maximize, text, expected });
}

/** The solver finds the status and the optimum, to within `tolerance` times the larger of it and 1. */
export function findsOptimum(
  solver: (program: LinearProgram) => OptimumAnswer | Promise<OptimumAnswer>,
  options: LinearProgramOptions & PropertyOptions & { readonly tolerance?: Numeric } = {},
): fc.IAsyncProperty<[LinearProgramCase]> {
  const cases = linearPrograms(options);
  const tolerance = rational(options.tolerance ?? 0);
  if (tolerance.sign < 0) throw new TypeError("tolerance must not be negative");
  return propertyOf(cases, solver, ({ status, objective }, { expected }) => {
    agrees(status, expected.status, options);
    if (status !== "optimal" || expected.status !== "optimal") return;
    demand(objective !== undefined, "the answer is optimal, but has no objective");
    const optimum = Rational.of(expected.objective.numerator, expected.objective.denominator);
    const scale = optimum.abs().compare(Rational.ONE) > 0 ? optimum.abs() : Rational.ONE;
    const error = rational(objective).subtract(optimum).abs();
    demand(
      error.compare(tolerance.multiply(scale)) <= 0,
      `the optimum is ${optimum}, not ${objective}`,
    );
  });
}
