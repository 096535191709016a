import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formulas, inRange, points } from "../formats/smtlib/random-terms.js";
import { respond } from "../formats/smtlib/run.js";

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const declare = (sort, names) => names.map((name) => `(declare-const ${name} ${sort})`).join("");
const status = (sort, names, assertion) =>
  respond(`${declare(sort, names)} (assert ${assertion}) (check-sat)`)[0];

describe("CDCL(T)", () => {
  it("agrees with enumeration on bounded integers", () => {
    const [numbers, booleans] = [["x", "y", "z"], ["p"]];
    const all = points(numbers, booleans);
    const seen = { sat: 0, unsat: 0 };
    fc.assert(
      fc.property(
        fc.array(formulas(numbers, booleans), { minLength: 2, maxLength: 7 }),
        (parts) => {
          const assertions = parts.map(({ text }) => `(assert ${text})`).join("");
          const [answer] = respond(
            `${declare("Int", numbers)} ${declare("Bool", booleans)}
           (assert (and ${inRange(numbers)})) ${assertions} (check-sat)`,
          );
          seen[answer]++;
          expect(answer).toBe(
            all.some((point) => parts.every(({ at }) => at(point))) ? "sat" : "unsat",
          );
        },
      ),
      { numRuns: 250 },
    );
    expect(Math.min(seen.sat, seen.unsat)).toBeGreaterThan(40);
  });

  it("refutes the pigeonhole principle, across restarts and forgotten clauses", () => {
    const [pigeons, holes] = [upTo(8), upTo(7)];
    const names = pigeons.flatMap((pigeon) => holes.map((hole) => `p${pigeon}_${hole}`));
    const housed = pigeons.map(
      (pigeon) => `(or ${holes.map((hole) => `p${pigeon}_${hole}`).join(" ")})`,
    );
    const apart = holes.flatMap((hole) =>
      pigeons.flatMap((a) => upTo(a).map((b) => `(not (and p${a}_${hole} p${b}_${hole}))`)),
    );
    expect(status("Bool", names, `(and ${[...housed, ...apart].join(" ")})`)).toBe("unsat");
  });

  it.each([
    ["(< 0 x y 1)", "sat", "unsat"],
    ["(and (< x y) (<= y x))", "unsat", "unsat"],
    ["(and (<= x y) (<= y x) (distinct x y))", "unsat", "unsat"],
    ["(and (= x (* 2 y)) (= x (+ (* 2 z) 1)))", "sat", "unsat"],
    ["(and (<= 0 x 1) (<= 0 y 1) (<= 0 z 1) (distinct x y z))", "sat", "unsat"],
    // Pugh's example of a region that holds no integer point.
    ["(and (<= 27 (+ (* 11 x) (* 13 y)) 45) (<= (- 10) (- (* 7 x) (* 9 y)) 4))", "sat", "unsat"],
    ["(= (+ (* 6 x) (* 10 y) (* 15 z)) 1)", "sat", "sat"],
    ["(< 100000000000000000000 x 100000000000000000001)", "sat", "unsat"],
  ])("%s is %s over the reals and %s over the integers", (formula, reals, integers) => {
    expect(["Real", "Int"].map((sort) => status(sort, ["x", "y", "z"], formula))).toEqual([
      reals,
      integers,
    ]);
  });

  it("substitutes a chain of equations away, and still proves the conflict from them", () => {
    const names = upTo(1000).map((at) => `x${at}`);
    const chain = upTo(999)
      .map((at) => `(= x${at + 1} (+ x${at} 2))`)
      .join(" ");
    const within = (end) => `(and ${chain} (<= 0 x0 1) (or (< x999 ${end}) (> x500 1001)))`;
    expect([1998, 1999].map((end) => status("Int", names, within(end)))).toEqual(["unsat", "sat"]);
  });

  it("mixes integers with reals", () => {
    expect(status("Real", ["x"], "(and (is_int (* 2 x)) (< 0 x 1))")).toBe("sat");
    expect(status("Real", ["x"], "(and (is_int (* 2 x)) (< 0 x 0.5))")).toBe("unsat");
    expect(status("Real", ["x"], "(and (= (to_int x) x) (< 0 x 1))")).toBe("unsat");
    expect(status("Real", ["x"], "(> (to_int x) x)")).toBe("unsat");
  });

  it("builds no exponential graph for a sum of choices", () => {
    const names = upTo(60).map((bit) => `b${bit}`);
    const lets = names.map((name, bit) => `(let ((s (ite ${name} (+ s ${2n ** BigInt(bit)}) s)))`);
    const sum = `(let ((s 0)) ${lets.join("")} (and b0 b59 (<= s ${2n ** 58n}))${")".repeat(61)}`;
    expect(status("Bool", names, sum)).toBe("unsat");
  });
});
