import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../src/lp/budget.js";
import { atLeast, atMost, equal } from "../../src/lp/constraint.js";
import { Linear } from "../../src/lp/linear.js";
import { Rational } from "../../src/lp/rational.js";
import { RegionFinder } from "../../src/mc/abstraction/regions.js";
import { implies, refute } from "../../src/mc/facts.js";
import { step } from "../../src/program/interpret.js";
import { SymbolicState, walk } from "../../src/program/symbolic.js";
import { branch, compute, move, programOf, range, term } from "../mc/search/programs.js";

const small = fc.integer({ min: -3, max: 3 });
const terms = fc.tuple(small, small, small).map(([c, x, y]) => term(c, [0, x], [1, y]));
const VALUES = [-3, -2, -1, 0, 1, 2, 3];
const POINTS = VALUES.flatMap((x) => VALUES.map((y) => [Rational.of(x), Rational.of(y)]));
const at = (point, each) => each.evaluate((variable) => point[variable]);

/** x and y from -3 to 3 under the constraints, as a symbolic state and as a list of points. */
function region(constraints) {
  const state = new SymbolicState([range(-3, 3), range(-3, 3)]);
  for (const variable of [0, 1]) state.value(variable);
  const possible = constraints.every((constraint) => state.assume(constraint));
  const points = POINTS.filter((point) =>
    constraints.every(
      ({ term, relation }) =>
        at(point, term).sign <= 0 && (relation === "<=" || at(point, term).isZero()),
    ),
  );
  return { state, points, isEmpty: !possible || refute(state.facts, 0, UNLIMITED) !== undefined };
}

const systems = fc.array(
  fc.oneof(
    terms.map((each) => atMost(each)),
    terms.map((each) => equal(each)),
  ),
  { maxLength: 3 },
);

describe("reasoning about facts", () => {
  it("decides emptiness and implication as enumeration does", () => {
    fc.assert(
      fc.property(systems, terms, (constraints, goal) => {
        const { state, points, isEmpty } = region(constraints);
        expect(isEmpty).toBe(points.length === 0);
        if (isEmpty) return;
        const always = points.every((point) => at(point, goal).sign >= 0);
        expect(implies(state, atLeast(goal), UNLIMITED)).toBe(always);
      }),
      { numRuns: 400 },
    );
  });

  it("leaves no value of a term outside the regions it finds", () => {
    const thresholds = [-4, -1, 0, 2].map((value) => Rational.of(value));
    fc.assert(
      fc.property(systems, terms, (constraints, each) => {
        const { state, points, isEmpty } = region(constraints);
        fc.pre(!isEmpty);
        const box = [];
        new RegionFinder(state.facts, UNLIMITED).find(each, thresholds, box);
        for (const point of points) {
          const passed = thresholds.filter((limit) => limit.compare(at(point, each)) < 0).length;
          expect(passed >= box[0] && passed <= box[1]).toBe(true);
        }
      }),
      { numRuns: 300 },
    );
  });
});

describe("the symbolic walk", () => {
  it("has exactly the interpreter's path for each state", () => {
    const relations = fc.constantFrom("<=", "<", "=");
    fc.assert(
      fc.property(
        terms,
        fc.integer({ min: 1, max: 4 }),
        terms,
        relations,
        fc.constantFrom(...POINTS),
        (dividend, divisor, test, relation, point) => {
          const first = compute(
            0,
            "quotient",
            dividend,
            term(divisor),
            branch(test, relation, move(1), move(2)),
          );
          const program = programOf([0, 0], [[first]]);
          const { exit } = step(program, { locations: [0], values: point }, 0, () => undefined);
          const state = new SymbolicState([{}, {}]);
          for (const [variable, value] of point.entries())
            state.assume(equal(Linear.variable(variable), Linear.constant(value)));
          const exits = [];
          walk(first, state, {
            feasible: () => true,
            exit: (reached) => refute(state.facts, 0, UNLIMITED) ?? exits.push(reached),
          });
          expect(exits).toEqual([exit]);
        },
      ),
      { numRuns: 300 },
    );
  });
});
