/** Decides formulas once, with a model or a proof. */

import { type Budget, complete } from "../lp/budget.js";
import type { Model } from "../lp/constraint.js";
import type { Formula, Graph, Proof } from "./formula.js";
import { Solver } from "./solver.js";

export type Decision =
  /** A Boolean variable is 1 or 0. */
  | { readonly status: "sat"; readonly model: Model }
  | { readonly status: "unsat"; readonly proof: Proof };

/** Leaves the graph as it is. The budget's `Exhausted` is passed on. */
export function decide(graph: Graph, assertions: readonly Formula[], budget: Budget): Decision {
  const solver = new Solver(graph, assertions, budget);
  return complete(solver.check([]))
    ? { status: "sat", model: solver.model() }
    : { status: "unsat", proof: solver.proof() };
}

/** The indices of the assertions that a proof uses, in ascending order. */
export function coreOf({ steps }: Proof): number[] {
  return steps.flatMap((step) => (step.rule === "assert" ? step.index : [])).sort((a, b) => a - b);
}
