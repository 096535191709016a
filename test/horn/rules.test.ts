import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, solve } from "../../src/formats/horn/index.js";
import { formulas, inRange, points } from "../formats/smtlib/random-terms.js";
import { respond } from "../formats/smtlib/run.js";

const HORN = "(set-logic HORN) (declare-fun p (Int) Bool) (declare-fun q (Int) Bool)\n";

describe("Horn clauses with Boolean structure", () => {
  const [numbers, booleans] = [["x", "y"], ["b"]];
  const all = points(numbers, booleans);
  const constraint = formulas(numbers, booleans, 1);
  const argument = fc.constantFrom(...numbers);
  /** Its rules call the relations below `callees`. */
  const rulesFor = (head, callees, fewestCalls) =>
    fc.array(
      fc.record({
        head: fc.constant(head),
        constraints: fc.tuple(constraint, constraint),
        body:
          callees === 0
            ? fc.constant([])
            : fc.array(fc.tuple(fc.nat(callees - 1), argument), {
                minLength: fewestCalls,
                maxLength: 2,
              }),
      }),
      { minLength: 1, maxLength: 2 },
    );

  /** Computes the relations outright. Relation 3 stands for `false`. */
  function derivesFalse(rules) {
    const facts = new Set();
    const instances = rules.flatMap(({ head, constraints, body }) =>
      all
        .filter((point) => constraints.every(({ at }) => at(point)))
        .map((point) => ({
          premises: body.map(([relation, name]) => `${relation} ${point[name]} ${point.b}`),
          fact: head === 3 ? "false" : `${head} ${point.x} ${!point.b}`,
        })),
    );
    for (let before = -1; facts.size > before; ) {
      before = facts.size;
      for (const { premises, fact } of instances)
        if (premises.every((premise) => facts.has(premise))) facts.add(fact);
    }
    return facts.has("false");
  }

  function scriptOf(rules) {
    const assertions = rules.map(({ head, constraints, body }) => {
      const parts = [
        ...body.map(([relation, name]) => `(r${relation} ${name} b)`),
        ...constraints.map(({ text }) => text),
      ];
      return `(assert (forall ((x Int) (y Int) (b Bool))
        (=> (and ${inRange(numbers)} ${parts.join(" ")}) ${head === 3 ? "false" : `(r${head} x (not b))`})))`;
    });
    const relations = [0, 1, 2].map((each) => `(declare-fun r${each} (Int Bool) Bool)`);
    return `(set-logic HORN) ${relations.join("")} ${assertions.join("\n")} (check-sat)`;
  }

  it.each([
    ["without recursion", [0, 1, 2, 3].map((head) => rulesFor(head, head, 1))],
    [
      "with recursion",
      [rulesFor(0, 0, 0), ...[0, 1, 2, 3].map((head) => rulesFor(head, 3, head === 1 ? 0 : 1))],
    ],
  ])("%s are unsatisfiable exactly if enumeration derives false", (_, groups) => {
    const seen = { sat: 0, unsat: 0 };
    fc.assert(
      fc.property(fc.tuple(...groups), (levels) => {
        const [answer] = respond(scriptOf(levels.flat()));
        seen[answer]++;
        expect(answer).toBe(derivesFalse(levels.flat()) ? "unsat" : "sat");
      }),
      { numRuns: 100 },
    );
    expect(Math.min(seen.sat, seen.unsat)).toBeGreaterThan(15);
  });

  it.each([
    ["(assert (forall ((x Int)) (or (not (p x)) (< x 3))))", "unsat"],
    ["(assert (not (exists ((x Int)) (and (p x) (> x 3)))))", "sat"],
    ["(assert (! (not (p 3)) :named goal))", "unsat"],
    ["(assert (forall ((x Int)) (let ((a (p (mod x 3)))) (=> a false))))", "sat"],
  ])("may be written as %s", (query, answer) => {
    expect(respond(`${HORN} (assert (p 3)) ${query} (check-sat)`)).toEqual([answer]);
  });

  it.each(["(or (p 1) (q 1))", "(=> (or (p 1) (q 1)) false)", "(p (ite (q 1) 1 2))"])(
    "do not include %s",
    (term) =>
      expect(() => respond(`${HORN}(assert ${term})`)).toThrow("2:9: this is not a Horn clause"),
  );

  it.each([256, 2 ** 32])(
    "are solved without going through all remainders modulo %i",
    (modulus) => {
      const script = `(set-logic HORN) (declare-fun p (Int Int) Bool)
      (assert (forall ((x Int)) (=> (<= 0 x 99) (p x (mod (- x 77) ${modulus})))))
      (assert (forall ((x Int) (y Int)) (=> (p x y) (= x (mod (+ y 77) ${modulus})))))
      (assert (forall ((x Int) (y Int)) (=> (p (* 2 x) y) (= 1 (mod y 2)))))
      (check-sat) (get-model)`;
      const [answer, model] = respond(script);
      expect(answer).toBe("sat");
      expect(model.length).toBeLessThan(2000);
    },
  );
});

describe("heddle/horn", () => {
  const doubling = (query) => [
    "p0(1)",
    ...Array.from({ length: 24 }, (_, n) => `p${n}(x), p${n}(y) -> p${n + 1}(x + y)`),
    query,
  ];

  it("derives each fact once where a tree would be exponential", () => {
    const { derivation } = solve(doubling("p24(x) -> false"), { integers: true });
    expect(derivation.map(({ fact }) => fact).slice(-2)).toEqual([`p24(${2 ** 24})`, "false"]);
    expect(derivation.length).toBe(26);
  });

  it("solves clauses whose tree would be exponential", () => {
    const { solution } = solve(doubling("p24(x) -> x >= 1"), { integers: true });
    expect([2 ** 24, 0].map((x) => solution.p24.holds(x))).toEqual([true, false]);
  });

  it("ends where a relation is composed with itself", () => {
    const script = `(set-logic HORN) (declare-fun f (Int Int) Bool) (declare-fun g (Int Int) Bool)
      (assert (forall ((x Int) (b Bool)) (=> (or b (> x 0)) (f x (* 2 x)))))
      (assert (forall ((x Int) (y Int) (z Int)) (=> (and (f x y) (f y z)) (g x z))))
      (assert (forall ((x Int) (z Int)) (=> (and (g x z) (> x 0)) (> z x)))) (check-sat)`;
    expect(respond(script)).toEqual(["sat"]);
  });

  it("covers a long table of facts with one bound", () => {
    const table = Array.from({ length: 200 }, (_, n) => `p(${n})`);
    expect(solve([...table, "p(x) -> x >= 0"]).solution.p.formula).toBe("x1 ≥ 0");
  });

  it("is not asked about a fraction over the integers", () => {
    const { p } = solve("p(1)\np(x) -> 2(x + 1) > 2", { integers: true }).solution;
    expect(() => p.holds("1/2")).toThrow("expected an integer, found 1/2");
  });

  it("keeps strict bounds over the rationals", () => {
    const { p } = solve("0 < x < y -> p(y)\n3 < x -> p(x)\np(y) -> y > 0").solution;
    expect([0, "1/1000"].map((y) => p.holds(y))).toEqual([false, true]);
  });

  it.each([
    ["p(x) -> q(x)\n  p(x, y) -> false", "2:3: `p` was first used with 1"],
    ["p(x), x * x > 1 -> false", "1:"],
    ["p(x),, x > 1 -> false", "1:6: expected a relation or a constraint"],
    ["p(x) -> q(x), r(x)", "1:8: a clause has one head"],
    ["p(x/2)", "1:3: over the integers"],
    ["p(1)\np(x) -> False", "2:9: write `false`"],
    ["p(x) and q(x) -> false", "1:1: each relation is an item of its own"],
    ["x > 0, not p(x) -> false", "1:8: each relation is an item of its own"],
  ])("refuses %j", (text, message) => {
    expect(() => solve(text, { integers: true })).toThrow(InputError);
    expect(() => solve(text, { integers: true })).toThrow(message);
  });

  it("does not pass over a mistyped option", () => {
    expect(() => solve("p(1)", { integer: true })).toThrow("Did you mean integers?");
  });

  it("answers unknown when the time is up", () => {
    expect(solve(doubling("p24(x) -> false"), { timeout: 0 }).status).toBe("unknown");
  });
});
