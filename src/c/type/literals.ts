/** The types of number, character and string literals. */

import { InputError, type Position } from "../../lp/input-error.js";
import {
  readCharacter,
  readFloatType,
  readInteger,
  readUnits,
  widePrefix,
} from "../preprocess/literals.js";
import { positionOf, type Token } from "../preprocess/token.js";
import { constant } from "./conversions.js";
import { floatLiteral, formatOf } from "./floats.js";
import type { Scope } from "./scope.js";
import type { Target } from "./target.js";
import type { Expression, Place } from "./tree.js";
import { type IntegerType, wrap } from "./types.js";

/** An integer has the first type that holds it, among those that its suffix and base allow. */
export function numberLiteral({ target, unit }: Scope, token: Token): Expression {
  const position = positionOf(token);
  const literal = readInteger(token);
  if (literal === undefined) {
    const type = target.floats[readFloatType(token)];
    return { kind: "float", bits: floatLiteral(token.text, formatOf(type)), type, position };
  }
  const { value, decimal, unsigned, longs } = literal;
  const signs = unsigned ? [false] : decimal ? [true] : [true, false];
  for (let index = 2 + longs; index < target.signed.length && value >> 64n === 0n; index++) {
    for (const signed of signs) {
      const type = target.family(signed)[index];
      if (wrap(value, type) === value) return constant(value, type, position);
    }
  }
  if (unit.unbounded) return constant(value, target.family(!unsigned)[4], position);
  throw new InputError(token, "this integer is too large for any type");
}

export function characterLiteral({ target }: Scope, token: Token): Expression {
  const prefix = widePrefix(token);
  return constant(
    readCharacter(token),
    prefix === "" ? target.int : unitType(target, prefix),
    positionOf(token),
  );
}

export function stringLiteral(
  { target }: Scope,
  pieces: readonly Token[],
  position: Position,
): Place {
  const prefix = pieces.map(widePrefix).find((text) => text !== "") ?? "";
  const element = unitType(target, prefix);
  const units = pieces.flatMap((piece) => readUnits(piece, prefix));
  const elements = [...units, 0].map((unit) => Number(wrap(BigInt(unit), element)));
  return {
    kind: "string",
    elements,
    type: { kind: "array", element, length: elements.length },
    position,
  };
}

function unitType(target: Target, prefix: string): IntegerType {
  if (prefix === "") return target.char;
  return prefix === "L" ? target.wideChar : target.unsigned[prefix === "u" ? 1 : 2];
}
