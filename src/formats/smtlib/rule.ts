/**
 * Reads an assertion as a Horn clause. Its negation must be a conjunction in which relations occur
 * only as conjuncts: those that hold are the body, and the one that fails is the head.
 */

import {
  type Call,
  isNegated,
  nodeOf,
  nodesBeneath,
  not,
  type Rule,
  termsOf,
} from "../../logic/formula.js";
import { type Expression, fail, headOf, operandsOf } from "./expression.js";
import type { Value } from "./operators.js";
import { type Context, type Parameter, readFormula } from "./terms.js";

export interface NamedRule extends Rule {
  readonly variables: ReadonlyMap<string, Value>;
}

/** `calls` gives the use of a relation that a placeholder variable stands for. */
export function readRule(
  assertion: Expression,
  context: Context,
  calls: ReadonlyMap<number, Call>,
  parametersOf: (list: Expression) => Parameter[],
): NamedRule {
  const { formulas } = context;
  const { binders, matrix, negated } = peel(assertion);
  const variables = new Map<string, Value>();
  for (const { name, sort } of binders.flatMap(parametersOf)) {
    variables.set(name, { sort, term: formulas.variable(sort) });
  }
  // A name for a term with bound variables would let them escape their clause.
  const formula = readFormula(matrix, { ...context, name: undefined }, variables);
  const conjuncts = formulas.conjuncts(negated ? formula : not(formula));
  const callsWhere = (sign: boolean): Call[] =>
    conjuncts.flatMap((part) => (isNegated(part) === sign && calls.get(nodeOf(part))) || []);
  const heads = callsWhere(true);
  if (heads.length > 1) fail(assertion, "this is not a Horn clause: it has more than one head");
  const constraint = formulas.and(conjuncts.filter((part) => !calls.has(nodeOf(part))));
  const rule = { head: heads.at(0), body: callsWhere(false), constraint, variables };
  if (nodesBeneath(formulas, termsOf(rule)).some((node) => calls.has(node))) {
    fail(
      assertion,
      "this is not a Horn clause: a relation must be the head or a conjunct of the body",
    );
  }
  return rule;
}

/** Takes off the universal quantifiers, which `(not (exists …))` also is. */
function peel(assertion: Expression): {
  binders: Expression[];
  matrix: Expression;
  negated: boolean;
} {
  const binders: Expression[] = [];
  let negated = false;
  for (let matrix = assertion; ; ) {
    const head = headOf(matrix);
    if (head === (negated ? "exists" : "forall")) {
      const [list, body] = operandsOf(matrix, 2, `(${head} ((name sort) …) term)`);
      binders.push(list);
      matrix = body;
    } else if (
      (head === "!" && matrix.items.length > 2) ||
      (head === "not" && matrix.items.length === 2)
    ) {
      negated = negated !== (head === "not");
      matrix = matrix.items[1];
    } else {
      return { binders, matrix, negated };
    }
  }
}
