/** Expressions whose value is a structure or a union. Such a value is always in memory. */

import type { Expression, Place } from "../type/tree.js";
import { loadAtomically, loadPieces, storeAtomically, storePieces } from "./atomic-access.js";
import { call } from "./calls.js";
import { perform, test } from "./expressions.js";
import type { Address, Generation } from "./generation.js";
import { copy, SEQUENTIALLY_CONSISTENT, temporary } from "./memory.js";
import { addressOf } from "./places.js";
import { piecesOf } from "./shapes.js";
import { statementExpression } from "./statements.js";

/** Builds the value in an object that the expression does not otherwise use. */
export function recordInto(generation: Generation, expression: Expression, to: Address): void {
  switch (expression.kind) {
    case "load": {
      const { place, type } = expression;
      const from = addressOf(generation, place);
      if (!place.type.atomic) copy(generation, to, from, type);
      else {
        const pieces = piecesOf(type, place.position);
        const values = loadAtomically(generation, from, pieces, SEQUENTIALLY_CONSISTENT);
        storePieces(generation, to, pieces, values);
      }
      break;
    }
    case "call":
      call(generation, expression, { kind: "record", address: to });
      break;
    case "assign":
      assignRecord(generation, expression, to);
      break;
    case "comma":
      perform(generation, expression.left);
      recordInto(generation, expression.right, to);
      break;
    case "conditional":
      generation.code.either(
        (yes, no) => test(generation, expression.condition, yes, no),
        () => recordInto(generation, expression.yes, to),
        () => recordInto(generation, expression.no, to),
      );
      break;
    case "statements":
      statementExpression(generation, expression, (result) => recordInto(generation, result, to));
      break;
    default:
      throw new Error(`a ${expression.kind} expression is not a record`);
  }
}

/** `use` gets the address of the value, and reads it at once. */
export function withRecord(
  generation: Generation,
  expression: Expression,
  use: (address: Address) => void,
): void {
  if (expression.kind === "load" && !expression.place.type.atomic)
    use(addressOf(generation, expression.place));
  else {
    generation.lifetimes.within("expression", () => {
      const address = temporary(generation, expression.type);
      recordInto(generation, expression, address);
      use(address);
    });
  }
}

/** The value of the assignment goes to `result`, if it is wanted. */
export function assignRecord(
  generation: Generation,
  { place, value }: Extract<Expression, { kind: "assign" }>,
  result: Address | undefined,
): void {
  const { base, offset } = addressOf(generation, place);
  const held = generation.code.hold(base);
  const put = (from: Address): void =>
    writeRecord(generation, { base: held(), offset }, from, place);
  if (result === undefined) withRecord(generation, value, put);
  else {
    recordInto(generation, value, result);
    put(result);
  }
}

function writeRecord(
  generation: Generation,
  to: Address,
  from: Address,
  { type, position }: Place,
): void {
  if (!type.atomic) copy(generation, to, from, type);
  else {
    const pieces = piecesOf(type, position);
    const values = loadPieces(generation, from, pieces);
    storeAtomically(generation, to, pieces, values, SEQUENTIALLY_CONSISTENT);
  }
}
