/** Solves Horn clauses in which a relation may depend on itself. */

import { Formulas } from "../../logic/builder.js";
import { Substitution } from "../../logic/substitute.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { RuleSystem, RulesResult } from "../system.js";
import { derivedFrom, expand } from "./derived.js";
import type { RecursiveObserver } from "./events.js";
import { inline } from "./inline.js";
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
  const { relations } = given;
  // A lemma has to stay one atom when it is said of an argument that is a choice.
  const formulas = new Formulas(given.formulas, false);
  const system = { formulas, relations, rules: given.rules };
  const derived = given.rules.map((rule, index) => derivedFrom(formulas, rule, index));
  observer?.({ kind: "start", system });
  const { rules, inlined } = observer
    ? { rules: derived, inlined: [] }
    : yield* inline(formulas, relations.length, derived, budget);
  const result = yield* new Reachability({ formulas, relations, rules }, budget, observer).solve();
  if (result.status === "unknown") return result;
  if (result.status === "unsatisfiable") {
    return { ...result, derivation: expand(system, rules, result.derivation, budget) };
  }
  const solution = yield* restore(system, inlined, result.solution, budget);
  const copy = new Substitution(given.formulas, formulas);
  return { ...result, solution: solution.map((formula) => copy.formula(formula)) };
}
