import { equal } from "../../../lp/constraint.js";
import type { Expression } from "../../type/tree.js";
import { type Type, voidType } from "../../type/types.js";
import { typeRange } from "../arithmetic.js";
import { type Reference, store } from "../memory.js";
import type { Translation } from "../translation.js";
import { anyIn, type Value, ZERO } from "../values.js";
import type { Site } from "../world.js";

export interface Argument {
  /** Nothing that the callee does changes it. */
  readonly value: Value;
  readonly type: Type;
  readonly syntax?: Expression;
}

/** A call of a function that Heddle models. */
export interface Call {
  readonly translation: Translation;
  readonly site: Site;
  readonly name: string;
  readonly arguments: readonly Argument[];
  /** Of the result, as the program declares it. */
  readonly type: Type;
}

/** It is given at least as many arguments as it names. To return nothing is to return zero. */
// biome-ignore lint/suspicious/noConfusingVoidType: most models are procedures
export type LibraryFunction = (call: Call, ...given: Argument[]) => Value | void;

export type Library = Readonly<Record<string, LibraryFunction>>;

/** The same model under several names, which are separated by white space. */
export function alike(names: string, model: LibraryFunction): Library {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, model]));
}

export function apply(model: LibraryFunction, call: Call): Value {
  if (call.arguments.length >= model.length - 1) return model(call, ...call.arguments) ?? ZERO;
  return call.translation.emit.unmodelled(`${call.name} is called with too few arguments`);
}

export function unknownResult({ translation: { emit, world }, name, type }: Call): Value {
  if (type.kind !== "integer") return ZERO;
  return emit.approximate(anyIn(typeRange(world, type)), `the result of ${name} is not modelled`);
}

export function pointee({ value, type }: Argument): Reference {
  return { address: value, type: type.kind === "pointer" ? type.target : voidType };
}

/** For a result that the caller may not want. */
export function storeUnlessNull(translation: Translation, to: Reference, value: Value): void {
  translation.emit.unless(equal(to.address.term), () => store(translation, to, value));
}

export function voidPointer({ unit }: Translation): Type {
  return { kind: "pointer", target: voidType, size: unit.dataModel === "ILP32" ? 4 : 8 };
}

/** The argument as it was written, before it was converted to the parameter's type. */
export function uncast({ syntax }: Argument): Expression | undefined {
  let inner = syntax;
  while (inner?.kind === "convert") inner = inner.operand;
  return inner;
}

/** The text of an argument that is a string literal. */
export function literalText(argument: Argument | undefined): string | undefined {
  const syntax = argument && uncast(argument);
  if (syntax?.kind !== "address" || syntax.place.kind !== "string") return undefined;
  return syntax.place.elements
    .slice(0, -1)
    .map((element) => String.fromCharCode(element & 0xff))
    .join("");
}
