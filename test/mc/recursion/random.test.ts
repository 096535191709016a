import fc from "fast-check";
import { expect, test } from "vitest";
import { checkSummaries } from "../../../src/certificate/recursion/check.js";
import { execute } from "../../../src/ir/execute.js";
import { complete, Exhausted, UNLIMITED } from "../../../src/lp/budget.js";
import { summarise } from "../../../src/mc/recursion/index.js";
import { moduleOf } from "../../c/generate/run.js";
import { type answerTo, program } from "./run.js";

const plain = fc.constantFrom("a", "n", "g", "1", "2", "-3", "70", "2000000000");
const call = fc.constantFrom(
  "f(a, n - 1)",
  "f(a + 2, n - 1)",
  "h(n, n - 2)",
  "h(a, n)",
  "f(a, n - 2)",
);
const operator = fc.constantFrom("+", "+", "-", "-", "*", "/", "%", "<", ">>", "&");
const term = (atom: fc.Arbitrary<string>) =>
  fc.tuple(atom, operator, plain).map((parts) => parts.join(" "));
const statement = fc.oneof(
  fc.constant(""),
  term(plain).map((value) => `g = ${value};`),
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
    other: fc.constantFrom("f(a, n - 1)", "n > 0 ? -f(g, n - 1) : a", "f(n, n)", "a"),
  })
  .map(
    ({ type, stop, base, first, result, other }) => `int g = 1; ${type} h(${type} a, int n);
      ${type} f(${type} a, int n) { if (${stop}) return ${base}; ${first} return ${result}; }
      ${type} h(${type} a, int n) { return ${other}; }`,
  );
const property = fc.constantFrom("safety", "safety", "no-overflow", "no-undefined", "termination");
const FAILURES = { safety: "assertion", "no-overflow": "overflow", "no-undefined": "undefined" };

/** Counts work and not time, so that the same programs are answered on every machine. */
function budgetOf(checks: number) {
  let left = checks;
  return {
    check(): void {
      if (left-- < 0) throw new Exhausted();
    },
  };
}

test("a verdict on a random recursive program is what its runs show", () => {
  const numRuns = 12;
  const verdicts: string[] = [];
  const low = fc.integer({ min: -2, max: 3 });
  const claim = fc.tuple(fc.constantFrom("<=", ">=", "!="), fc.integer({ min: -1, max: 1 }));
  fc.assert(
    fc.property(functions, property, low, low, claim, (code, property, x, y, [relation, slack]) => {
      const guard = `if (x < ${x} || x > ${x + 2} || y < ${y} || y > ${y + 2}) return 0;`;
      const endingsOf = (text: string) => {
        const module = moduleOf(text);
        return Array.from({ length: 9 }, (_, index) => {
          const inputs = [x + (index % 3), y + Math.floor(index / 3)];
          return execute(module, { steps: 3000, input: () => BigInt(inputs.shift() ?? 0) });
        });
      };
      // A bound at the edge of the real results is the likeliest to show a fault.
      const results = endingsOf(program(code, `${guard} return f(x, y);`)).flatMap((ending) =>
        ending.kind === "halt" ? Number(ending.status) : [],
      );
      const edge = (relation === "<=" ? Math.max : Math.min)(0, ...results) + slack;
      const text = program(code, `${guard} assert((int)f(x, y) ${relation} ${edge}L);`);
      const endings = endingsOf(text);
      const isLong = endings.some(({ kind }) => kind === "unsupported");
      const fails = endings.some(
        (each) => each.kind === "fail" && each.failure === FAILURES[property],
      );
      const [module, question] = [moduleOf(text), { property, thread: undefined, fair: false }];
      let answer: ReturnType<typeof answerTo>["answer"];
      try {
        answer = complete(summarise(module, question, budgetOf(15_000)));
      } catch (error) {
        if (error instanceof Exhausted) return;
        throw error;
      }
      verdicts.push(answer.verdict);
      if (answer.verdict === "holds") {
        expect(fails).toBe(false);
        // From arguments so small, a run of this length has gone past its base case.
        if (property === "termination" && code.includes("n == 0")) expect(isLong).toBe(false);
        expect(checkSummaries(module, question, answer.proof, UNLIMITED).verdict).toBe("holds");
      }
      if (answer.verdict === "violated") expect(fails || isLong).toBe(true);
    }),
    { numRuns, seed: 1 },
  );
  expect(verdicts.filter((verdict) => verdict !== "unknown").length).toBeGreaterThan(numRuns / 2);
  expect(verdicts).toContain("violated");
});
