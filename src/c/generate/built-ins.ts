/** Finds the translation of a function that needs no body. */

import type { Operand } from "../../ir/module.js";
import { isScalar } from "../type/types.js";
import { atomicBuiltIn } from "./atomics.js";
import type { BuiltIn, BuiltIns } from "./built-in-call.js";
import type { Call, Wanted } from "./calls.js";
import { ZERO } from "./code.js";
import { gccBuiltIn } from "./gcc.js";
import type { Generation } from "./generation.js";
import { primitives } from "./primitives.js";
import { scalarOf } from "./shapes.js";
import { conditions, nondeterministic, overriding } from "./verifier.js";

function find(name: string): BuiltIn | undefined {
  const among = (table: BuiltIns): BuiltIn | undefined =>
    Object.hasOwn(table, name) ? table[name] : undefined;
  if (name.startsWith("__heddle_")) return among(primitives);
  if (name.startsWith("__VERIFIER_nondet_")) return nondeterministic;
  return among(overriding) ?? among(conditions) ?? atomicBuiltIn(name) ?? gccBuiltIn(name);
}

export function isBuiltIn(name: string): boolean {
  return find(name) !== undefined;
}

/** Whether the built-in meaning counts even if the program gives the function a body. */
export function isOverriding(name: string): boolean {
  return Object.hasOwn(overriding, name);
}

export function takesCondition(name: string): boolean {
  return Object.hasOwn(conditions, name);
}

export function builtIn(generation: Generation, name: string, call: Call, wanted: Wanted): Operand {
  const { type, position } = call;
  const result = wanted.kind === "record" ? wanted.address : undefined;
  const value = find(name)?.({
    generation,
    name,
    arguments: call.arguments,
    type,
    position,
    result,
  });
  if (value || wanted.kind !== "value" || !isScalar(type)) return value ?? ZERO;
  return generation.code.compute(scalarOf(type), (target) => ({ kind: "input", target }));
}
