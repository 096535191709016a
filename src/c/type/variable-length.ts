/** Arrays of variable length. Only the first dimension of a local variable can be one. */

import { InputError, type Position } from "../../lp/input-error.js";
import { constant, convert, type Operand, toValue } from "./conversions.js";
import { binary } from "./operators.js";
import { completeSize, isVariableLength } from "./relations.js";
import type { Scope } from "./scope.js";
import { DeclaredObject } from "./symbols.js";
import { unsupported } from "./target.js";
import type { Expression, Initialiser } from "./tree.js";
import type { Type } from "./types.js";

const refusal = "a variable length is supported only for the first dimension of a local array";

/** For every other place where a type can stand. */
export function withFixedLength(type: Type): Type {
  checkLengthCanBeDropped(type);
  return isVariableLength(type) ? unsupported(refusal) : type;
}

/** C evaluates a length even if nothing needs its value. */
export function checkLengthCanBeDropped(type: Type): void {
  const length = type.kind === "array" ? type.variableLength : undefined;
  if (length !== undefined && !hasNoEffect(length)) throw new InputError(length.position, refusal);
}

function hasNoEffect(value: Expression): boolean {
  if (value.kind === "convert") return hasNoEffect(value.operand);
  if (value.kind === "arithmetic") return hasNoEffect(value.left) && hasNoEffect(value.right);
  return value.kind === "constant" || (value.kind === "load" && value.place.kind === "variable");
}

/** Moves an array's variable length into a variable of its own, to be declared just before it. */
export function saveLength(
  scope: Scope,
  array: DeclaredObject,
): { symbol: DeclaredObject; initialiser: Initialiser } | undefined {
  if (array.type.kind !== "array" || array.type.variableLength === undefined) return undefined;
  const value = array.type.variableLength;
  const { type, position } = value;
  const symbol = new DeclaredObject(`(length of ${array.name})`, position, type, "automatic");
  const variableLength = toValue(scope, { kind: "variable", symbol, type, position });
  array.type = { ...array.type, variableLength };
  return { symbol, initialiser: [{ offset: 0, type, value }] };
}

/** Undefined unless the operand names an array of variable length. */
export function variableSize(
  scope: Scope,
  { kind, type }: Operand,
  position: Position,
): Expression | undefined {
  if (kind !== "variable" || type.kind !== "array" || !type.variableLength) return undefined;
  const { size } = scope.target;
  const element = constant(BigInt(completeSize(type.element, position)), size, position);
  return binary(scope, "*", convert(scope, type.variableLength, size), element, position);
}
