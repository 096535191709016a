import { expect, it } from "vitest";
import { explain, readdedSums } from "./read-back.js";

const script = (sort, ...assertions) =>
  [
    `(declare-const p Bool) (declare-const x ${sort}) (declare-const y ${sort})`,
    ...assertions.map((each) => `(assert ${each})`),
  ].join("\n");

it("refutes each case of a disjunction by a sum, and names only the assertions that clash", () => {
  const { blocks, text } = explain(
    script("Real", "(or (< x 0) (> x 5))", "p", "(= x (+ y 1))", "(! (<= 0 y 2) :named small)"),
  );
  const sums = readdedSums(blocks);
  expect(sums.length).toBeGreaterThanOrEqual(2);
  expect(sums.filter(({ result }) => !result.term.isConstant())).toEqual([]);
  expect(text).toContain("assertion 1 (line 2), assertion 3 (line 4) and small runs into");
});

it("shows the only solution", () => {
  const { text } = explain(script("Int", "(not p)", "(or p (< 2 x 4))", "(= y (mod x 2))"));
  expect(text).toContain("holds at p = false, x = 3 and y = 1.");
});

it("says what stands for an ite and for a quotient", () => {
  const choice = explain(
    script("Int", "(< (+ (ite p x y) (ite (< x y) y x)) 0)", "(<= 0 x)", "(<= 0 y)"),
  );
  expect(choice.text).toMatch(/ite[₁₂] is (x or y|y or x), as/);
  const quotient = explain(script("Int", "(> (div x 2) y)", "(<= x (* 2 y))"));
  expect(quotient.text).toMatch(/floor₁ is .*x.*, rounded down/);
});

it("needs no sum for a propositional contradiction", () => {
  expect(explain(script("Real", "p", "(not p)")).text).toContain("No sum is needed");
});

it("leaves out a conflict whose case splits are too many to read", () => {
  const halves = Array.from({ length: 120 }, (_, index) => `half${index}`);
  const { text } = explain(
    [
      ...halves.map((half) => `(declare-const ${half} Int) (declare-const ${half}x2 Int)`),
      ...halves.map((half) => `(assert (= ${half}x2 (* 2 ${half}))) (assert (>= ${half}x2 1))`),
      script("Int", "p", `(< (+ ${halves.map((half) => `${half}x2`).join(" ")}) 240)`),
    ].join("\n"),
  );
  expect(text).toContain("That leaves out 1 conflict.");
});
