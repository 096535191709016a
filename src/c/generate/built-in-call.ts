/** A call of a function that the generator translates by itself. */

import type { Operand } from "../../ir/module.js";
import { InputError, type Position } from "../../lp/input-error.js";
import type { Expression } from "../type/tree.js";
import type { Type } from "../type/types.js";
import type { Address, Generation } from "./generation.js";

export interface BuiltInCall {
  readonly generation: Generation;
  readonly name: string;
  /** Not yet evaluated. */
  readonly arguments: readonly Expression[];
  readonly type: Type;
  readonly position: Position;
  /** Where a structure is to be returned. */
  readonly result: Address | undefined;
}

/** Returns the result, if there is one. */
export type BuiltIn = ((call: BuiltInCall) => Operand | undefined) | ((call: BuiltInCall) => void);

export type BuiltIns = Readonly<Record<string, BuiltIn>>;

/** One entry for each of the names, which spaces separate. */
export function alike(names: string, builtIn: BuiltIn): BuiltIns {
  return Object.fromEntries(names.split(" ").map((name) => [name, builtIn]));
}

/** A declaration need not agree with what the built-in takes. */
export function argumentsOf(call: BuiltInCall, count: number): readonly Expression[] {
  const given = call.arguments;
  if (given.length === count && given.every(({ type }) => type.kind !== "record")) return given;
  throw new InputError(
    call.position,
    `${call.name} is not called with the arguments that it takes`,
  );
}

export function literalText(expression: Expression | undefined): string | undefined {
  if (expression?.kind === "convert") return literalText(expression.operand);
  if (expression?.kind !== "address" || expression.place.kind !== "string") return undefined;
  return new TextDecoder().decode(Uint8Array.from(expression.place.elements.slice(0, -1)));
}
