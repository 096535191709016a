/** The two ways in which an explanation writes a constraint. */

import type { Constraint } from "../../lp/constraint.js";
import { formatConstraint, formatLinear, type Naming } from "../../lp/format.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { math, row, type Table } from "./document.js";

export const SIGNS = { "<=": "≤", "<": "<", "=": "=" } as const;
const REVERSED = { "<=": "≥", "<": ">", "=": "=" } as const;

/** `x - y + 1 ≤ 0`: the form in which constraints are added. */
export function againstZero({ term, relation }: Constraint, nameOf: Naming): string {
  return `${formatLinear(term, nameOf)} ${SIGNS[relation]} 0`;
}

/** As a person would write it: `x' = x - y` and `y ≥ x + 2`, not `y + x' = x` and `x ≤ y - 2`. */
export function readable(constraint: Constraint, nameOf: Naming): string {
  const { term, relation } = constraint;
  const part = (variables: readonly Variable[]): Linear =>
    Linear.of(variables.map((variable) => [variable, term.coefficient(variable)]));
  const primed = term.variables.filter((variable) => nameOf(variable).endsWith("'"));
  const negative = term.variables.filter((variable) => term.coefficient(variable).sign < 0);
  const flips = negative.length > 0 && term.constant.sign > 0;
  if (primed.length !== 1 && !flips) return formatConstraint(constraint, nameOf);
  const left = part(primed.length === 1 ? primed : negative);
  const sign = Rational.of(left.coefficients[0].sign);
  const [first, second] = [left, left.subtract(term)].map((side) =>
    formatLinear(side.scale(sign), nameOf),
  );
  return `${first} ${(sign.sign > 0 ? SIGNS : REVERSED)[relation]} ${second}`;
}

/** Each constraint in both forms. */
export function constraintTable(
  constraints: readonly Constraint[],
  labelOf: (index: number) => string,
  nameOf: Naming,
): Table {
  const rows = constraints.map((each, index) =>
    row(labelOf(index), math(readable(each, nameOf)), "is", math(againstZero(each, nameOf))),
  );
  return { kind: "table", align: "lllr", rows };
}

export function variablesOf(constraints: readonly Constraint[]): Variable[] {
  return [...new Set(constraints.flatMap(({ term }) => term.variables))].sort((a, b) => a - b);
}

/** A long conjunction continues on further lines, each of which starts with its sign. */
export function broken(formula: string, width: number): string[] {
  const lines: string[] = [];
  for (const part of formula.split(/ (?=[∧→] )/)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + part.length < width) lines[last] += ` ${part}`;
    else lines.push(part);
  }
  return lines;
}
