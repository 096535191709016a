/** Solves Horn clauses in which a relation may depend on itself. */

import { Substitution } from "../../logic/substitute.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { RuleSystem, RulesResult } from "../system.js";
import { derivedFrom, expand } from "./derived.js";
import type { RecursiveObserver } from "./events.js";
import { SearchFormulas } from "./formulas.js";
import { inline } from "./inline.js";
import { splitByLocation } from "./locations.js";
import { race } from "./race.js";
import { Reachability } from "./reachability.js";
import { restore } from "./restore.js";

/**
 * The plain search runs alone for this many queries, unless they are slow. That is enough for most
 * systems, whose answers therefore do not depend on how the methods happen to take turns.
 */
const HEAD_START = { queries: 400, milliseconds: 250 };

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
  const result = yield* search({ formulas, relations, rules }, budget);
  if (result.status === "unknown") return result;
  return result.status === "solved"
    ? { ...result, solution: yield* restore(system, inlined, result.solution, budget) }
    : { ...result, derivation: expand(system, rules, result.derivation, budget) };
}

function* search(system: RuleSystem, budget: Budget): Task<RulesResult> {
  const plain = new Reachability(system, budget).solve([]);
  let left = HEAD_START.milliseconds;
  for (let pauses = 0; pauses < HEAD_START.queries && left > 0; pauses++) {
    const start = performance.now();
    const { value } = plain.next();
    left -= performance.now() - start;
    if (value) return value;
    yield;
  }
  const located = yield* splitByLocation(system, budget);
  if (located === undefined) return yield* race(system, plain, budget);
  const result = yield* solveInlined(located, budget);
  if (result.status === "unknown") return result;
  return result.status === "solved"
    ? { ...result, solution: located.merge(result.solution) }
    : { ...result, derivation: expand(system, located.rules, result.derivation, budget) };
}
