/** SolveHC^μ (TACAS 2012, Figure 5): without recursion, a relation is what its clauses derive. */

import { type Budget, UNLIMITED } from "../lp/budget.js";
import { type Constraint, equal } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { project } from "../lp/project.js";
import { type Application, type Clause, dependencyOrder, describeCycle } from "./clause.js";

/** A disjunction of conjunctions, each of which has a rational solution. */
export type Cases = readonly (readonly Constraint[])[];

export type LeastResult =
  /** Over each relation's parameters 0 to n-1, and exact over the rationals. Queries are ignored. */
  | { readonly status: "solved"; readonly relations: ReadonlyMap<number, Cases> }
  | { readonly status: "unknown"; readonly reason: string };

export function leastSolution(clauses: readonly Clause[], budget: Budget = UNLIMITED): LeastResult {
  const order = dependencyOrder(clauses);
  if (order.kind === "cycle") return { status: "unknown", reason: describeCycle(order.relations) };
  const relations = new Map<number, Cases>();
  for (const relation of order.relations) {
    const own = clauses.filter(({ head }) => head?.relation === relation);
    relations.set(
      relation,
      own.flatMap((clause) => derivedBy(clause, relations, budget)),
    );
  }
  return { status: "solved", relations };
}

/** The cases in which the body holds, projected on the arguments of the head. */
export function derivedBy(
  { head, body, constraints }: Clause,
  known: ReadonlyMap<number, Cases>,
  budget: Budget,
): Cases {
  const parameters = head?.arguments ?? [];
  const moved = (variable: Variable): Variable => parameters.length + variable;
  const instance = ({ relation, arguments: given }: Application): Cases =>
    (known.get(relation) ?? []).map((each) => renamed(each, (index) => moved(given[index])));
  let cases: Cases = [
    [
      ...parameters.map((each, index) =>
        equal(Linear.variable(index), Linear.variable(moved(each))),
      ),
      ...renamed(constraints, moved),
    ],
  ];
  for (const options of body.map(instance)) {
    budget.check();
    cases = cases.flatMap((start) => options.map((option) => [...start, ...option]));
  }
  return cases
    .map((each) => project(each, (variable) => variable < parameters.length, budget))
    .filter((each) => !each.some(({ term }) => term.isConstant()));
}

function renamed(
  constraints: readonly Constraint[],
  renaming: (variable: Variable) => Variable,
): Constraint[] {
  return constraints.map(({ term, relation }) => ({ term: term.rename(renaming), relation }));
}
