/** Blocks and statements. */

import { InputError } from "../../lp/input-error.js";
import type { Token } from "../preprocess/token.js";
import { attributes, runsOutsideMain } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { declaration, staticAssertion } from "./declarations.js";
import { conditional, expression, parenthesised } from "./expressions.js";
import { startsType } from "./specifiers.js";
import type {
  AsmOperand,
  BlockItem,
  BlockSyntax,
  SpannedExpression,
  StatementSyntax,
} from "./syntax.js";

// block = "{" ("__label__" name ("," name)* ";")* (label | block-item)* "}"
export function block(cursor: Cursor): BlockSyntax {
  const first = cursor.expect("{");
  const scope = cursor.openScope();
  const localLabels: Token[] = [];
  while (cursor.accept("__label__")) {
    do localLabels.push(cursor.name());
    while (cursor.accept(","));
    cursor.expect(";");
  }
  const items: BlockItem[] = [];
  while (!cursor.sees("}")) {
    if (cursor.token.kind === "end") throw new InputError(first, "this '{' is never closed");
    items.push(label(cursor) ?? blockItem(cursor));
  }
  cursor.closeScope(scope);
  return { kind: "block", first, last: cursor.advance(), localLabels, items };
}

// block-item = declaration | static-assertion | statement
function blockItem(cursor: Cursor): BlockItem {
  const { token: first } = cursor;
  if (first.text === "_Static_assert") return staticAssertion(cursor);
  if (!startsType(cursor, first)) return statement(cursor);
  const item = declaration(cursor);
  if (item.kind === "declaration") {
    // The block may never be typed, and the function would run all the same.
    const all = [item.specifiers, ...item.declarators.map(({ declarator }) => declarator)];
    const early = all.flatMap((each) => each.attributes).find(runsOutsideMain);
    if (early) throw new InputError(early.token, `declare a ${early.name} outside any function`);
    return item;
  }
  return { kind: "refused", first, last: first, reason: "nested functions are not supported" };
}

// label = name ":" attributes | "case" conditional ("..." conditional)? ":" | "default" ":"
function label(cursor: Cursor): StatementSyntax | undefined {
  const { token: first } = cursor;
  if (first.kind === "name") {
    if (cursor.peek().text !== ":") return undefined;
    cursor.advance();
    const last = cursor.advance();
    if (cursor.sees("__attribute__")) attributes(cursor, []);
    return { kind: "label", first, last };
  }
  if (cursor.accept("default")) return { kind: "default", first, last: cursor.expect(":") };
  if (!cursor.accept("case")) return undefined;
  const low = conditional(cursor);
  const high = cursor.accept("...") ? conditional(cursor) : undefined;
  return { kind: "case", first, last: cursor.expect(":"), low, high };
}

// statement = label* unlabelled
function statement(cursor: Cursor): StatementSyntax {
  cursor.enter();
  const { token: first } = cursor;
  const items: StatementSyntax[] = [];
  for (let next = label(cursor); next !== undefined; next = label(cursor)) items.push(next);
  const inner = unlabelled(cursor);
  if (items.length === 0) return cursor.leave(inner);
  return cursor.leave({
    kind: "block",
    first,
    last: first,
    localLabels: [],
    items: [...items, inner],
  });
}

// unlabelled = block | attributes ";" | expression ";" | if | while | do | for | switch | jump | asm
function unlabelled(cursor: Cursor): StatementSyntax {
  attributes(cursor, []);
  const { token: first } = cursor;
  if (first.text === "{") return block(cursor);
  if (cursor.accept(";")) return { kind: "block", first, last: first, localLabels: [], items: [] };
  const rule = first.kind === "keyword" ? rules.get(first.text) : undefined;
  if (rule !== undefined) return rule(cursor, cursor.advance());
  if (first.kind === "name" && cursor.peek().kind === "name" && !cursor.isTypedef(first)) {
    throw new InputError(first, `unknown type name '${first.text}'`);
  }
  const value = expression(cursor);
  return { kind: "expression", first, last: cursor.expect(";"), value };
}

/** Each function starts after its keyword. */
const rules = new Map([
  ["if", ifStatement],
  ["while", whileStatement],
  ["do", doStatement],
  ["for", forStatement],
  ["switch", switchStatement],
  ["goto", gotoStatement],
  ["break", loopExit],
  ["continue", loopExit],
  ["return", returnStatement],
  ["asm", asmStatement],
]);

// "if" "(" expression ")" statement ("else" statement)?
function ifStatement(cursor: Cursor, first: Token): StatementSyntax {
  const condition = parenthesised(cursor);
  const last = cursor.previous;
  const yes = statement(cursor);
  return {
    kind: "if",
    first,
    last,
    condition,
    yes,
    no: cursor.accept("else") ? statement(cursor) : undefined,
  };
}

function loopCondition(cursor: Cursor, first: Token): SpannedExpression {
  const value = parenthesised(cursor);
  return { first, last: cursor.previous, value };
}

// "while" "(" expression ")" statement
function whileStatement(cursor: Cursor, first: Token): StatementSyntax {
  const condition = loopCondition(cursor, first);
  const body = statement(cursor);
  return {
    kind: "loop",
    first,
    last: condition.last,
    start: undefined,
    condition,
    step: undefined,
    body,
  };
}

// "do" statement "while" "(" expression ")" ";"
function doStatement(cursor: Cursor, first: Token): StatementSyntax {
  const body = statement(cursor);
  const condition = loopCondition(cursor, cursor.expect("while"));
  cursor.expect(";");
  return { kind: "loop", first, last: first, start: undefined, condition, step: undefined, body };
}

// "for" "(" (declaration | expression? ";") expression? ";" expression? ")" statement
function forStatement(cursor: Cursor, first: Token): StatementSyntax {
  const scope = cursor.openScope();
  cursor.expect("(");
  const start = startsType(cursor, cursor.token) ? blockItem(cursor) : firstClause(cursor);
  const test = clause(cursor, ";");
  const step = clause(cursor, ")");
  const last = cursor.previous;
  const body = statement(cursor);
  cursor.closeScope(scope);
  const condition = test && { first, last, value: test.value };
  return { kind: "loop", first, last, start, condition, step, body };
}

function firstClause(cursor: Cursor): StatementSyntax | undefined {
  const start = clause(cursor, ";");
  return start && { kind: "expression", ...start };
}

function clause(cursor: Cursor, closer: string): SpannedExpression | undefined {
  if (cursor.accept(closer)) return undefined;
  const { token: first } = cursor;
  const value = expression(cursor);
  const last = cursor.previous;
  cursor.expect(closer);
  return { first, last, value };
}

// "switch" "(" expression ")" statement
function switchStatement(cursor: Cursor, first: Token): StatementSyntax {
  const value = parenthesised(cursor);
  return { kind: "switch", first, last: cursor.previous, value, body: statement(cursor) };
}

// "goto" (name | "*" expression) ";"
function gotoStatement(cursor: Cursor, first: Token): StatementSyntax {
  if (cursor.accept("*")) {
    const value = expression(cursor);
    return { kind: "computed-goto", first, last: cursor.expect(";"), value };
  }
  const name = cursor.name();
  return { kind: "goto", first, last: cursor.expect(";"), name };
}

// ("break" | "continue") ";"
function loopExit(cursor: Cursor, first: Token): StatementSyntax {
  return { kind: first.text === "break" ? "break" : "continue", first, last: cursor.expect(";") };
}

// "return" expression? ";"
function returnStatement(cursor: Cursor, first: Token): StatementSyntax {
  const value = cursor.sees(";") ? undefined : expression(cursor);
  return { kind: "return", first, last: cursor.expect(";"), value };
}

// "asm" ("volatile" | "inline" | "goto")* "(" string+ (":" | "," | asm-operand)* ")" ";"
// asm-operand = ("[" name "]")? string+ ("(" expression ")")? | name
function asmStatement(cursor: Cursor, first: Token): StatementSyntax {
  while (["volatile", "inline", "goto"].includes(cursor.token.text)) cursor.advance();
  cursor.expect("(");
  const template = cursor.strings();
  const operands: AsmOperand[] = [];
  let name: string | undefined;
  while (!cursor.accept(")")) {
    const { kind, text } = cursor.token;
    if (kind === "string") {
      const constraint = cursor.strings();
      if (cursor.sees("(")) operands.push({ name, constraint, value: parenthesised(cursor) });
      name = undefined;
    } else if (cursor.accept("[")) {
      name = cursor.name().text;
      cursor.expect("]");
    } else if (kind === "name" || text === ":" || text === ",") cursor.advance();
    else cursor.fail("')'");
  }
  return { kind: "asm", first, last: cursor.expect(";"), template, operands };
}
