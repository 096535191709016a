import fc from "fast-check";
import peer from "javascript-lp-solver";
import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/lp/check.js";
import { writeAnswer } from "../../src/certificate/lp/write.js";
import { Exhausted, timeLimit, UNLIMITED } from "../../src/lp/budget.js";
import { Solve } from "../../src/lp/index.js";
import { valueAt } from "../../src/lp/problem.js";
import { Rational } from "../../src/lp/rational.js";
import { Relaxation } from "../../src/lp/solve/relaxation.js";
import { standardForm } from "../../src/lp/solve/standard-form.js";
import { solveProblem } from "../../src/lp/solve.js";
import { parseProblem } from "../../src/lp/text.js";
import { box, fourierMotzkin, integerPoints, refutes, rows, toConstraint } from "./systems.js";

function checked(problem) {
  const answer = solveProblem(problem);
  if (answer.status !== "unknown") checkAnswer(problem, writeAnswer(problem, answer));
  return answer;
}

function outcome(text) {
  const { status, value } = checked(parseProblem(text, "test"));
  return value ? `${value}` : status;
}

function problemOf(system, costs, integers = []) {
  const objective = costs && {
    sense: "minimize",
    term: toConstraint({ coefficients: costs, constant: 0n }).term,
  };
  const constraints = system.map(toConstraint);
  return { names: ["x", "y", "z"], integers: new Set(integers), constraints, objective };
}

const costs = (size) => fc.array(fc.bigInt(-size, size), { minLength: 3, maxLength: 3 });
const closed = ["<=", "<=", "<=", "="];

describe("optimisation over the rationals", () => {
  it.each([4n, 2n ** 60n, 10n ** 400n].map((size, at) => [at, size]))(
    "agrees with Fourier–Motzkin at magnitude %i",
    (_, size) => {
      const systems = rows({ variables: 3, size, relations: closed, maxLength: 6 });
      fc.assert(
        fc.property(systems, costs(size), (system, cost) => {
          const { status, value } = checked(problemOf(system, cost));
          expect(status).not.toBe("unknown");
          expect(status !== "infeasible").toBe(fourierMotzkin(system));
          if (status !== "optimal") return;
          const coefficients = cost.map((each) => each * value.denominator);
          const better = { coefficients, constant: -value.numerator, relation: "<" };
          expect(fourierMotzkin([...system, better])).toBe(false);
        }),
        { numRuns: size > 2n ** 60n ? 5 : 150 },
      );
    },
  );

  it("decides strict systems as Fourier–Motzkin does", () => {
    fc.assert(
      fc.property(rows({ variables: 3, size: 2n }), (system) => {
        expect(checked(problemOf(system)).status).toBe(fourierMotzkin(system) ? "sat" : "unsat");
      }),
      { numRuns: 200 },
    );
  });

  it("reaches the same answer by exact pivots from any basis, even a singular one", () => {
    const systems = rows({ variables: 3, size: 2n, relations: closed });
    fc.assert(
      fc.property(systems, costs(3n), fc.nat(20), (system, cost, turn) => {
        const problem = problemOf(system, cost);
        const form = standardForm(problem.constraints, 3, UNLIMITED);
        fc.pre(form.clash === undefined);
        const relaxation = new Relaxation(form, problem.objective.term, UNLIMITED);
        const { status } = relaxation;
        status.set(status.map((_, at) => status[(at + turn) % status.length]));
        const result = relaxation.settle(form.box, { kind: "stalled" }, 0);
        const expected = checked(problem);
        expect(result.status).toBe(expected.status);
        if (result.status === "optimal") {
          expect(`${valueAt(problem.objective.term, result.point)}`).toBe(`${expected.value}`);
        } else if (result.status === "infeasible") {
          expect(refutes({ kind: "farkas", ...result }, problem.constraints)).toBe(true);
        }
      }),
      { numRuns: 200 },
    );
  });

  it.each([
    // Beale's example, on which the textbook rule cycles.
    [
      `minimize -3/4 a + 150b - c/50 + 6d, a/4 - 60b - c/25 + 9d <= 0, a/2 - 90b - c/50 + 3d <= 0
       c <= 1, a >= 0, b >= 0, c >= 0, d >= 0`,
      "-1/20",
    ],
    ["maximize x + (1 + 1e-30)y, x + y <= 1, x >= 0, y >= 0", `${10n ** 30n + 1n}/${10n ** 30n}`],
    ["minimize x, x + y >= 1e-40, x <= 0, y <= 0", "infeasible"],
    ["maximize x, x <= y, y <= (1 - 1e-25)x + 1", `${10n ** 25n}`],
    ["maximize 1e-30 x + y, y <= 1, x >= y", "unbounded"],
    ["maximize x, x <= 1, y < x", "1"],
    ["maximize x, x < 1", "unknown"],
    ["maximize x, y < z, z <= w, w <= y", "infeasible"],
    ["maximize x, 0 < y < x", "unbounded"],
    ["minimize 7", "7"],
  ])("answers %s", (text, expected) => {
    expect(outcome(text)).toBe(expected);
  });

  it("solves a Hilbert system that floating point takes for singular", () => {
    const indices = Array.from({ length: 16 }, (_, at) => at + 1);
    const equations = indices.map(
      (i) => `${indices.map((j) => `x${j}/${i + j - 1}`).join("+")} = 1`,
    );
    // The entries of the inverse of the Hilbert matrix of order n add up to n².
    const total = indices.map((j) => `x${j}`).join("+");
    expect(outcome(`maximize ${total}, ${equations.join()}`)).toBe("256");
  });

  it("finds the best of 40! assignments", () => {
    const indices = Array.from({ length: 40 }, (_, at) => at + 1);
    const line = (cell) => indices.map(cell).join("+");
    const text = indices.flatMap((i) => [
      `${line((j) => `x[${i},${j}]`)} = 1, ${line((j) => `x[${j},${i}]`)} = 1`,
      ...indices.map((j) => `x[${i},${j}] >= 0`),
    ]);
    // By the rearrangement inequality, i is best paired with 41 − i: 40·41·42/6.
    const cost = line((i) => line((j) => `${i * j}x[${i},${j}]`));
    expect(outcome(`minimize ${cost}\n${text.join("\n")}`)).toBe("11480");
  });

  describe("on a long ring of constraints", () => {
    const ring = (relation, low, high) =>
      Array.from({ length: 300 }, (_, at) => {
        const sum = `${2 + (at % 5)}x${at} + 3x${(at + 1) % 300} + x${(at + 3) % 300}`;
        return `${low + (at % 7)} ${relation} ${sum} ${relation} ${high + (at % 7)}`;
      }).join("\n");

    it.each(["<=", "<"])("finds a solution in short numbers for %s", (relation) => {
      const { point } = checked(parseProblem(ring(relation, 1, 2), "test"));
      expect(point.denominator.numerator).toBeLessThanOrEqual(1000n);
    });

    it("still decides it when there is no room to round", () => {
      expect(outcome(ring("<=", 1, 1))).toBe("sat");
      expect(outcome(`${ring("<=", 1, 2)}, 3y = 1`)).toBe("sat");
      expect(outcome(`${ring("<=", 1, 2)}, 0 < 0`)).toBe("unsat");
    });
  });

  it("does not write a certificate whose numbers the checker would refuse", () => {
    const problem = parseProblem(`x = ${Array(11).fill("1e9999").join("*")}`, "test");
    const numerators = [problem.constraints[0].term.constant.negate()];
    const point = { numerators, denominator: Rational.ONE };
    expect(() => writeAnswer(problem, { status: "sat", point })).toThrow(Exhausted);
  });

  it("is unknown when the time is up", () => {
    const problem = parseProblem("maximize x, x <= 1", "test");
    expect(solveProblem(problem, timeLimit(0)).status).toBe("unknown");
  });
});

describe("branch and bound", () => {
  it("agrees with enumeration", () => {
    fc.assert(
      fc.property(rows({ variables: 3, size: 7n, maxLength: 4 }), costs(9n), (system, cost) => {
        const values = integerPoints(system, 3, 3n).map((point) =>
          Number(point.reduce((sum, each, at) => sum + each * cost[at], 0n)),
        );
        const { status, value } = checked(problemOf([...system, ...box(3, 3n)], cost, [0, 1, 2]));
        expect(`${value ?? status}`).toBe(values.length ? `${Math.min(...values)}` : "infeasible");
      }),
      { numRuns: 200 },
    );
  });

  it("decides mixed systems with strict constraints", () => {
    fc.assert(
      fc.property(rows({ variables: 3, size: 5n, maxLength: 5 }), (system) => {
        const solvable = [-2n, -1n, 0n, 1n, 2n].some((x) =>
          fourierMotzkin([...system, { coefficients: [1n, 0n, 0n], constant: -x, relation: "=" }]),
        );
        const { status } = checked(problemOf([...system, ...box(1, 2n)], undefined, [0]));
        expect(status).toBe(solvable ? "sat" : "unsat");
      }),
    );
  });

  it.each([
    ["maximize x, x < 3, integer x", "2"],
    ["minimize x, x = 2a, x = 2b + 1, x >= 0, integer x a b", "infeasible"],
    ["maximize x, x = 2a, x = 2b + 1, integer x a b", "infeasible"],
    ["maximize x, 3x = 2y + 1, integer x y", "unbounded"],
    ["maximize x, 3x <= 3e30 + 2y, y <= 1, integer x", `${10n ** 30n}`],
    ["x - y = z, 1/3 <= z <= 2/3, integer x y", "unsat"],
    ["minimize z, x - y = z, z >= 1/3, integer x y", "1"],
    ["minimize 2x - 2y, 2x - 2y + z >= 1, z <= 1/2, integer x y", "2"],
    // Sunzi's remainder problem.
    ["minimize n, n >= 0, n = 3a + 2, n = 5b + 3, n = 7c + 2, integer n a b c", "23"],
  ])("answers %s", (text, expected) => {
    expect(outcome(text)).toBe(expected);
  });
});

describe("Solve", () => {
  const amount = fc.integer({ min: 0, max: 40 }).map((each) => each / 4);
  const part = fc.record({ a: amount, b: amount, c: amount, gain: amount });
  const limit = fc.integer({ min: 1, max: 60 });
  const models = fc.record({
    optimize: fc.constant("gain"),
    opType: fc.constantFrom("min", "max"),
    constraints: fc.record({
      a: fc.record({ max: limit }),
      b: fc.record({ min: limit }),
      c: fc.record({ max: limit }),
    }),
    variables: fc.record({ x: part, y: part, z: part }),
  });

  it("agrees with javascript-lp-solver", () => {
    fc.assert(
      fc.property(models, (model) => {
        const [ours, theirs] = [Solve(model), peer.Solve(structuredClone(model))];
        expect([ours.feasible, ours.bounded]).toEqual([theirs.feasible, theirs.bounded]);
        if (ours.feasible) expect(ours.result).toBeCloseTo(theirs.result, 6);
      }),
      { numRuns: 200 },
    );
  });

  it("gives the same fields for a model with integers, and the exact values", () => {
    const model = {
      optimize: "profit",
      opType: "max",
      constraints: { wood: { max: 10 }, loan: { min: -2 } },
      variables: {
        desk: { wood: 3, profit: 7 },
        sign: { wood: 0.3, profit: 0.2 },
        logo: { wood: 20, profit: 1 },
        debt: { loan: 1, profit: -1 },
      },
      ints: { desk: 1 },
      binaries: { logo: true },
      unrestricted: { debt: 1 },
    };
    const { exact, ...fields } = Solve(model);
    expect(fields).toEqual(peer.Solve(structuredClone(model)));
    expect(JSON.parse(JSON.stringify(exact))).toEqual({
      result: "71/3",
      values: { desk: "3", sign: "10/3", logo: "0", debt: "-2" },
      optimal: true,
    });
  });

  it("misses soft constraints as javascript-lp-solver does, in order of priority", () => {
    const model = {
      note: "a field that means nothing",
      ints: null,
      constraints: {
        wish: { equal: 10, weight: 100, priority: "weak" },
        need: { min: 1, max: 4, weight: 1 },
        floor: { min: 2, priority: "required" },
      },
      variables: { x: { wish: 1, need: 1, floor: 1 } },
    };
    const { exact, ...fields } = Solve(model);
    expect(fields).toEqual({ feasible: true, bounded: true, result: 0, x: 4, r1: 6 });
    expect(peer.Solve(structuredClone(model))).toMatchObject(fields);
  });

  it("puts the objective before any soft constraint", () => {
    const constraints = { hard: { max: 9 }, soft: { max: 5, weight: 1000 } };
    const variables = { x: { hard: 1, soft: 1, gain: 1 } };
    const solution = Solve({ optimize: "gain", opType: "max", constraints, variables });
    expect(solution).toMatchObject({ result: 9, x: 9, r1: 4 });
  });

  it.each([
    [{ external: { solver: "lpsolve" } }, "`external`"],
    [{ options: { keep_solutions: true } }, "`keep_solutions`"],
    [{ constraints: { a: { max: 1, weight: -2 } } }, "`weight`"],
    [{ optimize: { a: "min", b: "max" } }, "`optimize`"],
    [{ opType: "maximum" }, "`opType`"],
    [{ variables: { x: { a: Number.NaN } } }, "`a`: expected a number"],
  ])("refuses %j by name", (fields, name) => {
    expect(() => Solve({ optimize: "a", constraints: {}, variables: {}, ...fields })).toThrow(name);
  });
});
