import fc from "fast-check";
import { expect, it } from "vitest";
import { Formulas } from "../../src/logic/builder.js";
import { decide } from "../../src/logic/decide.js";
import { Valuation } from "../../src/logic/formula.js";
import { project } from "../../src/logic/project.js";
import { UNLIMITED } from "../../src/lp/budget.js";
import { Linear } from "../../src/lp/linear.js";
import { Rational } from "../../src/lp/rational.js";

const small = fc.integer({ min: -7, max: 7 });
const four = fc.tuple(small, small, small, small);
const row = fc.record({
  factors: four,
  slack: fc.nat(4),
  relation: fc.constantFrom("<=", "<=", "<", "="),
});

it.each(["Int", "Real"])(
  "a projection over %s holds in the model, and only where it can be extended",
  (sort) => {
    fc.assert(
      fc.property(four, fc.array(row, { minLength: 2, maxLength: 5 }), (point, rows) => {
        const formulas = new Formulas();
        const variables = point.map(() => formulas.variable(sort));
        const model = new Map(
          variables.map((each, at) => [each.variables[0], Rational.of(point[at])]),
        );
        const atoms = rows.map(({ factors, slack, relation }) => {
          const sum = Linear.of(
            variables.map((each, at) => [each.variables[0], Rational.of(factors[at])]),
          );
          const room = relation === "=" ? 0 : relation === "<" ? slack + 1 : slack;
          const value = sum.evaluate((variable) => model.get(variable)).add(Rational.of(room));
          return formulas.compare({ term: sum.shift(value.negate()), relation });
        });
        const [kept] = variables;
        const projection = formulas.and(project(formulas, formulas.and(atoms), model, [kept]));
        const holdsAt = (value) =>
          new Valuation(formulas, new Map([[kept.variables[0], Rational.of(value)]]), [
            projection,
          ]).holds(projection);
        expect(holdsAt(point[0])).toBe(true);
        for (const value of [-6, -3, -2, -1, 1, 2, 4, 5]
          .map((step) => point[0] + step)
          .filter(holdsAt)) {
          const fixed = formulas.equal(kept, Linear.constant(value));
          expect(decide(formulas, [fixed, ...atoms], UNLIMITED).status).toBe("sat");
        }
      }),
      { numRuns: 80 },
    );
  },
);
