import type { Constraint } from "./constraint.js";
import { Linear, type Variable } from "./linear.js";
import { Rational } from "./rational.js";

export type Naming = (variable: Variable) => string;

const SYMBOLS = { "<=": ["≤", "≥"], "<": ["<", ">"], "=": ["=", "="] } as const;

/** `2x - y + 3`. */
export function formatLinear(term: Linear, nameOf: Naming): string {
  const parts = term.variables.map((variable, index): [Rational, string] => {
    const size = term.coefficients[index].abs();
    const factor = size.equals(Rational.ONE) ? "" : size.isInteger() ? `${size}` : `${size} `;
    return [term.coefficients[index], factor + nameOf(variable)];
  });
  if (!term.constant.isZero() || parts.length === 0) {
    parts.push([term.constant, `${term.constant.abs()}`]);
  }
  const firstPositive = parts.findIndex(([value]) => value.sign > 0);
  if (firstPositive > 0) parts.unshift(...parts.splice(firstPositive, 1));
  return parts
    .map(([{ sign }, text], index) => {
      if (index === 0) return sign < 0 ? `-${text}` : text;
      return sign < 0 ? ` - ${text}` : ` + ${text}`;
    })
    .join("");
}

/** `x ≤ y + 3` or `x ≥ 1`: every variable stands on the side where its coefficient is positive. */
export function formatConstraint({ term, relation }: Constraint, nameOf: Naming): string {
  if (term.isConstant()) return `${term.constant} ${SYMBOLS[relation][0]} 0`;
  const flipped = term.coefficients.every(({ sign }) => sign < 0);
  const oriented = flipped ? term.negate() : term;
  const left = Linear.of(
    oriented.variables
      .map((variable, index) => [variable, oriented.coefficients[index]] as const)
      .filter(([, { sign }]) => sign > 0),
  );
  const symbol = SYMBOLS[relation][flipped ? 1 : 0];
  return `${formatLinear(left, nameOf)} ${symbol} ${formatLinear(left.subtract(oriented), nameOf)}`;
}
