/** Feasibility over the integers. */
import { type Budget, UNLIMITED } from "./budget.js";
import { atLeast, atMost, type Constraint, type Model, type Refutation } from "./constraint.js";
import { Linear } from "./linear.js";
import { Simplex } from "./simplex.js";

export type IntegerFeasibility =
  | { status: "sat"; model: Model }
  | { status: "unsat"; refutation: Refutation }
  | { status: "unknown" };

const DEFAULT_NODE_LIMIT = 1000;

/** Decides a conjunction over the integers, or gives up after `limit` nodes of the search. */
export function integerFeasibility(
  constraints: readonly Constraint[],
  budget: Budget = UNLIMITED,
  limit: number = DEFAULT_NODE_LIMIT,
): IntegerFeasibility {
  const simplex = new Simplex(budget);
  let nodes = 0;
  const search = (added: readonly Constraint[]): IntegerFeasibility => {
    if (nodes++ > limit) return { status: "unknown" };
    for (const constraint of added) simplex.assert(constraint);
    const result = simplex.check();
    if (result.status === "unsat") {
      return { status: "unsat", refutation: { kind: "farkas", certificate: result.certificate } };
    }
    const fractional = [...result.model].find(([, value]) => !value.isInteger());
    if (fractional === undefined) return result;
    const [variable, value] = [Linear.variable(fractional[0]), fractional[1]];
    const cases = [];
    for (const constraint of [
      atMost(variable, Linear.constant(value.floor())),
      atLeast(variable, Linear.constant(value.ceil())),
    ]) {
      simplex.push();
      const outcome = search([constraint]);
      simplex.pop();
      if (outcome.status !== "unsat") return outcome;
      cases.push({ constraint, refutation: outcome.refutation });
    }
    return { status: "unsat", refutation: { kind: "split", below: cases[0], above: cases[1] } };
  };
  return search(constraints);
}
