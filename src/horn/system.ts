/** Horn clauses whose constraints are formulas and whose arguments are terms. */

import type { Formulas } from "../logic/builder.js";
import {
  type Call,
  type Formula,
  type Instance,
  isNegated,
  nodeOf,
  not,
  type Rule,
  type Sort,
  sortOf,
  type Term,
} from "../logic/formula.js";
import { replace, variableOf } from "../logic/substitute.js";
import { Linear } from "../lp/linear.js";

export interface Relation {
  readonly name: string;
  /** Distinct variables. A solution is a formula over them. */
  readonly parameters: readonly Term[];
}

export interface RuleSystem {
  readonly formulas: Formulas;
  readonly relations: readonly Relation[];
  readonly rules: readonly Rule[];
}

export type RulesResult =
  /** One formula for each relation. */
  | { readonly status: "solved"; readonly solution: readonly Formula[] }
  | { readonly status: "unsatisfiable"; readonly derivation: readonly Instance[] }
  | { readonly status: "unknown"; readonly reason: string };

export function sortOfVariable({ nodes }: Formulas, variable: Term): Sort {
  return sortOf(nodes[variableOf(variable)]);
}

/** Formulas that can all hold exactly if the solution breaks the rule. */
export function violation(
  { formulas, relations }: RuleSystem,
  { head, body, constraint }: Rule,
  solution: readonly Formula[],
): Formula[] {
  const meaning = ({ relation, arguments: given }: Call): Formula =>
    replace(formulas, solution[relation], relations[relation].parameters, given);
  return [constraint, ...body.map(meaning), ...(head ? [not(meaning(head))] : [])];
}

/** The same rule, in which the arguments of each call are distinct variables of the right sort. */
export function withVariableArguments({ formulas, relations }: RuleSystem, rule: Rule): Rule {
  const conjuncts = [rule.constraint];
  const plain = ({ relation, arguments: given }: Call): Call => {
    const taken = new Set<number>();
    const variables = given.map((term, at) => {
      const sort = sortOfVariable(formulas, relations[relation].parameters[at]);
      if (isVariable(formulas, term, sort) && !taken.has(variableOf(term))) {
        taken.add(variableOf(term));
        return term;
      }
      const variable = formulas.variable(sort);
      conjuncts.push(formulas.equal(variable, term));
      return variable;
    });
    return { relation, arguments: variables };
  };
  const [head, body] = [rule.head && plain(rule.head), rule.body.map(plain)];
  return { head, body, constraint: formulas.and(conjuncts) };
}

export function isVariable({ nodes }: Formulas, term: Term, sort: Sort): boolean {
  if (typeof term === "number") return !isNegated(term) && nodes[nodeOf(term)].kind === "variable";
  if (term.isConstant() || !term.equals(Linear.variable(variableOf(term)))) return false;
  const node = nodes[variableOf(term)];
  return node.kind === "variable" && node.sort === sort;
}
