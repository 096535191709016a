/** From the cases of an analysis to summaries, with ranks if they are needed. */

import { type Goal, isForbidden } from "../../certificate/recursion/premises.js";
import { inputCount, type Procedure } from "../../certificate/recursion/procedure.js";
import type { Summaries, Summary } from "../../certificate/recursion/summary.js";
import type { Budget, Task } from "../../lp/budget.js";
import { type Constraint, integerNegation } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { implies, simplexOf } from "../../lp/simplex.js";
import { rankGraph } from "../../rank/lexicographic.js";
import { symbols } from "../../rank/transition.js";
import type { Case } from "./analysis.js";
import type { Hull } from "./hull.js";

/** The summaries, if the cases reach the goal. */
export function* summariesFor(
  goal: Goal,
  cases: readonly Case[],
  budget: Budget,
): Task<Summaries | undefined> {
  const paths = cases.flatMap(({ reached }) => [...(reached?.paths ?? [])]);
  if (paths.some((path) => isForbidden(goal, path))) return undefined;
  if (goal.claim === "diverges" && cases[0].results.size > 0) return undefined;
  if (goal.claim !== "terminates") return summariesOf(cases, budget);
  const tuples = yield* rank(cases, budget);
  return tuples && summariesOf(cases, budget, tuples);
}

/** A call has the inputs of some case, and returns as each case says whose domain it is in. */
export function summariesOf(
  cases: readonly Case[],
  budget: Budget,
  tuples?: readonly Linear[][],
): Summaries {
  const summaryOf = (procedure: Procedure): Summary => {
    const own = cases.filter((each) => each.procedure === procedure);
    const brief = ({ constraints }: Hull, given: readonly Constraint[] = []): Constraint[] =>
      essential(constraints, given, budget).filter((each) => !isGiven(procedure, each));
    const ranks = own.flatMap((each) => {
      const tuple = tuples?.[cases.indexOf(each)] ?? [];
      return each.reached ? { guard: { all: brief(each.reached.inputs) }, tuple } : [];
    });
    const outcomes = own.flatMap(({ domain, results }) => {
      if (!domain.isInhabited) return [];
      const inputs = brief(domain);
      const returns = [...results.values()].map((hull) => ({ all: brief(hull, inputs) }));
      return { any: [...inputs.flatMap(integerNegation), ...returns] };
    });
    return {
      requires: { any: ranks.map(({ guard }) => guard) },
      ensures: { all: outcomes },
      ranks: tuples && ranks,
    };
  };
  const procedures = new Set(cases.map(({ procedure }) => procedure));
  return new Map([...procedures].map((procedure) => [procedure, summaryOf(procedure)]));
}

/** Without those that follow from the others and from what is given. Later ones go first. */
function essential(
  constraints: readonly Constraint[],
  given: readonly Constraint[],
  budget: Budget,
): Constraint[] {
  const simplex = simplexOf(given, budget);
  let kept = [...constraints];
  for (const constraint of constraints.toReversed()) {
    const others = kept.filter((each) => each !== constraint);
    simplex.push();
    for (const other of others) simplex.assert(other);
    if (implies(simplex, constraint)) kept = others;
    simplex.pop();
  }
  return kept;
}

/** Whether every path has this bound anyway, as it has the ends of a type. */
function isGiven({ paths }: Procedure, { term, relation }: Constraint): boolean {
  const isAsStrong = ({ term: own }: Constraint): boolean => {
    const margin = own.subtract(term);
    return margin.isConstant() && margin.constant.sign >= 0;
  };
  return relation === "<=" && paths.every(({ facts }) => facts.some(isAsStrong));
}

const RANKING = { maxPhases: 3, maxEdges: 60 };

/** A tuple for each case that falls on every call. All cases get as many variables as the largest has. */
function* rank(cases: readonly Case[], budget: Budget): Task<Linear[][] | undefined> {
  const size = Math.max(...cases.map(({ procedure }) => inputCount(procedure)));
  const padded = (terms: readonly Linear[]): Linear[] =>
    symbols(size).map((_, at) => terms[at] ?? Linear.ZERO);
  const inputsOf = ({ procedure }: Case): Linear[] => padded(symbols(inputCount(procedure)));
  const edges = cases.flatMap((caller, from) =>
    (caller.reached?.calls ?? []).map(({ to, path, guard, terms }) => ({
      from,
      to: cases.indexOf(to),
      label: `${caller.procedure.name} ${caller.procedure.paths.indexOf(path)}`,
      transition: { guard, before: inputsOf(caller), after: padded(terms) },
    })),
  );
  const { tuples, unranked } = yield* rankGraph(cases.length, edges, RANKING, budget);
  if (unranked.length > 0) return undefined;
  return tuples.map((tuple, index) =>
    tuple.map((term) => term.substitute((at) => inputsOf(cases[index])[at])),
  );
}
