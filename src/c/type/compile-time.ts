/** The built-ins that leave no call behind. */

import { InputError, type Position } from "../../lp/input-error.js";
import type { ExpressionSyntax } from "../parse/syntax.js";
import type { Token } from "../preprocess/token.js";
import { constant, convert, type Operand, toValue, truth } from "./conversions.js";
import { integerConstant, typeOperand, typeValue } from "./expressions.js";
import { formatOf, infinity, notANumber } from "./floats.js";
import { binary } from "./operators.js";
import type { Scope } from "./scope.js";
import type { Expression } from "./tree.js";
import { rangeOf, type Type, voidType } from "./types.js";
import { copyArguments, startArguments } from "./variadic.js";

export function compileTimeCall(
  scope: Scope,
  name: Token,
  operands: readonly ExpressionSyntax[],
  position: Position,
): Operand | undefined {
  if (!name.text.startsWith("__")) return undefined;
  const { target } = scope;
  const syntax = (index: number): ExpressionSyntax => {
    if (index < operands.length) return operands[index];
    throw new InputError(name, `${name.text} takes more arguments`);
  };
  const operand = (index: number): Operand => typeOperand(scope, syntax(index));
  /** The other arguments are hints, which matter only for their side effects. */
  const first = (type: Type): Expression => {
    const hints = operands.slice(1).map((hint) => typeValue(scope, hint));
    return hints
      .filter(({ kind }) => kind !== "constant" && kind !== "float")
      .reduceRight(
        (value, hint) => binary(scope, ",", hint, value, position),
        convert(scope, typeValue(scope, syntax(0)), type),
      );
  };
  switch (name.text) {
    case "__builtin_choose_expr":
      return operand(integerConstant(scope, syntax(0)) === 0n ? 2 : 1);
    case "__builtin_constant_p":
      return truth(scope, ["constant", "float", "string"].includes(operand(0).kind), position);
    case "__builtin_expect":
    case "__builtin_expect_with_probability":
      return first(target.long);
    case "__builtin_assume_aligned":
      return first(target.pointer(voidType));
    case "__builtin_object_size":
    case "__builtin_dynamic_object_size": {
      const isLeast = integerConstant(scope, syntax(1)) >= 2n;
      return constant(isLeast ? 0n : rangeOf(target.size).max, target.size, position);
    }
    case "__atomic_is_lock_free":
    case "__atomic_always_lock_free":
      return isLockFree(scope, typeValue(scope, syntax(0)), position);
    case "__builtin_va_start":
      return startArguments(scope, operand(0), position);
    case "__builtin_va_copy":
      return copyArguments(scope, operand(0), operand(1), position);
    case "__builtin_va_end":
      return convert(scope, toValue(scope, operand(0)), voidType);
    default:
      return specialFloat(scope, name.text, position);
  }
}

function isLockFree(scope: Scope, size: Expression, position: Position): Expression {
  if (size.kind !== "constant") throw new InputError(position, "this size must be a constant");
  return constant([1n, 2n, 4n, 8n].includes(size.value) ? 1n : 0n, scope.target.bool, position);
}

function specialFloat({ target }: Scope, name: string, position: Position): Expression | undefined {
  const [, value, suffix] = /^__builtin_(inf|huge_val|nan)([fl]?)$/.exec(name) ?? [];
  if (value === undefined) return undefined;
  const type = target.floats[suffix === "" ? "double" : suffix === "f" ? "float" : "long double"];
  return {
    kind: "float",
    bits: (value === "nan" ? notANumber : infinity)(formatOf(type)),
    type,
    position,
  };
}

/** The result of a built-in on the bits of a constant, unless it is undefined. */
export function foldedCall(name: string, [operand]: readonly Expression[]): bigint | undefined {
  if (operand?.kind !== "constant" || operand.type.kind !== "integer") return undefined;
  const [, operation] =
    /^__builtin_(clz|ctz|popcount|parity|ffs|clrsb|bswap)(l?l?|\d+)$/.exec(name) ?? [];
  if (operation === undefined) return undefined;
  const { bits } = operand.type;
  const digits = BigInt.asUintN(bits, operand.value).toString(2).padStart(bits, "0");
  const ones = digits.split("1").length - 1;
  if (operation === "bswap") return BigInt(`0b${digits.match(/.{8}/g)?.reverse().join("")}`);
  if (ones === 0 && (operation === "clz" || operation === "ctz")) return undefined;
  const results: Record<string, number> = {
    clz: digits.indexOf("1"),
    ctz: bits - 1 - digits.lastIndexOf("1"),
    ffs: ones === 0 ? 0 : bits - digits.lastIndexOf("1"),
    popcount: ones,
    parity: ones % 2,
    clrsb: (/^(0+|1+)/.exec(digits)?.[0].length ?? 0) - 1,
  };
  return BigInt(results[operation]);
}
