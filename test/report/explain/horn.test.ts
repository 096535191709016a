import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Names } from "../../../src/lp/problem.js";
import { plain } from "../../../src/report/explain/document.js";
import { fourierMotzkin, rows } from "../../lp/systems.js";
import { constraintIn, explain, readdedSums, written } from "./read-back.js";

const horn = (declarations, ...clauses) =>
  [
    `(set-logic HORN) ${declarations}`,
    ...clauses.map((clause) => `(assert (forall ((x Int) (y Int)) ${clause}))`),
  ].join("\n");
const P = "(declare-fun p (Int) Bool)";

/** The constraint as a row for Fourier–Motzkin, times a factor that clears its fractions. */
function rowOf({ term, relation }, sign) {
  const numbers = [0, 1, 2].map((variable) => term.coefficient(variable)).concat(term.constant);
  const scale = numbers.reduce((product, { denominator }) => product * denominator, sign);
  const [a, b, c, constant] = numbers.map((it) => (it.numerator * scale) / it.denominator);
  const negated = relation === "<" ? "<=" : "<";
  return { coefficients: [a, b, c], constant, relation: sign > 0 ? relation : negated };
}

describe("explaining an interpolant", () => {
  it("shows a partial sum that follows from A and contradicts B", () => {
    const side = rows({ variables: 3, maxLength: 4 }).filter((system) => system.length > 0);
    let separated = 0;
    fc.assert(
      fc.property(side, side, (a, b) => {
        const { blocks, text } = explain(`A: ${a.map(written)}\nB: ${b.map(written)}`);
        const tree = blocks.find(({ kind }) => kind === "tree");
        expect(tree === undefined).toBe(fourierMotzkin([...a, ...b]));
        expect(text.includes("nothing separates them")).toBe(!tree);
        if (!tree) return;
        const names = new Names();
        for (const name of ["x0", "x1", "x2"]) names.variable(name);
        const shown = plain(tree.nodes[1].lines.at(-1)).replace("partial sum:", "");
        const sum = constraintIn(shown, names);
        expect(fourierMotzkin([...a, rowOf(sum, -1n)])).toBe(false);
        expect(fourierMotzkin([...b, rowOf(sum, 1n)])).toBe(false);
        expect(readdedSums(blocks)).toHaveLength(1);
        separated++;
      }),
    );
    expect(separated).toBeGreaterThan(10);
  });

  it("leaves out a variable that only A has", () => {
    expect(explain("A: x <= t, t + 2 <= y\nB: y <= x").text).toContain("A implies y ≥ x + 2");
  });

  it("takes other labels as plain names", () => {
    expect(explain("A: x <= 0\nB: x >= 1\nC: x <= 5").text).toContain("The simplex");
    expect(() => explain("x <= 0", "interpolant")).toThrow(/expected `A:`/);
  });
});

describe("explaining Horn clauses", () => {
  it("draws HC4 as a tree whose partial sums tell the two owners apart", () => {
    const { blocks, text } = explain(readFileSync("examples/explain/locks.smt2", "utf8"));
    const { nodes } = blocks.find(({ kind }) => kind === "tree");
    expect(nodes.map(({ depth, title }) => `${depth} ${plain(title).replace(/\(.*/, "")}`)).toEqual(
      ["0 false", "1 m2", "2 m1", "1 n2", "2 n1"],
    );
    expect(text).toMatch(/m2\(lock\) is lock ≤ 1 .*n2\(lock\) is lock ≥ 2/);
    expect(readdedSums(blocks)).toHaveLength(1);
  });

  it("has one sum for each clause of a relation", () => {
    const { blocks, text } = explain(
      horn(P, "(=> (= x 1) (p x))", "(=> (= x (- 1)) (p x))", "(=> (and (p x) (= x 0)) false)"),
    );
    expect(readdedSums(blocks)).toHaveLength(2);
    expect(text).toContain("p(x) is x ≥ 1 ∨ x ≤ -1");
  });

  it("shows the derivation when there is no solution", () => {
    const { text } = explain(horn(P, "(=> (= x 6) (p (+ x 1)))", "(=> (and (p y) (> y 0)) false)"));
    expect(text).toMatch(/false .*by clause 2 with y = 7 .*p\(7\) by clause 1/);
  });

  it("shows the solver's answer for clauses with a disjunction", () => {
    const outside = "(=> (or (< x 0) (> x 5)) (p x))";
    expect(explain(horn(P, outside, "(=> (p 3) false)")).text).toMatch(/solution.*define-fun p/);
    expect(explain(horn(P, outside, "(=> (p 6) false)")).text).toContain(
      "(derive (p 6) :clause 1)",
    );
  });
});

describe("explaining recursive clauses", () => {
  const counting = (step, query) =>
    explain(
      horn(
        P,
        "(=> (= x 0) (p x))",
        `(=> (p x) (p (+ x ${step})))`,
        `(=> (and (p x) ${query}) false)`,
      ),
    );

  it.each(["sum", "doubling"])("gives each lemma of %s a sum that adds up", (name) => {
    const { text, blocks } = explain(readFileSync(`examples/explain/${name}.smt2`, "utf8"));
    expect(text).toMatch(/Lemma 1 .*The solver learns .*The solution/);
    expect(readdedSums(blocks).length).toBeGreaterThan(0);
  });

  it("writes the clauses and the solution in the script's names", () => {
    const { text } = counting(1, "(< x 0)");
    expect(text).toContain("p(x) → p(x + 1)");
    expect(text).toMatch(/The solution.*p\(x\) +is +x ≥ 0/);
  });

  it("shows the facts that lead to false", () => {
    expect(counting(2, "(= x 4)").text).toMatch(/Fact 1 .*\(derive \(p 4\) :clause 2/);
  });

  it("cuts a long search short, and still answers", () => {
    expect(counting(1, "(= x 25)").text).toMatch(/Only the first 30 steps.*A derivation of false/);
  });
});
