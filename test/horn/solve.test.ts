import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { atomsOf } from "../../src/horn/condition.js";
import { solveHorn } from "../../src/horn/solve.js";
import {
  atLeast,
  atMost,
  equal,
  lessThan,
  satisfies,
  substitute,
} from "../../src/lp/constraint.js";
import { Linear } from "../../src/lp/linear.js";
import { Rational } from "../../src/lp/rational.js";
import { feasibility } from "../../src/lp/simplex.js";
import { holdsIn } from "./holds.js";

const v = (variable, coefficient = 1) => Linear.variable(variable, Rational.of(coefficient));
const n = (value) => Linear.constant(value);
const is = (variable, value) => equal(v(variable), n(value));
const app = (relation, given) => ({ relation, arguments: given });
const clause = (head, body, constraints) => ({ head, body, constraints });

function cubes(condition, given, negated) {
  if (condition.kind === "atom") {
    const constraint = substitute(condition.constraint, (parameter) => v(given[parameter]));
    if (!negated) return [[constraint]];
    return [
      [constraint.relation === "<" ? atLeast(constraint.term) : lessThan(constraint.term.negate())],
    ];
  }
  const parts = condition.parts.map((part) => cubes(part, given, negated));
  return (condition.kind === "or") !== negated ? parts.flat() : product(parts);
}

function product(parts) {
  return parts.reduce((all, part) => all.flatMap((a) => part.map((b) => [...a, ...b])), [[]]);
}

function expectRationalSolution(clauses, result) {
  expect(result.status).toBe("solved");
  for (const { head, body, constraints } of clauses) {
    const parts = body.map((a) => cubes(result.solution.get(a.relation), a.arguments, false));
    if (head) parts.push(cubes(result.solution.get(head.relation), head.arguments, true));
    for (const cube of product([[constraints], ...parts])) {
      expect(feasibility(cube).status).toBe("unsat");
    }
  }
}

function expectDerivation(clauses, { clause: index, values, children }, relation, given) {
  const { head, body, constraints } = clauses[index];
  const valuesOf = (a) => a.arguments.map((variable) => values.get(variable).toString());
  expect([head?.relation, head && valuesOf(head)]).toEqual([relation, given]);
  expect(constraints.every((constraint) => satisfies(values, constraint))).toBe(true);
  expect(children.length).toBe(body.length);
  for (const [position, a] of body.entries()) {
    expectDerivation(clauses, children[position], a.relation, valuesOf(a));
  }
}

describe("the paper's clause sets", () => {
  const [lock, pc1, pc2, lockP, pc1P, pc2P] = [0, 1, 2, 3, 4, 5];
  const [V, W] = [
    [lock, pc1, pc2],
    [lockP, pc1P, pc2P],
  ];
  const [m1, m2, m3, n1, n2, n3, e1, e2] = [0, 1, 2, 3, 4, 5, 6, 7];
  const init = [is(pc1, 0), is(pc2, 0), is(lock, 0)];
  const error = [is(pc1, 1), is(pc2, 1)];
  const [keep1, keep2] = [equal(v(pc1), v(pc1P)), equal(v(pc2), v(pc2P))];
  const rho1 = [is(lock, 0), is(lockP, 1), is(pc1, 0), is(pc1P, 1), keep2];
  const rho2 = (id) => [is(lock, 0), is(lockP, id), is(pc2, 0), is(pc2P, 1), keep1];
  const whole = (variables) => variables;
  const steps = (id, first = whole, second = whole) => [
    clause(app(m1, first(V)), [], init),
    clause(app(m2, first(W)), [app(m1, first(V))], rho1),
    clause(app(n1, second(V)), [], init),
    clause(app(n2, second(W)), [app(n1, second(V))], rho2(id)),
  ];
  const meet = (id, first = whole, second = whole) => [
    ...steps(id, first, second),
    clause(undefined, [app(m2, first(V)), app(n2, second(V))], error),
  ];
  const modular = (id) =>
    meet(
      id,
      ([l, p]) => [l, p],
      ([l, , p]) => [l, p],
    );
  const HC2 = [
    ...steps(1),
    clause(app(e1, [...V, ...W]), [app(m1, V)], rho1),
    clause(app(n3, W), [app(n2, V), app(e1, [...V, ...W])], [keep2]),
    clause(app(e2, [...V, ...W]), [app(n1, V)], rho2(1)),
    clause(app(m3, W), [app(m2, V), app(e2, [...V, ...W])], [keep1]),
    clause(undefined, [app(m3, V), app(n3, V)], error),
  ];

  it.each([
    ["HC1", meet(1)],
    ["HC2", HC2],
    ["HC3", meet(2)],
    ["HC4", modular(2)],
  ])("%s is solved", (_, clauses) => expectRationalSolution(clauses, solveHorn(clauses)));

  it("HC4 is solved by the value of the lock, in the direction that is needed", () => {
    const { solution } = solveHorn(modular(2));
    expect(atomsOf(solution.get(m2))).toEqual([atMost(v(0), n(1))]);
    expect(atomsOf(solution.get(n2))).toEqual([atLeast(v(0), n(2))]);
  });

  it("a lock of one bit has no modular solution", () => {
    expectDerivation(modular(1), solveHorn(modular(1)).derivation);
  });

  it("the observer sees partial sums that end in a contradiction", () => {
    const events = [];
    solveHorn(modular(2), { observer: (event) => events.push(event) });
    expect(events.map(({ tree }) => tree.map(({ label }) => label?.relation))).toEqual([
      [undefined, m2, m1, n2, n1],
    ]);
    expect(events[0].tree[0].partialSum).toEqual(atMost(n(1)));
  });
});

describe("random clauses", () => {
  const variable = fc.nat(2);
  const small = fc.integer({ min: -3, max: 3 });
  const constraint = fc.record({
    term: fc
      .tuple(
        fc.array(
          fc.tuple(
            variable,
            small.map((c) => Rational.of(c)),
          ),
          { minLength: 1, maxLength: 2 },
        ),
        small,
      )
      .map(([products, constant]) => Linear.of(products, Rational.of(constant))),
    relation: fc.constantFrom("<=", "<", "=", "="),
  });
  const pair = fc.tuple(variable, variable);
  const clausesFor = (level) =>
    fc.array(
      fc.record({
        head: pair.map((given) => (level === 3 ? undefined : app(level, given))),
        body:
          level === 0
            ? fc.constant([])
            : fc.array(fc.record({ relation: fc.nat(level - 1), arguments: pair }), {
                minLength: 1,
                maxLength: 2,
              }),
        constraints: fc.array(constraint, { minLength: level === 0 ? 1 : 0, maxLength: 2 }),
      }),
      { minLength: level % 3 === 0 ? 1 : 0, maxLength: 2 },
    );
  const system = fc.tuple(...[0, 1, 2, 3].map(clausesFor)).map((levels) => levels.flat());

  it("get a solution that satisfies each of them, or a derivation of false", () => {
    const seen = new Set();
    fc.assert(
      fc.property(system, (clauses) => {
        const result = solveHorn(clauses);
        seen.add(result.status);
        if (result.status === "unsatisfiable") expectDerivation(clauses, result.derivation);
        else expectRationalSolution(clauses, result);
      }),
      { numRuns: 250 },
    );
    expect(seen.size).toBe(2);
  });

  it("get an integer solution that holds at every point of a box", () => {
    const range = [-2, -1, 0, 1, 2].map((value) => Rational.of(value));
    const points = range.flatMap((x) => range.flatMap((y) => range.map((z) => [x, y, z])));
    let answered = 0;
    fc.assert(
      fc.property(system, (clauses) => {
        const result = solveHorn(clauses, { integers: true });
        if (result.status !== "unknown") answered++;
        if (result.status === "unsatisfiable") {
          expectDerivation(clauses, result.derivation);
          expect([...result.derivation.values.values()].every((x) => x.isInteger())).toBe(true);
        }
        if (result.status !== "solved") return;
        const violates = ({ head, body, constraints }, point) => {
          const holds = (a) =>
            holdsIn(
              new Map(a.arguments.map((x) => point[x]).entries()),
              result.solution.get(a.relation),
            );
          const model = new Map(point.entries());
          return (
            constraints.every((c) => satisfies(model, c)) &&
            body.every(holds) &&
            !(head && holds(head))
          );
        };
        expect(clauses.filter((c) => points.some((point) => violates(c, point)))).toEqual([]);
      }),
      { numRuns: 250 },
    );
    expect(answered).toBeGreaterThan(235);
  });
});

describe("solveHorn", () => {
  it("splits over the integers where no sum is enough", () => {
    const clauses = [
      clause(app(0, [0]), [], [equal(v(0), v(1, 3))]),
      clause(undefined, [app(0, [0])], [atLeast(v(0), n(1)), atMost(v(0), n(2))]),
    ];
    expect(solveHorn(clauses).status).toBe("unsatisfiable");
    const condition = solveHorn(clauses, { integers: true }).solution.get(0);
    const holds = [-3, 0, 1, 2, 3].map((x) => holdsIn(new Map([[0, Rational.of(x)]]), condition));
    expect(holds).toEqual([true, true, false, false, true]);
  });

  it("gives up where only divisibility separates the clauses", () => {
    const clauses = [
      clause(app(0, [0]), [], [equal(v(0), v(1, 2))]),
      clause(undefined, [app(0, [0])], [equal(v(0), v(1, 2).add(n(1)))]),
    ];
    expect(solveHorn(clauses, { integers: true }).status).toBe("unknown");
  });

  it("names a cycle", () => {
    const clauses = [clause(app(4, []), [app(7, [])], []), clause(app(7, []), [app(4, [])], [])];
    expect(solveHorn(clauses).reason).toContain("4 depends on 7 depends on 4");
  });

  const chain = (length, uses) => [
    clause(app(0, [0]), [], [is(0, 0)]),
    ...Array.from({ length }, (_, i) =>
      clause(app(i + 1, [1]), Array(uses).fill(app(i, [0])), [equal(v(1), v(0).add(n(1)))]),
    ),
    clause(undefined, [app(length, [0])], [atMost(v(0), n(length - 1))]),
  ];

  it("refuses a tree of exponential size", () => {
    expect(solveHorn(chain(2000, 2)).reason).toMatch(/over \d+ nodes/);
  });

  it("solves a chain deeper than the call stack", () => {
    const { solution } = solveHorn(chain(15_000, 1));
    expect(atomsOf(solution.get(9000))).toEqual([atLeast(v(0), n(9000))]);
  });
});
