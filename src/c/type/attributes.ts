/** What the attributes that the parser kept do: each is honoured here, or refused where it is used. */

import { InputError, type Position } from "../../lp/input-error.js";
import {
  attributeRefusal,
  changesLayout,
  runsOutsideMain,
  withoutUnderscores,
} from "../parse/attributes.js";
import type { Attribute } from "../parse/syntax.js";
import { checkLimit } from "../preprocess/limits.js";
import { integerConstant } from "./expressions.js";
import { resolveTypeName } from "./resolve.js";
import type { Scope } from "./scope.js";
import type { DeclaredFunction, DeclaredObject } from "./symbols.js";
import { unsupported } from "./target.js";
import { alignOf, type Type } from "./types.js";

/** Why a typedef, a member or a record with these attributes cannot be used, if it cannot. */
export function typeRefusal(attributes: readonly Attribute[]): string | undefined {
  const unknown = attributes.find((attribute) => !changesLayout(attribute));
  return unknown && attributeRefusal(unknown);
}

export function isPacked(attributes: readonly Attribute[]): boolean {
  return attributes.some(({ name }) => name === "packed");
}

/** The largest that `aligned` and `_Alignas` ask for, or 0. */
export function requestedAlignment(scope: Scope, attributes: readonly Attribute[]): number {
  const { alignments } = scope.unit;
  let largest = 0;
  for (const attribute of attributes) {
    if (attribute.name !== "aligned") continue;
    const bytes = alignments.get(attribute) ?? alignment(scope, attribute);
    alignments.set(attribute, bytes);
    largest = Math.max(largest, bytes);
  }
  return largest;
}

/** What a typedef or a record asks for, or 0. Among several, GCC goes by an order of its own. */
export function typeAlignment(scope: Scope, attributes: readonly Attribute[]): number {
  const largest = requestedAlignment(scope, attributes);
  const other = attributes.find(
    (each) => each.name === "aligned" && requestedAlignment(scope, [each]) !== largest,
  );
  if (other === undefined) return largest;
  throw new InputError(other.token, "two different alignments for one type are not supported");
}

function alignment(scope: Scope, { token, argument }: Attribute): number {
  if (argument === undefined) return 16;
  if (argument.kind === "type-name") return alignOf(resolveTypeName(scope, argument));
  const bytes = integerConstant(scope, argument);
  if (bytes >= 0n && bytes <= 1n << 28n && (bytes & (bytes - 1n)) === 0n) return Number(bytes);
  throw new InputError(token, "an alignment is a power of two, up to 2^28");
}

/** The type after `mode` and `vector_size`. */
export function withMode(scope: Scope, type: Type, attributes: readonly Attribute[]): Type {
  const attribute =
    attributes.find(({ name }) => name === "vector_size") ??
    attributes.findLast(({ name }) => name === "mode");
  if (attribute === undefined) return type;
  const { target } = scope;
  const mode =
    attribute.argument?.kind === "name" ? withoutUnderscores(attribute.argument.token.text) : "";
  const word = target.pointerSize;
  const sizes: Record<string, number> = {
    QI: 1,
    byte: 1,
    HI: 2,
    SI: 4,
    DI: 8,
    TI: 16,
    word,
    pointer: word,
  };
  const sized =
    type.kind === "integer" && target.family(type.signed).find(({ size }) => size === sizes[mode]);
  return sized
    ? { ...type, ...sized, aligned: undefined }
    : unsupported(attributeRefusal(attribute));
}

/** Those that the typer or the linker acts on, besides the ones that change a layout. */
const honoured = new Set(
  "asm alias weak section cleanup constructor destructor gnu_inline".split(" "),
);

/** Refuses a symbol with an attribute such as `ifunc` or `weakref`. */
export function checkUsable(symbol: DeclaredObject | DeclaredFunction, use: Position): void {
  for (const attribute of symbol.attributes) {
    const isRegister =
      attribute.name === "asm" && symbol.kind === "object" && symbol.storage === "automatic";
    if (isRegister || !(honoured.has(attribute.name) || changesLayout(attribute))) {
      throw new InputError(use, `'${symbol.name}': ${attributeRefusal(attribute)}`);
    }
  }
}

/** Constructors run by ascending priority, and those without one come last. */
const DEFAULT_PRIORITY = 65_535;

/** Records the attributes of one declaration on its symbol. */
export function noteAttributes(
  scope: Scope,
  symbol: DeclaredObject | DeclaredFunction,
  attributes: readonly Attribute[],
): void {
  if (attributes.length === 0) return;
  checkLimit("attributes", symbol.attributes.length + attributes.length, attributes[0].token);
  symbol.attributes.push(...attributes);
  if (symbol.kind === "function") {
    for (const { name, argument } of attributes.filter(runsOutsideMain)) {
      if (argument && argument.kind !== "type-name")
        symbol.priorities.set(name, Number(integerConstant(scope, argument)));
      else if (!symbol.priorities.has(name)) symbol.priorities.set(name, DEFAULT_PRIORITY);
    }
    return;
  }
  symbol.requestedAlign = Math.max(symbol.requestedAlign, requestedAlignment(scope, attributes));
  const cleanup = attributes.findLast(({ name }) => name === "cleanup");
  if (cleanup === undefined || symbol.storage !== "automatic") return;
  const callee =
    cleanup.argument?.kind === "name" ? scope.lookup(cleanup.argument.token.text) : undefined;
  if (callee?.kind !== "function" || callee.type.result.kind === "record" || callee.type.variadic)
    throw new InputError(
      cleanup.token,
      "cleanup names a function that takes the variable's address",
    );
  checkUsable(callee, cleanup.token);
  symbol.cleanup = callee;
  symbol.addressed = true;
}
