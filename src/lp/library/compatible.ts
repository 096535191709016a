/** `Solve`, with the model and the result fields of javascript-lp-solver. */
import { type Budget, timeLimit, UNLIMITED } from "../budget.js";
import { atMost } from "../constraint.js";
import { formatDecimal } from "../decimal.js";
import { valuesOf } from "../evidence.js";
import { readModel } from "../json-model.js";
import { Linear } from "../linear.js";
import type { Numeric } from "../numeric.js";
import { costOf, type Objective, type Point, type Problem, valueAt } from "../problem.js";
import type { Rational } from "../rational.js";
import { solveProblem } from "../solve.js";
import type { Values } from "./result.js";

type Flags = Readonly<Record<string, boolean | number>>;

interface Limits {
  readonly min?: Numeric;
  readonly max?: Numeric;
  readonly equal?: Numeric;
  /** Either of these makes the constraint soft: it may be missed, at this price for each unit. */
  readonly weight?: Numeric;
  /** Misses of a lower priority number are made small first. */
  readonly priority?: number | string;
}

export interface Model {
  readonly name?: string;
  readonly optimize?: string | Readonly<Record<string, string>>;
  /** `"min"`, which is the default, or `"max"`. */
  readonly opType?: string;
  readonly constraints: Readonly<Record<string, Limits>>;
  readonly variables: Readonly<Record<string, Readonly<Record<string, Numeric>>>>;
  readonly ints?: Flags | null;
  readonly binaries?: Flags | null;
  readonly unrestricted?: Flags | null;
  /** A search over integers may stop within this share of the optimum. */
  readonly tolerance?: number;
  /** In milliseconds. */
  readonly timeout?: number;
  readonly options?: {
    readonly tolerance?: number;
    readonly timeout?: number;
    readonly [tuning: string]: unknown;
  };
}

export interface Solution {
  readonly feasible: boolean;
  readonly result: number;
  readonly bounded: boolean;
  readonly isIntegral?: true;
  /** The solution without rounding, with every variable. Absent if infeasible or unbounded. */
  readonly exact?: ExactSolution;
  /** The value of each variable that is not zero. */
  readonly [variable: string]: number | boolean | ExactSolution | undefined;
}

export interface ExactSolution {
  readonly result: Rational;
  readonly values: Values;
  /** False if the tolerance or the timeout ended the search. */
  readonly optimal: boolean;
}

const FIXED_FIELDS = ["feasible", "result", "bounded", "isIntegral", "exact"];

/**
 * Numbers in the result are rounded to `precision`. Throws a `TypeError` that names a field which
 * is wrong or not supported, and an `Error` if the model's timeout passes before any solution is found.
 */
export function Solve(model: Model, precision = 1e-8, full = false): Solution {
  if (full) throw new TypeError("the argument `full` is not supported");
  if (!(precision > 0)) throw new TypeError("the precision must be a positive number");
  const { problem, penalties } = readModel(model, (reason) => {
    throw new TypeError(reason);
  });
  const timeout = model.options?.timeout || model.timeout;
  const budget = timeout ? timeLimit(timeout / 1000) : UNLIMITED;
  const answer = solveProblem(problem, budget, model.tolerance || model.options?.tolerance);
  if (answer.status === "unknown" && !answer.best) throw new Error(answer.reason);
  if (answer.status === "unbounded") {
    const sign = problem.objective?.sense === "minimize" ? -1 : 1;
    return { feasible: true, result: sign * Number.POSITIVE_INFINITY, bounded: false };
  }
  const found = answer.status === "unknown" ? answer.best : answer;
  if (!found || !("value" in found)) return { feasible: false, result: 0, bounded: true };
  const { point, optimal } = lessen(penalties, problem, found.point, budget);
  const result = valueAt((problem.objective as Objective).term, point);
  const places = Math.max(0, Math.round(-Math.log10(precision)));
  const rounded = (value: Rational): number => Number(formatDecimal(value, places));
  const exact = valuesOf(point, UNLIMITED).map((value, at) => [problem.names[at], value] as const);
  const shown = exact
    .map(([name, value]) => [name, rounded(value)] as const)
    .filter(([name, value]) => value !== 0 && !FIXED_FIELDS.includes(name));
  return {
    feasible: true,
    result: rounded(result),
    bounded: true,
    ...(problem.integers.size > 0 && { isIntegral: true }),
    ...Object.fromEntries(shown),
    exact: {
      result,
      values: Object.fromEntries(exact),
      optimal: optimal && answer.status === "optimal",
    },
  };
}

/** Makes each penalty in turn as small as it can be without harm to the objectives before it. */
function lessen(
  penalties: readonly Linear[],
  problem: Problem,
  start: Point,
  budget: Budget,
): { point: Point; optimal: boolean } {
  const constraints = [...problem.constraints];
  let [point, settled] = [start, costOf(problem.objective as Objective)];
  for (const term of penalties) {
    constraints.push(atMost(settled, Linear.constant(valueAt(settled, point))));
    const objective = { sense: "minimize", term } as const;
    const answer = solveProblem({ ...problem, constraints, objective }, budget);
    if (answer.status !== "optimal") {
      return { point: ("best" in answer && answer.best?.point) || point, optimal: false };
    }
    [point, settled] = [answer.point, term];
  }
  return { point, optimal: true };
}
