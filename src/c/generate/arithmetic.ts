/** Conversions and operators on scalar values. */

import type { Comparison, FloatOperator, Operand, Operator, Scalar } from "../../ir/module.js";
import { integerType, limitsOf, wrapped } from "../../ir/scalar.js";
import { floatComparisons, isFloatOperator, signBit } from "../type/floats.js";
import { type IntegerType, isBool, rangeOf, type Type } from "../type/types.js";
import { type Code, constant, outcome, ZERO } from "./code.js";
import type { Generation } from "./generation.js";
import { BOOL, bitsOf, INT, scalarOf } from "./shapes.js";

/** As a cast between scalar types does. */
export function convert(generation: Generation, value: Operand, from: Type, to: Type): Operand {
  const { code, linkage } = generation;
  const [source, target] = [scalarOf(from), scalarOf(to)];
  if (isBool(to) && !isBool(from)) {
    const known = from.kind === "float" ? undefined : outcome("!=", source, value, ZERO);
    if (known !== undefined) return constant(known ? 1 : 0);
    return code.choose(BOOL, (yes, no) => compare(code, "!=", source, value, ZERO, yes, no));
  }
  if (from.kind === "float" || to.kind === "float") {
    if (from.kind === to.kind && source.size === target.size) return value;
    return narrow(generation, float(code, "convert", source, target, [value]), to);
  }
  if (from.kind === "pointer" && to.kind === "pointer") return value;
  if (from.kind === "integer" && to.kind === "integer" && (linkage.unbounded || fits(from, to)))
    return value;
  if (value.kind === "constant" && linkage.unbounded) return value;
  return wrap(code, value, source, to.kind === "integer" ? { ...target, bits: to.bits } : target);
}

export function fits(from: IntegerType, to: IntegerType): boolean {
  const [inner, outer] = [rangeOf(from), rangeOf(to)];
  return inner.min >= outer.min && inner.max <= outer.max;
}

/** The value of the type that is congruent to this one. The type may have the bits of a bit-field. */
export function wrap(code: Code, value: Operand, from: Scalar, type: Scalar): Operand {
  if (value.kind === "constant") return constant(wrapped(value.value, type));
  const whole = { ...type, bits: 8 * type.size };
  return code.compute(whole, (target) => ({ kind: "convert", target, value, from, type }));
}

/** GCC computes with a bit-field that is wider than `int` in the field's own width. */
function narrow({ code, linkage }: Generation, value: Operand, type: Type): Operand {
  const whole = scalarOf(type);
  if (type.kind !== "integer" || type.bits === whole.bits || linkage.unbounded) return value;
  return wrap(code, value, whole, { ...whole, bits: type.bits });
}

export function operate(
  code: Code,
  operator: Operator,
  type: Scalar,
  left: Operand,
  right: Operand,
  wraps = false,
): Operand {
  return code.compute(type, (target) => {
    return { kind: "arithmetic", target, operator, left, right, wraps };
  });
}

export function float(
  code: Code,
  operator: FloatOperator,
  from: Scalar,
  to: Scalar,
  operands: readonly Operand[],
): Operand {
  return code.compute(to, (target) => ({ kind: "float", target, operator, from, operands }));
}

/** Both operands have the type, but for the count of a shift. */
export function combine(
  generation: Generation,
  operator: Operator,
  type: Type,
  left: Operand,
  right: Operand,
): Operand {
  const { code } = generation;
  const scalar = scalarOf(type);
  if (type.kind === "float" && isFloatOperator(operator))
    return float(code, operator, scalar, scalar, [left, right]);
  return narrow(generation, operate(code, operator, scalar, left, right), type);
}

export function negate(generation: Generation, type: Type, value: Operand): Operand {
  if (type.kind !== "float") return combine(generation, "-", type, ZERO, value);
  const scalar = scalarOf(type);
  return changeBits(generation.code, "^", scalar, value, signBit(scalar));
}

/** A subtraction, which never overflows and keeps the value linear. */
export function complement(generation: Generation, type: Scalar, value: Operand): Operand {
  const ones = type.kind === "signed" || generation.linkage.unbounded ? -1n : limitsOf(type).max;
  return operate(generation.code, "-", type, constant(ones), value);
}

export function invert(generation: Generation, type: Type, value: Operand): Operand {
  return narrow(generation, complement(generation, scalarOf(type), value), type);
}

export function changeBits(
  code: Code,
  operator: "^" | "&",
  type: Scalar,
  value: Operand,
  mask: bigint,
): Operand {
  if (value.kind === "constant")
    return constant(operator === "^" ? value.value ^ mask : value.value & mask);
  const bits = operate(
    code,
    operator,
    bitsOf(type),
    moved(code, bitsOf(type), value),
    constant(mask),
  );
  return moved(code, type, bits);
}

/** The same number in a register of another type, which holds it. */
export function moved(code: Code, type: Scalar, value: Operand): Operand {
  if (value.kind === "constant") return value;
  return code.compute(type, (target) => ({ kind: "move", target, value }));
}

/** Goes to one of the two blocks. */
export function compare(
  code: Code,
  comparison: Comparison,
  type: Scalar,
  left: Operand,
  right: Operand,
  yes: number,
  no: number,
): void {
  if (type.kind !== "float") {
    code.branch(comparison, type, left, right, yes, no);
    return;
  }
  const { operator, swaps, negates } = floatComparisons[comparison];
  const holds = float(code, operator, type, INT, swaps ? [right, left] : [left, right]);
  code.branch(negates ? "==" : "!=", INT, holds, ZERO, yes, no);
}

/** The number of elements between two pointers. */
export function distance(
  { code, linkage: { pointer } }: Generation,
  left: Operand,
  right: Operand,
  scale: number,
): Operand {
  const word = integerType(pointer.size, true);
  const [high, low] = [left, right].map((side) => wrap(code, side, pointer, word));
  const bytes = operate(code, "-", word, high, low, true);
  return scale === 1 ? bytes : operate(code, "/", word, bytes, constant(scale));
}
