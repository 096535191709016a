/** The functions of SMT-LIB's Core, Ints and Reals theories, as far as they are linear. */

import type { Formulas } from "../../logic/builder.js";
import { FALSE, type Formula, not, type Sort, type Term } from "../../logic/formula.js";
import { atLeast, atMost, type Constraint, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";

export interface Value {
  readonly sort: Sort;
  readonly term: Term;
}

/** Why a well-sorted application is not supported. */
export type Refusal = string;

export interface Operator {
  /** `same` is all Boolean or all numeric, and `ite` is a condition and then `same`. */
  readonly takes: "Bool" | "Int" | "Real" | "same" | "ite";
  readonly fewest: number;
  readonly most: number;
  /** `widest` is Real if any operand is, else the sort of the last operand. */
  readonly gives: Sort | "widest";
  apply(formulas: Formulas, operands: never[]): Term | Refusal;
}

const ANY = Number.POSITIVE_INFINITY;
const MOST_DISTINCT = 1000;
/** Squaring under nested `let`s would otherwise fill the memory from a few lines of input. */
const LARGEST_FACTOR = 2n ** 100_000n;

function operator<Operand extends Term>(
  [takes, gives]: [Operator["takes"], Operator["gives"]],
  [fewest, most]: [number, number],
  apply: (formulas: Formulas, operands: Operand[]) => Term | Refusal,
): Operator {
  return { takes, gives, fewest, most, apply };
}

function connective(
  fewest: number,
  apply: (formulas: Formulas, parts: Formula[]) => Formula,
): Operator {
  return operator(["Bool", "Bool"], [fewest, ANY], apply);
}

function comparison(relate: (left: Linear, right: Linear) => Constraint): Operator {
  return operator<Linear>(["Real", "Bool"], [2, ANY], (formulas, terms) =>
    chain(formulas, terms, (left, right) => formulas.compare(relate(left, right))),
  );
}

function chain<Operand>(
  formulas: Formulas,
  terms: readonly Operand[],
  link: (left: Operand, right: Operand) => Formula,
): Formula {
  if (terms.length === 2) return link(terms[0], terms[1]);
  return formulas.and(terms.slice(1).map((term, at) => link(terms[at], term)));
}

function distinct(formulas: Formulas, terms: readonly Term[]): Formula | Refusal {
  if (terms.length > MOST_DISTINCT)
    return `\`distinct\` exceeds the limit of ${MOST_DISTINCT} terms`;
  return formulas.and(
    terms.flatMap((term, at) =>
      terms.slice(0, at).map((other) => not(formulas.equal(other, term))),
    ),
  );
}

/** Adds by halves, so that a long sum is not quadratic. */
function sum(terms: readonly Linear[]): Linear {
  if (terms.length <= 2) return terms.length === 2 ? terms[0].add(terms[1]) : terms[0];
  const half = terms.length >> 1;
  return sum(terms.slice(0, half)).add(sum(terms.slice(half)));
}

function product([first, ...rest]: readonly Linear[]): Linear | Refusal {
  let result = first;
  for (const next of rest) {
    const [factor, other] = next.isConstant() ? [next, result] : [result, next];
    if (!factor.isConstant()) return "a product of two unknowns is not linear";
    if (isHuge(factor.constant)) return "a factor exceeds the limit of 100000 bits";
    result = other.scale(factor.constant);
  }
  return result;
}

function isHuge(value: Rational): boolean {
  return (
    value.toSafeInteger() === undefined &&
    value.abs().numerator + value.denominator > LARGEST_FACTOR
  );
}

function division(
  sort: "Int" | "Real",
  most: number,
  divide: (formulas: Formulas, dividend: Linear, divisor: Rational) => Linear,
): Operator {
  return operator<Linear>([sort, sort], [2, most], (formulas, [dividend, ...divisors]) => {
    if (!divisors.every((each) => each.isConstant())) return "division by an unknown is not linear";
    if (divisors.some(({ constant }) => constant.isZero()))
      return "division by zero is not supported";
    if (divisors.some(({ constant }) => isHuge(constant)))
      return "a divisor exceeds the limit of 100000 bits";
    return divisors.reduce((result, { constant }) => divide(formulas, result, constant), dividend);
  });
}

/** Euclidean: the remainder is never negative. */
function quotient(formulas: Formulas, dividend: Linear, divisor: Rational): Linear {
  return formulas.floor(dividend.scale(divisor.abs().invert())).scale(Rational.of(divisor.sign));
}

function isWhole(formulas: Formulas, term: Linear): Formula {
  return formulas.equal(term, formulas.floor(term));
}

/** `(_ divisible n)`. */
export function divisibleBy(divisor: Rational): Operator {
  return operator<Linear>(["Int", "Bool"], [1, 1], (formulas, [term]) =>
    isWhole(formulas, term.scale(divisor.invert())),
  );
}

const STANDARD: Readonly<Record<string, Operator>> = {
  not: operator<Formula>(["Bool", "Bool"], [1, 1], (_, [part]) => not(part)),
  and: connective(0, (formulas, parts) => formulas.and(parts)),
  or: connective(0, (formulas, parts) => formulas.or(parts)),
  xor: connective(1, (formulas, parts) => parts.reduce((a, b) => not(formulas.iff(a, b)), FALSE)),
  "=>": connective(2, (formulas, parts) =>
    formulas.or(parts.map((part, at) => (at < parts.length - 1 ? not(part) : part))),
  ),
  "=": operator<Term>(["same", "Bool"], [2, ANY], (formulas, terms) =>
    chain(formulas, terms, (left, right) => formulas.equal(left, right)),
  ),
  distinct: operator(["same", "Bool"], [1, ANY], distinct),
  ite: operator<Term>(["ite", "widest"], [3, 3], (formulas, [condition, ifTrue, ifFalse]) =>
    typeof ifTrue === "number"
      ? formulas.ite(condition as Formula, ifTrue, ifFalse as Formula)
      : formulas.choice(condition as Formula, ifTrue, ifFalse as Linear),
  ),
  "<=": comparison(atMost),
  ">=": comparison(atLeast),
  "<": comparison(lessThan),
  ">": comparison((left, right) => lessThan(right, left)),
  "+": operator<Linear>(["Real", "widest"], [1, ANY], (_, terms) => sum(terms)),
  "-": operator<Linear>(["Real", "widest"], [1, ANY], (_, [first, ...rest]) =>
    rest.length === 0 ? first.negate() : first.subtract(sum(rest)),
  ),
  "*": operator<Linear>(["Real", "widest"], [1, ANY], (_, terms) => product(terms)),
  "/": division("Real", ANY, (_, dividend, divisor) => dividend.scale(divisor.invert())),
  div: division("Int", ANY, quotient),
  mod: division("Int", 2, (formulas, dividend, divisor) =>
    dividend.add(quotient(formulas, dividend, divisor), divisor.negate()),
  ),
  abs: operator<Linear>(["Real", "widest"], [1, 1], (formulas, [term]) =>
    formulas.choice(formulas.compare(atLeast(term)), term, term.negate()),
  ),
  to_real: operator<Linear>(["Real", "Real"], [1, 1], (_, [term]) => term),
  to_int: operator<Linear>(["Real", "Int"], [1, 1], (formulas, [term]) => formulas.floor(term)),
  is_int: operator<Linear>(["Real", "Bool"], [1, 1], (formulas, [term]) => isWhole(formulas, term)),
};

const OTHER_SPELLINGS = { "≤": "<=", "≥": ">=", "−": "-", implies: "=>", iff: "=" };

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...Object.entries(STANDARD),
  ...Object.entries(OTHER_SPELLINGS).map(([other, name]) => [other, STANDARD[name]] as const),
]);

/** Some value of a sort. */
export function anyValue(sort: Sort): Value {
  return { sort, term: sort === "Bool" ? FALSE : Linear.ZERO };
}
