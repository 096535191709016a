import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Rejection } from "../../src/certificate/json.js";
import { checkLoop } from "../../src/certificate/loop.js";
import { checkTermination } from "../../src/certificate/termination/check.js";
import { withRemainder } from "../../src/certificate/termination/remainders.js";
import { UNLIMITED } from "../../src/lp/budget.js";
import { Rational } from "../../src/lp/rational.js";
import { HintWriter } from "../../src/mc/certify/hints.js";
import { initialState, step } from "../../src/program/interpret.js";
import { parseLoop } from "../../src/rank/parse.js";
import { decide, example, sequential } from "../mc/termination/decide.js";
import { finitePrograms, verdictByCycles } from "../mc/termination/finite.js";

/** A solver writes the best hints there are, so that a rejection is due to the assertions. */
function check(program, proof, question = {}) {
  const { hints } = new HintWriter(UNLIMITED);
  return checkTermination(program, { fair: false, ...question }, proof, UNLIMITED, hints);
}

function accepts(program, proof, question) {
  try {
    return Boolean(check(program, proof, question));
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}

const countdown = sequential("while (x > 0) x--;");
const spinning = example("mozilla-handle");

describe("a proof of termination", () => {
  it.each(["search", "rely-guarantee"])("by %s does not fit a loop that goes on", (engine) => {
    const { proof } = decide(countdown, engine);
    expect(accepts(countdown, proof)).toBe(true);
    for (const body of ["while (x > 0) x++;", "while (x > 0) x -= 0;", "while (x != 0) x--;"]) {
      expect(() => check(sequential(body), proof)).toThrow(/premise CS\d fails/);
    }
  });

  it("needs its functions, its edges and its hints", () => {
    const { proof } = decide(countdown, "search");
    const changed = (change) => ({ ...proof, ranks: proof.ranks.map(change) });
    const level = changed(([tuple, , edges]) => [
      tuple,
      null,
      edges.map(([by, to]) => [by, to, null]),
    ]);
    expect(() => check(countdown, level)).toThrow("the rank does not fall");
    expect(() =>
      check(
        countdown,
        changed(([tuple]) => [tuple, null, []]),
      ),
    ).toThrow("CS2");
    const constant = changed(([tuple, , edges]) => [tuple.map(([first]) => [first]), null, edges]);
    expect(() => check(countdown, constant)).toThrow("CS2");
    const bare = { ...proof, premises: {} };
    expect(() => checkTermination(countdown, { fair: false }, bare, UNLIMITED)).toThrow(
      "too early",
    );
  });

  it("needs a relation that is bounded", () => {
    const { proof } = decide(countdown, "rely-guarantee");
    const relations = proof.relations.map(([thread, at, [, ...rest]]) => [
      thread,
      at,
      [-5, ...rest],
    ]);
    expect(() => check(countdown, { ...proof, relations })).toThrow(
      "no ranking function has fallen",
    );
  });

  it.each(["search", "rely-guarantee"])("by %s under fairness does not hold without", (engine) => {
    const { proof } = decide(spinning, engine, { fair: true });
    expect(accepts(spinning, proof, { fair: true })).toBe(true);
    expect(accepts(spinning, proof)).toBe(false);
  });

  it("cannot call a blocked thread helpful", () => {
    const { proof } = decide(spinning, "search", { fair: true });
    const ranks = proof.ranks.map(([tuple, helpful, edges]) => [tuple, helpful && 0, edges]);
    expect(() => check(spinning, { ...proof, ranks }, { fair: true })).toThrow("premise enabled");
  });

  it("for one thread does not hold for another", () => {
    const { proof } = decide(spinning, "search", { thread: "creator" });
    expect(() => check(spinning, proof, { thread: "child" })).toThrow("does not fall");
  });
});

describe("a remainder", () => {
  it.each([2, 3, 7])("modulo %i follows its variable, below zero too", (modulus) => {
    const plain = sequential("while (x != 99) x -= 5;");
    const x = plain.variables.findIndex(({ name }) => name === "x");
    const program = withRemainder(plain, [x, modulus]);
    let state = initialState(program);
    for (let count = 0; count < 8; count++) {
      state = step(program, state, 0, () => Rational.of(11)).state;
      const [value, ghost] = [x, plain.variables.length].map((it) => Number(`${state.values[it]}`));
      expect(ghost).toBe(((value % modulus) + modulus) % modulus);
    }
    expect(state.values[x].sign).toBe(-1);
  });

  it("does not carry a proof over to a loop that can step past its end", () => {
    const loop = (start) => sequential(`x = ${start}; if (x > 0) while (x != 0) x -= 2;`);
    const { proof } = decide(loop("2 * y"), "search");
    expect(() => check(loop("2 * y + 1"), proof)).toThrow(/premise CS\d fails/);
    expect(() => check(loop("2 * y"), { ...proof, remainders: [[0, 0]] })).toThrow("modulus");
  });
});

describe("a lasso", () => {
  const runaway = sequential("while (x > 0) x++;");
  const { proof } = decide(runaway, "search");

  it("needs a set that is closed, and a stem that reaches it", () => {
    expect(() => check(countdown, proof)).toThrow("premise closed");
    expect(() => check(runaway, { ...proof, stem: [] })).toThrow(
      "does not end in the recurrent set",
    );
    const cubes = proof.recurrent.cubes.map(([locations, values]) => [locations, values, []]);
    const recurrent = { ...proof.recurrent, cubes };
    expect(accepts(runaway, { ...proof, recurrent })).toBe(false);
    expect(() => check(runaway, { ...proof, cycles: [[]] })).toThrow("has no step");
  });

  it("must not overflow", () => {
    expect(() => check(sequential("while (x > 0) x++;", "c"), proof)).toThrow("premise range");
  });

  it("takes only integer inputs", () => {
    const cycles = [[[0, [["1/2"]]]]];
    expect(() => check(runaway, { ...proof, cycles })).toThrow("not an integer term");
  });

  it("must be fair, and of the thread that is asked about", () => {
    const { proof: unfair } = decide(spinning, "search");
    expect(() => check(spinning, unfair, { fair: true })).toThrow("is unfair to");
    expect(() => check(spinning, unfair, { thread: "creator" })).toThrow("has no step");
    const cycles = unfair.cycles.map((cycle) => [[0, null], [1, null], ...cycle]);
    expect(() => check(spinning, { ...unfair, cycles }, { fair: true })).toThrow("premise cycle");
  });
});

it("no certificate is accepted for a changed program that has the other verdict", () => {
  let offered = 0;
  const property = fc.property(
    finitePrograms(2),
    finitePrograms(2),
    fc.boolean(),
    (first, second, fair) => {
      const { proof, verdict } = decide(first, "search", { fair });
      for (const location of [0, 1, 2]) {
        const [thread] = first.threads;
        const locations = thread.locations.with(location, second.threads[0].locations[location]);
        const changed = { ...first, threads: first.threads.with(0, { ...thread, locations }) };
        if (verdictByCycles(changed, { fair }) === verdict) continue;
        offered++;
        expect(accepts(changed, proof, { fair })).toBe(false);
      }
    },
  );
  fc.assert(property, { numRuns: 30 });
  expect(offered).toBeGreaterThan(3);
});

it("the witness against a linear function is checked", () => {
  const loop = parseLoop("x > 0, x' = x - 1", "loop");
  const offer = (step, direction) => () =>
    checkLoop(loop, { noLinearRanking: { step, direction } }, UNLIMITED);
  expect(offer([1, 1], [0, 0])).toThrow("not one of the loop");
  expect(offer([1, 0], [-1, -1])).toThrow("leads out");
  expect(offer([1, 0], [0, 0])).toThrow("does not move");
});
