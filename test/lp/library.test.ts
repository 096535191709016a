import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  constraints,
  entails,
  expression,
  InputError,
  minimalInfeasibleSubset,
  project,
  rational,
  Solver,
  solve,
  sum,
  treeInterpolants,
  variable,
} from "../../src/lp/index.js";
import { fourierMotzkin, rows } from "./systems.js";

const BUILDERS = { "<=": "atMost", "<": "lessThan", "=": "equalTo" };

function build({ coefficients: [x, y, z], constant, relation }) {
  return expression({ x, y, z })[BUILDERS[relation]](-constant);
}

describe("the library", () => {
  it("reads back what it prints", () => {
    fc.assert(
      fc.property(rows({ variables: 3 }), (system) =>
        system.map(build).every((each) => {
          const [again] = constraints(`${each}`);
          return entails(each, again) && entails(again, each);
        }),
      ),
    );
  });

  it("finds subsets that are infeasible and minimal", () => {
    fc.assert(
      fc.property(rows({ variables: 3 }), (system) => {
        const given = system.map(build);
        const core = minimalInfeasibleSubset(given)?.map((each) => system[given.indexOf(each)]);
        if (core === undefined) return fourierMotzkin(system);
        return (
          !fourierMotzkin(core) && core.every((_, at) => fourierMotzkin(core.toSpliced(at, 1)))
        );
      }),
    );
  });

  it("gives tree interpolants that chain up to false over shared variables", () => {
    const part = rows({ variables: 3, maxLength: 3 }).map((system) => system.map(build));
    const mentions = (list, name) => list.some(({ left }) => left.coefficients.has(name));
    fc.assert(
      fc.property(part, part, part, (root, left, right) => {
        const children = [{ constraints: left }, { constraints: right }];
        const tree = treeInterpolants({ constraints: root, children });
        fc.pre(tree !== undefined);
        const [first, second] = tree.children.map(({ interpolant }) => interpolant);
        expect(entails(left, first) && entails(right, second)).toBe(true);
        expect(entails([...root, first, second], "1 <= 0")).toBe(true);
        for (const name of first.left.coefficients.keys()) {
          expect(mentions(left, name) && mentions([...root, ...right], name)).toBe(true);
        }
      }),
    );
  });

  it("gives Farkas weights that add up to a contradiction as documented", () => {
    const { farkas } = solve("3 = x + y, x >= 2, 2y > 2");
    const total = sum(
      farkas.map(({ constraint: { left, relation, right }, weight }) =>
        left
          .minus(right)
          .times(weight)
          .times(relation.startsWith(">") ? -1 : 1),
      ),
    );
    expect([farkas.length, `${total}`]).toEqual([3, "0"]);
  });

  it.each(["minimize 2x + 3y - z", "maximize -2x - 3y + z"])(
    "gives duals that predict the effect of a change in %s",
    (goal) => {
      const run = ([a, b, c]) => solve(`${goal}, a: x + y >= ${a}, b: x - y <= ${b}, c: ${c} = z`);
      const { objective, duals } = run([4, 1, 2]);
      const changed = { a: run([5, 1, 2]), b: run([4, 2, 2]), c: run([4, 1, 3]) };
      expect(duals.map(({ constraint, value }) => `${constraint.name} ${value}`)).toEqual(
        Object.entries(changed).map(
          ([name, each]) => `${name} ${each.objective.subtract(objective)}`,
        ),
      );
    },
  );

  it("forgets variables and declarations on pop", () => {
    const solver = new Solver().add("2x = 1").push().add("y > x").integer("x");
    expect(solver.check().status).toBe("unsat");
    expect(JSON.stringify(solver.pop().check().values)).toBe('{"x":"1/2"}');
    expect(() => solver.pop()).toThrow("pop without a matching push");
  });

  it("stays usable after a time-out or unreadable text", () => {
    const solver = new Solver().add("x + y >= 2");
    expect(solver.check({ timeout: 0 }).status).toBe("unknown");
    expect(() => solver.add("x < 0, y < 0", "x * y = 1")).toThrow(InputError);
    expect(() => solver.add("maximize x")).toThrow("found an objective");
    expect(solver.check().status).toBe("sat");
  });

  it.each([
    ["a name as a string", () => variable(1)],
    ["a name as a string", () => project("x < y", [variable("x")])],
    ["a name as a string", () => new Solver().integer(["x"])],
    ["its own argument", () => new Solver().integer("x, y")],
    ["expected a Rational", () => rational(1).equals(1)],
    ["expected a Rational", () => rational(1).multiply(5)],
    ["a list of operands", () => sum("xy")],
    ["expected text", () => solve(constraints("x < 1"))],
    ["must be an object", () => new Solver().check(5)],
    ["no option timeOut", () => solve("x < 1", { timeOut: 1 })],
    ["a number of seconds", () => solve("x < 1", { timeout: null })],
  ])("refuses a wrong argument: %s", (message, call) => {
    expect(call).toThrow(message);
  });

  it("gives values that JavaScript's comparisons take for numbers", () => {
    const [half, nine, ten] = ["1/2", 9, 10].map(rational);
    expect([half > 0, nine < ten, Number(half), `${half}`]).toEqual([true, true, 0.5, "1/2"]);
  });

  it("takes any string as a name", () => {
    const { values } = new Solver()
      .add(variable("__proto__").equalTo(1), variable("a b").equalTo(2))
      .check();
    expect(Object.entries(values).join()).toBe("__proto__,1,a b,2");
  });
});
