/** Expressions that ask about types. Their operands are typed but never evaluated. */

import { InputError, type Position } from "../../lp/input-error.js";
import type { Token } from "../preprocess/token.js";
import { constant, convert, type Operand } from "./conversions.js";
import { type SyntaxOf, typeOperand, typeValue } from "./expressions.js";
import { pathTo } from "./layout.js";
import { binary } from "./operators.js";
import { completeSize, exactlyCompatible } from "./relations.js";
import { resolveTypeName } from "./resolve.js";
import type { Scope } from "./scope.js";
import type { Expression } from "./tree.js";
import { alignOf, describeType, type Field, isArithmetic, type Type } from "./types.js";

export function measure(
  scope: Scope,
  { token, operand }: SyntaxOf<"measure">,
  position: Position,
): Expression {
  if (operand.kind !== "type-name" && token.text !== "sizeof") {
    throw new InputError(token, "the alignment of an expression is not supported: name its type");
  }
  const type =
    operand.kind === "type-name"
      ? resolveTypeName(scope, operand)
      : typeOperand(scope, operand).type;
  const size = completeSize(type, token);
  const bytes =
    token.text === "sizeof"
      ? size
      : token.text === "_Alignof"
        ? alignOf(type)
        : preferredAlignment(type);
  return constant(BigInt(bytes), scope.target.size, position);
}

/** In ILP32, `double` and `long long` are aligned to 4 bytes as members and to 8 on their own. */
function preferredAlignment(type: Type): number {
  if (type.aligned !== undefined) return type.aligned;
  if (type.kind === "array") return preferredAlignment(type.element);
  return isArithmetic(type) && type.size === 8 ? 8 : alignOf(type);
}

export function memberPath(type: Type, name: Token): Field[] {
  completeSize(type, name);
  const path = type.kind === "record" ? pathTo(type.record, name.text) : undefined;
  if (path === undefined)
    throw new InputError(name, `${describeType(type)} has no member '${name.text}'`);
  return path;
}

export function offsetOf(
  scope: Scope,
  syntax: SyntaxOf<"offsetof">,
  position: Position,
): Expression {
  const bytes = (count: number): Expression => constant(BigInt(count), scope.target.size, position);
  let type = resolveTypeName(scope, syntax.type);
  let offset = bytes(0);
  for (const designator of syntax.path) {
    if (designator.kind === "field") {
      for (const field of memberPath(type, designator.token)) {
        if (field.bitOffset !== undefined)
          throw new InputError(designator.token, "a bit-field has no offset");
        offset = binary(scope, "+", offset, bytes(field.offset), position);
        type = field.type;
      }
    } else if (type.kind === "array") {
      type = type.element;
      const index = convert(scope, typeValue(scope, designator.low), scope.target.size);
      const distance = binary(scope, "*", index, bytes(completeSize(type, position)), position);
      offset = binary(scope, "+", offset, distance, position);
    } else throw new InputError(designator.token, `${describeType(type)} is not an array`);
    if (offset.kind !== "constant")
      throw new InputError(designator.token, "offsetof needs a constant index");
  }
  return offset;
}

export function genericSelection(
  scope: Scope,
  { token, operand, choices }: SyntaxOf<"generic">,
): Operand {
  const { type } = typeValue(scope, operand);
  const chosen =
    choices.find(
      (choice) => choice.type && exactlyCompatible(type, resolveTypeName(scope, choice.type)),
    ) ?? choices.find((choice) => choice.type === undefined);
  if (chosen === undefined)
    throw new InputError(token, `_Generic has no case for ${describeType(type)}`);
  return typeOperand(scope, chosen.value);
}
