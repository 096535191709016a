/** The value of a computation that touches no memory. */

import { computeFloat } from "../../ir/float.js";
import type { Computation, Scalar } from "../../ir/module.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import { anyIn, BIT, exactly } from "./numbers.js";
import { arithmeticValue, convertValue, offsetValue } from "./operators.js";
import { type Arithmetic, inputRange } from "./types.js";
import { NO_VALUE, plain, plainConstant, type Value } from "./values.js";

export type Pure = Exclude<Computation, { kind: "call" | "note" }>;

/** `type` is that of the target. There is no value if the computation fails in every run. */
export function evaluate(
  machine: Arithmetic,
  operation: Pure,
  type: Scalar,
  operands: readonly Value[],
): Value {
  const [first, second] = operands;
  switch (operation.kind) {
    case "move":
      return first;
    case "convert":
      return convertValue(machine, first, operation.type);
    case "arithmetic":
      return arithmeticValue(machine, operation.operator, operation.wraps, type, first, second);
    case "offset":
      return offsetValue(machine, first, second, operation.scale);
    case "input":
      return plain(anyIn(rangeOfInput(machine, operation, type)));
    case "float": {
      const { operator, from } = operation;
      const bits = operands.flatMap((operand) => plainConstant(operand)?.numerator ?? []);
      if (bits.length < operands.length) {
        const compares = operator === "==" || operator === "<" || operator === "<=";
        return plain(anyIn(compares ? BIT : inputRange(machine, type)));
      }
      const result = computeFloat(operator, from, type, bits);
      return result === undefined ? NO_VALUE : plain(exactly(result));
    }
  }
}

export function rangeOfInput(
  machine: Arithmetic,
  { min, max }: { readonly min?: bigint; readonly max?: bigint },
  type: Scalar,
): Range {
  const own = inputRange(machine, type);
  return {
    min: min === undefined ? own.min : Rational.of(min),
    max: max === undefined ? own.max : Rational.of(max),
  };
}
