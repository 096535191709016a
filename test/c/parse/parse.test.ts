import { expect, test } from "vitest";
import { describeType } from "../../../src/c/type/types.js";
import { bodyOf, fold, read } from "../type/read.js";

test.each([
  ["int *x[2]", "int *[2]"],
  ["int (*x)[2]", "int[2] *"],
  ["long (*(*x)(int))[3]", "function returning long[3] * *"],
  ["long unsigned const int long x", "unsigned long long"],
  ["static x", "int"],
  ["typedef char T; unsigned T2, *__restrict x", "unsigned int *"],
  ['__extension__ __typeof__(1 + 1L) x __attribute__((unused, __deprecated__("no")))', "long"],
  ["_Atomic(short) x", "short"],
])("%s declares a %s", (text, type) => {
  expect(describeType(read(`${text};`).objects.get("x").type)).toBe(type);
});

test("a typedef name can be hidden, and comes back after the scope", () => {
  const body = bodyOf(
    "typedef int T; int g(int T); void f(int a) { { int T; T * a; } T * b; T: ; }",
  );
  expect(body[0].body[1].value.operator).toBe("*");
  expect(describeType(body[1].symbol.type)).toBe("int *");
  expect(body[2].kind).toBe("label");
});

test("operators bind as in C", () => {
  expect(fold("10 - 4 - 3 + 2 * 3 << 1 | 1")).toBe(19n);
  expect(fold("0 ? 1 : 0 ? 2 : 1 || 0 && 0")).toBe(1n);
  expect(fold("sizeof (char) - 1 + sizeof (int[]){1, 2} + (char) -1")).toBe(7n);
});

test("else belongs to the nearest if", () => {
  const [outer] = bodyOf("void f(int a) { if (a) if (a) a++; else a--; }");
  expect([outer.no, outer.yes.no.source.text]).toEqual([undefined, "a--;"]);
});

test("an attribute after a label does not turn a statement into a declaration", () => {
  const body = bodyOf("int x; void f(void) { here: __attribute__((unused)) x = 1; }");
  expect(body.map(({ kind }) => kind)).toEqual(["label", "expression"]);
});

test("an old-style definition gives its parameters their types", () => {
  const { parameters } = read("f(a, b, c) char *c; long a; { return b; }")
    .functions.get("f")
    .definition();
  expect(parameters.map(({ type }) => describeType(type))).toEqual(["long", "int", "char *"]);
});

test("asm is kept with its template and its operands", () => {
  const body = bodyOf(
    'void f(int a) { asm volatile("" ::: "memory"); __asm__("in" "c %0" : [v] "=r"(a) : "0"(a)); }',
  );
  expect(body).toMatchObject([
    { template: "", operands: [] },
    { template: "inc %0", operands: [{ name: "v", constraint: "=r" }, { constraint: "0" }] },
  ]);
});

test.each([
  ["int x\nint y;", "2:1: expected ';', found 'int'"],
  ["void f(void) {\n  if (1) {\n}", "1:14: this '{' is never closed"],
  ["void f(void) { bool b; }", "1:16: unknown type name 'bool'"],
  ["size_t n;", "1:1: unknown type name 'size_t'"],
  ["int x = 1 +;", "1:12: expected an expression, found ';'"],
  ["int x = @;", "1:9: the character '@' has no meaning in C"],
  ["int x; 😀", "1:8: the character U+1F600 has no meaning in C"],
  ['char *s = "a;', "1:11: this quote is not closed"],
  ["struct a { int b; } struct c d;", "1:21: two types in one declaration"],
  ['asm("nop");', "1:1: assembly at file scope"],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(`a.c:${message}`);
});
