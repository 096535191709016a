/** Values and formulas in SMT-LIB's syntax. */

import {
  childrenOf,
  type Formula,
  formulaOf,
  type Graph,
  inequalityOf,
  isNegated,
  nodeOf,
  nodesBeneath,
  not,
  overIntegers,
  type Sort,
  sortOf,
} from "../../logic/formula.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Naming } from "../../lp/format.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";

/** `true`, `(- 3)`, `2.0` or `(/ 1.0 3.0)`. */
export function showValue(value: Rational, sort: Sort): string {
  if (sort === "Bool") return `${!value.isZero()}`;
  if (value.sign < 0) return `(- ${showValue(value.negate(), sort)})`;
  if (sort === "Int") return `${value}`;
  return value.isInteger() ? `${value}.0` : `(/ ${value.numerator}.0 ${value.denominator}.0)`;
}

/** A part that occurs several times gets a name if its text is longer than this. */
const LONGEST_REPEATED = 100;

/** Writes the formula out as a tree, but for long parts that would repeat, which `let` binds. */
export function showFormula(graph: Graph, formula: Formula, nameOf: Naming): string {
  return new Printer(graph, nameOf).show(formula);
}

class Printer {
  /** The texts of the nodes so far, and those of their negations. */
  private readonly texts = new Map<Formula, string>();

  constructor(
    private readonly graph: Graph,
    private readonly nameOf: Naming,
  ) {}

  show(formula: Formula): string {
    const { graph, texts } = this;
    const nodes = nodesBeneath(graph, [formula]);
    const uses = new Map<number, number>();
    for (const index of nodes) {
      for (const child of childrenOf(graph.nodes[index]))
        uses.set(child, (uses.get(child) ?? 0) + 1);
    }
    const bindings: string[] = [];
    for (const index of nodes) {
      const self = formulaOf(index);
      const text = this.spell(self);
      const isShared = graph.nodes[index].kind !== "variable" && (uses.get(index) ?? 0) > 1;
      if (isShared && text.length > LONGEST_REPEATED) {
        const name = `a!${bindings.length}`;
        bindings.push(`(let ((${name} ${text})) `);
        texts.set(self, name).set(not(self), `(not ${name})`);
      } else {
        texts.set(self, text).set(not(self), this.spell(not(self)));
      }
    }
    return bindings.join("") + this.formula(formula) + ")".repeat(bindings.length);
  }

  private formula(formula: Formula): string {
    return this.texts.get(formula) as string;
  }

  private spell(formula: Formula): string {
    const node = this.graph.nodes[nodeOf(formula)];
    const negated = isNegated(formula);
    if (node.kind === "atom") return this.constraint(inequalityOf(node, formula));
    if (node.kind === "and") {
      if (node.operands.length === 0) return `${!negated}`;
      const parts = node.operands.map((operand) => this.formula(negated ? not(operand) : operand));
      return `(${negated ? "or" : "and"} ${parts.join(" ")})`;
    }
    if (negated) return `(not ${this.formula(not(formula))})`;
    switch (node.kind) {
      case "variable":
        return this.nameOf(nodeOf(formula));
      case "floor": {
        const { term } = node;
        if (!overIntegers(this.graph, term)) return `(to_int ${this.sum(term, "Real")})`;
        const divisor = term.content().gcd(term.constant).gcd(Rational.ONE).invert();
        return `(div ${this.sum(term.scale(divisor), "Int")} ${divisor})`;
      }
      case "choice": {
        const cases = [node.ifTrue, node.ifFalse].map((term) => this.sum(term, node.sort));
        return `(ite ${this.formula(node.condition)} ${cases.join(" ")})`;
      }
      default: {
        const parts = node.operands.map((operand) => this.formula(operand));
        return `(${node.kind === "iff" ? "=" : "ite"} ${parts.join(" ")})`;
      }
    }
  }

  /** Each variable stands on the side where its coefficient is positive. */
  private constraint({ term, relation }: Constraint): string {
    const flipped = term.coefficients[0].sign < 0;
    const oriented = flipped ? term.negate() : term;
    const products = oriented.variables.map(
      (variable, at) => [variable, oriented.coefficients[at]] as const,
    );
    const left = Linear.of(products.filter(([, { sign }]) => sign > 0));
    const sort = overIntegers(this.graph, term) ? "Int" : "Real";
    const symbol = flipped ? relation.replace("<", ">") : relation;
    return `(${symbol} ${this.sum(left, sort)} ${this.sum(left.subtract(oriented), sort)})`;
  }

  private sum({ variables, coefficients, constant }: Linear, sort: Sort): string {
    const parts = variables.map((variable, at) => {
      const plain = this.formula(formulaOf(variable));
      const shown = sortOf(this.graph.nodes[variable]) === sort ? plain : `(to_real ${plain})`;
      const factor = coefficients[at];
      return factor.equals(Rational.ONE) ? shown : `(* ${showValue(factor, sort)} ${shown})`;
    });
    if (!constant.isZero() || parts.length === 0) parts.push(showValue(constant, sort));
    return parts.length === 1 ? parts[0] : `(+ ${parts.join(" ")})`;
  }
}
