import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkSafety } from "../../../src/certificate/program/safety.js";
import { complete, timeLimit, UNLIMITED } from "../../../src/lp/budget.js";
import { certifySafety } from "../../../src/mc/certify/safety.js";
import { search } from "../../../src/mc/search/index.js";
import { shorten } from "../../../src/mc/search/shorten.js";
import {
  assign,
  block,
  branch,
  canFail,
  compute,
  fail,
  finitePrograms,
  input,
  move,
  programOf,
  range,
  source,
  term,
} from "./programs.js";

const numRuns = Number(process.env.RUNS ?? 50);

/** The search's answer, after the checker has accepted it. */
function checked(program, options = {}) {
  const answer = complete(search(program, options, { budget: timeLimit(20), statistics: {} }));
  if (answer.verdict === "unknown") return answer;
  const shown =
    answer.verdict === "holds"
      ? answer
      : { ...answer, run: shorten(program, answer.run, UNLIMITED) };
  const proof = JSON.parse(JSON.stringify(certifySafety(program, shown, UNLIMITED)));
  expect(checkSafety(program, proof, UNLIMITED).verdict).toBe(answer.verdict);
  return shown;
}

describe("on random finite programs", () => {
  it.each([
    ["small numbers", {}],
    ["numbers on both sides of the largest safe integer", { offset: 2n ** 53n - 2n }],
    ["non-linear operations", { nonLinear: true }],
  ])(
    "agrees with enumeration by the interpreter: %s",
    (_, options) => {
      const counts = { holds: 0, violated: 0, unknown: 0 };
      fc.assert(
        fc.property(finitePrograms(options), (program) => {
          const { verdict } = checked(program);
          counts[verdict]++;
          if (verdict !== "unknown") expect(verdict === "violated").toBe(canFail(program));
        }),
        { numRuns, unbiased: true },
      );
      expect(Math.min(counts.holds, counts.violated)).toBeGreaterThan(numRuns / 10);
      expect(counts.unknown).toBeLessThan(numRuns / 10);
    },
    1e6,
  );
});

describe("inputs", () => {
  const wide = range(-(2 ** 31), 2 ** 31 - 1);

  it("solves for the one pair of inputs that fails, across steps", () => {
    const failing = branch(
      term(-123457, [0, 1], [1, 1]),
      "=",
      branch(term(-1, [0, 1], [1, -1]), "=", fail, block),
      block,
    );
    const { run } = checked(
      programOf([0, 0], [[input(0, wide, move(1)), input(1, wide, move(2)), failing]]),
    );
    expect(run.flatMap(({ inputs }) => inputs).join()).toBe("61729,61728");
  });

  it("proves a loop over an unknown value by including later states in earlier ones", () => {
    const start = input(0, range(0, 10 ** 9), move(1));
    const loop = branch(term(0, [0, 1]), "<=", move(2), assign(0, term(-1, [0, 1]), move(1)));
    const end = branch(term(0, [0, 1]), "=", block, fail);
    expect(checked(programOf([0], [[start, loop, end]])).verdict).toBe("holds");
  });

  const product = (wanted) =>
    programOf(
      [0, 0, 0],
      [
        [
          input(0, range(2, 10 ** 6), input(1, range(2, 10 ** 6), move(1))),
          compute(
            2,
            "multiply",
            term(0, [0, 1]),
            term(0, [1, 1]),
            branch(term(-wanted, [2, 1]), "=", fail, block),
          ),
        ],
      ],
    );

  it("finds operands for a product", () => {
    expect(checked(product(7 * 9973)).verdict).toBe("violated");
  });

  it("gives no verdict when only a product's over-approximation fails", () => {
    expect(checked(product(9973))).toMatchObject({
      verdict: "unknown",
      reason: expect.stringContaining("non-linear"),
    });
  });

  it("does not count a failure behind an approximation", () => {
    const step = {
      kind: "approximate",
      target: 0,
      range: {},
      reason: "a float",
      next: fail,
      source,
    };
    expect(checked(programOf([0], [[step]]))).toMatchObject({
      verdict: "unknown",
      reason: expect.stringContaining("a float"),
    });
  });
});

describe("limits", () => {
  const unmodelled = (bounded) => ({ kind: "unmodelled", reason: "too deep", bounded, source });
  const counting = [
    branch(term(1, [0, 1]), "=", fail, assign(0, term(2, [0, 1], [1, 1]), move(0))),
  ];

  it.each([true, false])("says where the model ends, and whether at its bound (%s)", (bounded) => {
    expect(checked(programOf([], [[unmodelled(bounded)]]))).toEqual({
      verdict: "unknown",
      reason: "test.c:1:1: too deep",
      cause: { kind: "unsupported", construct: "too deep" },
      boundReached: bounded,
    });
  });

  it("finds a failure beside an exit from the model", () => {
    expect(checked(programOf([], [[unmodelled(true)], [move(1), fail]])).verdict).toBe("violated");
  });

  it("leaves an endless model soon after its bound is reached", () => {
    const threads = [counting, ...Array(12).fill([unmodelled(true)])];
    expect(checked(programOf([0, 0], threads)).boundReached).toBe(true);
  });

  it("stops at the memory limit", () => {
    const drawing = [input(1, range(0, 9), counting[0])];
    const answer = checked(programOf([0, 0], [drawing]), { memoryLimit: 1e4 });
    expect(answer).toMatchObject({ verdict: "unknown", reason: expect.stringContaining("memory") });
  });

  it("forgets a counter that nothing tests", () => {
    const counter = [assign(0, term(1, [0, 1]), move(0))];
    expect(checked(programOf([0], [counter, counter])).invariant.states.cubes).toHaveLength(1);
  });
});

describe("deep bugs", () => {
  it("runs fifty threads one after the other", () => {
    const workers = Array.from({ length: 50 }, (_, index) => [
      assign(index + 1, term(0, [0, 1]), move(1)),
      assign(0, term(1, [index + 1, 1]), move(2)),
    ]);
    const watcher = [
      assign(51, term(0, [0, 1]), move(1)),
      branch(term(-50, [51, 1]), "=", fail, block),
    ];
    expect(checked(programOf(Array(52).fill(0), [watcher, ...workers])).run).toHaveLength(102);
  });

  it("leaves a loop over an input after exactly the right number of rounds", () => {
    const start = input(0, range(0, 10 ** 9), move(1));
    const round = assign(1, term(3, [1, 1]), move(1));
    const loop = branch(term(0, [1, 1], [0, -3]), "<", round, move(2));
    const end = branch(term(-900, [1, 1]), "=", fail, block);
    const { run } = checked(programOf([0, 0], [[start, loop, end]]));
    expect(run[0].inputs.join()).toBe("300");
  });

  it("loses an update in two loops of 300 rounds, and shows it with few switches", () => {
    const [count, done] = [0, 1];
    const adder = (round, copy) => [
      branch(
        term(-300, [round, 1]),
        "<",
        assign(copy, term(0, [count, 1]), move(1)),
        assign(done, term(1, [done, 1]), move(2)),
      ),
      assign(count, term(1, [copy, 1]), assign(round, term(1, [round, 1]), move(0))),
    ];
    const lost = branch(term(-600, [count, 1]), "=", block, fail);
    const watcher = [branch(term(-2, [done, 1]), "=", lost, block)];
    const { run } = checked(programOf(Array(6).fill(0), [watcher, adder(2, 3), adder(4, 5)]));
    const switches = run.filter((step, at) => at > 0 && step.thread !== run[at - 1].thread);
    expect(run).toHaveLength(2 * (2 * 300 + 1) + 1);
    expect(switches.length).toBeLessThan(20);
  });

  it("alternates two threads for forty steps", () => {
    const adder = (own) =>
      Array.from({ length: 20 }, (_, at) => assign(own, term(0, [0, 1], [1, 1]), move(at + 1)));
    // The 42nd Fibonacci number.
    const watcher = [branch(term(-267914296, [0, 1]), "=", fail, block)];
    expect(checked(programOf([1, 1], [watcher, adder(0), adder(1)])).run).toHaveLength(41);
  });
});
