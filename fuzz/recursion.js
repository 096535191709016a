// Recursive programs with nine possible inputs, so that running them all gives the verdict.

import fc from "fast-check";
import { compile } from "../src/c/index.js";
import { execute } from "../src/ir/execute.js";
import { complete, Exhausted } from "../src/lp/budget.js";
import { summarise } from "../src/mc/recursion/index.js";
import { demand } from "../src/testing/answers.js";

const place = fc.constantFrom("g", "p->u", "p->v");
const plain = fc.oneof(
  fc.constantFrom("a", "n", "1", "2", "-3", "70", "2000000000"),
  fc.constantFrom("a", "n"),
  place,
);
const call = fc.constantFrom(
  "f(p, a, n - 1)",
  "f(p, a + 2, n - 1)",
  "h(p, n, n - 2)",
  "h(p, a, n)",
  "f(p, a, n - 2)",
);
const operator = fc.constantFrom("+", "+", "-", "-", "*", "/", "%", "<", ">>", "&");
const term = (first) => fc.tuple(first, operator, plain).map((parts) => parts.join(" "));
const statement = fc.oneof(
  fc.constant(""),
  fc.tuple(place, term(plain)).map(([target, value]) => `${target} = ${value};`),
  term(plain).map((value) => `for (int i = 0; i < n; i++) a = ${value};`),
  call.map((value) => `if (a > n) a = ${value};`),
);
const functions = fc
  .record({
    type: fc.constantFrom("int", "int", "unsigned", "signed char"),
    stop: fc.constantFrom("n <= 0", "n <= 0", "n < 2", "n == 0"),
    base: plain,
    first: statement,
    result: term(call),
    other: fc.constantFrom(
      "f(p, a, n - 1)",
      "n > 0 ? -f(p, g, n - 1) : a",
      "f(p, n, n)",
      "a",
      "n > 0 ? f(&spare, a, n - 1) : 0",
    ),
  })
  .map(
    ({
      type,
      stop,
      base,
      first,
      result,
      other,
    }) => `int g = 1; struct pair { int u; unsigned char v; } spare = {3};
${type} h(struct pair *p, ${type} a, int n);
${type} f(struct pair *p, ${type} a, int n) { if (${stop}) return ${base}; ${first} return ${result}; }
${type} h(struct pair *p, ${type} a, int n) { return ${other}; }`,
  );
const least = fc.integer({ min: -2, max: 3 });

const FAILURES = { safety: "assertion", "no-overflow": "overflow", "no-undefined": "undefined" };
/** From arguments so small, a run of this length has gone past its base case. */
const LONGEST_RUN = 30_000;
/** It counts work and not time, so that the same programs are answered on every machine. */
const CHECKS = 15_000;

function moduleOf({ code, x, y }, last) {
  const text = `#include <assert.h>
int __VERIFIER_nondet_int(void);
${code}
int main(void) {
  int x = __VERIFIER_nondet_int(), y = __VERIFIER_nondet_int();
  if (x < ${x} || x > ${x + 2} || y < ${y} || y > ${y + 2}) return 0;
  struct pair own = {0};
  int result = f(&own, x, y);
  result = (unsigned)result + own.u;
  ${last}
}`;
  const options = { dataModel: "LP64", integers: "c", harmless: [], libraryDefines: [] };
  return compile([{ file: "a.c", text, defines: [], includeFolders: [] }], options);
}

function endingsOf(module, { x, y }) {
  return Array.from({ length: 9 }, (_, index) => {
    const inputs = [x + (index % 3), y + Math.floor(index / 3)];
    return execute(module, { steps: LONGEST_RUN, input: () => BigInt(inputs.shift()) });
  });
}

function verdictOf(module, property) {
  let left = CHECKS;
  const check = () => {
    if (left-- < 0) throw new Exhausted();
  };
  try {
    return complete(summarise(module, { property, fair: false }, { check })).verdict;
  } catch (error) {
    if (error instanceof Exhausted) return "timed out";
    throw error;
  }
}

export const recursion = {
  name: "recursion",
  inputs: fc.record({
    code: functions,
    property: fc.constantFrom("safety", "safety", "no-overflow", "no-undefined", "termination"),
    x: least,
    y: least,
    relation: fc.constantFrom("<=", ">=", "!="),
    slack: fc.integer({ min: -1, max: 1 }),
  }),
  test(given, { note }) {
    const { property, relation, slack } = given;
    // A bound at the edge of the real results is the likeliest to show a fault.
    const results = endingsOf(moduleOf(given, "return result;"), given).flatMap((ending) =>
      ending.kind === "halt" ? Number(ending.status) : [],
    );
    const edge =
      (relation === "<=" ? Math.max : Math.min)(...(results.length > 0 ? results : [0])) + slack;
    const module = moduleOf(given, `assert(result ${relation} ${edge}L);`);
    const endings = endingsOf(module, given);
    const isLong = endings.some(({ kind }) => kind === "unsupported");
    const fails =
      property === "termination"
        ? isLong
        : endings.some(({ failure }) => failure === FAILURES[property]);
    const verdict = verdictOf(module, property);
    demand(verdict !== "holds" || !fails, "it is proved, but a run violates the property");
    demand(verdict !== "violated" || fails || isLong, "it is violated, but by none of its runs");
    note(verdict);
  },
};
