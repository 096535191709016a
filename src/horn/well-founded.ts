/** SolveHC^WF (TACAS 2012, Figure 5): a solution in which given relations meet in a well-founded one. */

import { type Budget, complete, UNLIMITED } from "../lp/budget.js";
import { atLeast, type Constraint, lessThan } from "../lp/constraint.js";
import type { Linear, Variable } from "../lp/linear.js";
import { rankGraph } from "../rank/lexicographic.js";
import { transitionOf } from "../rank/transition.js";
import type { Application, Clause } from "./clause.js";
import { type Cases, derivedBy, leastSolution } from "./least.js";
import { type Solution, solveHorn } from "./solve.js";

export interface WellFoundedProblem {
  /** Over the integers, and without queries. */
  readonly clauses: readonly Clause[];
  /** Each has the old values of `count` variables as its parameters, and then the new ones. */
  readonly relations: readonly number[];
  readonly count: number;
  /** Which of the variables a ranking function may mention. By default, all. */
  readonly allowed?: (variable: Variable) => boolean;
}

export type WellFoundedResult =
  /** Where all the relations hold, one of the functions is at least 0 and falls. */
  | { readonly status: "solved"; readonly ranking: readonly Linear[]; readonly solution: Solution }
  /** No ranking was found for the least solution. It may be well-founded all the same. */
  | { readonly status: "unranked"; readonly least: Cases }
  | { readonly status: "unknown"; readonly reason: string };

const MAX_PHASES = 4;
const MAX_EDGES = 100;

export function solveWellFounded(
  { clauses, relations, count, allowed }: WellFoundedProblem,
  budget: Budget = UNLIMITED,
): WellFoundedResult {
  const pair = [...Array(2 * count).keys()];
  const body = relations.map((relation): Application => ({ relation, arguments: pair }));
  // Lines 10 and 11.
  const solved = leastSolution(clauses, budget);
  if (solved.status === "unknown") return solved;
  const least = derivedBy({ head: body[0], body, constraints: [] }, solved.relations, budget);
  // Line 12.
  const edges = least.map((guard, index) => {
    return { from: 0, to: 0, label: `${index}`, transition: transitionOf(guard, count) };
  });
  const options = { maxPhases: MAX_PHASES, maxEdges: MAX_EDGES, allowed };
  const { tuples, unranked } = complete(rankGraph(1, edges, options, budget));
  if (unranked.length > 0) return { status: "unranked", least };
  // Lines 13 and 14.
  const [ranking] = tuples;
  const queries = escapes(ranking, count).map((constraints) => ({
    head: undefined,
    body,
    constraints,
  }));
  const result = solveHorn([...clauses, ...queries], { integers: true, budget });
  if (result.status === "unsatisfiable") throw new Error("a ranking misses the least solution");
  return result.status === "solved" ? { ...result, ranking } : result;
}

/** The ways in which each function is either negative or does not fall. */
function escapes(ranking: readonly Linear[], count: number): Constraint[][] {
  let ways: Constraint[][] = [[]];
  for (const term of ranking) {
    const next = term.rename((variable) => count + variable);
    ways = ways.flatMap((way) => [lessThan(term), atLeast(next, term)].map((one) => [...way, one]));
  }
  return ways;
}
