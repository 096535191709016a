import { describe, expect, it } from "vitest";
import { satisfies } from "../../../src/lp/constraint.js";
import { Names } from "../../../src/lp/problem.js";
import { Rational } from "../../../src/lp/rational.js";
import { cellsOf, constraintIn, explain, readdedSums } from "./read-back.js";

describe("explaining a loop", () => {
  const gap = "i - j >= 1, i' <= i, j' >= j + 1";

  it("adds up to the bound and to the fall of the function", () => {
    const names = new Names();
    const sums = readdedSums(explain(gap).blocks, names);
    const results = sums.map(({ result }) => result.term.key());
    const expected = ["i - j >= 1", "i' - j' <= i - j - 1"];
    expect(results).toEqual(expected.map((text) => constraintIn(text, names).term.key()));
  });

  it("shows a system that the multipliers meet, with the reason for each row", () => {
    const { blocks, text } = explain(gap);
    expect(text).toContain("λ = (1, 0, 0) and μ = (0, 1, 1)");
    const names = new Names();
    const values = { "λ₁": 1, "μ₂": 1, "μ₃": 1 };
    const model = new Map(
      Object.entries(values).map(([name, value]) => [names.variable(name), Rational.of(value)]),
    );
    const system = blocks.find(({ align }) => align === "ll").rows.map(cellsOf);
    expect(system).toHaveLength(8);
    for (const [row] of system.slice(1)) {
      expect(satisfies(model, constraintIn(row, names))).toBe(true);
    }
    // Only the second constraint has i′.
    expect(system).toContainEqual(["λ₂ = 0", "the bound has no i'"]);
  });

  it.each([
    [
      "x > 0, x' = x - y, y' = y + 1",
      /no linear ranking function.*Every run ends, by the multiphase/,
    ],
    ["x > 0, x' = x + 1", /A run never ends/],
    ["x > 0, x' = x - 1 or x < 0, x' = x + 1", /Path 1.*Path 2.*Every run ends.*After path 2/],
    ["x > 0, x < 1, x' = x", /never taken.*no step is possible/],
  ])("explains %s", (loop, expected) => {
    expect(explain(loop).text).toMatch(expected);
  });

  it("is not misled by an apostrophe in a comment", () => {
    expect(explain("# Farkas' lemma\nx <= 0").text).toContain("The simplex");
    expect(explain("x' <= 0", "constraints").text).toContain("The simplex");
  });
});
