/**
 * `<stdarg.h>` in terms of plain pointers. The extra arguments of a call lie one after another, each
 * at a multiple of the word size, and the first word of a `va_list` points to the next of them.
 */

import { InputError, type Position } from "../../lp/input-error.js";
import { constant, convert, isPlace, type Operand, toValue } from "./conversions.js";
import { assign, update } from "./operators.js";
import { completeSize } from "./relations.js";
import type { Scope } from "./scope.js";
import type { Expression } from "./tree.js";
import { type Type, voidType } from "./types.js";

/** In LP64 a `va_list` is an array, and so a pointer when it is a parameter. */
function cursorOf(scope: Scope, list: Operand): Operand {
  const { position } = list;
  const pointer = scope.target.pointerSize === 8 ? toValue(scope, list) : undefined;
  const cursor: Operand =
    pointer?.type.kind === "pointer"
      ? { kind: "dereference", pointer, type: pointer.type.target, position }
      : list;
  if (isPlace(cursor) && cursor.type.kind === "pointer" && cursor.type.target.kind === "integer")
    return cursor;
  throw new InputError(position, "expected a va_list");
}

export function startArguments(scope: Scope, list: Operand, position: Position): Expression {
  const symbol = scope.within.function?.extraArguments;
  if (symbol === undefined) throw new InputError(position, "va_start needs a function with '...'");
  const first = toValue(scope, { kind: "variable", symbol, type: symbol.type, position });
  return convert(scope, assign(scope, cursorOf(scope, list), first, position), voidType);
}

export function copyArguments(
  scope: Scope,
  to: Operand,
  from: Operand,
  position: Position,
): Expression {
  const next = toValue(scope, cursorOf(scope, from));
  return convert(scope, assign(scope, cursorOf(scope, to), next, position), voidType);
}

export function nextArgument(
  scope: Scope,
  list: Operand,
  type: Type,
  position: Position,
): Expression {
  const { target } = scope;
  const words = Math.ceil(completeSize(type, position) / target.pointerSize);
  const size = constant(BigInt(words * target.pointerSize), target.int, position);
  const current = update(scope, "+", cursorOf(scope, list), size, true, position);
  const pointer = convert(scope, current, target.pointer(type));
  return toValue(scope, { kind: "dereference", pointer, type, position });
}
