import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/lp/check.js";
import { writeAnswer } from "../../src/certificate/lp/write.js";
import { Exhausted, UNLIMITED } from "../../src/lp/budget.js";
import { satisfies } from "../../src/lp/constraint.js";
import { Linear } from "../../src/lp/linear.js";
import { Rational } from "../../src/lp/rational.js";
import { strengthen } from "../../src/lp/solve/cuts/strengthen.js";
import { slackBasis, standardForm } from "../../src/lp/solve/standard-form.js";
import { solveProblem } from "../../src/lp/solve.js";
import { parseProblem } from "../../src/lp/text.js";
import { describeUnfinished } from "../../src/report/lp-result.js";
import { formatSolveResult } from "../../src/report/lp-text.js";
import { box, integerPoints, rows, toConstraint } from "./systems.js";

/** Values lie close to the weights, which makes a knapsack hard for plain branching. */
const WEIGHTS = Array.from({ length: 30 }, (_, at) => 200 + ((at * at * 37) % 731));
const VALUES = WEIGHTS.map((weight) => weight + 100);
const CAPACITY = 7001;
const sum = (numbers) => numbers.map((each, at) => `${each} x${at}`).join(" + ");
const knapsack = parseProblem(
  `maximize ${sum(VALUES)}; ${sum(WEIGHTS)} <= ${CAPACITY}
   binary ${WEIGHTS.map((_, at) => `x${at}`).join(" ")}`,
  "test",
);

function byDynamicProgramming() {
  const best = Array(CAPACITY + 1).fill(0);
  WEIGHTS.forEach((weight, at) => {
    for (let room = CAPACITY; room >= weight; room--) {
      best[room] = Math.max(best[room], best[room - weight] + VALUES[at]);
    }
  });
  return best[CAPACITY];
}

function stoppingAfter(checks) {
  let left = checks;
  return {
    check() {
      if (left-- < 0) throw new Exhausted("stopped");
    },
  };
}

describe("lemmas", () => {
  it("keep every integer point, also where some variables count as rational", () => {
    let count = 0;
    const systems = rows({ variables: 3, size: 9n, relations: ["<="], maxLength: 4 });
    const costs = fc.array(fc.bigInt(-9n, 9n), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(systems, costs, fc.subarray([0, 1, 2]), (system, coefficients, integers) => {
        const form = standardForm([...system, ...box(3, 3n)].map(toConstraint), 3, UNLIMITED);
        fc.pre(form.clash === undefined);
        const basis = slackBasis(form.box.lower.length, form.rows.length);
        const cost = toConstraint({ coefficients, constant: 0n }).term;
        const { lemmas } = strengthen(form, basis, cost, new Set(integers), UNLIMITED);
        count += lemmas.filter(({ constraint }) => constraint.term.variables.length > 1).length;
        const lost = integerPoints(system, 3, 3n).filter((point) => {
          const model = new Map(point.map((value, at) => [at, Rational.of(value)]));
          return lemmas.some(({ constraint }) => !satisfies(model, constraint));
        });
        expect(lost).toEqual([]);
      }),
      { numRuns: 150 },
    );
    expect(count).toBeGreaterThan(0);
  });
});

describe("lot sizing with a cost for each set-up", () => {
  const demands = Array.from({ length: 24 }, (_, at) => 20 + ((at * at * 13) % 61));

  /** Wagner and Whitin: each batch covers whole periods. A set-up costs 170, and storing a unit 1. */
  function cheapest() {
    const best = [0];
    for (let end = 1; end <= demands.length; end++) {
      const storing = (from) =>
        demands.slice(from, end).reduce((sum, each, at) => sum + each * at, 0);
      best.push(Math.min(...best.map((before, from) => before + 170 + storing(from))));
    }
    return best.at(-1);
  }

  it("gets the optimum that dynamic programming gets, by a proof with cuts", () => {
    const periods = demands.map(
      (demand, t) => `s${t} + x${t} - s${t + 1} = ${demand}; 0 <= x${t} <= 5000 y${t}
        s${t + 1} >= 0; binary y${t}`,
    );
    const cost = demands.map((_, t) => `170 y${t} + s${t + 1}`).join(" + ");
    const problem = parseProblem(`minimize ${cost}; s0 = 0\n${periods.join("\n")}`, "test");
    const body = writeAnswer(problem, solveProblem(problem));
    expect(checkAnswer(problem, body)).toBe(`optimal: no solution is better than ${cheapest()}`);
    expect(body.proof.some((step) => step.cut)).toBe(true);
  });
});

describe("a knapsack that needs cuts", () => {
  const optimum = byDynamicProgramming();

  it("has a proof that the checker accepts, but not with a deeper cut", () => {
    const body = writeAnswer(knapsack, solveProblem(knapsack));
    expect(checkAnswer(knapsack, body)).toContain(`better than ${optimum}`);
    body.proof.find((step) => step.cut).cut[0] += 1_000_000;
    expect(() => checkAnswer(knapsack, body)).toThrow("not a contradiction");
  });

  it.each([300, 600, 1000])(
    "lies between the best solution and the bound after %i checks",
    (checks) => {
      const { best, bound } = solveProblem(knapsack, stoppingAfter(checks));
      expect(best.value.toNumber()).toBeLessThanOrEqual(optimum);
      expect(bound.toNumber()).toBeGreaterThanOrEqual(optimum);
    },
  );

  it("shows both when it is stopped", () => {
    const result = describeUnfinished(knapsack, solveProblem(knapsack, stoppingAfter(600)));
    expect(formatSolveResult(result)).toMatch(
      /^unknown: stopped\nbest objective so far = \d+\nno solution is better than \d+\n\nx\d+ += 1/,
    );
  });

  it("still gets a bound if a cost has more digits than a double", () => {
    const term = knapsack.objective.term.add(Linear.variable(0, Rational.of(1n, 10n ** 20n)));
    const problem = { ...knapsack, objective: { sense: "maximize", term } };
    expect(solveProblem(problem, stoppingAfter(600)).bound.toNumber()).toBeGreaterThanOrEqual(
      optimum,
    );
  });

  it("is left early within a tolerance", () => {
    const { status, best } = solveProblem(knapsack, UNLIMITED, 0.05);
    expect(status).toBe("unknown");
    expect(best.value.toNumber()).toBeGreaterThanOrEqual(0.95 * optimum);
  });
});
