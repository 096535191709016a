/** Expressions, from the loosest operator to the tightest. */

import { precedence } from "../preprocess/operators.js";
import type { Token } from "../preprocess/token.js";
import type { Cursor } from "./cursor.js";
import { designators, initialiserList } from "./declarations.js";
import { typeName } from "./declarators.js";
import { startsType } from "./specifiers.js";
import { block } from "./statements.js";
import type { ExpressionSyntax, TypeName } from "./syntax.js";

const assignmentOperators = new Set("= += -= *= /= %= &= |= ^= <<= >>=".split(" "));
const prefixOperators = new Set("++ -- & * + - ~ ! __real__ __imag__".split(" "));

// expression = assignment ("," assignment)*
export function expression(cursor: Cursor): ExpressionSyntax {
  let left = assignment(cursor);
  while (cursor.sees(",")) {
    left = { kind: "binary", token: cursor.advance(), left, right: assignment(cursor) };
  }
  return left;
}

// assignment = conditional (assignment-operator assignment)?
export function assignment(cursor: Cursor): ExpressionSyntax {
  const left = conditional(cursor);
  if (!assignmentOperators.has(cursor.token.text)) return left;
  cursor.enter();
  return cursor.leave({
    kind: "assignment",
    token: cursor.advance(),
    left,
    right: assignment(cursor),
  });
}

// conditional = binary ("?" expression? ":" conditional)?
export function conditional(cursor: Cursor): ExpressionSyntax {
  const condition = binary(cursor, 1);
  if (!cursor.sees("?")) return condition;
  cursor.enter();
  const token = cursor.advance();
  const yes = cursor.sees(":") ? undefined : expression(cursor);
  cursor.expect(":");
  return cursor.leave({ kind: "conditional", token, condition, yes, no: conditional(cursor) });
}

// binary = unary (binary-operator unary)*, with no operator below the lowest precedence
function binary(cursor: Cursor, lowest: number): ExpressionSyntax {
  cursor.enter();
  let left = unary(cursor);
  for (;;) {
    const level = precedence.get(cursor.token.text) ?? 0;
    if (level < lowest) return cursor.leave(left);
    left = { kind: "binary", token: cursor.advance(), left, right: binary(cursor, level + 1) };
  }
}

// unary = prefix-operator unary | "&&" name | measure | "(" type-name ")" unary
//       | (compound-literal | primary) suffix*
function unary(cursor: Cursor): ExpressionSyntax {
  const { token } = cursor;
  if (token.kind === "name" || token.kind === "number") return suffixes(cursor, primary(cursor));
  if (prefixOperators.has(token.text)) {
    return { kind: "prefix", token: cursor.advance(), operand: nestedUnary(cursor) };
  }
  if (cursor.accept("&&")) return { kind: "label", token: cursor.name() };
  if (token.text === "sizeof" || token.text === "_Alignof" || token.text === "__alignof__") {
    return measure(cursor);
  }
  const type = parenthesisedType(cursor);
  if (type === undefined) return suffixes(cursor, primary(cursor));
  if (cursor.sees("{")) return compoundLiteral(cursor, token, type);
  return { kind: "cast", token, type, operand: nestedUnary(cursor) };
}

function nestedUnary(cursor: Cursor): ExpressionSyntax {
  cursor.enter();
  return cursor.leave(unary(cursor));
}

function parenthesisedType(cursor: Cursor): TypeName | undefined {
  if (!cursor.sees("(") || !startsType(cursor, cursor.peek())) return undefined;
  cursor.advance();
  const type = typeName(cursor);
  cursor.expect(")");
  return type;
}

/** In parentheses, as `typeof` and `_Alignas` take it. */
export function typeOrExpression(cursor: Cursor): TypeName | ExpressionSyntax {
  return parenthesisedType(cursor) ?? parenthesised(cursor);
}

export function parenthesised(cursor: Cursor): ExpressionSyntax {
  cursor.expect("(");
  const inner = expression(cursor);
  cursor.expect(")");
  return inner;
}

// measure = ("sizeof" | "_Alignof" | "__alignof__") ("(" type-name ")" | unary)
function measure(cursor: Cursor): ExpressionSyntax {
  const token = cursor.advance();
  const type = parenthesisedType(cursor);
  if (type === undefined) return { kind: "measure", token, operand: nestedUnary(cursor) };
  return {
    kind: "measure",
    token,
    operand: cursor.sees("{") ? compoundLiteral(cursor, token, type) : type,
  };
}

// compound-literal = "(" type-name ")" initialiser-list
function compoundLiteral(cursor: Cursor, token: Token, type: TypeName): ExpressionSyntax {
  return suffixes(cursor, { kind: "compound", token, type, list: initialiserList(cursor) });
}

// suffix = "[" expression "]" | "(" arguments ")" | ("." | "->") name | "++" | "--"
function suffixes(cursor: Cursor, first: ExpressionSyntax): ExpressionSyntax {
  for (let operand = first; ; ) {
    const { token } = cursor;
    const { text } = token;
    if (text === "(") {
      operand = {
        kind: "call",
        token: operand.token,
        callee: operand,
        arguments: callArguments(cursor),
      };
    } else if (text === "[") {
      operand = {
        kind: "index",
        token: cursor.advance(),
        left: operand,
        right: expression(cursor),
      };
      cursor.expect("]");
    } else if (text === "." || text === "->") {
      operand = { kind: "member", token: cursor.advance(), operand, name: cursor.name() };
    } else if (text === "++" || text === "--") {
      operand = { kind: "postfix", token: cursor.advance(), operand };
    } else return operand;
  }
}

// arguments = (assignment ("," assignment)*)?
function callArguments(cursor: Cursor): ExpressionSyntax[] {
  cursor.advance();
  const list = cursor.sees(")") ? [] : [assignment(cursor)];
  while (cursor.accept(",")) list.push(assignment(cursor));
  cursor.expect(")");
  return list;
}

// primary = name | number | character | string+ | "(" expression ")" | "(" block ")" | special-form
function primary(cursor: Cursor): ExpressionSyntax {
  const { token } = cursor;
  const { kind } = token;
  if (kind === "number" || kind === "character" || (kind === "name" && !cursor.isTypedef(token))) {
    return { kind, token: cursor.advance() };
  }
  if (kind === "string") return { kind, token, pieces: cursor.strings() };
  if (token.text === "(" && cursor.peek().text !== "{") return parenthesised(cursor);
  const form = token.text === "(" ? statementExpression : specialForms.get(token.text);
  if (form === undefined) return cursor.fail("an expression");
  if (kind === "keyword") cursor.advance();
  cursor.expect("(");
  const result = form(cursor, token);
  cursor.expect(")");
  return result;
}

/** What looks like a call but takes a type. Each function reads what is between the parentheses. */
const specialForms = new Map([
  ["_Generic", genericSelection],
  ["__builtin_offsetof", offsetOf],
  ["__builtin_types_compatible_p", compatibility],
  ["__builtin_va_arg", variableArgument],
]);

function statementExpression(cursor: Cursor, token: Token): ExpressionSyntax {
  return { kind: "statements", token, block: block(cursor) };
}

// assignment ("," (type-name | "default") ":" assignment)*
function genericSelection(cursor: Cursor, token: Token): ExpressionSyntax {
  const operand = assignment(cursor);
  const choices = [];
  while (cursor.accept(",")) {
    const type = cursor.accept("default") ? undefined : typeName(cursor);
    cursor.expect(":");
    choices.push({ type, value: assignment(cursor) });
  }
  return { kind: "generic", token, operand, choices };
}

// type-name "," name designator*
function offsetOf(cursor: Cursor, token: Token): ExpressionSyntax {
  const type = typeName(cursor);
  cursor.expect(",");
  return {
    kind: "offsetof",
    token,
    type,
    path: designators(cursor, [{ kind: "field", token: cursor.name() }]),
  };
}

// type-name "," type-name
function compatibility(cursor: Cursor, token: Token): ExpressionSyntax {
  const left = typeName(cursor);
  cursor.expect(",");
  return { kind: "compatible", token, left, right: typeName(cursor) };
}

// assignment "," type-name
function variableArgument(cursor: Cursor, token: Token): ExpressionSyntax {
  const list = assignment(cursor);
  cursor.expect(",");
  return { kind: "va_arg", token, list, type: typeName(cursor) };
}
