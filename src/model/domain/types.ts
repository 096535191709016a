/** The numbers that the model keeps for each type. */

import type { Module, Scalar } from "../../ir/module.js";
import { limitsOf } from "../../ir/scalar.js";
import type { Range } from "../../program/program.js";
import { between, NATURAL } from "./numbers.js";

export type Arithmetic = Pick<Module, "pointerSize" | "unbounded">;

const LIMITS = new Map<number, Range>();

export function limits(type: Scalar): Range {
  const key = type.kind === "signed" || type.kind === "pointer" ? -type.bits : type.bits;
  let range = LIMITS.get(key);
  if (!range) {
    const { min, max } = limitsOf(type);
    range = between(min, max);
    LIMITS.set(key, range);
  }
  return range;
}

function isUnbounded({ unbounded }: Arithmetic, { kind, bits }: Scalar): boolean {
  return unbounded && bits > 1 && kind !== "float";
}

/** What a variable can hold. A pointer has no range, so that moving it never wraps. */
export function typeRange(machine: Arithmetic, type: Scalar): Range {
  return type.kind === "pointer" || isUnbounded(machine, type) ? {} : limits(type);
}

/** What a conversion to the type wraps into. */
export function wrapRange(machine: Arithmetic, type: Scalar): Range {
  return machine.unbounded && type.kind !== "float" ? {} : limits(type);
}

/** What an input, or memory that was never written, can be. */
export function inputRange(machine: Arithmetic, type: Scalar): Range {
  if (type.kind === "pointer" || !isUnbounded(machine, type)) return limits(type);
  return type.kind === "unsigned" ? NATURAL : {};
}

/** The type that has every bit pattern of this one's bytes. It differs only for `_Bool`. */
export function wholeBytes(type: Scalar): Scalar {
  return type.bits === 8 * type.size ? type : { ...type, bits: 8 * type.size };
}
