import { type Budget, Exhausted, timeLimit, UNLIMITED } from "../budget.js";
import { coreOf, dualsOf, farkasOf, primitive, valuesOf } from "../evidence.js";
import type { Answer, Problem } from "../problem.js";
import type { Rational } from "../rational.js";
import type { Constraint } from "./expression.js";

export interface Options {
  /** Seconds after which the answer is `unknown`. */
  readonly timeout?: number;
}

/** A value for each variable, by name. */
export type Values = Readonly<Record<string, Rational>>;

export interface Conflict {
  /** Constraints that have no common solution. */
  readonly core: readonly Constraint[];
  /**
   * With each `>=` and `>` negated, the constraints add up to a contradiction under these weights.
   * Absent if the proof needs cases on integers.
   */
  readonly farkas?: readonly { readonly constraint: Constraint; readonly weight: Rational }[];
}

export interface Unknown {
  readonly status: "unknown";
  readonly reason: string;
}

export type CheckResult =
  | { readonly status: "sat"; readonly values: Values }
  | ({ readonly status: "unsat" } & Conflict)
  | Unknown;

export type OptimizeResult =
  | {
      readonly status: "optimal";
      readonly objective: Rational;
      readonly values: Values;
      /**
       * How the objective changes for each unit added to a constraint's right side, where that is not
       * zero. Absent if the proof needs cases on integers.
       */
      readonly duals?: readonly { readonly constraint: Constraint; readonly value: Rational }[];
    }
  | ({ readonly status: "infeasible" } & Conflict)
  /** Adding `ray` to a solution gives a better one. */
  | { readonly status: "unbounded"; readonly values: Values; readonly ray: Values }
  | (Unknown & {
      /** The best solution that a search over integers had found when it was stopped. */
      readonly best?: { readonly objective: Rational; readonly values: Values };
      /** No solution has a better objective. */
      readonly bound?: Rational;
    });

export type Result = CheckResult | OptimizeResult;

/** Runs the work within the time that the options allow. */
export function within<Outcome>(
  { timeout }: Options,
  work: (budget: Budget) => Outcome,
): Outcome | Unknown {
  if (timeout !== undefined && !(typeof timeout === "number" && timeout >= 0)) {
    throw new RangeError("the timeout must be a number of seconds");
  }
  try {
    return work(timeout === undefined ? UNLIMITED : timeLimit(timeout));
  } catch (error) {
    if (error instanceof Exhausted) return { status: "unknown", reason: error.message };
    throw error;
  }
}

/** `cite` gives the caller's own constraint for a place in the problem's list. */
export function resultOf(
  problem: Problem,
  answer: Answer,
  cite: (place: number) => Constraint,
  budget: Budget,
): Result {
  const byName = (vector: readonly Rational[]): Values =>
    Object.fromEntries(problem.names.map((name, variable) => [name, vector[variable]]));
  if (answer.status === "unknown") {
    const { status, reason, best, bound } = answer;
    const found = best && {
      objective: best.value,
      values: byName(valuesOf(best.point, UNLIMITED)),
    };
    return { status, reason, ...(found && { best: found }), ...(bound && { bound }) };
  }
  if (!("point" in answer)) {
    const core = coreOf(problem, answer.refutation).map(cite);
    const weights = farkasOf(problem, answer.refutation);
    const farkas = weights?.map(([place, weight]) => ({ constraint: cite(place), weight }));
    return { status: answer.status, core, farkas };
  }
  const values = byName(valuesOf(answer.point, budget));
  if (answer.status === "sat") return { status: "sat", values };
  if (answer.status === "unbounded") {
    return { status: "unbounded", values, ray: byName(primitive(answer.ray)) };
  }
  const prices = dualsOf(problem, answer, budget);
  const duals = prices?.map(([place, value]) => ({ constraint: cite(place), value }));
  return { status: "optimal", objective: answer.value, values, duals };
}
