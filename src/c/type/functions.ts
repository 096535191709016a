/** Declarations and definitions of functions. */

import { InputError } from "../../lp/input-error.js";
import type { FunctionSyntax, NamedDeclarator, Specifiers } from "../parse/syntax.js";
import { sourceOf } from "../preprocess/token.js";
import { checkUsable, noteAttributes } from "./attributes.js";
import { declarations } from "./declarations.js";
import { completeSize } from "./relations.js";
import { attributesOf, type Parameters, resolveDeclarator, resolveSpecifiers } from "./resolve.js";
import type { Scope } from "./scope.js";
import { typeFunctionBody } from "./statements.js";
import { authority, DeclaredFunction, DeclaredObject, type InlineForm, lazily } from "./symbols.js";
import type { FunctionType, Type } from "./types.js";

function linkFunction(
  scope: Scope,
  specifiers: Specifiers,
  declarator: NamedDeclarator,
  resolve: () => Type,
  says: number,
): DeclaredFunction {
  const { name } = declarator;
  const type = lazily((): FunctionType => {
    const resolved = resolve();
    if (resolved.kind !== "function")
      throw new InputError(name, `'${name.text}' is not a function`);
    return resolved;
  });
  const earlier = scope.file.names.get(name.text);
  const symbol = earlier?.kind === "function" ? earlier : new DeclaredFunction(name, type, says);
  symbol.redeclare(type, says);
  if (specifiers.storage === "static") symbol.external = false;
  if (scope === scope.file) symbol.forms.add(formOf(specifiers));
  scope.file.bind(name, symbol);
  if (scope !== scope.file) scope.bind(name, symbol);
  noteAttributes(scope, symbol, attributesOf(specifiers, declarator));
  return symbol;
}

function formOf({ inline, storage }: Specifiers): InlineForm {
  return inline ? (storage === "extern" ? "extern inline" : "inline") : "plain";
}

export function declarePrototype(
  scope: Scope,
  base: Type,
  specifiers: Specifiers,
  declarator: NamedDeclarator,
): void {
  const outermost = declarator.derivations.at(-1);
  const open = outermost?.kind === "function" && outermost.parameters.length === 0;
  const resolve = (): Type => resolveDeclarator(scope, base, specifiers, declarator);
  // In a block, a later declaration could hide a name that the parameters use.
  const resolved = scope === scope.file ? undefined : resolve();
  linkFunction(
    scope,
    specifiers,
    declarator,
    () => resolved ?? resolve(),
    open ? authority.unprototyped : authority.prototype,
  );
}

export function defineFunction(
  scope: Scope,
  { specifiers, declarator, headingEnd, body }: FunctionSyntax,
): void {
  const { name } = declarator;
  const base = resolveSpecifiers(scope, specifiers);
  let parameters: Parameters;
  const resolve = (): Type => {
    parameters = { scope: scope.inner(), list: [], lengths: [] };
    return resolveDeclarator(scope, base, specifiers, declarator, parameters);
  };
  const symbol = linkFunction(scope, specifiers, declarator, resolve, authority.definition);
  // The unit lists its functions in this order, which constructors run in.
  scope.names.delete(name.text);
  scope.bind(name, symbol);
  symbol.define(name, formOf(specifiers), () => {
    const { result, variadic } = symbol.type;
    checkUsable(symbol, name);
    completeSize(result, name);
    for (const { type, position } of parameters.list) completeSize(type, position);
    const pointer = scope.target.pointer(scope.target.char);
    const extraArguments = variadic
      ? new DeclaredObject("...", name, pointer, "parameter")
      : undefined;
    const source = sourceOf(specifiers.first, headingEnd);
    const block = typeFunctionBody(
      parameters.scope,
      { name: name.text, result, extraArguments },
      body,
    );
    return {
      parameters: parameters.list,
      extraArguments,
      body: { ...block, body: [...declarations(parameters.lengths, source), ...block.body] },
      source,
      end: sourceOf(body.last, body.last),
    };
  });
}
