/** Linear systems that are feasible or infeasible by construction. */

import fc from "fast-check";
import { isContradiction, satisfies } from "../lp/constraint.js";
import { type Numeric, rational } from "../lp/numeric.js";
import {
  agrees,
  checkTestOptions,
  demand,
  demandLength,
  type PropertyOptions,
  propertyOf,
  shownAsText,
  sizeOption,
} from "./answers.js";
import {
  type ConstraintOptions,
  completing,
  constraintOf,
  contradiction,
  type LinearConstraint,
  type Row,
  rows,
  textOf,
  through,
  vectors,
} from "./constraints.js";
import { denominators, type Fraction, fraction } from "./numbers.js";

/** Over the rational variables `x0`, `x1`, …, which may be negative. */
export interface LinearSystem {
  readonly variables: number;
  readonly constraints: readonly LinearConstraint[];
  /** As `heddle solve` reads it. */
  readonly text: string;
}

export interface SystemCase extends LinearSystem {
  readonly expected:
    | { readonly status: "sat"; readonly model: readonly Fraction[] }
    /** With these weights the constraints add up to a contradiction. */
    | { readonly status: "unsat"; readonly weights: readonly bigint[] };
}

export interface ShapeOptions extends ConstraintOptions {
  /** By default 4. */
  readonly maxVariables?: number;
  /** By default 8. */
  readonly maxConstraints?: number;
}

export interface SystemOptions extends ShapeOptions {
  /** Only feasible systems, or only infeasible ones. */
  readonly feasible?: boolean;
  /** A feasible system has a solution in integers, so integer solvers can be tested too. */
  readonly integers?: boolean;
}

/** `model` has a value for each variable, and `weights` one for each constraint. Both are checked. */
export interface FeasibilityAnswer {
  readonly status: "sat" | "unsat" | "unknown";
  readonly model?: readonly Numeric[];
  readonly weights?: readonly Numeric[];
}

/** Rows, and a point `numerators / denominator` for them to pass through. */
export interface Plan {
  readonly rows: readonly Row[];
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
  /** Where a constraint is added that contradicts the others. */
  readonly place: number;
}

export function plans(options: SystemOptions): fc.Arbitrary<Plan> {
  const width = sizeOption("maxVariables", options.maxVariables, 4, 1);
  const most = sizeOption("maxConstraints", options.maxConstraints, 8);
  return fc
    .record({
      rows: rows(width, most - 1, options),
      variables: fc.integer({ min: 1, max: width }),
      point: vectors(width, options),
      denominator: options.integers ? fc.constant(1n) : denominators(options),
      place: fc.nat(most),
    })
    .map(({ variables, point, ...rest }) => ({ ...rest, numerators: point.slice(0, variables) }));
}

export function feasibleConstraints({ rows, numerators, denominator }: Plan): LinearConstraint[] {
  return rows.map((row) => through(row, numerators, denominator));
}

export function infeasibleConstraints(
  plan: Plan,
  strict: boolean,
): { constraints: LinearConstraint[]; weights: bigint[] } {
  const premises = feasibleConstraints(plan);
  const weights = plan.rows.map(({ weight }) => weight);
  const last = completing(contradiction(plan.numerators.length, strict), premises, weights);
  return {
    constraints: premises.toSpliced(plan.place, 0, last),
    weights: weights.toSpliced(plan.place, 0, 1n),
  };
}

export function systemOf(plan: Plan, constraints: readonly LinearConstraint[]): LinearSystem {
  const text = constraints.map((constraint) => `${textOf(constraint)}\n`).join("");
  return { variables: plan.numerators.length, constraints, text };
}

export function linearSystems(options: SystemOptions = {}): fc.Arbitrary<SystemCase> {
  checkTestOptions(options);
  const feasible = options.feasible === undefined ? fc.boolean() : fc.constant(options.feasible);
  const narrow = options.strict ? fc.boolean() : fc.constant(false);
  return fc
    .tuple(plans(options), feasible, narrow)
    .map(([plan, isFeasible, isNarrow]): SystemCase => {
      if (isFeasible) {
        const model = plan.numerators.map((numerator) => fraction(numerator, plan.denominator));
        return { ...systemOf(plan, feasibleConstraints(plan)), expected: { status: "sat", model } };
      }
      const { constraints, weights } = infeasibleConstraints(plan, isNarrow);
      return { ...systemOf(plan, constraints), expected: { status: "unsat", weights } };
    })
    .filter(({ constraints }) => constraints.length > 0)
    .map(shownAsText);
}

/** The solver tells feasible from infeasible, and any model or weights that it gives are right. */
export function decidesFeasibility(
  solver: (system: LinearSystem) => FeasibilityAnswer | Promise<FeasibilityAnswer>,
  options: SystemOptions & PropertyOptions = {},
): fc.IAsyncProperty<[SystemCase]> {
  return propertyOf(linearSystems(options), solver, ({ status, model, weights }, system) => {
    agrees(status, system.expected.status, options);
    if (status === "sat" && model) checkModel(system, model, options);
    if (status === "unsat" && weights) checkWeights(system, weights);
  });
}

function checkModel(
  { variables, constraints }: LinearSystem,
  model: readonly Numeric[],
  { integers }: SystemOptions,
): void {
  demandLength(model, variables, "the model");
  const values = model.map(rational);
  demand(
    !integers || values.every((value) => value.isInteger()),
    `the model ${values} has a fraction`,
  );
  for (const constraint of constraints) {
    const holds = satisfies(new Map(values.entries()), constraintOf(constraint));
    demand(holds, `the model ${values.join(", ")} violates ${textOf(constraint)}`);
  }
}

function checkWeights({ constraints }: LinearSystem, weights: readonly Numeric[]): void {
  demandLength(weights, constraints.length, "the weights");
  const sum = constraints.map((each, index) => ({
    constraint: constraintOf(each),
    weight: rational(weights[index]),
  }));
  demand(isContradiction(sum), `the weights ${weights.join(", ")} give no contradiction`);
}
