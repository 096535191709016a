/** Declarators: the pointers, arrays and parameter lists around a declared name. */

import { InputError } from "../../lp/input-error.js";
import { checkLimit } from "../preprocess/limits.js";
import type { Token } from "../preprocess/token.js";
import { attributes, changesLayout } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { assignment } from "./expressions.js";
import { specifierRoles } from "./keywords.js";
import { noSpecifiers, qualify, specifiers, startsType } from "./specifiers.js";
import type { Attribute, Declarator, Derivation, NamedDeclarator, TypeName } from "./syntax.js";

type Naming = "required" | "optional";

// declarator = attributes pointer* (name | "(" declarator ")")? suffix* attributes
export function declarator(cursor: Cursor, naming: "required"): NamedDeclarator;
export function declarator(cursor: Cursor, naming: Naming): Declarator;
export function declarator(cursor: Cursor, naming: Naming): Declarator {
  cursor.enter();
  const found = attributes(cursor, []);
  const derivations: Derivation[] = [];
  while (cursor.token.text === "*") derivations.push(pointer(cursor, found));
  let name: Token | undefined;
  let inner: Declarator | undefined;
  if (cursor.token.kind === "name") name = cursor.advance();
  else if (cursor.token.text === "(" && (naming === "required" || !startsParameters(cursor))) {
    cursor.advance();
    inner = declarator(cursor, naming);
    cursor.expect(")");
  } else if (naming === "required") cursor.fail("a name");
  const pointers = derivations.length;
  while (cursor.token.text === "(" || cursor.token.text === "[") {
    checkLimit("typeParts", derivations.length, cursor.token);
    derivations.splice(pointers, 0, cursor.token.text === "(" ? parameters(cursor) : array(cursor));
  }
  attributes(cursor, found);
  if (inner === undefined) return cursor.leave({ name, derivations, attributes: found });
  return cursor.leave({
    name: inner.name,
    derivations: derivations.concat(inner.derivations),
    attributes: found.concat(inner.attributes.map(insideDeclarator)),
  });
}

/** There, one that changes a layout belongs to a part of the type. Its new name gets it refused. */
function insideDeclarator(attribute: Attribute): Attribute {
  const { name } = attribute;
  return changesLayout(attribute)
    ? { ...attribute, name: `${name} inside a declarator` }
    : attribute;
}

function startsParameters(cursor: Cursor): boolean {
  const next = cursor.peek();
  return next.text === ")" || (next.text !== "__attribute__" && startsType(cursor, next));
}

function seesQualifier({ token }: Cursor): boolean {
  return token.kind === "keyword" && specifierRoles.get(token.text) === "qualifier";
}

// pointer = "*" (qualifier | attributes)*
function pointer(cursor: Cursor, found: Attribute[]): Derivation {
  const token = cursor.advance();
  const result = { kind: "pointer" as const, token, const: false, volatile: false, atomic: false };
  const own: Attribute[] = [];
  for (attributes(cursor, own); seesQualifier(cursor); attributes(cursor, own)) {
    qualify(cursor.advance(), result);
  }
  for (const attribute of own) found.push(insideDeclarator(attribute));
  return result;
}

// suffix = "[" ("static" | qualifier)* (assignment | "*")? "]"
function array(cursor: Cursor): Derivation {
  const token = cursor.advance();
  while (cursor.sees("static") || seesQualifier(cursor)) cursor.advance();
  if (cursor.peek().text === "]") cursor.accept("*");
  const length = cursor.sees("]") ? undefined : assignment(cursor);
  cursor.expect("]");
  return { kind: "array", token, length };
}

// suffix = "(" (parameter ("," parameter)* ("," "...")?)? ")"
function parameters(cursor: Cursor): Derivation {
  const token = cursor.advance();
  const scope = cursor.openScope();
  const list: TypeName[] = [];
  let variadic = false;
  if (!cursor.sees(")")) {
    do {
      variadic = cursor.accept("...");
      if (!variadic) checkLimit("typeParts", list.push(parameter(cursor)), token);
    } while (!variadic && cursor.accept(","));
  }
  cursor.expect(")");
  cursor.closeScope(scope);
  return { kind: "function", token, parameters: list, variadic };
}

// parameter = specifiers declarator | name
function parameter(cursor: Cursor): TypeName {
  const { token } = cursor;
  const typed = startsType(cursor, token);
  if (!typed && token.kind !== "name") cursor.fail("a parameter");
  if (!typed) refuseUnknownType(cursor);
  const specified = typed ? specifiers(cursor) : noSpecifiers(token);
  const declared = declarator(cursor, "optional");
  if (declared.name !== undefined) cursor.declare(declared.name, false);
  return { kind: "type-name", specifiers: specified, declarator: declared };
}

/** Where a declaration must start, `name name` and `name *` can only be meant as a type. */
export function refuseUnknownType(cursor: Cursor): void {
  const next = cursor.peek();
  if (cursor.token.kind === "name" && (next.kind === "name" || next.text === "*")) {
    throw new InputError(cursor.token, `unknown type name '${cursor.token.text}'`);
  }
}

// type-name = specifiers declarator, where the declarator has no name
export function typeName(cursor: Cursor): TypeName {
  if (!startsType(cursor, cursor.token)) cursor.fail("a type");
  const specified = specifiers(cursor);
  const declared = declarator(cursor, "optional");
  if (declared.name !== undefined)
    throw new InputError(declared.name, "a type name declares nothing");
  return { kind: "type-name", specifiers: specified, declarator: declared };
}
