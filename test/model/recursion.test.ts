import fc from "fast-check";
import { expect, test } from "vitest";
import { checksOf } from "../../src/ir/checks.js";
import { execute } from "../../src/ir/execute.js";
import { complete, UNLIMITED } from "../../src/lp/budget.js";
import { replaceRecursion } from "../../src/model/recursion/replace.js";
import { moduleOf } from "../c/generate/run.js";

const program = (functions: string, guard: string, call: string): string => `${functions}
  int main(void) { int x = __VERIFIER_nondet_int(), y = __VERIFIER_nondet_int();
    if (${guard}) return ${call}; __heddle_block(); }`;

/** What the stand-in for the call in `main` can do. */
function standIn(text: string, property = "no-overflow") {
  const original = moduleOf(text);
  const { functions } = complete(replaceRecursion(original, checksOf(property), UNLIMITED));
  const added = [...functions].find(([name]) => !original.functions.has(name));
  if (!added) return undefined;
  const all = added[1].blocks.flat();
  const input = added[1].blocks.at(-1).find((at) => at.kind === "input");
  const effects = all.flatMap(({ kind }) =>
    kind === "arithmetic" || kind === "fail" ? [kind] : [],
  );
  return { min: input?.min, max: input?.max, effects };
}

const POWER = "int f(int n) { return n == 0 ? 1 : 2 * f(n - 1); }";

test.each([
  ["a power", POWER, "x >= 0 && x <= 30", "f(x)", 1, 2 ** 30],
  [
    "mutual recursion of any depth",
    "int g(int); int f(int n) { return n == 0 ? 0 : g(n - 1); } int g(int n) { return n == 0 ? 1 : f(n - 1); }",
    "x >= 0",
    "f(x)",
    0,
    1,
  ],
  [
    "nested calls whose results are linear",
    "int f(int m, int n) { return m == 0 ? n + 1 : f(m - 1, n == 0 ? 1 : f(m, n - 1)); }",
    "x >= 0 && x <= 3 && y >= 0 && y <= 20",
    "f(x, y)",
    1,
    2 ** 23 - 3,
  ],
  [
    "a product that widening would let overflow",
    "int f(int a, int n) { return n == 0 ? 0 : a + f(a, n - 1); }",
    "x >= 0 && x <= 1000000 && y >= 0 && y <= 2000",
    "f(x, y)",
    0,
    2e9,
  ],
])("%s has its exact bounds, and no overflow", (_, functions, guard, call, min, max) => {
  const expected = { min: BigInt(min), max: BigInt(max), effects: [] };
  expect(standIn(program(functions, guard, call))).toEqual(expected);
});

test("what can go wrong inside is kept", () => {
  expect(standIn(program(POWER, "x >= 0 && x <= 31", "f(x)")).effects).toEqual(["arithmetic"]);
  const deep = "int f(int n) { if (n == 500) reach_error(); return n ? f(n - 1) : 0; }";
  expect(standIn(program(deep, "x == 900", "f(x)"), "safety").effects).toEqual(["fail"]);
});

test("a function that touches memory is left alone", () => {
  const counting = "int calls; int f(int n) { calls++; return n ? f(n - 1) : 0; }";
  expect(standIn(program(counting, "1", "f(x)"))).toBeUndefined();
});

test("a summary covers each run of a random function", () => {
  const atom = fc.constantFrom(
    "a",
    "n",
    "1",
    "2",
    "-3",
    "70",
    "f(a, n - 1)",
    "f(a + 2, n - 1)",
    "f(n, n - 2)",
  );
  const term = fc.tuple(atom, fc.constantFrom("+", "+", "-", "*", "/", "%", "<", ">>"), atom);
  const bound = fc.constantFrom(-70, -1, 0, 2, 66, 90);
  const point = fc.record({ low: bound, step: fc.nat(70), room: fc.nat(70) });
  fc.assert(
    fc.property(
      fc.constantFrom("a", "1", "n", "a - n"),
      term,
      point,
      point,
      (base, parts, one, other) => {
        const [x, y] = [one, other].map(({ low, step }) => BigInt(low + step));
        const guard = [one, other]
          .map(
            ({ low, step, room }, index) =>
              `${"xy"[index]} >= ${low} && ${"xy"[index]} <= ${low + step + room}`,
          )
          .join(" && ");
        const body = `int f(int a, int n) { if (n <= 0) return ${base}; return ${parts.join(" ")}; }`;
        const text = program(body, guard, "f(x, y)");
        const inputs = [x, y];
        const ending = execute(moduleOf(text), { steps: 20_000, input: () => inputs.shift() });
        const summary = standIn(text, "safety");
        fc.pre(summary !== undefined && ending.kind !== "unsupported");
        if (ending.kind !== "halt") expect(summary.effects).toContain("arithmetic");
        else expect(summary.min <= ending.status && ending.status <= summary.max).toBe(true);
      },
    ),
    { numRuns: 15, seed: 1 },
  );
}, 30_000);
