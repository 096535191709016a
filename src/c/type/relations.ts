/** Qualifiers, compatibility and completeness of types. */

import { InputError, type Position } from "../../lp/input-error.js";
import { unsupported } from "./target.js";
import { type Decoration, describeType, type FunctionType, sizeOf, type Type } from "./types.js";

/** Qualifying an array qualifies its elements. */
export function qualified(type: Type, by: Decoration): Type {
  if (!by.const && !by.volatile && !by.atomic) return type;
  if (type.kind === "array") return { ...type, element: qualified(type.element, by) };
  if (
    by.atomic &&
    !type.atomic &&
    type.aligned !== undefined &&
    type.aligned < (sizeOf(type) ?? 0)
  ) {
    return unsupported("_Atomic on a typedef that is aligned below its size is not supported");
  }
  return {
    ...type,
    const: type.const || by.const,
    volatile: type.volatile || by.volatile,
    atomic: type.atomic || by.atomic,
  };
}

export function unqualified(type: Type): Type {
  if (type.kind === "array") return { ...type, element: unqualified(type.element) };
  if (!type.const && !type.volatile && !type.atomic) return type;
  return { ...type, const: false, volatile: false, atomic: false };
}

/** As the standard defines it, but for the qualifiers at the top. */
export function compatible(left: Type, right: Type): boolean {
  switch (left.kind) {
    case "integer":
      return (
        right.kind === "integer" &&
        left.name === right.name &&
        left.bits === right.bits &&
        agree(left.enumeration, right.enumeration)
      );
    case "float":
      return right.kind === "float" && left.name === right.name;
    case "pointer":
      return right.kind === "pointer" && exactlyCompatible(left.target, right.target);
    case "array":
      return (
        right.kind === "array" &&
        exactlyCompatible(left.element, right.element) &&
        agree(left.length, right.length)
      );
    case "record":
      return right.kind === "record" && left.record === right.record;
    case "function":
      return right.kind === "function" && compatibleFunctions(left, right);
    default:
      return left.kind === right.kind;
  }
}

/** Equal, or left open on one side. */
function agree<Value>(left: Value | undefined, right: Value | undefined): boolean {
  return left === undefined || right === undefined || left === right;
}

/** With the qualifiers at the top. */
export function exactlyCompatible(left: Type, right: Type): boolean {
  const same =
    !left.const === !right.const &&
    !left.volatile === !right.volatile &&
    !left.atomic === !right.atomic;
  return same && compatible(left, right);
}

function compatibleFunctions(left: FunctionType, right: FunctionType): boolean {
  const match = (one: Type, other: Type): boolean =>
    !one.atomic === !other.atomic && compatible(one, other);
  if (!match(left.result, right.result) || left.variadic !== right.variadic) return false;
  const [ones, others] = [left.parameters, right.parameters];
  if (ones === undefined || others === undefined) return !(ones ?? others)?.some(isPromoted);
  return ones.length === others.length && ones.every((one, index) => match(one, others[index]));
}

/** A call without a prototype cannot pass it. */
function isPromoted(type: Type): boolean {
  return type.kind === "integer" ? type.size < 4 : type.kind === "float" && type.size === 4;
}

/** The types that a pointer, an array or a function is derived from. */
export function partsOf(type: Type): readonly Type[] {
  if (type.kind === "pointer") return [type.target];
  if (type.kind === "array") return [type.element];
  return type.kind === "function" ? [type.result, ...(type.parameters ?? [])] : [];
}

/** Why no object can have this type, if it is because of something that is not supported. */
export function refusalOf(type: Type): string | undefined {
  if (type.kind === "array") return refusalOf(type.element);
  if (type.kind === "record") return type.record.refusal;
  return type.kind === "unsupported" ? type.reason : undefined;
}

export function checkSupported(type: Type, position: Position): void {
  const refusal = refusalOf(type);
  if (refusal !== undefined) throw new InputError(position, refusal);
}

export function isVariableLength(type: Type): boolean {
  return (
    type.kind === "array" && (type.variableLength !== undefined || isVariableLength(type.element))
  );
}

export function completeSize(type: Type, position: Position): number {
  const size = sizeOf(type);
  if (size !== undefined) return size;
  checkSupported(type, position);
  if (isVariableLength(type)) {
    throw new InputError(position, "the size of a variable-length array is not supported here");
  }
  throw new InputError(position, `the type ${describeType(type)} is incomplete`);
}
