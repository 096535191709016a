/** Answers a whole problem, by reducing it to minimisation over non-strict constraints. */

import { type Budget, Exhausted, UNLIMITED } from "./budget.js";
import { atMost, type Constraint, type Refutation, tighten } from "./constraint.js";
import { byRounding, type Proof, proofOf } from "./integer/split.js";
import { Linear } from "./linear.js";
import { type Answer, costOf, type Objective, type Point, type Problem } from "./problem.js";
import type { Rational } from "./rational.js";
import { type Minimum, minimise, type Region } from "./solve/branch-and-bound.js";
import { roundedSolution } from "./solve/interior.js";

type Solution =
  { status: "sat"; point: Point } | Extract<Minimum, { status: "infeasible" | "unknown" }>;

/** With a `gap`, the search for integers may stop at a solution within that share of the bound. */
export function solveProblem(problem: Problem, budget: Budget = UNLIMITED, gap = 0): Answer {
  try {
    const { region, justify } = roundIntegerConstraints(problem, budget);
    if (problem.objective !== undefined)
      return optimise(region, problem.objective, justify, budget, gap);
    const result = findSolution(region, budget);
    return result.status === "infeasible"
      ? { status: "unsat", refutation: justify(result.proof) }
      : result;
  } catch (error) {
    if (error instanceof Exhausted) return { status: "unknown", reason: error.message };
    throw error;
  }
}

function optimise(
  region: Region,
  objective: Objective,
  justify: (proof: Proof) => Refutation,
  budget: Budget,
  gap: number,
): Answer {
  const failure = (result: Exclude<Solution, { status: "sat" }>): Answer =>
    result.status === "unknown"
      ? result
      : { status: "infeasible", refutation: justify(result.proof) };
  const cost = costOf(objective);
  const least = minimise(region, cost, budget, { gap });
  if (least.status === "infeasible") return failure(least);
  const strict = region.constraints.some(({ relation }) => relation === "<");
  const inSense = (ofCost: Rational): Rational =>
    objective.sense === "minimize" ? ofCost : ofCost.negate();
  if (least.status === "unknown") {
    // The search takes strict constraints for non-strict ones, so its point may break them.
    const best = strict ? undefined : least.best;
    const bound = least.bound && inSense(least.bound);
    return { ...least, best: best && { ...best, value: inSense(best.value) }, bound };
  }
  if (least.status === "unbounded") {
    if (!strict && region.integers.size === 0) return least;
    const start = findSolution(region, budget);
    return start.status === "sat" ? { ...least, point: start.point } : failure(start);
  }
  const value = inSense(least.value);
  const refutation = justify(least.proof);
  const optimum = { status: "optimal", value, better: least.better, refutation } as const;
  if (!strict) return { ...optimum, point: least.point };
  const constraints = [...region.constraints, atMost(least.better.term)];
  const attained = findSolution({ ...region, constraints }, budget);
  if (attained.status === "sat") return { ...optimum, point: attained.point };
  const any = attained.status === "unknown" ? attained : findSolution(region, budget);
  if (any.status !== "sat") return failure(any);
  const reason = `strict constraints keep the objective from reaching its bound ${value}`;
  return { status: "unknown", reason };
}

function findSolution(region: Region, budget: Budget): Solution {
  const point = roundedSolution(region, budget);
  return point === undefined ? findVertex(region, budget) : { status: "sat", point };
}

/** Strict constraints can all hold exactly if they can hold with a common margin above zero. */
function findVertex(region: Region, budget: Budget): Solution {
  const { variableCount } = region;
  const margin = Linear.variable(variableCount);
  const originals = new Map<Constraint, Constraint>();
  const constraints = region.constraints.map((constraint) => {
    const widened = constraint.relation === "<" ? atMost(constraint.term.add(margin)) : constraint;
    originals.set(widened, constraint);
    return widened;
  });
  const strict = region.constraints.some(({ relation }) => relation === "<");
  const cap = atMost(margin, Linear.constant(1));
  const widest = minimise(
    {
      ...region,
      variableCount: variableCount + Number(strict),
      constraints: strict ? [...constraints, cap] : constraints,
    },
    strict ? margin.negate() : Linear.ZERO,
    budget,
    // The margin can be dropped from a sum, but not from a lemma.
    { withoutCuts: strict },
  );
  if (widest.status === "unknown") return { status: "unknown", reason: widest.reason };
  if (widest.status === "unbounded") throw new Error("a margin of at most 1 cannot be unbounded");
  if (widest.status === "optimal" && (!strict || widest.value.sign < 0)) {
    const { numerators, denominator } = widest.point;
    return {
      status: "sat",
      point: { numerators: numerators.slice(0, variableCount), denominator },
    };
  }
  // Without the margin each sum is still absurd: what it loses, strictness makes up for.
  const dropped = [cap, widest.status === "optimal" ? widest.better : cap];
  const proof = proofOf(widest.proof.refutation, (sum) =>
    sum
      .filter(({ constraint }) => !dropped.includes(constraint))
      .map(({ constraint, weight }) => ({
        constraint: originals.get(constraint) ?? constraint,
        weight,
      })),
  );
  return { status: "infeasible", proof };
}

/** Rounds what constrains integers only. `justify` turns a proof back into one from the problem. */
function roundIntegerConstraints(
  { names, integers, constraints }: Problem,
  budget: Budget,
): {
  region: Region;
  justify: (proof: Proof) => Refutation;
} {
  const sources = new Map<Constraint, Constraint>();
  const rounded = constraints.flatMap((source): Constraint[] => {
    const { term, relation } = source;
    if (term.isConstant() || !term.variables.every((each) => integers.has(each))) return [source];
    if (relation !== "<" && term.constant.divide(term.content()).isInteger()) return [source];
    const result = tighten(relation === "=" ? atMost(term) : source);
    sources.set(result, source);
    return relation === "=" ? [source, result] : [result];
  });
  const justify = (proof: Proof): Refutation => {
    let whole = proof;
    for (const [result, source] of sources) {
      budget.check();
      whole = byRounding(source, result, whole);
    }
    return whole.refutation;
  };
  return { region: { variableCount: names.length, integers, constraints: rounded }, justify };
}
