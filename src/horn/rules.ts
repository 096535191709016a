/**
 * Picks the method for a system of rules. One without recursion gets Farkas sums if it is a few plain
 * conjunctions, else summaries.
 */

import type { Formulas } from "../logic/builder.js";
import {
  type Call,
  FALSE,
  type Formula,
  inequalityOf,
  nodeOf,
  nodesBeneath,
  type Term,
  termsOf,
} from "../logic/formula.js";
import { withEquations } from "../logic/project.js";
import { variableOf } from "../logic/substitute.js";
import { type Budget, complete } from "../lp/budget.js";
import { atMost, type Constraint, substitute } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import { type Application, type Clause, dependencyOrder } from "./clause.js";
import type { Condition } from "./condition.js";
import { solveRecursive } from "./recursive/solve.js";
import { solveHorn } from "./solve.js";
import { solveBySummaries } from "./summaries.js";
import { type RuleSystem, type RulesResult, withVariableArguments } from "./system.js";

/** Past this size the trees repeat so much that summaries are faster. */
const NODES_PER_RULE = 20;
/** Each further rule for a head adds a case to a solution by trees, where one lemma may cover all. */
const MOST_FURTHER_RULES = 100;

/** Adds to the system's formulas. The budget's `Exhausted` is passed on. */
export function solveRules(system: RuleSystem, budget: Budget): RulesResult {
  const { formulas, relations } = system;
  if (dependencyOrder(system.rules).kind === "cycle")
    return complete(solveRecursive(system, budget));
  const isSmall = system.rules.length - relations.length <= MOST_FURTHER_RULES;
  const linear = isSmall && linearClauses(system);
  if (linear) {
    const { clauses, integers } = linear;
    const result = solveHorn(clauses, {
      integers,
      budget,
      maxNodes: NODES_PER_RULE * clauses.length,
    });
    if (result.status === "solved") {
      const solution = relations.map(({ parameters }, relation) => {
        const condition = result.solution.get(relation);
        return condition ? formulaFor(formulas, condition, parameters) : FALSE;
      });
      return { status: "solved", solution };
    }
  }
  // Summaries also give a derivation that states each fact once, where a tree would repeat it.
  return solveBySummaries(system, budget);
}

/**
 * The rules as `solveHorn` takes them, if each constraint is a conjunction of inequalities and all
 * variables have one numeric sort. A clause's variables are the indices of their nodes.
 */
export function linearClauses(
  system: RuleSystem,
): { clauses: Clause[]; integers: boolean } | undefined {
  const { formulas } = system;
  const rules = system.rules.map((rule) => withVariableArguments(system, rule));
  const sorts = new Set<string>();
  for (const index of nodesBeneath(formulas, rules.flatMap(termsOf))) {
    const node = formulas.nodes[index];
    if (node.kind === "variable") sorts.add(node.sort);
    else if (node.kind !== "and" && node.kind !== "atom") return undefined;
  }
  if (sorts.size > 1 || sorts.has("Bool")) return undefined;
  const clauses: Clause[] = [];
  for (const { head, body, constraint } of rules) {
    const constraints = constraintsOf(formulas, constraint);
    if (!constraints) return undefined;
    clauses.push({ head: head && applicationOf(head), body: body.map(applicationOf), constraints });
  }
  return { clauses, integers: sorts.has("Int") };
}

function applicationOf({ relation, arguments: variables }: Call): Application {
  return { relation, arguments: variables.map(variableOf) };
}

function constraintsOf(formulas: Formulas, formula: Formula): Constraint[] | undefined {
  if (formula === FALSE) return [atMost(Linear.constant(1))];
  const constraints: Constraint[] = [];
  for (const conjunct of formulas.conjuncts(formula)) {
    const node = formulas.nodes[nodeOf(conjunct)];
    if (node.kind !== "atom") return undefined;
    constraints.push(inequalityOf(node, conjunct));
  }
  return withEquations(formulas, constraints);
}

function formulaFor(
  formulas: Formulas,
  condition: Condition,
  parameters: readonly Term[],
): Formula {
  if (condition.kind === "atom") {
    return formulas.compare(substitute(condition.constraint, (at) => parameters[at] as Linear));
  }
  return formulas[condition.kind](
    condition.parts.map((part) => formulaFor(formulas, part, parameters)),
  );
}
