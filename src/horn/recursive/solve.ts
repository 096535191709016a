/** Solves Horn clauses in which a relation may depend on itself. */

import { Substitution } from "../../logic/substitute.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { RuleSystem, RulesResult } from "../system.js";
import { derivedFrom, expand } from "./derived.js";
import type { RecursiveObserver } from "./events.js";
import { SearchFormulas } from "./formulas.js";
import { inline } from "./inline.js";
import { race } from "./race.js";
import { Reachability } from "./reachability.js";
import { restore } from "./restore.js";

/**
 * No parameter of a relation may occur in a rule. With an observer, the rules are searched as they
 * are and by one method, so that the events can be followed. It adds the solution to the system's
 * formulas, may run for ever, and passes the budget's `Exhausted` on.
 */
export function* solveRecursive(
  given: RuleSystem,
  budget: Budget,
  observer?: RecursiveObserver,
): Task<RulesResult> {
  const formulas = new SearchFormulas(given.formulas);
  const system = { formulas, relations: given.relations, rules: given.rules };
  observer?.({ kind: "start", system });
  const result = yield* observer
    ? new Reachability(system, budget, observer).solve([])
    : solveInlined(system, budget);
  if (result.status !== "solved") return result;
  const copy = new Substitution(given.formulas, formulas);
  return { ...result, solution: result.solution.map((formula) => copy.formula(formula)) };
}

function* solveInlined(system: RuleSystem, budget: Budget): Task<RulesResult> {
  const { formulas, relations } = system;
  const derived = system.rules.map((rule, index) => derivedFrom(formulas, rule, index));
  const { rules, inlined } = yield* inline(formulas, relations.length, derived, budget);
  const solve = (other: RuleSystem): Task<RulesResult> => solveInlined(other, budget);
  const result = yield* race({ formulas, relations, rules }, solve, budget);
  if (result.status === "unknown") return result;
  return result.status === "solved"
    ? { ...result, solution: yield* restore(system, inlined, result.solution, budget) }
    : { ...result, derivation: expand(system, rules, result.derivation, budget) };
}
