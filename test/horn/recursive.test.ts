import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve } from "../../src/formats/horn/index.js";
import { ExpressionReader } from "../../src/formats/smtlib/expression.js";
import { Script } from "../../src/formats/smtlib/script.js";
import { Grid } from "../../src/horn/recursive/grid.js";
import { splitByLocation } from "../../src/horn/recursive/locations.js";
import { solveRecursive } from "../../src/horn/recursive/solve.js";
import { parseClauses } from "../../src/horn/text.js";
import { complete, UNLIMITED } from "../../src/lp/budget.js";
import { isContradiction, valueIn } from "../../src/lp/constraint.js";
import { Rational } from "../../src/lp/rational.js";
import { respond } from "../formats/smtlib/run.js";

/** The clauses are over the numbers x, y, z and the Booleans a, b, c, d. */
function script(relations, clauses, sort = "Int") {
  const binders = `(x ${sort}) (y ${sort}) (z ${sort}) (a Bool) (b Bool) (c Bool) (d Bool)`;
  return `(set-logic HORN)
    ${relations.map((relation) => `(declare-fun ${relation} Bool)`).join("")}
    ${clauses.map((clause) => `(assert (forall (${binders}) ${clause}))`).join("\n")}`;
}

/** The checker has accepted the answer. */
const answer = (...parts) => respond(`${script(...parts)} (check-sat)`)[0];

describe("recursive clauses", () => {
  it.each([
    ["an equation", "(+ x 3) (+ y 7)", "(=> (= x 3000) (= y 7000))"],
    ["a remainder", "(+ x 6) (- y 10)", "(distinct (+ x y) 778)"],
    ["two phases", "(+ x 1) (ite (< x 5000) (+ y 1) (- y 1))", "(=> (= x 10000) (= y 0))"],
    [
      "a count of even steps",
      "(+ x 1) (ite (= (mod x 2) 0) (+ y 1) y)",
      "(=> (= x 2468) (= y 1234))",
    ],
  ])("are solved where the invariant needs %s", (_, next, property) => {
    const clauses = ["(p 0 0)", `(=> (p x y) (p ${next}))`, `(=> (p x y) ${property})`];
    expect(answer(["p (Int Int)"], clauses)).toBe("sat");
  });

  it.each([
    ["(< x 2)", "sat"],
    ["(< x 1.99)", "unsat"],
  ])("over the reals, where x nears 2, make %s %s", (property, status) => {
    const clauses = ["(p 0)", "(=> (p x) (p (+ 1 (/ x 2))))", `(=> (p x) ${property})`];
    expect(answer(["p (Real)"], clauses, "Real")).toBe(status);
  });

  it.each([
    [55, "sat"],
    [56, "unsat"],
  ])("with two calls in a body decide whether fib(10) is %i", (value, status) => {
    const step = "(=> (and (> x 1) (f (- x 1) y) (f (- x 2) z)) (f x (+ y z)))";
    const clauses = ["(f 0 0)", "(f 1 1)", step, `(=> (f 10 y) (= y ${value}))`];
    expect(answer(["f (Int Int)"], clauses)).toBe(status);
  });

  it.each([
    [0, "sat"],
    [5, "unsat"],
  ])("have their answer carried back to relations that were inlined, for %i", (least, status) => {
    const clauses = [
      "(=> (= a (< x 3)) (step x (ite a (+ x 2) (- x 1)) a))",
      "(=> (and (step x y a) (step y z b)) (twice x z))",
      "(loop 7)",
      "(=> (and (loop x) (twice x y)) (loop y))",
      `(=> (and (loop x) (< x ${least})) bad)`,
      "(not bad)",
    ];
    const relations = ["step (Int Int Bool)", "twice (Int Int)", "loop (Int)", "bad ()"];
    expect(answer(relations, clauses)).toBe(status);
  });

  it("have a derivation of a thousand steps found", () => {
    const { derivation } = solve(["p(0, 0)", "p(x, y) -> p(x + 1, y + 2)", "p(x, 2000) -> false"]);
    expect(derivation.map(({ fact }) => fact).slice(-2)).toEqual(["p(1000, 2000)", "false"]);
  });

  it("are decided where a projection rounds a bound and then goes on", () => {
    const step =
      "p(a, b), p(c, d), 6c + d <= 0, 3c + 4y >= 8, b <= 2d, a - x = 2, y - b = 2 -> p(x, y)";
    const { derivation } = solve(["p(0, 0)", step, "p(-4, 4) -> false"], { integers: true });
    expect(derivation.at(-2).fact).toBe("p(-4, 4)");
  });

  it("end at the time limit where no linear invariant exists", () => {
    const squares = ["p(0, 0)", "p(x, y) -> p(x + 1, y + 2x + 1)"];
    const clauses = [...squares, "p(x, y), p(x, z), y < z -> false"];
    expect(solve(clauses, { integers: true, timeout: 0.1 }).status).toBe("unknown");
  });

  it("report lemmas with sums that are contradictions", () => {
    const system = parseClauses(
      "x = y -> p(x, y)\np(x, y) -> p(x + 1, y + 1)\np(5, y) -> y >= 5",
      "Int",
    );
    const events = [];
    const result = complete(solveRecursive(system, UNLIMITED, (event) => events.push(event)));
    const sums = events.flatMap((event) => event.sums ?? []);
    expect([result.status, events[0].kind]).toEqual(["solved", "start"]);
    expect(sums.length).toBeGreaterThan(0);
    expect(sums.filter(({ summands }) => !isContradiction(summands))).toEqual([]);
  });
});

describe("a location that is held in Booleans", () => {
  const relations = ["s (Bool Bool Int Int)"];
  const program = (total) => [
    "(s false false 0 0)",
    `(=> (and (s a b x y) (not a) (ite (< x 300) (and (not c) (= d (not b))) (and c (not d))))
         (s c d (ite b (+ x 1) x) (ite (or b c) y (+ y 3))))`,
    `(=> (s true b x y) (= y ${total}))`,
  ];

  it("becomes one relation for each value that is reached", () => {
    const system = new Script(UNLIMITED);
    const reader = new ExpressionReader("test", script(relations, program(900)));
    for (let command = reader.next(); command; command = reader.next()) system.execute(command);
    const located = complete(splitByLocation(system, UNLIMITED));
    expect(located.relations.map(({ parameters }) => parameters.length)).toEqual([2, 2, 2]);
  });

  it.each([
    [900, "sat"],
    [901, "unsat"],
  ])("is in the answer again, for a total of %i", (total, status) => {
    expect(answer(relations, program(total))).toBe(status);
  });
});

it("a grid has exactly the integer combinations of its points", () => {
  const vector = fc.tuple(fc.integer({ min: -4, max: 4 }), fc.integer({ min: -4, max: 4 }));
  const modelOf = ([x, y]) => new Map([x + 1, y - 2].map((value, at) => [at, Rational.of(value)]));
  fc.assert(
    fc.property(fc.array(vector, { maxLength: 3 }), (vectors) => {
      const grid = new Grid(modelOf([0, 0]), () => true);
      for (const each of vectors) grid.add(modelOf(each));
      // The map grows while it is visited.
      const reached = new Map([["0,0", [0, 0]]]);
      for (const [x, y] of reached.values()) {
        for (const next of vectors.flatMap(([a, b]) =>
          [1, -1].map((by) => [x + by * a, y + by * b]),
        ))
          if (next.every((value) => Math.abs(value) <= 12)) reached.set(`${next}`, next);
      }
      for (let place = 0; place < 49; place++) {
        const point = [(place % 7) - 3, Math.floor(place / 7) - 3];
        const value = (term) => valueIn(modelOf(point), term);
        const isInside =
          grid.equations().every((term) => value(term).isZero()) &&
          grid.congruences().every((term) => value(term).isInteger());
        expect(isInside).toBe(reached.has(`${point}`));
      }
    }),
    { numRuns: 60 },
  );
});
