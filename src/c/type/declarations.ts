/** Declarations, at file scope and in blocks. */

import type { Source } from "../../ir/module.js";
import { InputError } from "../../lp/input-error.js";
import type {
  Declaration,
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
import { declarePrototype } from "./functions.js";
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
  resolveAlias,
  resolveDeclarator,
  resolveSpecifiers,
} from "./resolve.js";
import type { Scope } from "./scope.js";
import { DeclaredObject, lazily } from "./symbols.js";
import { unsupported } from "./target.js";
import type { Initialiser, Statement } from "./tree.js";
import { libraryTypes, type Type } from "./types.js";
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

export function declarations(locals: readonly Local[], source: Source): Statement[] {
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
