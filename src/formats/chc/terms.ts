/** Integer terms and formulas as SMT-LIB text. */

import type { Constraint } from "../../lp/constraint.js";
import type { Naming } from "../../lp/format.js";
import type { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";

/** `operator` over the operands, of which `unit` is the one that changes nothing. */
function combine(operator: string, unit: string, operands: readonly string[]): string {
  const kept = operands.filter((operand) => operand !== unit);
  return kept.length > 1 ? `(${operator} ${kept.join(" ")})` : (kept[0] ?? unit);
}

export function all(formulas: readonly string[]): string {
  return combine("and", "true", formulas);
}

export function any(formulas: readonly string[]): string {
  return combine("or", "false", formulas);
}

export function numeral(value: Rational): string {
  return value.sign < 0 ? `(- ${value.negate()})` : `${value}`;
}

export function sum({ variables, coefficients, constant }: Linear, nameOf: Naming): string {
  const products = variables.map((variable, index) =>
    coefficients[index].equals(Rational.ONE)
      ? nameOf(variable)
      : `(* ${numeral(coefficients[index])} ${nameOf(variable)})`,
  );
  return combine("+", "0", [...products, numeral(constant)]);
}

export function comparison({ term, relation }: Constraint, nameOf: Naming): string {
  const bound = term.constant.negate();
  return `(${relation} ${sum(term.shift(bound), nameOf)} ${numeral(bound)})`;
}
