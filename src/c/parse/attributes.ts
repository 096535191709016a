/** GNU attributes. Those known to leave a program's meaning alone are dropped, and all others kept. */

import { InputError } from "../../lp/input-error.js";
import { checkLimit } from "../preprocess/limits.js";
import { readText } from "../preprocess/literals.js";
import type { Cursor } from "./cursor.js";
import { assignment, typeOrExpression } from "./expressions.js";
import type { Attribute } from "./syntax.js";

const advice = `access alloc_align alloc_size always_inline artificial assume_aligned cdecl cold common
const deprecated designated_init error externally_visible fallthrough fastcall flatten format
format_arg gcc_struct gnu_inline hot leaf malloc may_alias no_instrument_function no_sanitize
no_sanitize_address no_sanitize_thread no_stack_protector noclone nocommon noinline noipa nonnull
nonstring noplt noreturn nothrow optimize pure regparm retain returns_nonnull returns_twice sentinel
simd stdcall target tls_model transparent_union unavailable unused used visibility
warn_unused_result warning`;

const harmless = new Set(advice.split(/\s/));

// attributes = ("__attribute__" "(" "(" attribute? ("," attribute?)* ")" ")" | alignment)*
// alignment  = "_Alignas" "(" (type-name | expression) ")"
export function attributes(cursor: Cursor, found: Attribute[]): Attribute[] {
  for (;;) {
    const { token } = cursor;
    if (token.kind !== "keyword") return found;
    checkLimit("attributes", found.length, token);
    if (cursor.accept("__attribute__")) {
      cursor.expect("(");
      cursor.expect("(");
      do attribute(cursor, found);
      while (cursor.accept(","));
      cursor.expect(")");
      cursor.expect(")");
    } else if (cursor.accept("_Alignas")) {
      found.push({ name: "aligned", token, argument: typeOrExpression(cursor) });
    } else return found;
  }
}

// attribute = word ("(" token* ")")?
function attribute(cursor: Cursor, found: Attribute[]): void {
  if (cursor.token.kind !== "name" && cursor.token.kind !== "keyword") return;
  const token = cursor.advance();
  const name = withoutUnderscores(token.text);
  const argued = ["aligned", "mode", "section"].includes(name) && cursor.accept("(");
  if (!harmless.has(name)) {
    const kept = { name, token, argument: argued ? assignment(cursor) : undefined };
    if (runsOutsideMain(kept)) throw new InputError(token, attributeRefusal(kept));
    found.push(kept);
  }
  if (argued) cursor.expect(")");
  else if (cursor.sees("(")) cursor.skipParentheses();
}

/** Such code runs even if it is declared in a function that is never reached, and so never typed. */
function runsOutsideMain(attribute: Attribute): boolean {
  const { name } = attribute;
  if (name === "section") return /^\.((pre)?init|fini|[cd]tors)/.test(attributeText(attribute));
  return name === "constructor" || name === "destructor";
}

export function changesLayout({ name }: Attribute): boolean {
  return name === "aligned" || name === "packed" || name === "mode";
}

export function attributeText({ argument }: Attribute): string {
  return argument?.kind === "string" ? readText(argument.pieces) : "";
}

export function attributeRefusal({ name }: Attribute): string {
  return name === "asm"
    ? "renaming a symbol with asm is not supported"
    : `the attribute ${name} is not supported`;
}

export function withoutUnderscores(name: string): string {
  return name.startsWith("__") && name.endsWith("__") ? name.slice(2, -2) : name;
}
