import fc from "fast-check";
import { expect, it } from "vitest";
import { checkSafety } from "../../../src/certificate/program/safety.js";
import { complete, UNLIMITED } from "../../../src/lp/budget.js";
import { certifySafety } from "../../../src/mc/certify/safety.js";
import { DominanceSearch } from "../../../src/mc/search/dominance.js";
import { Findings } from "../../../src/mc/search/findings.js";
import { search } from "../../../src/mc/search/index.js";
import { Machine } from "../../../src/mc/search/machine.js";
import {
  assign,
  block,
  branch,
  canFail,
  fail,
  input,
  move,
  programOf,
  range,
  source,
  term,
} from "./programs.js";

const check = (program, answer) =>
  checkSafety(program, certifySafety(program, answer, UNLIMITED), UNLIMITED).verdict;

const variable = fc.nat(2);
const sum = fc
  .tuple(
    fc.integer({ min: -2, max: 2 }),
    fc.array(fc.tuple(variable, fc.constantFrom(1, 1, 1, 2, -1)), { maxLength: 2 }),
  )
  .map(([constant, products]) => term(constant, ...products));
const statement = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.tuple(variable, sum).map(
      ([target, value]) =>
        (next) =>
          assign(target, value, next),
    ),
  },
  fc.tuple(sum, fc.constantFrom("<=", "<", "=")).map(
    ([value, relation]) =>
      (next) =>
        branch(value, relation, next, block),
  ),
  sum.map((value) => (next) => ({ kind: "within", value, range: range(-6, 6), next, source })),
  fc.tuple(variable, fc.constantFrom(1, 4)).map(
    ([target, max]) =>
      (next) =>
        input(target, range(0, max), next),
  ),
);
const thread = fc
  .array(statement, { minLength: 3, maxLength: 3 })
  .map((all) => all.map((make, at) => make(move(at + 1))));
const watcher = fc
  .tuple(variable, fc.constantFrom(1, -1), fc.nat(12))
  .map(([watched, sign, limit]) => [branch(term(-limit, [watched, sign]), "<=", block, fail)]);

it("proves only what enumeration by the interpreter confirms", () => {
  let proofs = 0;
  fc.assert(
    fc.property(thread, thread, watcher, (...threads) => {
      const program = programOf([1, 1, 0], threads);
      const machine = new Machine(program, UNLIMITED);
      const findings = new Findings(machine);
      const dominance = new DominanceSearch(machine, findings);
      dominance.advance(Infinity);
      if (findings.run) expect(canFail(program)).toBe(true);
      if (findings.run || findings.obstacle || dominance.status !== "complete") return;
      proofs++;
      expect(canFail(program)).toBe(false);
      expect(
        check(program, {
          verdict: "holds",
          invariant: { kind: "global", states: dominance.states() },
        }),
      ).toBe("holds");
    }),
    { numRuns: Number(process.env.RUNS ?? 150) },
  );
  expect(proofs).toBeGreaterThan(30);
}, 1e6);

it("bounds two sums that have millions of values by a few hundred states", () => {
  const adder = (own) =>
    Array.from({ length: 12 }, (_, at) => assign(own, term(0, [0, 1], [1, 1]), move(at + 1)));
  // The 26th Fibonacci number, which strict alternation reaches.
  const watcher = [branch(term(-121393, [0, 1]), "<=", block, fail)];
  const program = programOf([1, 1], [watcher, adder(0), adder(1)]);
  const answer = complete(search(program, {}, { budget: UNLIMITED, statistics: {} }));
  expect(answer.invariant.states.cubes.length).toBeLessThan(2000);
  expect(check(program, answer)).toBe("holds");
});

it("bounds from below a counter that grows for ever", () => {
  const counter = [branch(term(0, [0, 1]), "<", fail, assign(0, term(1, [0, 1]), move(0)))];
  const program = programOf([0], [counter]);
  const answer = complete(search(program, {}, { budget: UNLIMITED, statistics: {} }));
  expect(check(program, answer)).toBe("holds");
});
