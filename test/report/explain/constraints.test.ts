import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { constraintKey, satisfies } from "../../../src/lp/constraint.js";
import { Names } from "../../../src/lp/problem.js";
import { Rational } from "../../../src/lp/rational.js";
import { parseProblem, parseTerm } from "../../../src/lp/text.js";
import { readable } from "../../../src/report/explain/formula.js";
import { fourierMotzkin, rows, toConstraint } from "../../lp/systems.js";
import { cellsOf, constraintIn, explain, readdedSums, written } from "./read-back.js";

const systems = rows({ variables: 3 }).filter((system) => system.length > 0);

describe("explaining constraints", () => {
  it("ends in a sum of the input that re-adds, exactly if Fourier–Motzkin finds no solution", () => {
    fc.assert(
      fc.property(systems, (system) => {
        const input = system.map(written).join("\n");
        const names = new Names();
        const known = parseProblem(input, "test", names).constraints.map(constraintKey);
        const { blocks, text } = explain(input);
        const sums = readdedSums(blocks, names);
        expect(sums.length).toBe(fourierMotzkin(system) ? 0 : 1);
        expect(text.includes("The constraints hold at")).toBe(sums.length === 0);
        for (const { given, result } of sums) {
          expect(known).toEqual(expect.arrayContaining(given.map(constraintKey)));
          expect(result.term.isConstant() && !satisfies(new Map(), result)).toBe(true);
        }
      }),
    );
  });

  it("shows tableaux in which each row gives the value beside it", () => {
    let checked = 0;
    fc.assert(
      fc.property(rows({ variables: 3, relations: ["<=", "="] }), (system) => {
        const { blocks } = explain(`x0 <= 100\n${system.map(written).join("\n")}`);
        for (const table of blocks.filter(({ header }) => header?.[0] === "unknown")) {
          const names = new Names();
          const lines = table.rows.map(cellsOf);
          for (const [name] of lines) names.variable(name);
          const values = lines.map((line) => parseTerm(line[2], "shown", names).constant);
          for (const [index, [, sum]] of lines.entries()) {
            if (sum === "") continue;
            const value = parseTerm(sum.slice(1), "shown", names).evaluate((at) => values[at]);
            expect(`${value}`).toBe(`${values[index]}`);
            checked++;
          }
        }
      }),
    );
    expect(checked).toBeGreaterThan(100);
  });

  it("says which unknown moves, which way, and why", () => {
    // y cannot fall below 0, so only x can bring x - y up to 2.
    expect(explain("x - y >= 2, y >= 0").text).toContain(
      "s₁ is too low. Raising x brings it to 2, and x is chosen because it is the only unknown",
    );
    expect(explain("x - y >= 2, x <= 0").text).toContain("Lowering y brings it to 2");
  });

  it("keeps slacks apart from variables that are named like them", () => {
    expect(explain("s₁ + y >= 2").text).toContain("ss₁ = s₁ + y");
  });

  it("proves an optimum by refuting a better value", () => {
    const { blocks, text } = explain("maximize x + y, x + 2y <= 4, 3x + y <= 7");
    expect(text).toContain("The best value is 3, at x = 2 and y = 1");
    expect(readdedSums(blocks)).toHaveLength(1);
    expect(explain("maximize x, x >= y, y >= 0").text).toContain("There is no best value");
  });

  it("splits cases where only fractions are solutions", () => {
    const { blocks, text } = explain("2x = 2y + 1, integer x, y");
    expect(text).toContain("There is no solution");
    expect(readdedSums(blocks).length).toBeGreaterThan(1);
  });

  it("breaks off a long run, and still ends in the sum", () => {
    const pairs = Array.from({ length: 120 }, (_, at) => `x${at} + y${at} >= 1`);
    const { text } = explain([...pairs, "x0 + y0 + z + w <= 0, z >= 0, w >= 0"].join("\n"));
    expect(text).toMatch(/Pivot 100 .*first 100 pivots.*There is no solution.*1 ≤ 0/);
    expect(text).not.toContain("Pivot 101");
  });

  it("takes a conjunction in SMT-LIB, with the names of its assertions", () => {
    const script = `(declare-const p Bool) (declare-const x Real)
      (assert (! (< x 0) :named low)) (assert (! (> x 0) :named high)) (check-sat)`;
    expect(explain(script).text).toMatch(/\(low\) 1 × \(x < 0\).*\(high\) 1 × \(-x < 0\).*0 < 0/);
  });
});

describe("a readable constraint", () => {
  it("has the same solutions when it is read back", () => {
    const list = ["x", "y", "x'", "y'"];
    fc.assert(
      fc.property(rows({ variables: 4, maxLength: 3 }), (system) => {
        for (const constraint of system.map(toConstraint)) {
          const names = new Names();
          for (const name of list) names.variable(name);
          const { term, relation } = constraintIn(
            readable(constraint, (at) => list[at]),
            names,
          );
          const signs = relation === "=" ? [Rational.ONE, Rational.MINUS_ONE] : [Rational.ONE];
          expect(relation).toBe(constraint.relation);
          expect(signs.some((sign) => term.scale(sign).equals(constraint.term))).toBe(true);
        }
      }),
    );
  });
});
