import { describe, expect, test } from "vitest";
import { answerTo, program } from "./run.js";

const DEPTH = "int f(int n) { return n <= 0 ? 0 : 1 + f(n - 1); }";
const POWER = "int f(int n) { return n == 0 ? 1 : 2 * f(n - 1); }";
const FACTORIAL = "int f(int n) { return n <= 1 ? 1 : n * f(n - 1); }";
const EUCLID = "int f(int a, int b) { return b == 0 ? a : f(b, a % b); }";
const ADD = "void f(int *p, int n) { if (n > 0) { ++*p; f(p, n - 1); } }";
const inThread = (body: string): string => `void *run(void *p) { ${body} return 0; }`;
const SPAWN = "pthread_t t; pthread_create(&t, 0, run, 0);";

describe("safety and overflow", () => {
  test.each([
    ["a result that follows the argument", "safety", "holds", DEPTH, "assert(f(x) >= x);"],
    ["a failure at one depth", "safety", "violated", DEPTH, "assert(f(x) != 6);"],
    [
      "a global",
      "safety",
      "holds",
      "int g; void f(int n) { if (n > 0) { g += 2; f(n - 1); } }",
      "f(x); assert(x < 0 || g == 2 * x);",
    ],
    [
      "a global that a pointer changes",
      "safety",
      "violated",
      `int g = 1; ${DEPTH} void set(int *p) { *p = 0; }`,
      "set(&g); assert(g > f(0));",
    ],
    [
      "a pointer to one of two",
      "safety",
      "unknown",
      ADD,
      "int a = 0, b = 0; f(y ? &a : &b, 1); assert(a + b == 1);",
    ],
    [
      "a pointer that is kept in memory",
      "safety",
      "unknown",
      `${ADD} int *kept[9];`,
      "int a = 0; kept[x & 7] = &a; f(kept[x & 7], 1); assert(a == 1);",
    ],
    [
      "a local of each call",
      "safety",
      "unknown",
      "void f(int *p, int n) { int a = n; if (n > 0) f(&a, n - 1); if (p) assert(*p == n + 1); }",
      "f(0, x);",
    ],
    [
      "two objects from one alloca",
      "safety",
      "unknown",
      "void f(int *p) { *p = 0; if (any()) f(p); }",
      "int *p = 0, *q = 0; for (int i = 0; i < 2; i++) { q = p; p = alloca(4); *p = i; } f(p); assert(*q == 0);",
    ],
    [
      "a byte of a local",
      "safety",
      "unknown",
      "void f(char *p, int n) { *p = 1; if (n > 0) f(p, n - 1); }",
      "int a = 0; f((char *)&a, x); assert(a == 1);",
    ],
    [
      "a thread's own structure",
      "safety",
      "holds",
      `struct s { int calls, sum; }; void f(struct s *p, int n) { p->calls++; if (n > 0) { p->sum += 2; f(p, n - 1); } }
      ${inThread("struct s own = {0}; f(&own, any()); assert(own.sum == 2 * own.calls - 2);")}`,
      SPAWN,
    ],
    [
      "a local that a thread is given",
      "safety",
      "unknown",
      `${ADD} ${inThread("f(p, 1);")}`,
      "int a = 0; pthread_t t; pthread_create(&t, 0, run, &a); assert(a == 0);",
    ],
    [
      "a local that has ended",
      "memory-safety",
      "unknown",
      ADD,
      "int *p = 0; { int a = 0; p = &a; } f(p, x);",
    ],
    [
      "a loop around a call",
      "safety",
      "holds",
      DEPTH,
      "int s = 0; for (int i = 0; i < x; i++) s += f(i); assert(s >= 0);",
    ],
    [
      "inputs within the calls",
      "safety",
      "violated",
      "int f(int n) { return n ? f(n - 1) + (any() == n) : 0; }",
      "assert(f(3) < 3);",
    ],
    [
      "wrapping",
      "safety",
      "violated",
      "unsigned f(unsigned n, int k) { return k > 0 ? f(n + 1, k - 1) : n; }",
      "assert(f(x, 2) >= 2);",
    ],
    ["a product", "safety", "holds", FACTORIAL, "assert(f(x) >= x);"],
    ["a remainder", "safety", "holds", EUCLID, "if (x > 0 && y >= 0) assert(f(x, y) > 0);"],
    [
      "a function without a body",
      "safety",
      "unknown",
      `void other(void); ${DEPTH}`,
      "if (f(x) == 1) other();",
    ],
    ["the last power that fits", "no-overflow", "holds", POWER, "if (x >= 0 && x <= 30) f(x);"],
    ["the last factorial that fits", "no-overflow", "holds", FACTORIAL, "if (x <= 12) f(x);"],
    [
      "a sum that only just fits",
      "no-overflow",
      "holds",
      "int f(int a, int n) { return n ? a + f(a, n - 1) : 0; }",
      "if (x >= 0 && x <= 1000000 && y >= 0 && y <= 2147) f(x, y);",
    ],
    ["an argument that overflows", "no-overflow", "violated", POWER, "f(x);"],
    ["a division by a result", "no-undefined", "violated", DEPTH, "y = 1 / (f(x) - 2);"],
    ["an exit status", "no-abort", "violated", DEPTH, "if (f(x) == 2) exit(3);"],
    [
      "a pointer",
      "memory-safety",
      "holds",
      "void f(int *p, int n) { *p = n; if (n > 0) f(p, n - 1); }",
      "f(&y, x);",
    ],
    [
      "a thread on its own data",
      "safety",
      "holds",
      `${DEPTH} _Thread_local int n; ${inThread("n = any(); assert(f(n) >= n);")}`,
      `while (any()) { ${SPAWN} }`,
    ],
    [
      "a thread that fails",
      "safety",
      "violated",
      `${DEPTH} ${inThread("assert(f(any()) != 3);")}`,
      SPAWN,
    ],
    [
      "a global that another thread changes",
      "safety",
      "unknown",
      `int g; ${DEPTH} ${inThread("g = 1;")}`,
      `${SPAWN} assert(f(g) == 0);`,
    ],
  ] as const)("%s: %s %s", (_, property, verdict, functions, main) => {
    expect(answerTo(program(functions, main), { property }).answer.verdict).toBe(verdict);
  });

  test("only an overflow that the proof leaves open is assumed away", () => {
    expect(answerTo(program(DEPTH, "assert(f(x) >= 0);")).answer).toMatchObject({
      assumptions: [],
    });
    expect(answerTo(program(POWER, "assert(f(x) > 0);")).answer).toMatchObject({
      assumptions: ["signed arithmetic does not overflow"],
    });
  });
});

describe("termination", () => {
  const terminates = (text: string, rest = {}, options = {}): string =>
    answerTo(text, { property: "termination", ...rest }, options).answer.verdict;

  test.each([
    ["a remainder", "holds", EUCLID, "if (x >= 0 && y >= 0) f(x, y);"],
    [
      "a result that is passed on",
      "holds",
      "int f(int n) { return n > 50 ? n - 3 : f(f(n + 4)); }",
      "f(x);",
    ],
    [
      "two directions",
      "holds",
      "void f(int n) { if (n > 0) f(n - 1); if (n < 0) f(n + 1); }",
      "f(x);",
    ],
    [
      "halving",
      "holds",
      "void f(int l, int h) { if (h - l < 2) return; int m = l + (h - l) / 2; f(l, m); f(m, h); }",
      "f(x, y);",
    ],
    [
      "a loop within a recursion",
      "holds",
      "void f(int n) { for (int i = 0; i < n; i++) f(i); }",
      "f(x);",
    ],
    ["a global that counts", "holds", "int g; void f(void) { if (g++ < 1000) f(); }", "f();"],
    ["a thread", "holds", `${DEPTH} ${inThread("f(any());")}`, `${SPAWN} pthread_join(t, 0);`],
    ["an end only by overflow", "unknown", POWER, "f(x);"],
    [
      "an argument that stays",
      "violated",
      "int f(int a, int b) { return a == b ? a : a > b ? f(a - b, b) : f(a, b - a); }",
      "if (x >= 0 && y >= 0) f(x, y);",
    ],
    [
      "two functions that undo each other",
      "violated",
      "void g(int); void f(int n) { if (n > 9) g(n - 1); } void g(int n) { f(n + 1); }",
      "f(x);",
    ],
    ["a local that stays", "violated", "void f(int *p) { if (*p > 5) f(p); }", "f(&x);"],
    ["a choice", "violated", "void f(void) { if (any() == 7) f(); }", "f();"],
    [
      "a call that returns on the way",
      "violated",
      `${DEPTH} void g(int n) { if (n == 2) g(f(n)); }`,
      "g(x);",
    ],
    [
      "a cycle that an exit cuts short",
      "holds",
      "int c; void f(int *p) { if (++*p > 5) exit(0); f(p); }",
      "f(&c);",
    ],
  ] as const)("%s: %s", (_, verdict, functions, main) => {
    expect(terminates(program(functions, main))).toBe(verdict);
  });

  test("an argument that falls for ever needs unbounded integers", () => {
    expect(terminates(program(POWER, "f(x);"), {}, { integers: "math" })).toBe("violated");
  });

  test("an endless call counts only in the thread that is asked about, and in a fair run", () => {
    const text = program(`void f(void) { f(); } ${inThread("f();")}`, SPAWN);
    const asked = [{}, { thread: "run" }, { thread: "main" }, { fair: true }];
    expect(asked.map((each) => terminates(text, each))).toEqual([
      "violated",
      "violated",
      "unknown",
      "unknown",
    ]);
  });
});
