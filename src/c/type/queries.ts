/** Expressions that ask about types. Their operands are typed but never evaluated. */

import { InputError, type Position } from "../../lp/input-error.js";
import type { TypeName } from "../parse/syntax.js";
import { checkLimit } from "../preprocess/limits.js";
import type { Token } from "../preprocess/token.js";
import { constant, convert, type Operand, toValue, truth } from "./conversions.js";
import { type SyntaxOf, typeOperand, typeValue } from "./expressions.js";
import { pathTo } from "./layout.js";
import { binary } from "./operators.js";
import {
  compatible,
  completeSize,
  exactlyCompatible,
  isVariableLength,
  partsOf,
  unqualified,
} from "./relations.js";
import { resolveTypeName, resolveVariableType } from "./resolve.js";
import type { Scope } from "./scope.js";
import type { Expression } from "./tree.js";
import { alignOf, describeType, type Field, isBool, preferredAlignOf, type Type } from "./types.js";
import {
  afterLengths,
  type Length,
  savingLengths,
  sizeExpression,
  withFixedLength,
} from "./variable-length.js";

export function measure(
  scope: Scope,
  { token, operand }: SyntaxOf<"measure">,
  position: Position,
): Expression {
  const lengths: Length[] = [];
  const { type, measured } = savingLengths(scope, lengths, () => {
    if (operand.kind === "type-name") return { type: resolveVariableType(scope, operand) };
    const measured = typeOperand(scope, operand);
    return { type: measured.type, measured };
  });
  if (measured) checkNotBitField(measured, token);
  const size = sizeExpression(scope, type, position);
  if (token.text !== "sizeof")
    return constant(BigInt(alignment(token, type, measured)), size.type, position);
  if (!isVariableLength(type)) return size;
  // An operand of variable length is evaluated.
  if (measured === undefined || measured.kind === "variable")
    return afterLengths(scope, lengths, size);
  return binary(scope, ",", toValue(scope, measured), size, position);
}

function alignment(token: Token, type: Type, operand: Operand | undefined): number {
  if (operand === undefined)
    return token.text === "_Alignof" ? alignOf(type) : preferredAlignOf(type);
  if (operand.kind === "variable") return operand.symbol.align;
  // GCC looks through a cast, and knows how a member was packed.
  if (operand.kind === "dereference" && operand.pointer.kind === "load")
    return preferredAlignOf(type);
  throw new InputError(token, "the alignment of this expression is not supported: name its type");
}

/** Compilers disagree on the type of a bit-field's value. */
function checkNotBitField({ type, position }: Operand, { text }: Token): void {
  if (type.kind !== "integer" || isBool(type) || type.bits === 8 * type.size) return;
  throw new InputError(position, `${text} of a bit-field is not supported: cast it`);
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
  checkLimit("nesting", scope.unit.depth + syntax.path.length, position);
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
  }
  return offset;
}

export function genericSelection(
  scope: Scope,
  { token, operand, choices }: SyntaxOf<"generic">,
): Operand {
  const value = typeValue(scope, operand);
  checkNotBitField(value, token);
  const type = comparable(value.type, token);
  const matches = (name: TypeName): boolean =>
    exactlyCompatible(type, comparable(resolveTypeName(scope, name), token));
  const chosen =
    choices.find((choice) => choice.type && matches(choice.type)) ??
    choices.find((choice) => choice.type === undefined);
  if (chosen === undefined)
    throw new InputError(token, `_Generic has no case for ${describeType(type)}`);
  return typeOperand(scope, chosen.value);
}

export function compatibility(
  scope: Scope,
  { token, left, right }: SyntaxOf<"compatible">,
  position: Position,
): Expression {
  const [one, other] = [left, right].map((name) =>
    unqualified(comparable(resolveTypeName(scope, name), token)),
  );
  return truth(scope, compatible(one, other), position);
}

/** Too little is known of an unsupported type to tell what it is compatible with. */
function comparable(type: Type, position: Position): Type {
  const fixed = withFixedLength(type);
  if (fixed.kind === "unsupported") throw new InputError(position, fixed.reason);
  for (const part of partsOf(type)) comparable(part, position);
  return type;
}
