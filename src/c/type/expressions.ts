/** Types an expression: resolves its names and hands each operator to its rule. */

import { InputError, type Position } from "../../lp/input-error.js";
import type { ExpressionSyntax } from "../parse/syntax.js";
import { checkLimit } from "../preprocess/limits.js";
import { isArithmeticOperator } from "../preprocess/operators.js";
import { positionOf, respell, type Token } from "../preprocess/token.js";
import { checkUsable } from "./attributes.js";
import { typeCall } from "./calls.js";
import {
  addressOf,
  checkScalar,
  constant,
  convert,
  isPlace,
  type Operand,
  toValue,
} from "./conversions.js";
import { typeInitialiser } from "./initialisers.js";
import { characterLiteral, numberLiteral, stringLiteral } from "./literals.js";
import { assign, binary, conditional, isZero, unary, update } from "./operators.js";
import { compatibility, genericSelection, measure, memberPath, offsetOf } from "./queries.js";
import { checkSupported, compatible, qualified, unqualified } from "./relations.js";
import { resolveTypeName, resolveVariableType } from "./resolve.js";
import type { Scope } from "./scope.js";
import { labelAddress, typeStatementExpression } from "./statements.js";
import { compoundLiteralName, DeclaredObject } from "./symbols.js";
import type { Expression, Place } from "./tree.js";
import { describeType, type IntegerType, type Type } from "./types.js";
import { afterLengths, type Length, savingLengths } from "./variable-length.js";
import { nextArgument } from "./variadic.js";

export type SyntaxOf<Kind> = Extract<ExpressionSyntax, { kind: Kind }>;

export function typeValue(scope: Scope, syntax: ExpressionSyntax): Expression {
  return toValue(scope, typeOperand(scope, syntax));
}

export function typeOperand(scope: Scope, syntax: ExpressionSyntax): Operand {
  const operand = scope.nested(syntax.token, () =>
    dispatch(scope, syntax, positionOf(syntax.token)),
  );
  checkSupported(operand.type, syntax.token);
  return operand;
}

export function typedConstant(
  scope: Scope,
  syntax: ExpressionSyntax,
): { value: bigint; type: IntegerType } {
  const result = typeValue(scope, syntax);
  if (result.kind === "constant" && result.type.kind === "integer")
    return { value: result.value, type: result.type };
  throw new InputError(syntax.token, "expected an integer constant, computed without overflow");
}

export function integerConstant(scope: Scope, syntax: ExpressionSyntax): bigint {
  return typedConstant(scope, syntax).value;
}

function dispatch(scope: Scope, syntax: ExpressionSyntax, position: Position): Operand {
  const { token } = syntax;
  switch (syntax.kind) {
    case "name":
      return named(scope, token, position);
    case "number":
      return numberLiteral(scope, token);
    case "character":
      return characterLiteral(scope, token);
    case "string":
      return stringLiteral(scope, syntax.pieces, position);
    case "prefix":
      return prefix(scope, token.text, typeOperand(scope, syntax.operand), position);
    case "postfix":
      return step(scope, token.text, typeOperand(scope, syntax.operand), true, position);
    case "binary":
      return binary(
        scope,
        token.text,
        typeValue(scope, syntax.left),
        typeValue(scope, syntax.right),
        position,
      );
    case "assignment":
      return assignment(scope, syntax, position);
    case "index":
      return dereference(
        binary(scope, "+", typeValue(scope, syntax.left), typeValue(scope, syntax.right), position),
        position,
      );
    case "conditional":
      return choice(scope, syntax, position);
    case "member":
      return member(scope, syntax, position);
    case "call":
      return typeCall(scope, syntax, position);
    case "cast":
      return cast(scope, syntax, position);
    case "label":
      return labelAddress(scope, syntax.token, position);
    case "compound":
      return compoundLiteral(scope, syntax, position);
    case "measure":
      return measure(scope, syntax, position);
    case "offsetof":
      return offsetOf(scope, syntax, position);
    case "compatible":
      return compatibility(scope, syntax, position);
    case "generic":
      return genericSelection(scope, syntax);
    case "va_arg":
      return nextArgument(
        scope,
        typeOperand(scope, syntax.list),
        resolveTypeName(scope, syntax.type),
        position,
      );
    case "statements":
      return typeStatementExpression(scope, syntax.block, position);
  }
}

function named(scope: Scope, token: Token, position: Position): Operand {
  const binding = scope.lookup(token.text);
  if (binding === undefined || binding.kind === "typedef") {
    if (!["__func__", "__FUNCTION__", "__PRETTY_FUNCTION__"].includes(token.text)) {
      throw new InputError(token, `'${token.text}' is not declared`);
    }
    return stringLiteral(
      scope,
      [respell(token, "string", `"${scope.within.function?.name ?? ""}"`)],
      position,
    );
  }
  if (binding.kind === "enumerator") return constant(binding.value, binding.type, position);
  checkUsable(binding, token);
  if (binding.kind === "function")
    return { kind: "function", symbol: binding, type: binding.type, position };
  return { kind: "variable", symbol: binding, type: binding.type, position };
}

function prefix(scope: Scope, operator: string, operand: Operand, position: Position): Operand {
  switch (operator) {
    case "&":
      if (
        !isPlace(operand) ||
        (operand.kind === "member" && operand.field.bitOffset !== undefined)
      ) {
        throw new InputError(position, "'&' needs an object or a function, and not a bit-field");
      }
      return addressOf(scope, operand, position);
    case "*":
      return dereference(toValue(scope, operand), position);
    case "++":
    case "--":
      return step(scope, operator, operand, false, position);
    case "+":
    case "-":
    case "~":
    case "!":
      return unary(scope, operator, toValue(scope, operand), position);
    default:
      throw new InputError(position, `${operator} is not supported`);
  }
}

function step(
  scope: Scope,
  operator: string,
  operand: Operand,
  postfix: boolean,
  position: Position,
): Expression {
  const one = constant(1n, scope.target.int, position);
  return update(scope, operator === "++" ? "+" : "-", operand, one, postfix, position);
}

function assignment(
  scope: Scope,
  { token, left, right }: SyntaxOf<"assignment">,
  position: Position,
): Expression {
  const place = typeOperand(scope, left);
  const value = typeValue(scope, right);
  const operator = token.text.slice(0, -1);
  if (isArithmeticOperator(operator)) return update(scope, operator, place, value, false, position);
  return assign(scope, place, value, position);
}

function dereference(pointer: Expression, position: Position): Place {
  const { type } = pointer;
  if (type.kind === "pointer") return { kind: "dereference", pointer, type: type.target, position };
  throw new InputError(position, `expected a pointer or an array, found ${describeType(type)}`);
}

function member(
  scope: Scope,
  { token, operand, name }: SyntaxOf<"member">,
  position: Position,
): Place {
  const outer =
    token.text === "->"
      ? dereference(typeValue(scope, operand), position)
      : typeOperand(scope, operand);
  let place = isPlace(outer) ? outer : temporary(outer);
  const path = memberPath(place.type, name);
  // Each anonymous level is a node of its own, and adds to the height of the tree.
  checkLimit("nesting", scope.unit.depth * path.length, name);
  for (const field of path) {
    place = {
      kind: "member",
      record: place,
      field,
      type: qualified(field.type, place.type),
      position,
    };
  }
  return place;
}

function cast(scope: Scope, syntax: SyntaxOf<"cast">, position: Position): Expression {
  const lengths: Length[] = [];
  const type = savingLengths(scope, lengths, () => resolveVariableType(scope, syntax.type));
  const value = typeValue(scope, syntax.operand);
  return afterLengths(
    scope,
    lengths,
    asUnion(scope, value, type) ?? convert(scope, value, type, position),
  );
}

/** GNU C casts a value to a union that has a member of its type, and passes it as one. */
export function asUnion(scope: Scope, value: Expression, type: Type): Expression | undefined {
  if (type.kind !== "record" || type.record.keyword !== "union" || compatible(type, value.type))
    return undefined;
  const fields = type.record.layout?.fields.filter(({ run }) => run === undefined) ?? [];
  const isPointer = value.type.kind === "pointer" || isZero(value);
  const field =
    fields.find((each) => compatible(each.type, value.type)) ??
    fields.find((each) => each.type.kind === "pointer" && isPointer);
  if (field === undefined) return undefined;
  const { position } = value;
  const symbol = new DeclaredObject("(temporary)", position, type, "automatic");
  const initialiser = [
    { offset: 0, type: unqualified(field.type), value: convert(scope, value, field.type) },
  ];
  return toValue(scope, { kind: "temporary", symbol, initialiser, type, position });
}

function temporary(value: Expression): Place & { kind: "temporary" } {
  const { type, position } = value;
  const symbol = new DeclaredObject("(temporary)", position, type, "automatic");
  return { kind: "temporary", symbol, initialiser: [{ offset: 0, type, value }], type, position };
}

/** GNU's `a ?: b` evaluates `a` once, into a temporary. */
function choice(scope: Scope, syntax: SyntaxOf<"conditional">, position: Position): Expression {
  const condition = typeValue(scope, syntax.condition);
  const yes = syntax.yes && typeValue(scope, syntax.yes);
  const no = typeValue(scope, syntax.no);
  if (yes !== undefined || condition.kind === "constant") {
    return conditional(scope, condition, yes ?? condition, no, position);
  }
  const saved = temporary(checkScalar(condition));
  const again = toValue(scope, {
    kind: "variable",
    symbol: saved.symbol,
    type: saved.type,
    position,
  });
  return conditional(scope, toValue(scope, saved), again, no, position);
}

function compoundLiteral(scope: Scope, syntax: SyntaxOf<"compound">, position: Position): Place {
  const { type, parts } = typeInitialiser(scope, resolveTypeName(scope, syntax.type), syntax.list);
  const { isStatic } = scope.within;
  const symbol = new DeclaredObject(
    compoundLiteralName,
    position,
    type,
    isStatic ? "static" : "automatic",
  );
  if (!isStatic) return { kind: "temporary", symbol, initialiser: parts, type, position };
  symbol.written = () => parts;
  return { kind: "variable", symbol, type, position };
}
