import { describe, expect, test } from "vitest";
import { endOf, instructionsOf, moduleOf } from "../generate/run.js";

const notesOf = (...given: Parameters<typeof moduleOf>): string[] =>
  [...moduleOf(...given).functions.values()]
    .flatMap(({ blocks }) => blocks.flat())
    .flatMap((each) => (each.kind === "note" ? [each.assumption] : []));

describe("a name finds its definition", () => {
  const WEAK = "__attribute__((weak))";
  test.each([
    ["extern", "extern int n; int f(void);", "n + f()", "int n = 3; int f(void) { return 4; }"],
    [
      "static",
      "static int n = 3; int f(void);",
      "n + f()",
      "static int n = 4; int f(void) { return n; }",
    ],
    ["tentative", "int n;", "n", "int n = 7;", "int n;"],
    [
      "the largest tentative",
      "int a[1]; int f(void);",
      "f()",
      "int a[9]; int f() { return a[8] + 7; }",
    ],
    ["strong over weak", `${WEAK} int f(void) { return 1; }`, "f()", "int f(void) { return 7; }"],
    ["the first weak", `${WEAK} int n = 7;`, "n", `${WEAK} int n = 1;`],
    [
      "a weak reference",
      `${WEAK} int f(void), g(void);`,
      "g ? 0 : f()",
      "int f(void) { return 7; }",
    ],
    ["an asm label", 'int f(void) asm("g");', "f()", "int g(void) { return 7; }"],
    [
      "C99 inline alone",
      "inline int f(void) { return 7; }",
      "f()",
      "inline int f(void) { return 7; }",
    ],
    [
      "C99 inline",
      "inline int f(void) { return 1; }",
      "f()",
      "extern inline int f(void) { return 7; }",
    ],
    [
      "GNU inline",
      "extern inline __attribute__((gnu_inline)) int abs(int n) { return 0; }",
      "abs(-7)",
    ],
    [
      "a structure of two files",
      "struct S { char c; int n; }; struct S f(struct S);",
      "f((struct S){3, 4}).n",
      "struct S { char c; int n; }; struct S f(struct S s) { s.n += s.c; return s; }",
    ],
    [
      "a variadic function without a prototype",
      "",
      "f(1, 7)",
      "#include <stdarg.h>\nint f(int n, ...) { va_list v; va_start(v, n); return va_arg(v, int); }",
    ],
    ["the program before the library", "", "atoi(0)", "int atoi(const char *s) { return 7; }"],
    ["a variant of glibc's", 'int atoi(const char *) asm("__new_atoi");', 'atoi("7")'],
  ])("%s", (_, before, value, ...others) => {
    expect(endOf([`${before}\nint main(void) { return ${value}; }`, ...others])).toBe("exit 7");
  });
});

test.each([
  [
    ["int n = 1; int main(void) {}", "\nint n = 2;"],
    "b.c:2:5: 'n' is defined twice: here and at a.c:1:5",
  ],
  [["int main(void) {}", "int main(void) {}"], "'main' is defined twice"],
  [["int n;"], "a.c:1:1: there is no function main to start from"],
  [["int main(void) { return nothing; }"], "'nothing' is not declared"],
  [["int main(void) { return f(); }", "int f;"], "'f' is defined as a variable at b.c:1"],
  [['int f(void) __attribute__((alias("g"))); int main(void) { f(); }'], "alias of 'g'"],
])("%j is an error", (texts, message) => {
  expect(() => moduleOf(texts)).toThrow(message);
});

describe("a fault counts only where a run reaches it", () => {
  const text = (declarations: string, use: string): string =>
    `${declarations}\nint main(void) { if (__VERIFIER_nondet_int()) ${use}; }`;
  test.each([
    ["void f(void) { nothing; }", "f()"],
    ["int n = nothing;", "n++"],
    ["int n = nothing, *p = &n;", "++*p"],
    ["int f(int a[nothing]); void g(void) { f(0); }", "g()"],
  ])("%s", (declarations, use) => {
    expect(endOf(text(declarations, use))).toBe("exit 0");
    expect(endOf(text(declarations, use), { input: 1n })).toBe(
      "error in line 1: 'nothing' is not declared",
    );
  });
});

describe("what has no definition", () => {
  const text =
    "int f(void), g(void), h(void);\nint main(void) {\n if (0) h();\n return f() + g(); }";

  test("is listed with its first use, if it is a function", () => {
    const missing = moduleOf(text).missing.map(({ name, source }) => `${name}:${source.line}`);
    expect(missing).toEqual(["f:4", "g:4"]);
    expect(endOf(text)).toBe("f has no body");
  });

  test("returns any value if it is harmless", () => {
    const options = { harmless: ["f", "g"], input: 2n };
    expect(endOf(text, options)).toBe("exit 4");
    expect(notesOf(text, options)).toContain("f returns any value and changes nothing");
    expect(endOf("int main(void) { return abs(1); }", { harmless: ["abs"], input: 2n })).toBe(
      "exit 2",
    );
    expect(() => moduleOf(text, { harmless: ["main"] })).toThrow("main has a body");
  });

  test("holds any value if it is an object", () => {
    const data = "extern int a[]; int *p = a; int main(void) { return p[100]; }";
    expect(endOf(data, { input: 5n })).toBe("exit 5");
    expect(notesOf(data)).toEqual(["a, which is declared but never defined, holds any value"]);
  });
});

describe("the library", () => {
  test.each([
    ["int sem_post(int);", "sem_post(1)"],
    ["int abs(int, int);", "abs(1, 2)"],
    [
      "typedef int pthread_mutex_t; int pthread_mutex_lock(pthread_mutex_t *);",
      "pthread_mutex_lock(0)",
    ],
    ["double abs(int);", "abs(1)"],
    ["int pthread_mutex_lock(void);", "pthread_mutex_lock()"],
    ["enum { thrd_error, thrd_success }; void thrd_yield(void);", "thrd_yield()"],
  ])("does not stand in for %s", (declaration, call) => {
    expect(endOf(`${declaration} int main(void) { ${call}; }`)).toMatch(/^\w+ has no body: it is/);
  });

  test("stands in for what its own <threads.h> declares", () => {
    expect(endOf("#include <threads.h>\nint main(void) { thrd_yield(); }")).toBe("exit 0");
  });

  test("stands in for a sloppy declaration", () => {
    const text = `void *malloc(unsigned); int free(); int printf();
      int main(void) { char *p = malloc(1); *p = 0; printf("%s", p); free(p); }`;
    expect(endOf(text, { libraryDefines: ["__HEDDLE_READS__"] })).toBe("exit 0");
  });

  test("calls its own functions, but the program's malloc", () => {
    const text = `#include <string.h>
      char room[8]; void *malloc(size_t size) { return room; } size_t strlen(const char *s) { return 0; }
      int main(void) { strdup("ab"); return room[1]; }`;
    expect(endOf(text)).toBe("exit 98");
  });

  test("links a member for a strong reference, and then its weak ones too", () => {
    const text = (use: string): string => `#include <stdlib.h>
      void f(void) { _Exit(3); } void (*later)(void);
      void g(void) { ${use} } int main(void) { later = g; later(); }`;
    expect(endOf(text("atexit(f);"))).toBe("exit 3");
    expect([...moduleOf(text("")).functions.keys()].join()).not.toContain("handlers");
  });
});

test("the arguments follow the name of the first file", () => {
  const text = "int main(int n, char **v) { return 10 * n + (v[0][0] == 'a') + v[2][1] + !v[3]; }";
  expect(endOf(text, { arguments: ["x", "y\u0005"] })).toBe("exit 37");
});

test("a constructor gets the arguments too", () => {
  const text =
    "__attribute__((constructor)) void f(int n, char **v) { _exit(n + *v[1]); } int main() {}";
  expect(endOf(text, { arguments: ["a"] })).toBe("exit 99");
});

test("the module holds only what can be reached", () => {
  const module = moduleOf("int n; void f(void) { n++; } int main(void) { if (0) f(); }");
  expect(instructionsOf(module)).toHaveLength(1);
  expect([module.globals.has("n"), module.threadEntry]).toEqual([false, undefined]);
});
