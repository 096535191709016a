/**
 * Model-based projection. From a formula and one of its models it gives a conjunction over some of
 * the variables that holds in the model and implies that the others can be chosen to fit. A formula
 * has only finitely many such conjunctions, and together they are its exact projection.
 */

import {
  atMost,
  type Constraint,
  constraintKey,
  equal,
  lessThan,
  type Model,
  tighten,
  variablesOf,
} from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Formulas } from "./builder.js";
import { Elimination } from "./eliminate.js";
import {
  childrenOf,
  type Formula,
  formulaOf,
  type Gate,
  type Graph,
  type Node,
  nodeOf,
  nodesBeneath,
  not,
  opposite,
  overIntegers,
  sortOf,
  type Term,
  TRUE,
  Valuation,
} from "./formula.js";
import { variableOf } from "./substitute.js";

/**
 * The conjuncts. An equation is two of them, so that either can be dropped. They are literals, but a
 * node stays as it is if `keeps` says so and its children stay.
 */
export function project(
  formulas: Formulas,
  formula: Formula,
  model: Model,
  onto: readonly Term[],
  keeps?: (node: Node) => boolean,
): Formula[] {
  const valuation = new Valuation(formulas, model, [formula]);
  const kept = new Set(onto.map(variableOf));
  for (const index of keeps ? nodesBeneath(formulas, [formula]) : []) {
    const node = formulas.nodes[index];
    if (
      node.kind !== "variable" &&
      keeps?.(node) &&
      childrenOf(node).every((child) => kept.has(child))
    )
      kept.add(index);
  }
  const { booleans, constraints } = implicant(formulas, formula, valuation, kept);
  const variables = variablesOf(constraints);
  const values = new Map([...variables].map((each) => [each, valuation.of(Linear.variable(each))]));
  const elimination = new Elimination(formulas, withEquations(formulas, constraints), values);
  elimination.eliminate([...variables].filter((variable) => !kept.has(variable)));
  const conjuncts = booleans.flatMap((literal) => formulas.conjuncts(literal));
  for (const { term, relation } of [...elimination.constraints, ...elimination.divisibilities]) {
    conjuncts.push(formulas.compare({ term, relation: relation === "<" ? "<" : "<=" }));
    if (relation === "=") conjuncts.push(formulas.compare({ term: term.negate(), relation: "<=" }));
  }
  return [...new Set(conjuncts)].filter((conjunct) => conjunct !== TRUE);
}

/**
 * Literals that hold in the model and imply the formula, but for Boolean variables that are not kept.
 * Choices and floors count as variables.
 */
function implicant(
  graph: Graph,
  formula: Formula,
  valuation: Valuation,
  kept: ReadonlySet<number>,
): { booleans: Formula[]; constraints: Constraint[] } {
  const booleans: Formula[] = [];
  const constraints: Constraint[] = [];
  // Nodes whose value in the model has to be explained. The set grows while it is visited.
  const needed = new Set([nodeOf(formula)]);
  const add = (constraint: Constraint): void => {
    constraints.push(constraint);
    for (const variable of constraint.term.variables) needed.add(variable);
  };
  for (const index of needed) {
    const node = graph.nodes[index];
    const holds = valuation.holds(formulaOf(index));
    if (node.kind === "variable" || kept.has(index)) {
      if (kept.has(index) && sortOf(node) === "Bool")
        booleans.push(holds ? formulaOf(index) : not(formulaOf(index)));
    } else if (node.kind === "atom") {
      add(holds ? node.constraint : opposite(node.constraint, node.integer));
    } else if (node.kind === "choice") {
      needed.add(nodeOf(node.condition));
      add(
        equal(Linear.variable(index), valuation.holds(node.condition) ? node.ifTrue : node.ifFalse),
      );
    } else if (node.kind === "floor") {
      add(atMost(Linear.variable(index), node.term));
      add(lessThan(node.term, Linear.variable(index).shift(Rational.ONE)));
    } else {
      for (const operand of decisiveOperands(node, valuation)) needed.add(nodeOf(operand));
    }
  }
  return { booleans, constraints };
}

function decisiveOperands({ kind, operands }: Gate, valuation: Valuation): readonly Formula[] {
  if (kind === "ite") return [operands[0], operands[valuation.holds(operands[0]) ? 1 : 2]];
  const failed = kind === "and" ? operands.find((operand) => !valuation.holds(operand)) : undefined;
  return failed === undefined ? operands : [failed];
}

/** Rounds what is over the integers, and joins `t ≤ 0` and `-t ≤ 0` into `t = 0`. */
export function withEquations(graph: Graph, constraints: readonly Constraint[]): Constraint[] {
  const joined = new Map<string, Constraint>();
  for (const given of constraints) {
    const constraint = overIntegers(graph, given.term) ? tighten(given) : given;
    const { term, relation } = constraint;
    const paired = relation === "<=" && joined.delete(constraintKey(atMost(term.negate())));
    const merged = paired ? equal(term) : constraint;
    joined.set(constraintKey(merged), merged);
  }
  return [...joined.values()];
}
