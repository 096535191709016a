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
  return Substitution.of(formulas, variables, values).formula(formula);
}

/** Replaces variables by terms, and remembers what each node became. */
export class Substitution {
  private readonly images = new Map<number, Term>();

  /** It reads the nodes of `source`, which has the same variables, and builds in `formulas`. */
  constructor(
    private readonly formulas: Formulas,
    private readonly source: Graph = formulas,
  ) {}

  static of(formulas: Formulas, variables: readonly Term[], values: readonly Term[]): Substitution {
    const substitution = new Substitution(formulas);
    for (const [at, variable] of variables.entries())
      substitution.set(variableOf(variable), values[at]);
    return substitution;
  }

  /** No term that was rewritten so far may depend on the node. */
  set(node: number, value: Term): void {
    this.images.set(node, value);
  }

  formula(formula: Formula): Formula {
    if (!this.images.has(nodeOf(formula))) this.include(formula);
    return this.truth(formula);
  }

  term(term: Term): Term {
    if (typeof term === "number") return this.formula(term);
    this.include(term);
    return term.substitute(this.number);
  }

  private include(term: Term): void {
    for (const index of nodesBeneath(this.source, [term], this.images)) {
      this.images.set(index, this.rebuild(this.source.nodes[index], index));
    }
  }

  private readonly number = (variable: number): Linear => this.images.get(variable) as Linear;

  private readonly truth = (operand: Formula): Formula => {
    const image = this.images.get(nodeOf(operand)) as Formula;
    return isNegated(operand) ? not(image) : image;
  };

  private rebuild(node: Node, index: number): Term {
    const { formulas, number, truth } = this;
    switch (node.kind) {
      case "variable":
        return termOfVariable(formulas, index);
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
  }
}
