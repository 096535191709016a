/** Calls, also of functions that were never declared. */

import { InputError, type Position } from "../../lp/input-error.js";
import type { ExpressionSyntax } from "../parse/syntax.js";
import type { Token } from "../preprocess/token.js";
import { atomicSignature, librarySignature } from "./builtins.js";
import { addressOf, convert, type Operand, promoteArgument, truth } from "./conversions.js";
import { integerConstant, type SyntaxOf, typeOperand, typeValue } from "./expressions.js";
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
      ? convert(scope, value, parameters[index])
      : promoteArgument(scope, value),
  );
  return { kind: "call", callee, arguments: converted, type: unqualified(result), position };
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

/** A symbol for an atomic built-in, or for the first call of a function without a declaration. */
function undeclared(
  scope: Scope,
  name: Token,
  values: readonly Expression[],
): DeclaredFunction | undefined {
  const binding = scope.lookup(name.text);
  if (binding !== undefined && (binding.kind !== "function" || binding.defined)) return undefined;
  const generic = atomicSignature(scope.target, name, values[0]?.type);
  if (generic === undefined && binding !== undefined) return undefined;
  const type = generic ?? librarySignature(scope.target, name.text);
  const symbol = new DeclaredFunction(name, () => type, authority.unprototyped);
  if (generic === undefined) scope.file.bind(name, symbol);
  return symbol;
}

/** The built-ins that leave no call behind. */
function compileTimeCall(
  scope: Scope,
  name: Token,
  operands: readonly ExpressionSyntax[],
  position: Position,
): Operand | undefined {
  if (name.text === "__builtin_choose_expr" && operands.length === 3) {
    return typeOperand(scope, operands[integerConstant(scope, operands[0]) === 0n ? 2 : 1]);
  }
  if (name.text === "__builtin_constant_p" && operands.length === 1) {
    return truth(
      scope,
      ["constant", "float", "string"].includes(typeOperand(scope, operands[0]).kind),
      position,
    );
  }
  if (name.text !== "__builtin_expect" || operands.length !== 2) return undefined;
  const [value, expected] = operands.map((operand) =>
    convert(scope, typeValue(scope, operand), scope.target.long),
  );
  if (expected.kind === "constant") return value;
  throw new InputError(name, "__builtin_expect is supported only with a constant expectation");
}
