import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Solver, solve } from "../../src/lp/index.js";
import { rank } from "../../src/rank/index.js";
import {
  decidesFeasibility,
  decidesTermination,
  findsOptimum,
  hornClauses,
  linearSystems,
  loops,
  rationals,
  solvesHornClauses,
} from "../../src/testing/index.js";

const dot = (left, right) => left.reduce((sum, value, at) => sum + value * right[at], 0n);
const relates = (left, relation, right) =>
  ({ "<=": left <= right, "<": left < right, "=": left === right })[relation];
const SHAPES = [{}, { strict: true, degenerate: true }, { huge: true, strict: true }];

async function complaintOf(property) {
  const { errorInstance } = await fc.check(property);
  return errorInstance?.message;
}

/** A solver that looks the answer up. With one seed, a property meets the problems of the sample. */
function plantedIn(arbitrary) {
  const answers = new Map(
    fc.sample(arbitrary).map((each) => [`${each.variables}${each.text}`, each.expected]),
  );
  return ({ variables, text }) => answers.get(`${variables}${text}`);
}

describe("rationals", () => {
  it("are in lowest terms, and go past 2⁵³ only when asked", () => {
    const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));
    const [small, huge] = [false, true].map((huge) => fc.sample(rationals({ huge }), 300));
    for (const { numerator, denominator } of [...small, ...huge]) {
      expect(denominator).toBeGreaterThan(0n);
      expect(gcd(numerator, denominator) ** 2n).toBe(1n);
    }
    expect([small, huge].map((all) => all.some(({ numerator }) => numerator > 2n ** 53n))).toEqual([
      false,
      true,
    ]);
  });
});

describe("linear systems", () => {
  it.each(SHAPES)("come with a model that satisfies them: %o", (shape) => {
    for (const { constraints, expected } of fc.sample(
      linearSystems({ ...shape, feasible: true }),
    )) {
      const scale = expected.model.reduce((product, { denominator }) => product * denominator, 1n);
      const point = expected.model.map(
        ({ numerator, denominator }) => (numerator * scale) / denominator,
      );
      for (const { coefficients, relation, bound } of constraints) {
        const tight = shape.degenerate && relation === "<=" ? "=" : relation;
        expect(relates(dot(coefficients, point), tight, bound * scale)).toBe(true);
      }
    }
  });

  it.each(SHAPES)("come with weights that refute them: %o", (shape) => {
    for (const { variables, constraints, expected } of fc.sample(
      linearSystems({ ...shape, feasible: false }),
    )) {
      const sum = (part) => dot(expected.weights, constraints.map(part));
      const isStrict = sum(({ relation }) => BigInt(relation === "<")) > 0n;
      expect(expected.weights.filter((weight) => weight < 0n)).toEqual([]);
      for (let at = 0; at < variables; at++)
        expect(sum(({ coefficients }) => coefficients[at])).toBe(0n);
      expect(
        relates(
          0n,
          isStrict ? "<" : "<=",
          sum(({ bound }) => bound),
        ),
      ).toBe(false);
    }
  });

  it("keep to the sizes asked for, and refuse others", () => {
    for (const system of fc.sample(linearSystems({ maxVariables: 2, maxConstraints: 3 }))) {
      expect(system.variables).toBeLessThanOrEqual(2);
      expect(system.constraints.length).toBeLessThanOrEqual(3);
    }
    expect(() => linearSystems({ maxVariables: 0 })).toThrow("maxVariables must be a whole number");
  });
});

describe("decidesFeasibility", () => {
  const exact = ({ variables, text }, integers = false) => {
    const names = Array.from({ length: variables }, (_, at) => `x${at}`);
    const { status, values } = new Solver()
      .add(text)
      .integer(...(integers ? names : []))
      .check();
    return { status, model: values && names.map((name) => values[name] ?? 0) };
  };

  it("passes an exact solver, over the rationals and over the integers", async () => {
    await fc.assert(decidesFeasibility(exact, { strict: true, huge: true, complete: true }));
    await fc.assert(decidesFeasibility(async (system) => exact(system, true), { integers: true }));
  });

  it.each([
    [
      "the answer is sat, but should be unsat",
      ({ text }) => solve(text.replaceAll("< ", "<= ")),
      { strict: true },
    ],
    ["violates", (system) => ({ ...exact(system), model: Array(system.variables).fill(0) }), {}],
    ["has a fraction", exact, { integers: true }],
    [
      "give no contradiction",
      (system) => ({ ...exact(system), weights: system.constraints.map(() => 1) }),
      {},
    ],
    ["the answer is unknown", () => ({ status: "unknown" }), { complete: true }],
  ])("complains that %s", async (complaint, solver, options) => {
    expect(await complaintOf(decidesFeasibility(solver, options))).toContain(complaint);
  });
});

describe("findsOptimum", () => {
  const rounded = ({ text }) => {
    const { status, objective } = solve(text);
    return { status, objective: objective?.toNumber() };
  };

  it("passes an exact solver", async () => {
    await fc.assert(findsOptimum(({ text }) => solve(text), { huge: true, complete: true }));
  });

  it("lets rounding pass only within the tolerance", async () => {
    expect(await complaintOf(findsOptimum(rounded))).toContain("the optimum is");
    await fc.assert(findsOptimum(rounded, { tolerance: 1e-12 }));
  });
});

describe("solvesHornClauses", () => {
  const options = { solvable: true, strict: true };
  const planted = plantedIn(hornClauses(options));

  it("accepts the solution that the clauses were built around", async () => {
    await fc.assert(solvesHornClauses(planted, options));
  });

  it.each([[[]], [[[]]]])("rejects the solution %j for each relation", async (alternatives) => {
    const solver = ({ arities }) => ({ status: "sat", solution: arities.map(() => alternatives) });
    expect(await complaintOf(solvesHornClauses(solver, options))).toContain(
      "does not satisfy clause",
    );
  });
});

describe("recursive Horn clauses", () => {
  it("are satisfied by the solution that they were built around", async () => {
    const options = { recursive: true, solvable: true, strict: true };
    await fc.assert(solvesHornClauses(plantedIn(hornClauses(options)), options), { numRuns: 30 });
  });

  it("derive false from the points that their equations fix, often only after several rounds", () => {
    const heights = fc
      .sample(hornClauses({ recursive: true, solvable: false }), 40)
      .map(({ arities: [arity], clauses }) => {
        const facts = [];
        const tuples = (body) =>
          body.reduce(
            (lists, { relation }) =>
              lists.flatMap((list) =>
                facts
                  .filter((fact) => fact.relation === relation)
                  .map(({ point }) => [...list, ...point]),
              ),
            [[]],
          );
        for (let height = 0; height < 60; height++) {
          const derived = clauses.flatMap(({ head, body, constraints }) =>
            tuples(body).flatMap((given) => {
              const ties = constraints.slice(-arity).map(({ bound }) => bound);
              const point = body.length > 0 ? ties.map((bound, at) => given[at] - bound) : ties;
              const values = head ? [...given, ...point] : given;
              const holds = constraints.every(({ coefficients, relation, bound }) =>
                relates(dot(coefficients, values), relation, bound),
              );
              return holds ? { relation: head?.relation, point } : [];
            }),
          );
          if (derived.some(({ relation }) => relation === undefined)) return height;
          for (const fact of derived) {
            if (
              !facts.some(
                ({ relation, point }) =>
                  relation === fact.relation && `${point}` === `${fact.point}`,
              )
            )
              facts.push(fact);
          }
        }
        return undefined;
      });
    expect(heights).not.toContain(undefined);
    expect(Math.max(...heights)).toBeGreaterThan(10);
  });
});

describe("loops", () => {
  it.each(SHAPES)("that do not end allow the run that they name: %o", (shape) => {
    for (const { constraints, expected } of fc.sample(loops({ ...shape, terminating: false }))) {
      const after = (steps) =>
        expected.start.map((value, at) => value + steps * expected.stride[at]);
      for (const steps of [0n, 1n, 10n ** 50n]) {
        const step = [...after(steps), ...after(steps + 1n)];
        expect(
          constraints.filter(
            (each) => !relates(dot(each.coefficients, step), each.relation, each.bound),
          ),
        ).toEqual([]);
      }
    }
  });

  it("that end are ranked by the function that they name, and not by one that is lower", async () => {
    const options = { terminating: true };
    const planted = plantedIn(loops(options));
    await fc.assert(decidesTermination(planted, options));
    const lowered = (loop) => {
      const ranking = planted(loop)?.ranking;
      return {
        verdict: "holds",
        ranking: ranking && { ...ranking, constant: ranking.constant - 9n },
      };
    };
    expect(await complaintOf(decidesTermination(lowered, options))).toContain("is negative");
  });

  it("get the same verdict from Heddle", async () => {
    const prover = ({ text }) => ({ verdict: rank(text).verdict });
    await fc.assert(decidesTermination(prover, { maxVariables: 2, maxConstraints: 5 }), {
      numRuns: 40,
    });
  });
});

describe("a mistake of the caller is named:", () => {
  it.each([
    ["Did you mean feasible?", () => linearSystems({ feasable: false })],
    ["terminating must be true or false", () => loops({ terminating: "no" })],
    ["the options must be an object", () => findsOptimum(() => ({}), null)],
    ["tolerance must not be negative", () => findsOptimum(() => ({}), { tolerance: -1 })],
    ["the solver must be a function", () => decidesFeasibility({ huge: true })],
  ])("%s", (message, call) => expect(call).toThrow(message));

  const backwards = ({ arities }) =>
    arities.map((arity) => [[{ coefficients: Array(arity).fill(0n), relation: ">=", bound: 0n }]]);

  it.each([
    ['the answer is "sat", not an object', () => "sat"],
    ["the solution must be a list", () => ({ status: "sat", solution: { r0: true } })],
    ["a relation is <=, < or =, not >=", (each) => ({ status: "sat", solution: backwards(each) })],
  ])("%s", async (message, solver) => {
    expect(await complaintOf(solvesHornClauses(solver, { solvable: true }))).toBe(message);
  });
});
