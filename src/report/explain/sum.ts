/** A Farkas sum, written as column addition. */

import {
  type Constraint,
  type FarkasCertificate,
  isContradiction,
  weightedSum,
} from "../../lp/constraint.js";
import { formatLinear, type Naming } from "../../lp/format.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { type Block, math, paragraph, type Row, row, type Span, type Table } from "./document.js";
import { againstZero, SIGNS, variablesOf } from "./formula.js";

export interface Summand {
  readonly constraint: Constraint;
  readonly weight: Rational;
  /** Where the constraint comes from. */
  readonly label: Span;
}

/** With more variables than this, they no longer get a column each. */
const MOST_COLUMNS = 8;

/** Each row is a constraint times its weight, with the terms of one variable under each other. */
export function columnAddition(summands: readonly Summand[], nameOf: Naming): Table {
  const variables = variablesOf(summands.map(({ constraint }) => constraint));
  const columns = ({ term, relation }: Constraint): Span[] => {
    const terms =
      variables.length > MOST_COLUMNS
        ? [formatLinear(term, nameOf)]
        : spread(term, variables, nameOf);
    return [...terms, `${SIGNS[relation]} 0`].map(math);
  };
  const rows = summands.map(({ constraint, weight, label }): Row => {
    const product = columns(weightedSum([{ constraint, weight }]));
    const cells = weight.isZero() ? product.map(() => "") : product;
    return row(label, math(`${weight} ×`), math(`(${againstZero(constraint, nameOf)})`), ...cells);
  });
  const total = row("sum", "", "", ...columns(weightedSum(summands)));
  return { kind: "table", align: `lrl${"r".repeat(total.cells.length - 4)}l`, rows, total };
}

/** One cell for each variable, and one for the constant. */
function spread(term: Linear, variables: readonly Variable[], nameOf: Naming): string[] {
  const parts = variables.map((variable) => Linear.variable(variable, term.coefficient(variable)));
  parts.push(Linear.constant(term.constant));
  const first = parts.findIndex((part) => !part.equals(Linear.ZERO));
  return parts.map((part, column) => {
    const written = formatLinear(part, nameOf);
    if (written === "0") return first < 0 && column === variables.length ? "0" : "";
    if (column === first) return written;
    return written.startsWith("-") ? `- ${written.slice(1)}` : `+ ${written}`;
  });
}

/** The same refutation with the smallest whole weights, and a constant that is not negative. */
export function inWholeNumbers(certificate: FarkasCertificate): FarkasCertificate {
  const divisor = certificate.reduce((gcd, { weight }) => gcd.gcd(weight), Rational.ZERO);
  const factor = weightedSum(certificate).term.constant.sign < 0 ? divisor.negate() : divisor;
  return certificate.map(({ constraint, weight }) => ({
    constraint,
    weight: weight.divide(factor),
  }));
}

/** The addition, and why its result is absurd. The sum is checked before anyone is taught it. */
export function contradiction(summands: readonly Summand[], nameOf: Naming): Block[] {
  if (!isContradiction(summands)) throw new Error("a Farkas sum is not a contradiction");
  const { term, relation } = weightedSum(summands);
  const result = math(againstZero({ term, relation }, nameOf));
  const unit = math(`1 ${SIGNS[relation]} 0`);
  const remark =
    term.constant.isZero() || term.constant.equals(Rational.ONE)
      ? paragraph`Every variable cancels, and what is left, ${result}, is false.`
      : paragraph`Every variable cancels. What is left is ${result}, or after division ${unit},
          which is false.`;
  return [columnAddition(summands, nameOf), remark];
}
