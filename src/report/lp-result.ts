/** The answer to a linear problem as plain data: what `--json` prints, and the text is made from. */
import { type Budget, UNLIMITED } from "../lp/budget.js";
import { formatDecimal } from "../lp/decimal.js";
import { coreOf, dualsOf, farkasOf, primitive, valuesOf, writtenForm } from "../lp/evidence.js";
import type { Answer, Problem, Unfinished } from "../lp/problem.js";
import type { Rational } from "../lp/rational.js";

export interface Cited {
  readonly name?: string;
  readonly constraint: string;
}

export interface SolveResult {
  readonly status: Answer["status"];
  /** Always exact, in lowest terms. */
  readonly objective?: string;
  /** The objective rounded, if decimals were asked for. Values and duals are rounded then too. */
  readonly decimal?: string;
  readonly values?: Readonly<Record<string, string>>;
  readonly duals?: readonly (Cited & { readonly value: string })[];
  readonly ray?: Readonly<Record<string, string>>;
  /** Constraints that have no common solution. They have weights if one sum shows it. */
  readonly conflict?: readonly (Cited & { readonly weight?: string })[];
  readonly reason?: string;
  /** With `unknown`: the best solution that was found, and a value that no solution beats. */
  readonly best?: Pick<SolveResult, "objective" | "decimal" | "values">;
  readonly bound?: string;
}

export function describeUnfinished(
  problem: Problem,
  { status, reason, best, bound }: Unfinished,
  decimals: number | undefined,
): SolveResult {
  const described = best && {
    ...describeValue(best.value, decimals),
    values: describeAnswer(problem, { status: "sat", point: best.point }, decimals, UNLIMITED)
      .values,
  };
  return { status, reason, best: described, bound: bound?.toString() };
}

function describeValue(
  value: Rational,
  decimals: number | undefined,
): Pick<SolveResult, "objective" | "decimal"> {
  const decimal = decimals === undefined ? undefined : formatDecimal(value, decimals);
  return { objective: `${value}`, decimal };
}

export function describeAnswer(
  problem: Problem,
  answer: Exclude<Answer, { status: "unknown" }>,
  decimals: number | undefined,
  budget: Budget,
): SolveResult {
  const { names, constraints } = problem;
  const { status } = answer;
  const show = (value: Rational): string =>
    decimals === undefined ? `${value}` : formatDecimal(value, decimals);
  const byName = (texts: readonly string[]): Record<string, string> =>
    Object.fromEntries(names.map((name, variable) => [name, texts[variable]]));
  const cite = (place: number): Cited => ({
    name: constraints[place].name,
    constraint: writtenForm(constraints[place], (variable) => names[variable]),
  });
  if (!("point" in answer)) {
    const farkas = farkasOf(problem, answer.refutation);
    const conflict = farkas?.map(([place, weight]) => ({ ...cite(place), weight: `${weight}` }));
    return { status, conflict: conflict ?? coreOf(problem, answer.refutation).map(cite) };
  }
  const values = byName(valuesOf(answer.point, budget).map(show));
  if (answer.status === "sat") return { status, values };
  if (answer.status === "unbounded") {
    return { status, values, ray: byName(primitive(answer.ray).map(String)) };
  }
  const duals = dualsOf(problem, answer, budget);
  return {
    status,
    ...describeValue(answer.value, decimals),
    values,
    duals: duals?.map(([place, dual]) => ({ ...cite(place), value: show(dual) })),
  };
}
