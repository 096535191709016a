/** Implicit and explicit conversions. Converting a constant folds it. */

import { computeFloat } from "../../ir/float.js";
import { InputError, type Position } from "../../lp/input-error.js";
import { compareFloats, formatOf } from "./floats.js";
import { checkSupported, compatible, completeSize, unqualified } from "./relations.js";
import type { Scope } from "./scope.js";
import { DeclaredObject } from "./symbols.js";
import type { Expression, Place } from "./tree.js";
import {
  describeType,
  type FloatType,
  type IntegerType,
  isArithmetic,
  isBool,
  isScalar,
  type Type,
  voidType,
  wrap,
} from "./types.js";

/** What an expression is before its context says whether it wants the object or its value. */
export type Operand = Place | Expression;

const placeKinds = new Set([
  "variable",
  "function",
  "dereference",
  "member",
  "string",
  "temporary",
]);

export function isPlace(operand: Operand): operand is Place {
  return placeKinds.has(operand.kind);
}

export function constant(value: bigint, type: Type, position: Position): Expression {
  return { kind: "constant", value, type, position };
}

export function truth(scope: Scope, holds: boolean, position: Position): Expression {
  return constant(holds ? 1n : 0n, scope.target.int, position);
}

/** Loads an object, or lets an array or a function decay to a pointer. */
export function toValue(scope: Scope, operand: Operand): Expression {
  if (!isPlace(operand)) return operand;
  const { type, position } = operand;
  if (type.kind === "array") {
    return { kind: "address", place: operand, type: scope.target.pointer(type.element), position };
  }
  if (type.kind === "function") return addressOf(scope, operand, position);
  if (type.kind === "void") return convert(scope, addressOf(scope, operand, position), voidType);
  completeSize(type, position);
  return (
    knownValue(scope, operand) ?? {
      kind: "load",
      place: operand,
      type: unqualified(type),
      position,
    }
  );
}

/** GCC lets a static initialiser read a `const` number or pointer. */
function knownValue(scope: Scope, place: Place): Expression | undefined {
  const { type, position } = place;
  if (!scope.within.isStatic || place.kind !== "variable") return undefined;
  const { symbol } = place;
  const isLasting = symbol.storage === "global" || symbol.storage === "static";
  if (!isLasting || !isScalar(type) || !type.const || type.volatile) return undefined;
  const value =
    scope.nested(position, () => symbol.initialiser()[0]?.value) ??
    convert(scope, constant(0n, scope.target.int, position), type);
  // Sharing a whole tree would let each declaration double it.
  const inner = value.kind === "convert" ? value.operand : value;
  const isNamed =
    inner.kind === "address" && inner.place.kind !== "member" && inner.place.kind !== "dereference";
  return isNamed || truthOf(inner) !== undefined ? value : undefined;
}

export function addressOf(scope: Scope, place: Place, position: Position): Expression {
  if (place.kind === "dereference") return place.pointer;
  if ("symbol" in place && place.symbol instanceof DeclaredObject) place.symbol.addressed = true;
  return { kind: "address", place, type: scope.target.pointer(place.type), position };
}

/** As a cast does. */
export function convert(
  scope: Scope,
  value: Expression,
  to: Type,
  position = value.position,
): Expression {
  const from = value.type;
  const type = unqualified(to);
  if (type === from) return value;
  checkSupported(type, position);
  if (compatible(from, type)) return isScalar(type) ? { ...value, type } : value;
  if (type.kind === "void") return { kind: "convert", operand: value, type, position };
  const kinds = [from.kind, type.kind];
  if (
    !isScalar(from) ||
    !isScalar(type) ||
    (kinds.includes("float") && kinds.includes("pointer"))
  ) {
    throw new InputError(position, `cannot convert ${describeType(from)} to ${describeType(type)}`);
  }
  if (from.kind === "float" || type.kind === "float")
    return (
      convertedFloat(value, type, position) ?? { kind: "convert", operand: value, type, position }
    );
  const known =
    value.kind === "constant"
      ? value.value
      : type.kind === "integer"
        ? fixedAddress(value)
        : undefined;
  if (known === undefined) return { kind: "convert", operand: value, type, position };
  if (scope.unit.unbounded && !isBool(type)) return constant(known, type, position);
  if (type.kind === "pointer") return constant(wrap(known, scope.target.size), type, position);
  // GCC extends a pointer with its sign.
  return constant(
    wrap(from.kind === "pointer" ? wrap(known, scope.target.pointerDifference) : known, type),
    type,
    position,
  );
}

/** Undefined unless the value is a constant that the type can hold. */
function convertedFloat(value: Expression, type: Type, position: Position): Expression | undefined {
  const known =
    value.kind === "float" ? value.bits : value.kind === "constant" ? value.value : undefined;
  if (known === undefined || !isArithmetic(value.type) || !isArithmetic(type)) return undefined;
  if (isBool(type)) return constant(truthOf(value) ? 1n : 0n, type, position);
  const result = computeFloat("convert", formatOf(value.type), formatOf(type), [known]);
  if (result === undefined) return undefined;
  return type.kind === "float"
    ? { kind: "float", bits: result, type, position }
    : constant(wrap(result, type), type, position);
}

/** Undefined unless the value is a constant. */
export function truthOf(value: Expression): boolean | undefined {
  if (value.kind === "constant") return value.value !== 0n;
  if (value.kind !== "float" || value.type.kind !== "float") return undefined;
  return compareFloats("!=", value.type, value.bits, 0n);
}

/** For the traditional `offsetof`: `(size_t) &((struct S *) 0)->member`. */
function fixedAddress(operand: Operand): bigint | undefined {
  const plus = (base: Operand, bytes: bigint): bigint | undefined => {
    const address = fixedAddress(base);
    return address === undefined ? undefined : address + bytes;
  };
  switch (operand.kind) {
    case "constant":
      return operand.type.kind === "pointer" ? operand.value : undefined;
    case "convert":
      return operand.type.kind === "pointer" ? fixedAddress(operand.operand) : undefined;
    case "address":
      return fixedAddress(operand.place);
    case "dereference":
      return fixedAddress(operand.pointer);
    case "member":
      return plus(operand.record, BigInt(operand.field.offset));
    case "offset":
      if (operand.index.kind !== "constant") return undefined;
      return plus(operand.pointer, operand.index.value * BigInt(operand.scale));
    default:
      return undefined;
  }
}

/** As GCC has it, a bit-field wider than `int` is computed in its own width. */
export function promotedType(scope: Scope, type: IntegerType): IntegerType {
  const { target } = scope;
  if (type.bits < 32) return target.int;
  if (type.bits === 8 * type.size) return target.family(type.signed)[type.rank - 1];
  return type.bits === 32 ? target.family(type.signed)[2] : type;
}

export function promote(scope: Scope, value: Expression): Expression {
  return value.type.kind === "integer"
    ? convert(scope, value, promotedType(scope, value.type))
    : value;
}

/** For an argument that no parameter describes. */
export function promoteArgument(scope: Scope, value: Expression): Expression {
  const { type } = value;
  if (type.kind === "void") throw new InputError(value.position, "an argument cannot be void");
  return type.kind === "float" && type.name === "float"
    ? convert(scope, value, scope.target.floats.double)
    : promote(scope, value);
}

/** The usual arithmetic conversions. */
export function commonType(
  scope: Scope,
  left: IntegerType | FloatType,
  right: IntegerType | FloatType,
): Type {
  if (left.kind === "float") return right.kind === "float" && right.rank > left.rank ? right : left;
  if (right.kind === "float") return right;
  const first = promotedType(scope, left);
  const second = promotedType(scope, right);
  if (first.bits !== second.bits) return first.bits > second.bits ? first : second;
  const higher = first.rank > second.rank ? first : second;
  if (first.signed === second.signed || !higher.signed) return higher;
  const unsigned = scope.target.unsigned[higher.rank - 1];
  return unsigned.bits === higher.bits ? unsigned : { ...unsigned, bits: higher.bits };
}

export function checkScalar(value: Expression): Expression {
  if (isScalar(value.type)) return value;
  throw new InputError(
    value.position,
    `expected a number or a pointer, found ${describeType(value.type)}`,
  );
}
