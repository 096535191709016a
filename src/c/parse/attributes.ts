/** GNU attributes. Those known to leave a program's meaning alone are dropped, and all others kept. */

import { InputError } from "../../lp/input-error.js";
import { checkLimit } from "../preprocess/limits.js";
import { readText } from "../preprocess/literals.js";
import type { Cursor } from "./cursor.js";
import { assignment, typeOrExpression } from "./expressions.js";
import type { Attribute } from "./syntax.js";

const advice = `access alloc_align alloc_size always_inline artificial assume_aligned cdecl cold common
const deprecated designated_init error externally_visible fallthrough fastcall flatten format
format_arg gcc_struct hot leaf malloc may_alias no_instrument_function no_sanitize
no_sanitize_address no_sanitize_thread no_stack_protector noclone nocommon noinline noipa nonnull
nonstring noplt noreturn nothrow optimize pure regparm retain returns_nonnull returns_twice sentinel
simd stdcall target tls_model transparent_union unavailable unused used visibility
warn_unused_result warning
counted_by fd_arg fd_arg_read fd_arg_write no_address_safety_analysis no_icf
no_profile_instrument_function no_reorder no_sanitize_coverage no_sanitize_memory
no_sanitize_undefined no_split_stack nocf_check null_terminated_string_arg stack_protect
warn_if_not_aligned warn_unused`;

const harmless = new Set(advice.split(/\s/));

const withArgument = new Set(
  "aligned mode section alias cleanup constructor destructor".split(" "),
);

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
  const argued =
    withArgument.has(name) && cursor.sees("(") && cursor.peek().text !== ")" && cursor.accept("(");
  if (!harmless.has(name)) {
    const kept = { name, token, argument: argued ? assignment(cursor) : undefined };
    if (isStartUpSection(kept)) throw new InputError(token, attributeRefusal(kept));
    found.push(kept);
  }
  if (argued) cursor.expect(")");
  else if (cursor.sees("(")) cursor.skipParentheses();
}

/** What such a section holds runs even if nothing refers to it. */
function isStartUpSection(attribute: Attribute): boolean {
  return (
    attribute.name === "section" && /^\.((pre)?init|fini|[cd]tors)/.test(attributeText(attribute))
  );
}

export function runsOutsideMain({ name }: Attribute): boolean {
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
    ? "a variable in a named register is not supported"
    : `the attribute ${name} is not supported`;
}

export function withoutUnderscores(name: string): string {
  return name.startsWith("__") && name.endsWith("__") ? name.slice(2, -2) : name;
}
