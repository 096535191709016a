import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { direct, searchSource } from "../../../fuzz/direct.js";
import { checkExecution } from "../../../src/certificate/execution/check.js";
import { UNLIMITED } from "../../../src/lp/budget.js";

const PRELUDE = `#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
int __VERIFIER_nondet_int(void);
#define any __VERIFIER_nondet_int()
int x, y, *p, both[2]; atomic_int n; pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
#define L pthread_mutex_lock(&m)
#define U pthread_mutex_unlock(&m)
`;

const search = (text, property = "safety") => searchSource(PRELUDE + text, { property });
const alone = (body) => search(`int main(void) { ${body} }`);
const pair = (first, second, after = "", property?) =>
  search(
    `void *f(void *u) { ${first} return 0; } void *g(void *u) { ${second} return 0; }
    int main(void) { pthread_t a, b; pthread_create(&a, 0, f, 0); pthread_create(&b, 0, g, 0);
      pthread_join(a, 0); pthread_join(b, 0); ${after} }`,
    property,
  );

it("gives the verdict that all interleavings of a random program give", () => {
  const properties = ["safety", "no-data-race", "no-deadlock"];
  const { inputs, test } = direct(
    "",
    properties.map((property) => ({ property, maxStates: 200 })),
  );
  const verdicts = new Set();
  const context = { note: (verdict) => verdicts.add(verdict), timeout: 20 };
  fc.assert(
    fc.property(inputs, (input) => test(input, context)),
    { numRuns: 40, unbiased: true, endOnFailure: true },
  );
  expect([...verdicts].sort()).toEqual(["holds", "violated"]);
});

describe("inputs are symbols", () => {
  it.each([
    ["int a = any; assert(a != 123456789);", "violated"],
    ["int a = any, b = any; if (a < b && b < 9 && a > 6) assert(a + b == 15);", "holds"],
    [
      "int a = any, b = any; if (a > 0 && b > 0 && a < 99 && b < 99) assert(2 * a != 2 * b + 1);",
      "holds",
    ],
    ["unsigned a = any; assert(a + 1 > a);", "violated"],
    ["int a = any; assert((a & 3) == (a % 4 + 4) % 4);", "holds"],
    ["int a = any; char b[4]; memcpy(b, &a, 4); assert(b[1] != 7 || b[3] != -2);", "violated"],
    ["int a = any, c; char b[4]; memcpy(b, &a, 4); memcpy(&c, b, 4); assert(a == c);", "holds"],
    ["int t[5] = {0}, i = any; if (i < 0 || i > 4) return 0; t[i] = 1; assert(!t[3]);", "violated"],
    ["int t[2]; assert(t[0] == t[0]); assert(t[1] != 77);", "violated"],
    ["while (any) { int v = any; if (v > 0) x = v; } assert(x >= 0);", "holds"],
  ])("%s: %s", (body, verdict) => expect(alone(body).verdict).toBe(verdict));

  it("and a failure that rests on an approximate value is no verdict", () => {
    const { verdict, reason } = search(`int printf(const char *, ...);
      int main(void) { assert(printf("") != 7); }`);
    expect([verdict, reason]).toEqual(["unknown", expect.stringContaining("printing")]);
  });
});

describe("a pointer stays with its object", () => {
  it.each([
    ["int a[2], b[2]; int *q = a + (b - a); *q = 1;", /outside the bounds/],
    ["int *q = malloc(4); free(q); malloc(4); *q = 1;", /after freeing/],
    ["int *q; { int a; q = &a; } { int b[1] = {0}; *q = b[0]; }", /after its block/],
    ["{ int a; p = &a; } { int b[1] = {0}; *p = b[0]; }", /after its block/],
    ["int *q = 0; q[3] = 1;", /invalid pointer/],
    ["int *q = malloc(8); free(q + 1);", /was not allocated/],
    ['char *q = "a"; *q = 0;', /literal/],
  ])("%s ends the run", (body, assumption) => {
    const { verdict, assumptions } = alone(`${body} assert(0);`);
    expect(verdict).toBe("holds");
    expect(assumptions).toContainEqual(expect.stringMatching(assumption));
  });

  it("also while it is far outside it", () => {
    expect(alone("int a[2] = {5, 6}; p = a - 4000; assert(p[4001] != 6);").verdict).toBe(
      "violated",
    );
  });
});

describe("switching threads at few places loses no run", () => {
  it.each([
    ["plain accesses that race", "x++;", "x++;", "assert(x == 2);"],
    ["a write just before the program ends", "x = 1; exit(0);", "assert(!x);", ""],
    ["a write just before undefined behaviour", "x = 1; *p = 1;", "assert(!x);", ""],
    ["a thread that spins on its own", "for (;;);", "assert(0);", ""],
    ["a plain write after an atomic one", "n = 1; x = 1;", "if (n) assert(x);", ""],
    [
      "a local that is about to end",
      "int a = 1; L; p = &a; U;",
      "L; int *q = p; U; assert(!q || !*q);",
      "",
    ],
    [
      "a copy that is seen half done",
      "static int ones[2] = {1, 1}; memcpy(both, ones, 8);",
      "int first = both[0]; assert(first <= both[1]);",
      "",
    ],
  ])("with %s", (_, first, second, after) => {
    expect(pair(first, second, after).verdict).toBe("violated");
  });
});

it("finds a race between accesses that a run keeps far apart", () => {
  const { verdict } = search(
    `void *f(void *u) { if (u) x = 1; for (int i = 0; i < 50; i++) n++; return 0; }
    void *g(void *u) { for (int i = 0; i < 200; i++) { L; y++; U; } return (void *)(long)x; }
    int main(void) { pthread_t t; pthread_create(&t, 0, f, &t);
      for (int i = 0; i < 20; i++) pthread_create(&t, 0, f, 0);
      pthread_create(&t, 0, g, 0); pthread_exit(0); }`,
    "no-data-race",
  );
  expect(verdict).toBe("violated");
});

it.each([
  [46, "holds"],
  [47, "violated"],
])(
  "remembers pure calls: the Fibonacci numbers up to number %i fit an int: %s",
  (most, verdict) => {
    const text = `int fib(int k) { return k < 2 ? k : fib(k - 1) + fib(k - 2); }
    int main(void) { int k = any; return k >= 0 && k <= ${most} && fib(k); }`;
    expect(search(text, "no-overflow").verdict).toBe(verdict);
  },
);

it.each([
  ["return 256;", "holds"],
  ["int v = any; return v == 512 ? v : 0;", "holds"],
  ["return any;", "violated"],
  ["abort();", "violated"],
  ["assert(any);", "violated"],
])("no-abort: %s %s", (body, verdict) => {
  expect(search(`int main(void) { ${body} }`, "no-abort").verdict).toBe(verdict);
});

it("leaves the rounds of a spinning thread out of a run", () => {
  const { run } = pair("while (!x);", "n = 1; n = 2; x = 1;", "", "no-data-race");
  expect(run.reduce((total, { steps }) => total + steps, 0)).toBeLessThan(200);
});

describe("the checker", () => {
  const check =
    ({ module, proof }, change) =>
    () =>
      checkExecution(module, "safety", { ...proof, ...change }, UNLIMITED);

  it("rejects a proof that does not switch threads at accesses that race", () => {
    const answer = pair("x = 1;", "x = 2;", "assert(x);");
    expect(check(answer, {})().verdict).toBe("holds");
    expect(check(answer, { switches: answer.proof.switches.slice(1) })).toThrow(/conflict/);
  });

  it("rejects a branch that is left out without a refutation, or with a false one", () => {
    const answer = alone(
      "int a = any, b = any, c = any; if (a < b && b < c && c < a) assert(b == 0);",
    );
    const each = (hint) => ({ refutations: answer.proof.refutations.map(() => hint) });
    expect(check(answer, {})().verdict).toBe("holds");
    expect(check(answer, each(0))).toThrow(/not ruled out|too early/);
    expect(check(answer, each([0, 1]))).toThrow(/Farkas/);
  });

  it("rejects a run that is cut short or has other inputs", () => {
    const answer = alone("assert(any != 5);");
    const [[thread, steps, ...inputs]] = answer.proof.run;
    expect(check(answer, {})().verdict).toBe("violated");
    expect(check(answer, { run: [[thread, steps - 1, ...inputs]] })).toThrow(/does not end/);
    expect(check(answer, { run: [[thread, steps + 9, ...inputs.with(-1, 4)]] })).toThrow(
      /does not/,
    );
  });
});
