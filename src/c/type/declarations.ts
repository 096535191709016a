/** Declarations, at file scope and in blocks, and function definitions. */

import type { Source } from "../../ir/module.js";
import { InputError } from "../../lp/input-error.js";
import type {
  Declaration,
  FunctionSyntax,
  InitDeclarator,
  InitialiserSyntax,
  NamedDeclarator,
  Specifiers,
  StaticAssertion,
} from "../parse/syntax.js";
import { readText } from "../preprocess/literals.js";
import { positionOf, sourceOf, type Token } from "../preprocess/token.js";
import { checkUsable, noteAttributes } from "./attributes.js";
import { integerConstant, typeValue } from "./expressions.js";
import { typeInitialiser } from "./initialisers.js";
import {
  checkSupported,
  compatible,
  completeSize,
  isVariableLength,
  qualified,
} from "./relations.js";
import {
  attributesOf,
  checkTypeParts,
  type Parameters,
  resolveAlias,
  resolveDeclarator,
  resolveSpecifiers,
} from "./resolve.js";
import type { Scope } from "./scope.js";
import { typeFunctionBody } from "./statements.js";
import { authority, DeclaredFunction, DeclaredObject, type InlineForm, lazily } from "./symbols.js";
import { unsupported } from "./target.js";
import type { Initialiser, Statement } from "./tree.js";
import { type FunctionType, libraryTypes, type Type } from "./types.js";
import { type Length, savingLengths, withFixedLength } from "./variable-length.js";

export function checkStaticAssertion(
  scope: Scope,
  { token, condition, message }: StaticAssertion,
): void {
  if (integerConstant(scope, condition) !== 0n) return;
  throw new InputError(
    token,
    `static assertion failed${message.length > 0 ? ": " : ""}${readText(message)}`,
  );
}

/** Binds the names, and returns a statement for each automatic variable and each variable length. */
export function declare(scope: Scope, declaration: Declaration): Statement[] {
  const { specifiers, declarators, last } = declaration;
  if (specifiers.named?.kind === "auto" && scope !== scope.file)
    return [declareInferred(scope, declaration)];
  const locals: Local[] = [];
  const resolve = (work: () => Type): Type => {
    const lengths: Length[] = [];
    const type = savingLengths(scope, lengths, work);
    locals.push(...lengths);
    return scope === scope.file && lengths.length > 0 ? withFixedLength(type) : type;
  };
  const base = resolve(() => resolveSpecifiers(scope, specifiers, declarators.length === 0));
  for (const each of declarators) {
    const { declarator } = each;
    const { name, derivations } = declarator;
    const isFunction = (derivations.at(-1) ?? base).kind === "function";
    if (each.initialiser !== undefined && (isFunction || specifiers.storage === "typedef")) {
      throw new InputError(name, `'${name.text}' is not an object and cannot be initialised`);
    }
    if (specifiers.storage === "typedef")
      declareTypedef(
        scope,
        name,
        resolve(() => resolveAlias(scope, base, specifiers, declarator)),
      );
    else if (isFunction) declarePrototype(scope, base, specifiers, declarator);
    else {
      const type = resolve(() => resolveDeclarator(scope, base, specifiers, declarator));
      if (scope === scope.file || specifiers.storage === "extern")
        declareLinked(scope, type, specifiers, each);
      else locals.push(...declareLocal(scope, type, specifiers, each));
    }
  }
  return locals.length === 0 ? [] : declarations(locals, sourceOf(specifiers.first, last));
}

type Local = Omit<Extract<Statement, { kind: "declare" }>, "kind" | "source">;

function declarations(locals: readonly Local[], source: Source): Statement[] {
  return locals.map(({ symbol, initialiser }) => ({
    kind: "declare",
    symbol,
    initialiser,
    source,
  }));
}

function declareTypedef(scope: Scope, name: Token, type: Type): void {
  const library = libraryTypes.find((each) => each === name.text);
  scope.bind(name, { kind: "typedef", type: library === undefined ? type : { ...type, library } });
}

function declareInferred(scope: Scope, { specifiers, declarators, last }: Declaration): Statement {
  const { declarator, initialiser } = declarators[0] ?? {};
  if (
    declarators.length !== 1 ||
    specifiers.storage !== undefined ||
    declarator.derivations.length > 0 ||
    initialiser === undefined ||
    initialiser.kind === "list"
  ) {
    throw new InputError(
      specifiers.first,
      "__auto_type declares one local variable with an initialiser",
    );
  }
  const value = typeValue(scope, initialiser);
  checkTypeParts(value.type, declarator.name);
  const symbol = newLocal(scope, qualified(value.type, specifiers), specifiers, declarator);
  const source = sourceOf(specifiers.first, last);
  return { kind: "declare", symbol, initialiser: [{ offset: 0, type: value.type, value }], source };
}

function newLocal(
  scope: Scope,
  type: Type,
  specifiers: Specifiers,
  declarator: NamedDeclarator,
): DeclaredObject {
  const { name } = declarator;
  const storage = specifiers.threadLocal
    ? "thread-local"
    : specifiers.storage === "static"
      ? "static"
      : "automatic";
  const symbol = new DeclaredObject(name.text, name, type, storage);
  if (type.kind === "void") throw new InputError(name, "a variable cannot be void");
  checkSupported(type, name);
  noteAttributes(scope, symbol, attributesOf(specifiers, declarator));
  checkUsable(symbol, name);
  scope.bind(name, symbol);
  return symbol;
}

/** Returns the variable, unless it is static. */
function declareLocal(
  scope: Scope,
  type: Type,
  specifiers: Specifiers,
  { declarator, initialiser }: InitDeclarator,
): Local[] {
  const symbol = newLocal(scope, type, specifiers, declarator);
  const automatic = symbol.storage === "automatic";
  const parts =
    initialiser &&
    initialise(automatic ? scope : scope.inner({ isStatic: true }), symbol, initialiser);
  if (!automatic || !isVariableLength(type)) completeSize(symbol.type, declarator.name);
  if (!automatic) {
    symbol.written = parts && (() => parts);
    return [];
  }
  return [{ symbol, initialiser: parts }];
}

function initialise(scope: Scope, symbol: DeclaredObject, syntax: InitialiserSyntax): Initialiser {
  const { type, parts, extent } = typeInitialiser(scope, symbol.type, syntax);
  symbol.extent = extent;
  symbol.type = type;
  return parts;
}

/** An object at file scope, or an `extern` one in a block. All declarations of a name are one object. */
function declareLinked(
  scope: Scope,
  type: Type,
  specifiers: Specifiers,
  { declarator, initialiser }: InitDeclarator,
): void {
  const { name } = declarator;
  if (isVariableLength(type))
    throw new InputError(name, `the length of '${name.text}' must be a constant`);
  const earlier = scope.file.names.get(name.text);
  const symbol =
    earlier?.kind === "object" ? earlier : new DeclaredObject(name.text, name, type, "extern");
  if (symbol !== earlier) {
    symbol.defined = false;
    symbol.external = specifiers.storage !== "static";
  }
  scope.file.bind(name, symbol);
  scope.bind(name, symbol);
  if (!compatible(symbol.type, type) && symbol.type.kind !== "unsupported") {
    throw new InputError(name, `'${name.text}' was declared before with another type`);
  }
  if (symbol.type.kind === "array" && symbol.type.length === undefined) symbol.type = type;
  noteAttributes(scope, symbol, attributesOf(specifiers, declarator));
  if (specifiers.storage === "extern" && initialiser === undefined) return;
  if (scope !== scope.file)
    throw new InputError(name, "an extern variable cannot be initialised in a block");
  if (type.kind === "void") throw new InputError(name, "a variable cannot be void");
  symbol.defined = true;
  symbol.storage = specifiers.threadLocal ? "thread-local" : "global";
  symbol.position = positionOf(name);
  if (initialiser !== undefined) deferInitialiser(scope, symbol, initialiser, name);
}

function deferInitialiser(
  scope: Scope,
  symbol: DeclaredObject,
  syntax: InitialiserSyntax,
  name: Token,
): void {
  if (symbol.written !== undefined)
    throw new InputError(name, `'${name.text}' is initialised twice`);
  symbol.written = lazily(() => initialise(scope.inner({ isStatic: true }), symbol, syntax));
  if (symbol.type.kind !== "array" || symbol.type.length !== undefined) return;
  // The array's length is needed now. A fault in its initialiser still counts only if it is used.
  try {
    symbol.initialiser();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    symbol.type = unsupported(
      `in the initialiser of '${name.text}', line ${error.position.line}: ${error.reason}`,
    );
  }
}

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

function declarePrototype(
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
