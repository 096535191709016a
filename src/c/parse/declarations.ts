/**
 * The parser's entry, with declarations, function definitions and initialisers. The parser is a
 * recursive descent that never backs up, and each function stands under its grammar rule.
 */

import { InputError } from "../../lp/input-error.js";
import type { Token } from "../preprocess/token.js";
import { attributes } from "./attributes.js";
import { Cursor } from "./cursor.js";
import { declarator, refuseUnknownType } from "./declarators.js";
import { assignment, conditional } from "./expressions.js";
import { specifiers, startsType } from "./specifiers.js";
import { block } from "./statements.js";
import type {
  Declaration,
  Designator,
  External,
  FunctionDerivation,
  FunctionSyntax,
  InitDeclarator,
  InitialiserItem,
  InitialiserList,
  InitialiserSyntax,
  NamedDeclarator,
  Specifiers,
  StaticAssertion,
} from "./syntax.js";

// translation-unit = (declaration | function-definition | static-assertion | ";")*
export function parse(tokens: readonly Token[]): External[] {
  const cursor = new Cursor(tokens);
  const externals: External[] = [];
  while (cursor.token.kind !== "end") {
    const { token } = cursor;
    if (token.text === "asm")
      throw new InputError(token, "assembly at file scope is not supported");
    if (token.text === "_Static_assert") externals.push(staticAssertion(cursor));
    else if (!cursor.accept(";")) {
      // As in C89, a declaration without a type declares an `int`.
      if (!startsType(cursor, token) && token.kind !== "name") cursor.fail("a declaration");
      externals.push(declaration(cursor));
    }
  }
  return externals;
}

// declaration     = specifiers (init-declarator ("," init-declarator)*)? ";"
// init-declarator = declarator ("asm" "(" string+ ")" attributes)? ("=" initialiser)?
export function declaration(cursor: Cursor): Declaration | FunctionSyntax {
  const specified = specifiers(cursor);
  if (specified.named === undefined && specified.words.length === 0) refuseUnknownType(cursor);
  const declarators: InitDeclarator[] = [];
  while (declarators.length === 0 ? !cursor.sees(";") : cursor.accept(",")) {
    const declared = declarator(cursor, "required");
    cursor.declare(declared.name, specified.storage === "typedef");
    const outermost = declared.derivations.at(-1);
    if (
      outermost?.kind === "function" &&
      declarators.length === 0 &&
      startsBody(cursor, outermost)
    ) {
      return functionDefinition(cursor, specified, declared, outermost);
    }
    if (cursor.sees("asm")) assemblerName(cursor, declared);
    declarators.push({
      declarator: declared,
      initialiser: cursor.accept("=") ? initialiser(cursor) : undefined,
    });
  }
  return { kind: "declaration", specifiers: specified, declarators, last: cursor.expect(";") };
}

function assemblerName(cursor: Cursor, declared: NamedDeclarator): void {
  const token = cursor.advance();
  cursor.expect("(");
  declared.attributes.push({
    name: "asm",
    token,
    argument: { kind: "string", token, pieces: cursor.strings() },
  });
  cursor.expect(")");
  attributes(cursor, declared.attributes);
}

function startsBody(cursor: Cursor, { parameters }: FunctionDerivation): boolean {
  if (cursor.sees("{")) return true;
  const oldStyle =
    parameters.length > 0 && parameters[0].specifiers.first === parameters[0].declarator.name;
  return oldStyle && startsType(cursor, cursor.token);
}

// function-definition = specifiers declarator declaration* block
function functionDefinition(
  cursor: Cursor,
  specified: Specifiers,
  declared: NamedDeclarator,
  { parameters }: FunctionDerivation,
): FunctionSyntax {
  cursor.enter();
  const headingEnd = cursor.previous;
  const scope = cursor.openScope();
  while (startsType(cursor, cursor.token)) {
    const specifiedParameter = specifiers(cursor);
    do {
      const parameter = declarator(cursor, "required");
      const index = parameters.findIndex(
        (each) => each.declarator.name?.text === parameter.name.text,
      );
      if (index < 0)
        throw new InputError(parameter.name, `'${parameter.name.text}' is not a parameter`);
      parameters[index] = {
        kind: "type-name",
        specifiers: specifiedParameter,
        declarator: parameter,
      };
    } while (cursor.accept(","));
    cursor.expect(";");
  }
  for (const { declarator } of parameters)
    if (declarator.name) cursor.declare(declarator.name, false);
  const body = block(cursor);
  cursor.closeScope(scope);
  return cursor.leave({
    kind: "function",
    specifiers: specified,
    declarator: declared,
    headingEnd,
    body,
  });
}

// static-assertion = "_Static_assert" "(" conditional ("," string+)? ")" ";"
export function staticAssertion(cursor: Cursor): StaticAssertion {
  const token = cursor.advance();
  cursor.expect("(");
  const condition = conditional(cursor);
  const message = cursor.accept(",") ? cursor.strings() : [];
  cursor.expect(")");
  cursor.expect(";");
  return { kind: "static-assertion", token, condition, message };
}

// initialiser = assignment | initialiser-list
function initialiser(cursor: Cursor): InitialiserSyntax {
  return cursor.sees("{") ? initialiserList(cursor) : assignment(cursor);
}

// initialiser-list = "{" (item ("," item)* ","?)? "}"
// item             = (designator+ "="? | name ":")? initialiser
export function initialiserList(cursor: Cursor): InitialiserList {
  cursor.enter();
  const token = cursor.expect("{");
  const items: InitialiserItem[] = [];
  while (!cursor.sees("}")) {
    const path = designators(cursor, []);
    if (path.length > 0) cursor.accept("=");
    else if (cursor.token.kind === "name" && cursor.peek().text === ":") {
      path.push({ kind: "field", token: cursor.advance() });
      cursor.advance();
    }
    items.push({ designators: path, value: initialiser(cursor) });
    if (!cursor.accept(",")) break;
  }
  cursor.expect("}");
  return cursor.leave({ kind: "list", token, items });
}

// designator = "." name | "[" conditional ("..." conditional)? "]"
export function designators(cursor: Cursor, path: Designator[]): Designator[] {
  for (;;) {
    const { token } = cursor;
    if (cursor.accept(".")) path.push({ kind: "field", token: cursor.name() });
    else if (cursor.accept("[")) {
      const low = conditional(cursor);
      path.push({
        kind: "index",
        token,
        low,
        high: cursor.accept("...") ? conditional(cursor) : undefined,
      });
      cursor.expect("]");
    } else return path;
  }
}
