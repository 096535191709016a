/** The published solver: clauses as text in, and checked results by name out. */

import { parseClauses, type TextRelation, type TextSystem } from "../../horn/text.js";
import {
  type Formula,
  type Gate,
  type Graph,
  type Instance,
  inequalityOf,
  isNegated,
  nodeOf,
  not,
  sortOf,
  type Term,
  Valuation,
} from "../../logic/formula.js";
import { variableOf } from "../../logic/substitute.js";
import { valueIn } from "../../lp/constraint.js";
import { formatConstraint, formatLinear, type Naming } from "../../lp/format.js";
import { type Unknown, type Values, within } from "../../lp/library/result.js";
import type { Linear } from "../../lp/linear.js";
import { type Numeric, rational } from "../../lp/numeric.js";
import { checkOptions } from "../../lp/options.js";
import type { Rational } from "../../lp/rational.js";
import { answerHorn } from "../smtlib/answer.js";

export interface Options {
  /** Whether all variables are integers. They are rationals by default. */
  readonly integers?: boolean;
  /** Seconds after which the answer is `unknown`. */
  readonly timeout?: number;
}

/** What a solution says of one relation. As a string it is its `formula`. */
export interface Interpretation {
  readonly parameters: readonly string[];
  /** Constraints over the parameters, joined by `and` and `or`. */
  readonly formula: string;
  holds(...values: Numeric[]): boolean;
}

/** One use of a clause. What its body needs was derived by earlier steps. */
export interface Step {
  /** Clauses count from 0. */
  readonly clause: number;
  readonly values: Values;
  /** The head with these values, such as `p(1, 2)`, or `false`. */
  readonly fact: string;
}

export type Result =
  | { readonly status: "sat"; readonly solution: Readonly<Record<string, Interpretation>> }
  | { readonly status: "unsat"; readonly derivation: readonly Step[] }
  | Unknown;

/**
 * Finds formulas for the relations that make every clause true, or derives `false`. Either answer has
 * passed the certificate checker.
 */
export function solve(clauses: string | readonly string[], options: Options = {}): Result {
  checkOptions(options, { integers: "true or false", timeout: "any value" });
  const lines = [clauses].flat();
  if (lines.some((line) => typeof line !== "string"))
    throw new TypeError("expected clauses as text");
  const system = parseClauses(lines.join("\n"), options.integers ? "Int" : "Real");
  return within(options, (budget): Result => {
    const result = answerHorn(system, budget);
    if (result.status === "unknown") return { status: "unknown", reason: result.reason };
    if (result.status === "unsat") {
      return { status: "unsat", derivation: result.derivation.map((each) => stepOf(system, each)) };
    }
    const entries = system.relations.map((relation, at) => [
      relation.name,
      interpret(result.graph, relation, result.solution[at]),
    ]);
    return { status: "sat", solution: Object.fromEntries(entries) };
  });
}

function stepOf({ relations, rules }: TextSystem, { rule, values }: Instance): Step {
  const { head, variables } = rules[rule];
  const evaluate = (term: Term): Rational => valueIn(values, term as Linear);
  const list = head?.arguments.length ? `(${head.arguments.map(evaluate).join(", ")})` : "";
  return {
    clause: rule,
    values: Object.fromEntries([...variables].map(([name, term]) => [name, evaluate(term)])),
    fact: head ? relations[head.relation].name + list : "false",
  };
}

function interpret(graph: Graph, relation: TextRelation, formula: Formula): Interpretation {
  const variables = relation.parameters.map(variableOf);
  const nameOf: Naming = (variable) => {
    const node = graph.nodes[variable];
    if (node.kind === "floor") return `floor(${formatLinear(node.term, nameOf)})`;
    return relation.parameterNames[variables.indexOf(variable)];
  };
  const text = show(graph, formula, nameOf);
  const interpretation = {
    parameters: relation.parameterNames,
    formula: text,
    holds(...values: Numeric[]): boolean {
      if (values.length !== variables.length) {
        throw new RangeError(`expected ${relation.name}(${relation.parameterNames.join(", ")})`);
      }
      const model = new Map(variables.map((variable, at) => [variable, rational(values[at])]));
      // Bounds on integers are rounded, so the formula says nothing of the points between them.
      for (const [variable, value] of model) {
        if (sortOf(graph.nodes[variable]) === "Int" && !value.isInteger()) {
          throw new RangeError(`expected an integer, found ${value}`);
        }
      }
      return new Valuation(graph, model, [formula]).holds(formula);
    },
    toString: () => text,
  };
  return interpretation;
}

function show(graph: Graph, formula: Formula, nameOf: Naming, nested = false): string {
  const node = graph.nodes[nodeOf(formula)];
  const negated = isNegated(formula);
  if (node.kind === "atom") return formatConstraint(inequalityOf(node, formula), nameOf);
  const parts = (node as Gate).operands.map((part) =>
    show(graph, negated ? not(part) : part, nameOf, true),
  );
  if (parts.length === 0) return `${!negated}`;
  const text = parts.join(negated ? " or " : " and ");
  return nested ? `(${text})` : text;
}
