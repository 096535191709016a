import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SearchFormulas } from "../../src/horn/recursive/formulas.js";
import { removeDefined } from "../../src/logic/definitions.js";
import { TRUE, Valuation, variablesBeneath } from "../../src/logic/formula.js";
import { partialSums } from "../../src/logic/generalise.js";
import { interpolate } from "../../src/logic/interpolate.js";
import { Solver } from "../../src/logic/solver.js";
import { Substitution, variableOf } from "../../src/logic/substitute.js";
import { complete, UNLIMITED } from "../../src/lp/budget.js";
import { formulas, inRange, points } from "../formats/smtlib/random-terms.js";
import { graphWith } from "./read.js";

const [numbers, booleans] = [["x", "y", "z"], ["p"]];
const all = points(numbers, booleans);
const some = (maxLength) => fc.array(formulas(numbers, booleans, 1), { minLength: 1, maxLength });

describe("the incremental solver", () => {
  it("agrees with enumeration on each of many queries, with its models and cores", () => {
    const seen = { true: 0, false: 0 };
    const queries = fc.array(fc.array(fc.nat(19), { maxLength: 5 }), {
      minLength: 60,
      maxLength: 60,
    });
    const pool = fc.array(formulas(numbers, booleans, 1), { minLength: 21, maxLength: 21 });
    fc.assert(
      fc.property(pool, queries, ([asserted, ...parts], picks) => {
        const { graph, read } = graphWith(numbers, booleans);
        const solver = new Solver(
          graph,
          [read(`(and ${inRange(numbers)} ${asserted.text})`)],
          UNLIMITED,
        );
        const canHold = (chosen) =>
          all.some((point) => [asserted, ...chosen].every(({ at }) => at(point)));
        for (const chosen of picks.map((places) => places.map((place) => parts[place]))) {
          const assumptions = chosen.map(({ text }) => read(text));
          const answer = complete(solver.check(assumptions));
          seen[answer]++;
          expect(answer).toBe(canHold(chosen));
          if (answer) {
            const valuation = new Valuation(graph, solver.model());
            expect(
              [read(asserted.text), ...assumptions].every((each) => valuation.holds(each)),
            ).toBe(true);
          } else {
            const core = solver.core();
            expect(canHold(chosen.filter((_, at) => core.has(assumptions[at])))).toBe(false);
          }
        }
      }),
      { numRuns: 15 },
    );
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(100);
  });

  it("gives the part of a Farkas sum that comes from the assumptions", () => {
    const { graph, read } = graphWith(numbers, []);
    const solver = new Solver(graph, [read("(<= x (* 2 y))")], UNLIMITED);
    const region = ["(>= x 9)", "(>= z 0)", "(<= y 4)"].map(read);
    expect(complete(solver.check(region))).toBe(false);
    const parts = partialSums(graph, solver, region, new Substitution(graph));
    expect([...parts.keys()]).toEqual([read("(> x (* 2 y))")]);
  });
});

describe("removing defined variables", () => {
  const removal = { kept: new Set(), cases: true };
  const definition = fc.constantFrom(
    "p",
    "(not p)",
    "(= p (< x z))",
    "(= x (- y))",
    "(= y (ite p x z))",
    "(<= (ite p x y) z)",
    "(=> (< x 0) (and (= z y) p)) (or (< x 0) (= z 1))",
    "(=> p (= y 0)) (or p (and (=> (< x z) (= y x)) (or (< x z) (= y z))))",
  );

  it("keeps the values that the variables can take", () => {
    const names = [...numbers, ...booleans];
    fc.assert(
      fc.property(fc.array(definition, { maxLength: 3 }), some(2), (definitions, parts) => {
        const { graph, read, term, valuationAt } = graphWith(
          numbers,
          booleans,
          new SearchFormulas(),
        );
        const texts = [inRange(numbers), ...definitions, ...parts.map(({ text }) => text)];
        const given = { constraint: read(`(and ${texts.join(" ")})`), terms: names.map(term) };
        const tuples = ({ constraint, terms }) =>
          new Set(
            all
              .map(valuationAt)
              .filter((valuation) => valuation.holds(constraint))
              .map((valuation) => terms.map((each) => valuation.of(each)).join()),
          );
        expect(tuples(removeDefined(graph, given, removal, UNLIMITED))).toEqual(tuples(given));
      }),
      { numRuns: 60 },
    );
  });

  it("turns a step that is written with implications into a function of its inputs", () => {
    const { graph, read, term } = graphWith(numbers, booleans, new SearchFormulas());
    const constraint = read("(and (= z (+ y 1)) (=> p (= y 0)) (or p (= y x)) (= p (> x 9)))");
    const kept = new Set([variableOf(term("x"))]);
    const result = removeDefined(
      graph,
      { constraint, terms: [term("z")] },
      { kept, cases: true },
      UNLIMITED,
    );
    expect(result.constraint).toBe(TRUE);
    expect(variablesBeneath(graph, result.terms)).toEqual([...kept]);
  });
});

it("an interpolant lies between its two sides, over the shared variables", () => {
  fc.assert(
    fc.property(formulas(["x", "y"], booleans, 1), ({ text, at }) => {
      const { graph, read, term, valuationAt } = graphWith(numbers, booleans);
      const derived = new Set(all.filter(at).map(({ x }) => x));
      const others = [...derived].map((x) => `(distinct z (- ${x + 2} 2))`).join(" ");
      const first = read(`(and ${inRange(numbers)} ${text})`);
      const second = read(`(and ${inRange(numbers)} (= x z) ${others})`);
      const between = complete(interpolate(graph, first, second, [term("x")], UNLIMITED));
      for (const point of all) expect(valuationAt(point).holds(between)).toBe(derived.has(point.x));
    }),
    { numRuns: 20 },
  );
});
