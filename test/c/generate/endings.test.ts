import { describe, expect, test } from "vitest";
import { endOf, instructionsOf, moduleOf } from "./run.js";

const main = (body: string, before = ""): string => `${before}\nint main(void) { ${body} }`;

describe("what is not initialised holds any value", () => {
  test.each([
    ["a variable", "int x; return x;"],
    ["in its own initialiser", "int x = x; return x;"],
    ["through its address", "int x = *&x; return x;"],
    ["a member in its own initialiser", "struct { int a, b; } s = {s.b}; return s.a;"],
    ["an element in its own initialiser", "int a[2] = {a[1], 0}; return a[0];"],
    ["after a jump over its declaration", "goto use; int x = 3; use: return x;"],
    ["in a switch", "switch (0) { int x = 3; default: return x; }"],
    [
      "on a later visit to its block",
      "for (int i = 0; ; i++) { if (i) goto use; int x = 3; use: if (i) return x; }",
    ],
    [
      "in memory on a later visit",
      "for (int i = 0; ; i++) { int a[1]; if (i) return *a; *a = 3; }",
    ],
    ["the result of a function that returns none", "return none();", "int none(void) {}"],
  ])("%s", (_, body, before?) => {
    expect(endOf(main(body, before), { input: 7n })).toBe("exit 7");
  });

  test.each([
    "struct S s = s; return s.a;",
    "int i = 0; again:; int a[1]; if (i++) return *a; *a = 3; goto again;",
    "int i = 0; again:; struct S s = __VERIFIER_nondet_s(); if (i++) return s.a; s.a = 3; goto again;",
  ])("and a copy of it is not known: %s", (body) => {
    const before = "struct S { int a; } __VERIFIER_nondet_s(void);";
    expect(endOf(main(body, before))).toBe("exit undefined");
  });
});

describe("operands are evaluated from left to right", () => {
  test.each([
    ["int x = 1; return x + 10 * (x = 2) + 100 * x;", 221],
    ["int x = 1; return pair(x, ++x);", 12],
    ["int x = 1; return x + ({ while (x < 5) x++; 10; });", 11],
    ["g = 1; return g + bump() * 10 + g;", 23],
    ["int a[2] = {0}, *p = a; *p = (p++, 4); return a[0];", 4],
    ["int a[2] = {3, 4}, i = 0; return i[(i++, a)];", 3],
    ["s.a = 1; return first(s, s.a = 2);", 1],
    ["g = 1; g += 10 * bump(); return g;", 22],
  ])("%s", (body, status) => {
    const before = `int g; int bump(void) { return ++g; } int pair(int a, int b) { return 10 * a + b; }
      struct S { int a; } s; int first(struct S s, int n) { return s.a; }`;
    expect(endOf(main(body, before))).toBe(`exit ${status}`);
  });
});

describe("an object ends with its block", () => {
  test.each([
    "{ int a; p = &a; }",
    "for (;;) { int a; p = &a; break; }",
    "for (int i = 0; i < 1; i++) { int a; p = &a; continue; }",
    "{ { int a; p = &a; goto out; } } out:;",
    "switch (1) { int a; case 1: p = &a; }",
    "{ int n = 1, a[n]; p = a; }",
    "{ p = &(int){1}; }",
    "p = ({ int a; &a; });",
  ])("%s", (body) => {
    expect(endOf(main(`int *p; ${body} *p = 1;`))).toMatch(/^memory: /);
  });

  test("but the outermost ones of main last as long as its thread", () => {
    const text = main(
      "int a = 4; p = &a;",
      "int *p; __attribute__((destructor)) void end(void) { _exit(*p); }",
    );
    expect(endOf(text)).toBe("exit 4");
  });
});

test.each([
  ["int z = 0; return 1 / z;", /^undefined: divides by zero/],
  ["int n = -1, a[n];", /^undefined: declares an array of negative length/],
  ["__builtin_unreachable();", /^undefined: reaches __builtin_unreachable/],
  ["int x = 2147483647; x++;", /^overflow: /],
  ["int x = -2147483647 - 1; return -x;", /^overflow: /],
  ["return (int)1e30;", /^undefined: converts/],
  ['char *s = "a"; *s = 0;', /^memory: /],
  ["static const int c = 1; *(int *)&c = 2;", /^memory: /],
  ['__asm__("cli");', /^inline assembly is not modelled$/],
  ['int x; __asm__("" : "=r"(x));', /^inline assembly is not modelled$/],
  ['int x = 0; __asm__("incl %0" : "+m"(x));', /^inline assembly is not modelled$/],
  ['long x = 0; __asm__("movl $1, %k0" : "=r"(x));', /^inline assembly is not modelled$/],
  ['int x = 0; __asm__("movl $1, %0" : : "r"(x));', /^inline assembly is not modelled$/],
  ['int n; printf("%5s%ln", "", &n);', /^the conversion %n is not modelled$/],
  ['printf("100%%n");', /^exit 0$/],
])("%s", (body, ending) => {
  expect(endOf(main(body))).toMatch(ending);
});

test("a jump into the scope of a variable length is an error", () => {
  expect(() => moduleOf(main("int n = 1; goto in; { int a[n]; in:; }"))).toThrow("variable length");
});

describe("the functions of verification tasks", () => {
  test.each([
    ["reach_error();", "void reach_error(void) {}", "assertion: reach_error() is called"],
    ["assert(1 > 2);", "#include <assert.h>", "assertion: assertion 1 > 2 failed"],
    ["assert(0.5); __VERIFIER_assert(0);", "", "assertion: an assertion failed"],
    ["__VERIFIER_assert(0);", "void __VERIFIER_assert(int c) {}", "exit 0"],
    ["__VERIFIER_assume(0);", "", "block"],
    ["assume_abort_if_not(0); reach_error();", "", "exit 134"],
    ["return __VERIFIER_nondet_bool();", "", "exit 1"],
    ["return __VERIFIER_nondet_char();", "char __VERIFIER_nondet_char(void);", "exit 127"],
    ["void (*f)() = __VERIFIER_assume; f(0);", "void __VERIFIER_assume();", "block"],
    [
      "void (*f)(void) = __VERIFIER_error; f();",
      "void __VERIFIER_error(void) {}",
      "assertion: __VERIFIER_error() is called",
    ],
    [
      'assert("text", 0);',
      "void assert(char *, int);",
      "assert has no body: it is not declared with one parameter",
    ],
  ])("%s %s", (body, before, ending) => {
    expect(endOf(main(body, before), { input: 1000n })).toBe(ending);
  });

  test("an atomic function is a section on every way out", () => {
    const text = main(
      "__VERIFIER_atomic_f(1);",
      "void __VERIFIER_atomic_f(int c) { if (c) return; }",
    );
    const kinds = instructionsOf(moduleOf(text)).map(({ kind }) => kind);
    expect(kinds.join(" ")).toContain("begin branch end return end return");
  });
});

test("a weak compare-and-exchange can fail although the values are equal", () => {
  const text = main("int n = 0, e = 0; return __atomic_compare_exchange_n(&n, &e, 1, 1, 5, 5);");
  expect([0n, 1n].map((input) => endOf(text, { input }))).toEqual(["exit 1", "exit 0"]);
});

test("mathematical integers do not wrap", () => {
  const text = main(
    "int one = 1; unsigned u = one - 2; char c = 300 * one; return u < 0 && c == 300;",
  );
  expect([endOf(text, { integers: "math" }), endOf(text)]).toEqual(["exit 1", "exit 0"]);
});
