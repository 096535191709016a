/** Engines pay for every location and variable, so these counts are part of the contract. */

import { expect, test } from "vitest";
import { complete, Exhausted } from "../../src/lp/budget.js";
import { buildModel } from "../../src/model/build.js";
import { instructionsFrom } from "../../src/program/rewrite.js";
import { moduleFor } from "./build.js";
import { lowered, PRELUDE, SUMMARY } from "./explore.js";

const names = ({ variables }) => variables.map(({ name }) => name).sort();
const instructions = ({ threads }) =>
  instructionsFrom(threads.flatMap(({ locations }) => locations.map(({ step }) => step)));

function worker(body, before = "") {
  return lowered(`${before} int x; void *g(void *p) { x = any; assert(x); return 0; }
    void *f(void *p) { ${body} return 0; } int main(void) RUN2(f, g)`).program;
}

test("a sequential program has locations only at its entry and its loop heads", () => {
  const { program } = lowered(`int g; int half(int v) { return v > 0 ? v - 1 : 0; }
    int main(void) { g = any; do { g++; } while (0); while (g > 0) g = half(g); assert(g <= 0); }`);
  expect(program.threads[0].locations).toHaveLength(2);
  expect(program.variables.every(({ owner }) => owner === 0)).toBe(true);
});

test("a test of a shared variable through a call and a pointer needs no temporary", () => {
  const program = worker("assert(is(&x, 1) || any);", "int is(int *p, int v) { return *p == v; }");
  expect(names(program)).toEqual(["f.status", "g.status", "x"]);
  expect(program.threads[1].locations).toHaveLength(2);
});

test("an increment is a read and then a write", () => {
  const program = worker("x = x + 1;");
  expect(program.threads[1].locations).toHaveLength(3);
  expect(names(program).filter((name) => /^x@\d+$/.test(name))).toHaveLength(1);
});

test("an array that is never read leaves only its bounds check", () => {
  const program = worker("a[x] = 1;", "int a[500];");
  expect(names(program)).toEqual(["f.status", "g.status", "x"]);
  expect(
    instructions(program)
      .filter(({ reason }) => reason)
      .map(({ kind }) => kind),
  ).toEqual(["undefined"]);
});

test("a chain of conditions does not grow exponentially", () => {
  const flags = Array.from({ length: 40 }, (_, index) => `v${index}`);
  const { program } =
    lowered(`int main(void) { ${flags.map((name) => `int ${name} = any > 0;`).join(" ")}
    ${flags.map((name) => `if (${name}) assert(any);`).join(" ")} }`);
  expect(instructions(program).length).toBeLessThan(40 * 40);
});

test("only arithmetic that can overflow is assumed not to", () => {
  const assumptions = (body) =>
    lowered(`int main(void) { int n = any; ${body} }`).program.assumptions;
  expect(assumptions("for (int i = 0; i < n; i++);")).toEqual([]);
  expect(assumptions("assert(n + 1);")).toEqual(["signed arithmetic does not overflow"]);
  expect(assumptions("atomic_load_explicit(&n, memory_order_relaxed);")).toEqual([
    expect.stringContaining("weaker memory order"),
  ]);
});

test("addresses and mutexes are described by name", () => {
  const program = worker(
    "q = x ? &box.b[1] : 0; while (1) pthread_mutex_lock(&box.m), assert(q);",
    "struct { pthread_mutex_t m; int b[2]; } box; int *q;",
  );
  const written = (name) =>
    instructions(program)
      .filter(({ target }) => program.variables[target]?.name === name)
      .map(({ target, value }) => program.variables[target].describe(value.constant));
  expect(written("q").sort()).toEqual(["&box.b[1]", "NULL"]);
  expect(written("box.m")).toEqual(["held by f"]);
});

test("lowering a unit again gives the same program, whatever came between", () => {
  const unit =
    moduleFor(`${PRELUDE} int a[50]; void *f(void *p) { a[any] = strlen("ab"); assert(a[3]); return malloc(4); }
    int main(void) { pthread_t t; while (any) pthread_create(&t, 0, f, 0); }`);
  const text = (model) =>
    JSON.stringify(complete(buildModel(unit, { property: "safety", model })).program);
  const first = text(SUMMARY);
  expect(text({ kind: "bounded", bound: 2 })).not.toBe(first);
  expect(text(SUMMARY)).toBe(first);
});

test("lowering stops when its budget ends", () => {
  const spent = {
    check: () => {
      throw new Exhausted();
    },
  };
  expect(() => lowered("int main(void) {}", {}, spent)).toThrow(Exhausted);
});

test("a long chain of calls is refused by name", () => {
  const chain = Array.from({ length: 450 }, (_, index) => `void f${index + 1}() { f${index}(); }`);
  const { program } = lowered(`void f0() {} ${chain.join("\n")} int main(void) { f450(); }`);
  expect(instructions(program).find(({ kind }) => kind === "unmodelled").reason).toMatch(
    /nest more than 400 deep/,
  );
});
