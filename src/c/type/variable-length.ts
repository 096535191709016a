/**
 * Arrays of variable length. Each length is evaluated once, into a variable without a name, where
 * its type is written. The type holds a load of that variable.
 */

import type { Position } from "../../lp/input-error.js";
import { constant, convert, toValue } from "./conversions.js";
import { binary } from "./operators.js";
import { completeSize, isVariableLength, partsOf } from "./relations.js";
import type { Scope } from "./scope.js";
import { DeclaredObject } from "./symbols.js";
import { unsupported } from "./target.js";
import type { Expression, Place } from "./tree.js";
import type { Type } from "./types.js";

export type Length = Extract<Place, { kind: "temporary" }>;

/** The variable lengths that `resolve` meets go into the list, for the caller to have evaluated. */
export function savingLengths<Result>(
  { unit }: Scope,
  lengths: Length[],
  resolve: () => Result,
): Result {
  const outer = unit.lengths;
  unit.lengths = lengths;
  try {
    return resolve();
  } finally {
    unit.lengths = outer;
  }
}

/** Returns what the type holds in place of the value. */
export function saveLength(scope: Scope, value: Expression): Expression {
  const { type, position } = value;
  const symbol = new DeclaredObject("(length)", position, type, "automatic");
  const initialiser = [{ offset: 0, type, value }];
  scope.unit.lengths.push({ kind: "temporary", symbol, initialiser, type, position });
  return toValue(scope, { kind: "variable", symbol, type, position });
}

/** For a cast or `sizeof`, whose type name has these lengths. */
export function afterLengths(
  scope: Scope,
  lengths: readonly Length[],
  value: Expression,
): Expression {
  return lengths.reduceRight(
    (rest, length) => binary(scope, ",", toValue(scope, length), rest, value.position),
    value,
  );
}

function isVariablyModified(type: Type): boolean {
  return (
    isVariableLength(type) || (type.kind !== "function" && partsOf(type).some(isVariablyModified))
  );
}

/** For the places where no length is evaluated, such as a member or a case of `_Generic`. */
export function withFixedLength(type: Type): Type {
  return isVariablyModified(type) ? unsupported("a variable length is not supported here") : type;
}

export function sizeExpression(scope: Scope, type: Type, position: Position): Expression {
  const { size } = scope.target;
  const bytes = (count: number): Expression => constant(BigInt(count), size, position);
  if (type.kind !== "array" || !isVariableLength(type)) return bytes(completeSize(type, position));
  const { variableLength, length, element } = type;
  const count = variableLength
    ? convert(scope, variableLength, size)
    : bytes(length ?? completeSize(type, position));
  return binary(scope, "*", count, sizeExpression(scope, element, position), position);
}

/** A step over elements of this type, as a number and the bytes that it is to be multiplied by. */
export function stepOver(
  scope: Scope,
  element: Type,
  index: Expression,
  position: Position,
): [Expression, number] {
  if (!isVariableLength(element)) return [index, completeSize(element, position)];
  const [count, size] = [index, sizeExpression(scope, element, position)].map((factor) =>
    convert(scope, factor, scope.target.pointerDifference),
  );
  return [binary(scope, "*", count, size, position), 1];
}
