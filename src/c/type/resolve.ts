/** From specifiers and declarators to types. */

import { InputError, type Position } from "../../lp/input-error.js";
import type {
  Attribute,
  Declarator,
  Derivation,
  ExpressionSyntax,
  FunctionDerivation,
  NamedType,
  Specifiers,
  TypeName,
} from "../parse/syntax.js";
import { checkLimit } from "../preprocess/limits.js";
import type { Token } from "../preprocess/token.js";
import { typeAlignment, typeRefusal, withMode } from "./attributes.js";
import { typeOperand, typeValue } from "./expressions.js";
import { completeSize, isVariableLength, partsOf, qualified, refusalOf } from "./relations.js";
import type { Scope } from "./scope.js";
import { DeclaredObject } from "./symbols.js";
import { resolveEnum, resolveRecord } from "./tags.js";
import { unsupported } from "./target.js";
import type { FunctionType, Type } from "./types.js";
import { type Length, saveLength, savingLengths, withFixedLength } from "./variable-length.js";

export function resolveSpecifiers(scope: Scope, specifiers: Specifiers, alone = false): Type {
  const { first, named, words } = specifiers;
  const type =
    named === undefined || words.includes("_Complex")
      ? scope.target.named(words)
      : scope.nested(first, () => resolveNamed(scope, named, alone));
  if (
    type === undefined ||
    (named !== undefined && words.length > 0 && type.kind !== "unsupported")
  ) {
    const written = [named?.token.text ?? [], words.slice(0, 9)].flat().join(" ");
    throw new InputError(first, `'${written}' is not a type`);
  }
  return qualified(type, specifiers);
}

function resolveNamed(scope: Scope, named: NamedType, alone: boolean): Type {
  switch (named.kind) {
    case "typedef": {
      const binding = scope.lookup(named.token.text);
      if (binding?.kind === "typedef") return binding.type;
      throw new InputError(named.token, `unknown type name '${named.token.text}'`);
    }
    case "auto":
      throw new InputError(
        named.token,
        "__auto_type declares one local variable with an initialiser",
      );
    case "typeof": {
      const { operand } = named;
      const type =
        operand.kind === "type-name" ? resolveVariableType(scope, operand) : typeOf(scope, operand);
      checkTypeParts(type, named.token);
      return type;
    }
    case "enum":
      return resolveEnum(scope, named);
    default:
      return resolveRecord(scope, named, alone);
  }
}

/** C evaluates an operand with a variable length, so only one that has no effect is taken. */
function typeOf(scope: Scope, syntax: ExpressionSyntax): Type {
  const { type } = typeOperand(scope, syntax);
  const named = syntax.kind === "prefix" && syntax.token.text === "*" ? syntax.operand : syntax;
  return named.kind === "name" ? type : withFixedLength(type);
}

export function attributesOf(
  specifiers: Specifiers,
  { attributes }: Declarator,
): readonly Attribute[] {
  return specifiers.attributes.length === 0 ? attributes : specifiers.attributes.concat(attributes);
}

/** The parameters of a declared function go into `parameters`, if that is given. */
export function resolveDeclarator(
  scope: Scope,
  base: Type,
  specifiers: Specifiers,
  declarator: Declarator,
  parameters?: Parameters,
): Type {
  const { derivations } = declarator;
  const near = declarator.name ?? specifiers.first;
  checkLimit("typeParts", derivations.length, near);
  let type = derivations[0]?.kind === "array" ? asElement(scope, base, specifiers) : base;
  for (const derivation of derivations) {
    const isOutermost = derivation === derivations.at(-1);
    type = derive(scope, type, derivation, isOutermost ? parameters : undefined);
  }
  if (type !== base) checkTypeParts(type, near);
  const attributes = attributesOf(specifiers, declarator);
  return attributes.length === 0 || type.kind === "function"
    ? type
    : withMode(scope, type, attributes);
}

/** In an array, GCC forgets the alignment of a typedef that has qualifiers of its own. */
function asElement(scope: Scope, base: Type, { named }: Specifiers): Type {
  if (base.aligned === undefined || named?.kind !== "typedef") return base;
  let type = resolveNamed(scope, named, false);
  while (type.kind === "array") type = type.element;
  return type.const || type.volatile || type.atomic ? { ...base, aligned: undefined } : base;
}

/** Typedefs can double a type at each step, and `compatible` walks all of it. */
export function checkTypeParts(type: Type, position: Position): void {
  checkLimit("typeParts", countParts(type), position);
}

function countParts(type: Type): number {
  return partsOf(type).reduce((sum, part) => sum + countParts(part), 1);
}

/** The type that a typedef or a type name stands for, with the attributes that stay on it. */
export function resolveAlias(
  scope: Scope,
  base: Type,
  specifiers: Specifiers,
  declarator: Declarator,
): Type {
  const type = resolveDeclarator(scope, base, specifiers, declarator);
  const attributes = attributesOf(specifiers, declarator);
  if (attributes.length === 0) return type;
  const refusal = typeRefusal(attributes);
  if (refusal !== undefined) return unsupported(refusal);
  const aligned = typeAlignment(scope, attributes);
  return aligned > 0 ? { ...type, aligned } : type;
}

export function resolveTypeName(scope: Scope, name: TypeName): Type {
  return withFixedLength(savingLengths(scope, [], () => resolveVariableType(scope, name)));
}

/** The caller saves the variable lengths. */
export function resolveVariableType(scope: Scope, { specifiers, declarator }: TypeName): Type {
  return resolveAlias(scope, resolveSpecifiers(scope, specifiers), specifiers, declarator);
}

function derive(
  scope: Scope,
  type: Type,
  derivation: Derivation,
  parameters: Parameters | undefined,
): Type {
  const { token } = derivation;
  if (derivation.kind === "pointer") return qualified(scope.target.pointer(type), derivation);
  if (derivation.kind === "array") return arrayOf(scope, type, derivation.length, token);
  const own = parameters ?? { scope: scope.inner(), list: [], lengths: [] };
  return scope.nested(token, () =>
    savingLengths(scope, own.lengths, () => functionOf(type, derivation, own)),
  );
}

function arrayOf(
  scope: Scope,
  element: Type,
  written: ExpressionSyntax | undefined,
  token: Token,
): Type {
  if (element.kind === "void" || element.kind === "function") {
    throw new InputError(token, `the elements of an array cannot be of ${element.kind} type`);
  }
  const size =
    refusalOf(element) === undefined && !isVariableLength(element)
      ? completeSize(element, token)
      : 1;
  const length = written && typeValue(scope, written);
  if (length === undefined) return { kind: "array", element, length };
  if (length.type.kind !== "integer")
    throw new InputError(token, "the length of an array is an integer");
  if (length.kind !== "constant")
    return { kind: "array", element, length: undefined, variableLength: saveLength(scope, length) };
  if (length.value < 0n) throw new InputError(token, "the length of an array cannot be negative");
  checkLimit("objectSize", Number(length.value) * Math.max(size, 1), token);
  return { kind: "array", element, length: Number(length.value) };
}

export interface Parameters {
  readonly scope: Scope;
  readonly list: DeclaredObject[];
  readonly lengths: Length[];
}

function functionOf(
  result: Type,
  { token, parameters, variadic }: FunctionDerivation,
  { scope, list }: Parameters,
): FunctionType {
  if (result.kind === "array" || result.kind === "function") {
    throw new InputError(token, "a function cannot return an array or a function");
  }
  for (const { specifiers, declarator } of parameters) {
    const { name } = declarator;
    const declared = resolveDeclarator(
      scope,
      resolveSpecifiers(scope, specifiers),
      specifiers,
      declarator,
    );
    if (declared.kind === "void") {
      if (name === undefined && parameters.length === 1) break;
      throw new InputError(specifiers.first, "a parameter cannot be void");
    }
    const symbol = new DeclaredObject(
      name?.text ?? "",
      name ?? token,
      adjusted(scope, declared),
      "parameter",
    );
    for (const attribute of attributesOf(specifiers, declarator)) symbol.attributes.push(attribute);
    if (name !== undefined) scope.bind(name, symbol);
    list.push(symbol);
  }
  const types = parameters.length === 0 ? undefined : list.map(({ type }) => type);
  return { kind: "function", result, parameters: types, variadic };
}

/** A parameter written as an array or a function is a pointer. */
function adjusted(scope: Scope, type: Type): Type {
  if (type.kind === "function") return scope.target.pointer(type);
  return type.kind === "array" ? scope.target.pointer(type.element) : type;
}
