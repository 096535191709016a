/** Arithmetic on a trace. The interpreter's rules apply, with bounds added where they know none. */

import { calculate, OVERFLOWS } from "../../ir/arithmetic.js";
import { fail } from "../../ir/ending.js";
import type { Of } from "../../ir/machine.js";
import { sum, type Type, termOf, type Value } from "../../ir/value.js";
import { Linear } from "../../lp/linear.js";
import type { Trace } from "./trace.js";

export function compute(
  trace: Trace,
  { operator, wraps }: Of<"arithmetic">,
  operands: readonly [Value, Value],
  type: Type,
): Value {
  const { knowledge } = trace;
  const mayOverflow = (): void => {
    if (trace.choose(2) === 0) fail("overflow", OVERFLOWS);
  };
  const [left, right] = operands.map((operand) => knowledge.simplify(operand));
  if (operator === "*" && left instanceof Linear && right instanceof Linear) {
    return calculate(knowledge, "+", [product(trace, left, right), 0], type, wraps, mayOverflow);
  }
  const divides = (operator === "/" || operator === "%") && right instanceof Linear;
  // A division tests its operands here, and cannot overflow once they have passed.
  const result = calculate(knowledge, operator, [left, right], type, wraps || divides, mayOverflow);
  if (!knowledge.doubtAbout(result)) return result;
  return divides ? division(trace, operator, left, right) : trace.any(type);
}

function signOf({ knowledge }: Trace, value: Value): -1 | 0 | 1 {
  return !knowledge.isAtMost(value, 0) ? 1 : knowledge.isAtMost(0, value) ? 0 : -1;
}

/** For positive a and b, (a - 1)(b - 1) ≥ 0 gives ab ≥ a + b - 1. */
function product(trace: Trace, left: Value, right: Value): Value {
  const first = signOf(trace, left);
  const second = first && signOf(trace, right);
  if (second === 0) return 0;
  const [one, other] = [sum(0, left, first), sum(0, right, second)];
  const result = trace.knowledge.fresh({ min: 1 });
  trace.assume(sum(sum(one, other), -1), result);
  trace.steps.push({ kind: "product", terms: [one, other, result].map(termOf) });
  return sum(0, result, first * second);
}

/** For a ≥ b ≥ 1, the quotient is from 1 to a - b + 1, and the remainder is below b and at most a - b. */
function division(trace: Trace, operator: "/" | "%", left: Value, right: Value): Value {
  const { knowledge } = trace;
  const [first, second] = [left, right].map((side) => (knowledge.isAtMost(0, side) ? 1 : -1));
  const [dividend, divisor] = [sum(0, left, first), sum(0, right, second)];
  if (!knowledge.isAtMost(divisor, dividend)) return operator === "/" ? 0 : left;
  const least = operator === "/" ? 1 : 0;
  const result = knowledge.fresh({ min: least });
  trace.assume(result, sum(sum(dividend, divisor, -1), least));
  if (operator === "/") return sum(0, result, first * second);
  trace.assume(result, sum(divisor, -1));
  return sum(0, result, first);
}
