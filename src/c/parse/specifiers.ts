/** The part of a declaration before its declarators, with structures, unions and enumerations. */

import { InputError } from "../../lp/input-error.js";
import type { Token } from "../preprocess/token.js";
import { attributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { staticAssertion } from "./declarations.js";
import { declarator } from "./declarators.js";
import { conditional, typeOrExpression } from "./expressions.js";
import { specifierRoles } from "./keywords.js";
import type {
  EnumSyntax,
  Member,
  NamedType,
  Qualifiers,
  RecordSyntax,
  Specifiers,
  StaticAssertion,
} from "./syntax.js";

export function startsType(cursor: Cursor, token: Token): boolean {
  return token.kind === "keyword" ? specifierRoles.has(token.text) : cursor.isTypedef(token);
}

export function noSpecifiers(first: Token): Specifiers {
  return {
    first,
    storage: undefined,
    threadLocal: false,
    inline: false,
    const: false,
    volatile: false,
    atomic: false,
    words: [],
    named: undefined,
    attributes: [],
  };
}

// specifiers = (storage | qualifier | word | named-type | attributes | "inline" | "_Noreturn")*
export function specifiers(cursor: Cursor): Specifiers {
  cursor.enter();
  const result = noSpecifiers(cursor.token);
  for (;;) {
    const { token } = cursor;
    if (token.kind !== "keyword") {
      // After a type, a typedef name is the name being declared.
      const typed =
        result.named !== undefined || (result.words.length > 0 && !isComplex(result, token));
      if (typed || !cursor.isTypedef(token)) return cursor.leave(result);
      result.named = { kind: "typedef", token: cursor.advance() };
      continue;
    }
    const role = specifierRoles.get(token.text);
    if (role === undefined) return cursor.leave(result);
    if (role === "word") result.words.push(cursor.advance().text);
    else if (role === "storage") storage(cursor.advance(), result);
    else if (role === "function")
      result.inline = cursor.advance().text === "inline" || result.inline;
    else if (role === "attribute") attributes(cursor, result.attributes);
    else if (role === "named" || (token.text === "_Atomic" && cursor.peek().text === "(")) {
      if (result.named !== undefined)
        throw new InputError(token, "two types in one declaration: is a ';' missing?");
      result.atomic ||= token.text === "_Atomic";
      result.named = namedType(cursor);
    } else qualify(cursor.advance(), result);
  }
}

function isComplex({ words }: Specifiers, next: Token): boolean {
  return words[0] === "_Complex" && next.text.startsWith("_Float");
}

function storage(token: Token, result: Specifiers): void {
  if (token.text === "_Thread_local") result.threadLocal = true;
  else if (result.storage === undefined) result.storage = token.text;
  else throw new InputError(token, `'${token.text}' cannot follow '${result.storage}'`);
}

export function qualify({ text }: Token, qualifiers: Qualifiers): void {
  if (text === "const") qualifiers.const = true;
  else if (text === "volatile") qualifiers.volatile = true;
  else if (text === "_Atomic") qualifiers.atomic = true;
}

// named-type = record | enumeration | "__auto_type"
//            | ("typeof" | "_Atomic") "(" (type-name | expression) ")"
function namedType(cursor: Cursor): NamedType {
  const token = cursor.advance();
  if (token.text === "struct" || token.text === "union") return record(cursor, token, token.text);
  if (token.text === "enum") return enumeration(cursor, token);
  if (token.text === "__auto_type") return { kind: "auto", token };
  return { kind: "typeof", token, operand: typeOrExpression(cursor) };
}

function tagName(cursor: Cursor): Token | undefined {
  return cursor.sees("{") ? undefined : cursor.name();
}

// record = ("struct" | "union") attributes (name | name? "{" member* "}" attributes)
function record(cursor: Cursor, token: Token, kind: "struct" | "union"): RecordSyntax {
  const found = attributes(cursor, []);
  const tag = tagName(cursor);
  if (!cursor.accept("{")) return { kind, token, tag, members: undefined, attributes: found };
  const members: (Member | StaticAssertion)[] = [];
  while (!cursor.accept("}")) {
    if (cursor.sees("_Static_assert")) members.push(staticAssertion(cursor));
    else if (!cursor.accept(";")) members.push(member(cursor));
  }
  const { pack } = cursor.previous;
  return { kind, token, tag, members, pack, attributes: attributes(cursor, found) };
}

// member = specifiers (field ("," field)*)? ";"
// field  = declarator (":" conditional attributes)?
function member(cursor: Cursor): Member {
  if (!startsType(cursor, cursor.token)) cursor.fail("the type of a member");
  const specified = specifiers(cursor);
  const declarators: Member["declarators"][number][] = [];
  while (!cursor.sees(";") && (declarators.length === 0 || cursor.accept(","))) {
    const field = declarator(cursor, cursor.sees(":") ? "optional" : "required");
    const width = cursor.accept(":") ? conditional(cursor) : undefined;
    attributes(cursor, field.attributes);
    declarators.push({ declarator: field, width });
  }
  if (!cursor.sees("}")) cursor.expect(";");
  return { kind: "member", specifiers: specified, declarators };
}

// enumeration = "enum" attributes (name | name? "{" enumerator ("," enumerator)* ","? "}" attributes)
// enumerator  = name attributes ("=" conditional)?
function enumeration(cursor: Cursor, token: Token): EnumSyntax {
  const found = attributes(cursor, []);
  const tag = tagName(cursor);
  if (!cursor.accept("{"))
    return { kind: "enum", token, tag, enumerators: undefined, attributes: found };
  const enumerators = [];
  do {
    const name = cursor.name();
    attributes(cursor, []);
    enumerators.push({ name, value: cursor.accept("=") ? conditional(cursor) : undefined });
    cursor.declare(name, false);
  } while (cursor.accept(",") && !cursor.sees("}"));
  cursor.expect("}");
  return { kind: "enum", token, tag, enumerators, attributes: attributes(cursor, found) };
}
