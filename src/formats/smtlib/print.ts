/** Values and formulas in SMT-LIB's syntax. */

import {
  type Formula,
  type Graph,
  inequalityOf,
  isNegated,
  nodeOf,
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

/** Writes the formula out as a tree, which suits the shallow formulas of solutions. */
export function showFormula(graph: Graph, formula: Formula, nameOf: Naming): string {
  return new Printer(graph, nameOf).formula(formula);
}

class Printer {
  constructor(
    private readonly graph: Graph,
    private readonly nameOf: Naming,
  ) {}

  formula(formula: Formula): string {
    const node = this.graph.nodes[nodeOf(formula)];
    const negated = isNegated(formula);
    if (node.kind === "atom") {
      return this.constraint(inequalityOf(node, formula));
    }
    if (node.kind !== "and") {
      const shown = this.node(nodeOf(formula));
      return negated ? `(not ${shown})` : shown;
    }
    if (node.operands.length === 0) return `${!negated}`;
    const parts = node.operands.map((operand) => this.formula(negated ? not(operand) : operand));
    return `(${negated ? "or" : "and"} ${parts.join(" ")})`;
  }

  private node(index: number): string {
    const node = this.graph.nodes[index];
    switch (node.kind) {
      case "variable":
        return this.nameOf(index);
      case "floor": {
        const { term } = node;
        if (!overIntegers(this.graph, term)) return `(to_int ${this.sum(term, "Real")})`;
        const divisor = term.content().gcd(term.constant).gcd(Rational.ONE).invert();
        return `(div ${this.sum(term.scale(divisor), "Int")} ${divisor})`;
      }
      default:
        throw new RangeError(`a solution holds no ${node.kind}`);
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
      const plain = this.node(variable);
      const shown = sortOf(this.graph.nodes[variable]) === sort ? plain : `(to_real ${plain})`;
      const factor = coefficients[at];
      return factor.equals(Rational.ONE) ? shown : `(* ${showValue(factor, sort)} ${shown})`;
    });
    if (!constant.isZero() || parts.length === 0) parts.push(showValue(constant, sort));
    return parts.length === 1 ? parts[0] : `(+ ${parts.join(" ")})`;
  }
}
