/** Calls, also of functions that were never declared. */

import { InputError, type Position } from "../../lp/input-error.js";
import type { Token } from "../preprocess/token.js";
import { genericSignature, knownSignature } from "./builtins.js";
import { compileTimeCall, foldedCall } from "./compile-time.js";
import { addressOf, constant, convert, type Operand, promoteArgument } from "./conversions.js";
import { asUnion, type SyntaxOf, typeValue } from "./expressions.js";
import { completeSize, unqualified } from "./relations.js";
import type { Scope } from "./scope.js";
import { authority, DeclaredFunction } from "./symbols.js";
import type { Expression } from "./tree.js";
import { describeType, type FunctionType } from "./types.js";

export function typeCall(scope: Scope, syntax: SyntaxOf<"call">, position: Position): Operand {
  const name = syntax.callee.kind === "name" ? syntax.callee.token : undefined;
  const answer = name && compileTimeCall(scope, name, syntax.arguments, position);
  if (answer !== undefined) return answer;
  const values = syntax.arguments.map((argument) => typeValue(scope, argument));
  const symbol = name && undeclared(scope, name, values);
  const callee = symbol
    ? addressOf(scope, { kind: "function", symbol, type: symbol.type, position }, position)
    : typeValue(scope, syntax.callee);
  const signature = callee.type.kind === "pointer" ? callee.type.target : callee.type;
  if (signature.kind !== "function") {
    throw new InputError(position, `expected a function, found ${describeType(callee.type)}`);
  }
  const { parameters = [], result } = signature;
  checkCount(name?.text ?? "this function", signature, values.length, position);
  completeSize(result, position);
  const converted = values.map((value, index) =>
    index < parameters.length
      ? (asUnion(scope, value, parameters[index]) ?? convert(scope, value, parameters[index]))
      : promoteArgument(scope, value),
  );
  const type = unqualified(result);
  const known = name && foldedCall(name.text, converted);
  if (known !== undefined) return constant(known, type, position);
  return { kind: "call", callee, arguments: converted, type, position };
}

function checkCount(
  name: string,
  { parameters, variadic }: FunctionType,
  given: number,
  position: Position,
): void {
  const wanted = parameters?.length ?? given;
  if (given === wanted || (variadic && given > wanted)) return;
  const count = `${variadic ? "at least " : ""}${wanted} argument${wanted === 1 ? "" : "s"}`;
  throw new InputError(position, `${name} takes ${count}, not ${given}`);
}

/** A symbol for a generic built-in, or for the first call of a function without a declaration. */
function undeclared(
  scope: Scope,
  name: Token,
  values: readonly Expression[],
): DeclaredFunction | undefined {
  const binding = scope.lookup(name.text);
  if (binding !== undefined && (binding.kind !== "function" || binding.defined)) return undefined;
  const generic = genericSignature(
    scope.target,
    name,
    values.map(({ type }) => type),
  );
  if (generic === undefined && binding !== undefined) return undefined;
  const type = generic ?? implicitSignature(scope, name);
  const symbol = new DeclaredFunction(name, () => type, authority.unprototyped);
  if (generic === undefined) scope.file.bind(name, symbol);
  return symbol;
}

/** `__builtin_foo` is `foo`. To guess that an unknown built-in returns `int` could mislead `sizeof`. */
function implicitSignature(scope: Scope, name: Token): FunctionType {
  const known = knownSignature(scope.target, name.text);
  if (known !== undefined) return known;
  if (!/^__(builtin|atomic|sync)_/.test(name.text))
    return { kind: "function", result: scope.target.int, parameters: undefined, variadic: false };
  const plain = scope.file.names.get(name.text.replace(/^__builtin_/, ""));
  if (plain?.kind === "function") return plain.type;
  throw new InputError(name, `the built-in ${name.text} is not supported`);
}
