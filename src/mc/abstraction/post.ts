import type { Budget } from "../../lp/budget.js";
import { linkedVariables } from "../../lp/connected.js";
import type { Linear, Variable } from "../../lp/linear.js";
import type { SymbolicState } from "../../program/symbolic.js";
import type { Box, Domain } from "./domain.js";
import { RegionFinder } from "./regions.js";

export interface Origin {
  /** The abstract state that the symbolic state started as. */
  readonly box: Box;
  /** How many facts the box gave. */
  readonly facts: number;
}

/**
 * α(post): the abstraction of a symbolic state after a step. Predicates on variables that the step
 * neither wrote nor learned anything about are carried over; those on dead variables are dropped.
 */
export function abstractPost(
  domain: Domain,
  state: SymbolicState,
  origin: Origin,
  isDead: (variable: Variable) => boolean,
  budget: Budget,
): Box {
  const { facts, written } = state;
  const learned = facts.slice(origin.facts).flatMap(({ term }) => term.variables);
  const tested = learned.length > 0 ? linkedVariables(facts, learned) : undefined;
  const symbolic = (term: Linear): Linear | "any" | "same" => {
    let same = true;
    for (const variable of term.variables) {
      if (isDead(variable)) return "any";
      if (written.includes(variable) || tested?.has(variable)) same = false;
    }
    return same ? "same" : state.evaluate(term);
  };
  return domain.abstract(new RegionFinder(facts, budget), symbolic, origin.box);
}
