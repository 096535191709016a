import { substitute } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import type { Formulas } from "./builder.js";
import {
  type Formula,
  formulaOf,
  type Graph,
  isNegated,
  type Node,
  nodeOf,
  nodesBeneath,
  not,
  sortOf,
  type Term,
} from "./formula.js";

/** The node of a term that is a variable. */
export function variableOf(term: Term): number {
  return typeof term === "number" ? nodeOf(term) : term.variables[0];
}

export function termOfVariable({ nodes }: Graph, index: number): Term {
  return sortOf(nodes[index]) === "Bool" ? formulaOf(index) : Linear.variable(index);
}

/** The formula with each of `variables` replaced by the term at the same position in `values`. */
export function replace(
  formulas: Formulas,
  formula: Formula,
  variables: readonly Term[],
  values: readonly Term[],
): Formula {
  const images = new Map(variables.map((variable, at) => [variableOf(variable), values[at]]));
  const number = (variable: number): Linear => images.get(variable) as Linear;
  const truth = (operand: Formula): Formula => {
    const image = images.get(nodeOf(operand)) as Formula;
    return isNegated(operand) ? not(image) : image;
  };
  const rebuild = (node: Node, index: number): Term => {
    switch (node.kind) {
      case "variable":
        return images.get(index) ?? termOfVariable(formulas, index);
      case "atom":
        return formulas.compare(substitute(node.constraint, number));
      case "and":
        return formulas.and(node.operands.map(truth));
      case "iff":
        return formulas.iff(truth(node.operands[0]), truth(node.operands[1]));
      case "ite":
        return formulas.ite(...(node.operands.map(truth) as [Formula, Formula, Formula]));
      case "choice":
        return formulas.choice(
          truth(node.condition),
          node.ifTrue.substitute(number),
          node.ifFalse.substitute(number),
        );
      case "floor":
        return formulas.floor(node.term.substitute(number));
    }
  };
  for (const index of nodesBeneath(formulas, [formula])) {
    images.set(index, rebuild(formulas.nodes[index], index));
  }
  return truth(formula);
}
