/** `Solve`, with the model and the result fields of javascript-lp-solver. */
import { timeLimit, UNLIMITED } from "../budget.js";
import { formatDecimal } from "../decimal.js";
import { valuesOf } from "../evidence.js";
import { readModel } from "../json-model.js";
import type { Numeric } from "../numeric.js";
import type { Rational } from "../rational.js";
import { solveProblem } from "../solve.js";
import type { Values } from "./result.js";

type Flags = Readonly<Record<string, boolean | number>>;

export interface Model {
  readonly name?: string;
  readonly optimize?: string | Readonly<Record<string, string>>;
  /** `"min"`, which is the default, or `"max"`. */
  readonly opType?: string;
  readonly constraints: Readonly<Record<string, { min?: Numeric; max?: Numeric; equal?: Numeric }>>;
  readonly variables: Readonly<Record<string, Readonly<Record<string, Numeric>>>>;
  readonly ints?: Flags;
  readonly binaries?: Flags;
  readonly unrestricted?: Flags;
  /** Has no effect: the optimum is exact. */
  readonly tolerance?: number;
  /** In milliseconds. */
  readonly timeout?: number;
  readonly options?: { readonly timeout?: number; readonly [tuning: string]: unknown };
}

export interface Solution {
  readonly feasible: boolean;
  readonly result: number;
  readonly bounded: boolean;
  readonly isIntegral?: true;
  /** The optimum without rounding, with every variable. Absent if there is no optimum. */
  readonly exact?: ExactSolution;
  /** The value of each variable that is not zero. */
  readonly [variable: string]: number | boolean | ExactSolution | undefined;
}

export interface ExactSolution {
  readonly result: Rational;
  readonly values: Values;
}

const FIXED_FIELDS = ["feasible", "result", "bounded", "isIntegral", "exact"];

/**
 * Numbers in the result are rounded to `precision`. Throws a `TypeError` that names a field which
 * is wrong or not supported, and an `Error` if the model's timeout passes.
 */
export function Solve(model: Model, precision = 1e-8, full = false): Solution {
  if (full) throw new TypeError("the argument `full` is not supported");
  if (!(precision > 0)) throw new TypeError("the precision must be a positive number");
  const { problem } = readModel(model, (reason) => {
    throw new TypeError(reason);
  });
  const timeout = model.options?.timeout || model.timeout;
  const answer = solveProblem(problem, timeout ? timeLimit(timeout / 1000) : UNLIMITED);
  if (answer.status === "unknown") throw new Error(answer.reason);
  if (answer.status === "unbounded") {
    const sign = problem.objective?.sense === "minimize" ? -1 : 1;
    return { feasible: true, result: sign * Number.POSITIVE_INFINITY, bounded: false };
  }
  if (answer.status !== "optimal") return { feasible: false, result: 0, bounded: true };
  const places = Math.max(0, Math.round(-Math.log10(precision)));
  const rounded = (value: Rational): number => Number(formatDecimal(value, places));
  const exact = valuesOf(answer.point, UNLIMITED).map(
    (value, at) => [problem.names[at], value] as const,
  );
  const shown = exact
    .map(([name, value]) => [name, rounded(value)] as const)
    .filter(([name, value]) => value !== 0 && !FIXED_FIELDS.includes(name));
  return {
    feasible: true,
    result: rounded(answer.value),
    bounded: true,
    ...(problem.integers.size > 0 && { isIntegral: true }),
    ...Object.fromEntries(shown),
    exact: { result: answer.value, values: Object.fromEntries(exact) },
  };
}
