import fc from "fast-check";
import { expect, it } from "vitest";
import { UNLIMITED } from "../../src/lp/budget.js";
import { Linear } from "../../src/lp/linear.js";
import { between, valueAt } from "../../src/lp/problem.js";
import { Rational } from "../../src/lp/rational.js";
import { ExactBasis } from "../../src/lp/solve/exact/basis.js";
import { Vertex } from "../../src/lp/solve/exact/vertex.js";
import { Presolve } from "../../src/lp/solve/float/presolve.js";
import { approximateRows, FloatSolver } from "../../src/lp/solve/float/solver.js";
import { BASIC, slackBasis, standardForm } from "../../src/lp/solve/standard-form.js";
import { solveProblem } from "../../src/lp/solve.js";
import { parseProblem } from "../../src/lp/text.js";

const NAMES = [..."abcdef"];
const coefficients = fc.array(fc.constantFrom(0, 0, 0, 1, -1, 2, -3), {
  minLength: NAMES.length,
  maxLength: NAMES.length,
});
const term = coefficients.map((all) => Linear.of(all.map((each, at) => [at, Rational.of(each)])));
/** Every range holds zero, so there is always a solution. */
const range = fc.tuple(fc.constantFrom(0, 0, -2, undefined), fc.constantFrom(0, 3, 3, undefined));
const within = (sum, limits) => {
  const [lower, upper] = limits.map((each) => (each === undefined ? each : Rational.of(each)));
  return between(lower, sum, upper);
};
const problems = fc
  .tuple(
    term,
    fc.array(fc.tuple(term, range), { maxLength: 5 }),
    fc.tuple(...NAMES.map(() => range)),
  )
  .map(([cost, rows, bounds]) => ({
    names: NAMES,
    integers: new Set(),
    objective: { sense: "minimize", term: cost },
    constraints: [
      ...rows.flatMap(([sum, limits]) => within(sum, limits)),
      ...bounds.flatMap((limits, at) => within(Linear.variable(at), limits)),
    ],
  }));

function presolvedBasis(form, cost) {
  const matrix = approximateRows(form).transpose(form.variableCount);
  for (const _ of form.rows) matrix.close();
  const limits = (bounds, none) =>
    Float64Array.from(bounds, (bound) => bound?.value.real.toNumber() ?? none);
  const goal = {
    lower: limits(form.box.lower, Number.NEGATIVE_INFINITY),
    upper: limits(form.box.upper, Number.POSITIVE_INFINITY),
    cost: Float64Array.from(form.box.lower, (_, at) => cost.coefficient(at).toNumber()),
  };
  const presolve = new Presolve(matrix, form.rows.length, goal, UNLIMITED);
  const { rows, variables, goal: rest } = presolve.reduce();
  const basis = slackBasis(variables.length, rows.count);
  const small = new FloatSolver(rows, basis, UNLIMITED);
  small.solve(small.scaled(rest));
  const status = new Int8Array(matrix.count);
  for (const [at, variable] of variables.entries()) status[variable] = basis[at];
  presolve.restore(status);
  return status;
}

it("carries the optimal vertex of a presolved problem back to the whole problem", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const expected = solveProblem(problem);
      fc.pre(expected.status === "optimal");
      const form = standardForm(problem.constraints, NAMES.length, UNLIMITED);
      const status = presolvedBasis(form, problem.objective.term);
      expect(status.filter((each) => each === BASIC).length).toBe(form.rows.length);
      const basis = new ExactBasis(form, UNLIMITED);
      basis.factorise(status);
      const { feasible, values } = new Vertex(basis, status, form.box);
      const value = valueAt(problem.objective.term, {
        numerators: values.numerators.map((each) => Rational.of(each)),
        denominator: Rational.of(values.denominator),
      });
      expect([feasible, `${value}`]).toEqual([true, `${expected.value}`]);
    }),
    { numRuns: 200 },
  );
});

it.each([
  ["maximize x600, x0 <= 5", "optimal 605"],
  ["maximize x600, x0 >= 5", "unbounded"],
  ["maximize x600, x0 >= 5, x600 + y <= 604, y >= 0", "infeasible"],
])("answers %s over a chain of 600 equations", (goal, expected) => {
  const chain = Array.from({ length: 600 }, (_, at) => `x${at + 1} = x${at} + 1`);
  const { status, value = "" } = solveProblem(parseProblem([goal, ...chain].join("\n"), "test"));
  expect(`${status} ${value}`.trim()).toBe(expected);
});
