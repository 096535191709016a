/**
 * Calls. A structure is passed as the address of a copy that the caller makes, and returned through
 * a hidden first argument. The extra arguments of a variadic function lie in one object, each at a
 * multiple of the word size, and its address is the last argument.
 */

import type { Operand, Shape } from "../../ir/module.js";
import type { Expression } from "../type/tree.js";
import { type FunctionType, isScalar, sizeOf } from "../type/types.js";
import { builtIn } from "./built-ins.js";
import { constant, inRegister, ZERO } from "./code.js";
import { evaluate } from "./expressions.js";
import type { Address, Generation } from "./generation.js";
import { allocation, at, beyond, pointerTo, store, temporary } from "./memory.js";
import { print } from "./printing.js";
import { recordInto } from "./records.js";
import { scalarOf } from "./shapes.js";

export type Call = Extract<Expression, { kind: "call" }>;

/** What the caller wants of the result. */
export type Wanted =
  | { readonly kind: "nothing" }
  | { readonly kind: "value"; readonly shape?: Shape }
  | { readonly kind: "record"; readonly address: Address };

export function call(generation: Generation, expression: Call, wanted: Wanted): Operand {
  const { code, linkage, lifetimes } = generation;
  const { callee, type } = expression;
  const direct =
    callee.kind === "address" && callee.place.kind === "function" ? callee.place.symbol : undefined;
  const body = direct && linkage.callee(direct);
  const name = direct?.name ?? "";
  if (body === "built-in") return builtIn(generation, name, expression, wanted);
  const printed = body?.library
    ? print(generation, name.replace("__builtin_", ""), expression)
    : undefined;
  if (printed) return printed;
  const pointer = code.hold(evaluate(generation, callee));
  // A declaration can leave out that the function is variadic, so its definition decides.
  const signature = body?.type ?? (callee.type.kind === "pointer" ? callee.type.target : undefined);
  const emit = (): Operand => {
    const result = wanted.kind === "record" ? [pointerTo(generation, wanted.address)] : [];
    const given = passArguments(
      generation,
      expression,
      signature?.kind === "function" ? signature : undefined,
    );
    const hasValue = wanted.kind === "value" && isScalar(type);
    const target = hasValue ? code.newRegister(scalarOf(type)) : undefined;
    const shape = wanted.kind === "value" && wanted.shape ? { shape: wanted.shape } : undefined;
    code.emit({
      kind: "call",
      target,
      callee: pointer(),
      arguments: [...result, ...given],
      ...shape,
    });
    return target === undefined ? ZERO : inRegister(target);
  };
  const isVariadic = signature?.kind === "function" && signature.variadic;
  const hasCopies = isVariadic || expression.arguments.some(({ type }) => type.kind === "record");
  return hasCopies ? lifetimes.within("expression", emit) : emit();
}

function passArguments(
  generation: Generation,
  { arguments: all }: Call,
  signature: FunctionType | undefined,
): Operand[] {
  const count = signature?.variadic ? (signature.parameters?.length ?? 0) : all.length;
  const held = all.slice(0, count).map((argument) => holdArgument(generation, argument));
  const extra =
    signature?.variadic && all.length >= count ? [pack(generation, all.slice(count))] : [];
  return [...held.map((value) => value()), ...extra];
}

/** As `Code.hold`. The copy of a structure goes into the scope that the caller has opened. */
export function holdArgument(generation: Generation, argument: Expression): () => Operand {
  if (argument.type.kind !== "record") return generation.code.hold(evaluate(generation, argument));
  const copy = temporary(generation, argument.type);
  recordInto(generation, argument, copy);
  return () => copy.base;
}

function pack(generation: Generation, extra: readonly Expression[]): Operand {
  if (extra.length === 0) return ZERO;
  const word = generation.linkage.pointer.size;
  const sizes = extra.map(({ type }) => Math.ceil((sizeOf(type) ?? 0) / word) * word);
  const object = allocation(generation, constant(sizes.reduce((sum, size) => sum + size)), word);
  generation.lifetimes.addTemporary(object);
  let next = at(inRegister(object.target));
  for (const [index, argument] of extra.entries()) {
    if (argument.type.kind === "record") recordInto(generation, argument, next);
    else store(generation, next, scalarOf(argument.type), evaluate(generation, argument));
    next = beyond(next, sizes[index]);
  }
  return next.base;
}
