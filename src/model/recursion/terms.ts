/** What is known about an integer within one call: its numbers, and perhaps its exact formula. */

import type { Comparison, Instruction, Scalar } from "../../ir/module.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import {
  addScaled,
  anyIn,
  between,
  constantOf,
  encloses,
  exactly,
  join,
  meet,
  type Numbers,
} from "../domain/numbers.js";
import { arithmeticValue, restrict } from "../domain/operators.js";
import { limits } from "../domain/types.js";
import { plain } from "../domain/values.js";

export interface Term {
  readonly numbers: Numbers;
  /** Its variable k is the value that parameter k had on entry. */
  readonly formula: Linear | undefined;
}

/** The numbers that each parameter can have on entry. */
export type Box = readonly Numbers[];

export function termOf(numbers: Numbers, formula?: Linear): Term {
  const constant = constantOf(numbers);
  return { numbers, formula: formula ?? (constant && Linear.constant(constant)) };
}

export const ANY: Term = termOf(anyIn({}));

/** After a conversion to the type, which changes only what does not fit. */
export function fitted(term: Term, type: Scalar): Term {
  return encloses(limits(type), term.numbers) ? term : termOf(anyIn(limits(type)));
}

export function numbersOf({ variables, coefficients, constant }: Linear, box: Box): Numbers {
  return variables.reduce(
    (total, variable, index) => addScaled(total, box[variable], coefficients[index]),
    exactly(constant),
  );
}

export function joinTerms(one: Term, other: Term): Term {
  const isSame = one.formula && other.formula?.equals(one.formula);
  return termOf(join(one.numbers, other.numbers), isSame ? one.formula : undefined);
}

/** A callee's result as its caller sees it. Undefined if these arguments cannot give it. */
export function applied({ numbers, formula }: Term, given: readonly Term[]): Term | undefined {
  if (!formula) return termOf(numbers);
  const common = meet(
    numbersOf(
      formula,
      given.map((each) => each.numbers),
    ),
    numbers,
  );
  const isExact = formula.variables.every((variable) => given[variable].formula);
  const substituted = isExact
    ? formula.substitute((variable) => given[variable].formula ?? Linear.ZERO)
    : undefined;
  return common && termOf(common, substituted);
}

export function restricted(
  left: Numbers,
  comparison: Comparison,
  right: Numbers,
): Numbers | undefined {
  return restrict(plain(left), comparison, plain(right)).at(0)?.numbers;
}

const BOUNDED = { pointerSize: 8, unbounded: false } as const;
const UNBOUNDED = { pointerSize: 8, unbounded: true } as const;

/** The result is that of the runs in which the operation does not fail, if there are any. */
export function calculate(
  { operator, wraps }: Extract<Instruction, { kind: "arithmetic" }>,
  type: Scalar,
  left: Term,
  right: Term,
): { result: Term | undefined; canFail: boolean } {
  const [numbers, exact] = [BOUNDED, UNBOUNDED].map(
    (machine) =>
      arithmeticValue(machine, operator, wraps, type, plain(left.numbers), plain(right.numbers)).at(
        0,
      )?.numbers,
  );
  const range = limits(type);
  const fits = exact !== undefined && type.bits > 1 && encloses(range, exact);
  const traps = type.kind === "signed" && !wraps;
  const result =
    numbers && termOf(numbers, fits || traps ? formulaOf(operator, left, right) : undefined);
  const can = (term: Term, value: Rational | undefined): boolean =>
    meet(term.numbers, { min: value, max: value }) !== undefined;
  if (operator === "<<" || operator === ">>")
    return { result, canFail: !encloses(between(0, type.bits - 1), right.numbers) };
  if (operator !== "/" && operator !== "%") return { result, canFail: traps && !fits };
  const overflows = traps && can(left, range.min) && can(right, Rational.MINUS_ONE);
  return { result, canFail: overflows || can(right, Rational.ZERO) };
}

function formulaOf(
  operator: string,
  { formula: left }: Term,
  { formula: right }: Term,
): Linear | undefined {
  if (!left || !right) return undefined;
  if (operator === "+") return left.add(right);
  if (operator === "-") return left.subtract(right);
  if (operator !== "*") return undefined;
  if (left.isConstant()) return right.scale(left.constant);
  return right.isConstant() ? left.scale(right.constant) : undefined;
}
