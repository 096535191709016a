// What a result says beyond its verdict: warnings, traces, and hints for an unknown.

import { describe, expect, it } from "vitest";
import { verify } from "../../src/index.js";
import { groupAssumptions } from "../../src/report/assumptions.js";
import { folded } from "../../src/report/fold.js";
import { ENDLESS } from "../programs.js";

const PRELUDE = `#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
#line 1
`;
const ask = (text, options = {}) => verify(PRELUDE + text, { timeout: 20, ...options });

describe.each(["search", "rely-guarantee"])("a pointer from outside, for %s", (engine) => {
  it.each([
    "int v = *given;",
    "*get() = 1;",
    "int *p = get(); if (!p) return 0; free(p);",
    "((void (*)(void))get())();",
    "__builtin_memset(given, 0, 8);",
    "int v = **(int **)malloc(8);",
    "int v = *(volatile int *)0x20000;",
  ])("is not assumed away in %s", async (use) => {
    const text = `extern int *given; int *get(void); int main(void) { ${use} assert(0); }`;
    const options = { engine, harmless: ["get"] };
    expect((await ask(text, options)).reason).toMatch(/memory outside the program/);
    expect((await ask(text, { ...options, property: "memory-safety" })).verdict).toBe("violated");
  });
});

it("a proof warns of a pointer that is only sometimes set", async () => {
  const text = "int x; int main(void) { int *p; if (rand()) p = &x; assert(*p == 0); }";
  const { warnings } = await ask(text, { engine: "rely-guarantee" });
  expect(warnings).toMatchObject([{ kind: "assumption-broken" }]);
});

describe.each(["search", "rely-guarantee"])("a proof by %s", (engine) => {
  it.each([
    [
      "int *p; int main(void) { int v = *p; assert(v); }",
      ["assumption-broken", "assertions-unreached"],
    ],
    ["int main(void) { return 0; }", ["no-assertion"]],
    [
      "int on; int main(void) { int v = __VERIFIER_nondet_int(); if (on) { v %= 2; if (v) return 1; assert(on == v); } }",
      ["assertions-unreached"],
    ],
    ["int x = 1; int main(void) { assert(x); }", []],
    ["int x; void die(void) { assert(0); } int main(void) { if (x) die(); }", []],
    [
      "int main(void) { int v = __VERIFIER_nondet_int(); assert(v + 1 > v); }",
      ["assumption-broken"],
    ],
  ])("of %s warns of %j", async (text, kinds) => {
    const { verdict, warnings = [] } = await ask(text, { engine });
    expect([verdict, warnings.map(({ kind }) => kind)]).toEqual(["holds", kinds]);
  });
});

it("a broken assumption comes with its run", async () => {
  const { warnings } = await ask(
    "int main(void) {\n int v = __VERIFIER_nondet_int();\n assert(8 / v < 9); }",
  );
  expect(warnings[0].violation).toMatchObject({ kind: "undefined", sites: [{ line: 3 }] });
  expect(warnings[0].trace[0].changes).toEqual([{ variable: "v", value: "0" }]);
});

it("a trace shows an input that no variable holds", async () => {
  const { trace } = await ask(
    "int main(void) { if (rand() == 4 && __VERIFIER_nondet_int() == -9) assert(0); }",
  );
  expect(trace.flatMap(({ reads }) => reads)).toEqual([
    { variable: "rand()", value: "4" },
    { variable: "input", value: "-9" },
  ]);
});

it("a use after free says where the object was allocated and freed", async () => {
  const text = "int main(void) {\n int *p = malloc(8);\n free(p);\n return p[1]; }";
  const { violation } = await ask(text, { property: "memory-safety", engine: "search" });
  expect(violation).toMatchObject({
    kind: "memory",
    sites: [{ line: 4, message: expect.stringContaining("use after free") }],
    related: [
      { line: 2, message: "allocates malloc@2" },
      { line: 3, message: "frees malloc@2" },
    ],
  });
});

it("each side of a race has its calls and its locks", async () => {
  const { violation } = await ask(
    `int x; pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER; pthread_rwlock_t rw = PTHREAD_RWLOCK_INITIALIZER;
    void set(void) { x = 1; }
    void *f(void *u) { pthread_mutex_lock(&m); set(); return 0; }
    int main(void) { pthread_t t; pthread_create(&t, 0, f, 0); pthread_rwlock_rdlock(&rw); set(); }`,
    { property: "no-data-race" },
  );
  const sides = violation.sites.map(({ stack, locks }) => [
    stack.map((call) => `${call.function}:${call.line}`),
    locks,
  ]);
  expect(sides.sort()).toEqual([
    [["set:2", "f:3"], ["m"]],
    [["set:2", "main:4"], ["rw"]],
  ]);
});

it("folding keeps the first and the last round of a loop, and counts the rest", () => {
  const lines = [1, ...Array(50).fill([2, 3, 4]).flat(), 5];
  const rows = folded(lines.map((line) => ({ thread: "main", file: "a.c", line, column: 1 })));
  expect(rows.map(({ line, omitted }) => (omitted ? [line, omitted] : line))).toEqual([
    1,
    2,
    3,
    [4, 144],
    2,
    3,
    4,
    5,
  ]);
});

it("assumptions of one kind share a line", () => {
  expect(
    groupAssumptions(["no run divides by zero (a.c:3)", "x", "no run divides by zero (b.c:9)"]),
  ).toEqual(["no run divides by zero (2 places, the first at a.c:3)", "x"]);
});

it("a time-out says what was covered and what to try", async () => {
  const { reason, hints } = await verify(ENDLESS, { timeout: 1, engine: "search" });
  expect(reason).toContain("time limit");
  expect(hints).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^no failure in the first \d+ states/),
      "try a longer --timeout",
    ]),
  );
});

it("a deadlock in the first state has a trace, though its run has no step", async () => {
  const text = "int y; int main(void) {\n while (y <= 1) {}\n assert(0); }";
  const { violation, trace } = await ask(text, { property: "no-deadlock" });
  expect(violation).toMatchObject({ kind: "deadlock", sites: [{ thread: "main", line: 2 }] });
  expect(trace).toMatchObject([{ line: 2 }]);
});
