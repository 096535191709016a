import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Exhausted, timeLimit, UNLIMITED } from "../../src/lp/budget.js";
import { satisfies } from "../../src/lp/constraint.js";
import { project } from "../../src/lp/project.js";
import { entails, feasibility, Simplex } from "../../src/lp/simplex.js";
import { constraintsOf, fourierMotzkin, refutes, rows, toConstraint } from "./systems.js";

function expectEvidence(result, constraints) {
  const valid =
    result.status === "sat"
      ? constraints.every((each) => satisfies(result.model, each))
      : refutes({ kind: "farkas", certificate: result.certificate }, constraints);
  expect(valid).toBe(true);
}

describe("the simplex", () => {
  it.each([4n, 2n ** 26n, 2n ** 70n])("agrees with Fourier–Motzkin up to %s", (size) => {
    fc.assert(
      fc.property(rows({ variables: 3, size }), (system) => {
        const constraints = system.map(toConstraint);
        const result = feasibility(constraints);
        expect(result.status === "sat").toBe(fourierMotzkin(system));
        expectEvidence(result, constraints);
      }),
      { numRuns: 200 },
    );
  });

  it("has evidence for every answer along any sequence of pushes and pops", () => {
    const moves = fc.array(fc.nat(29), { maxLength: 80, size: "max" });
    fc.assert(
      fc.property(rows({ variables: 6, maxLength: 20 }), moves, (system, sequence) => {
        const pool = system.map(toConstraint);
        const simplex = new Simplex();
        const asserted = [];
        for (const move of sequence) {
          if (move < pool.length) {
            simplex.push();
            simplex.assert(pool[move]);
            asserted.push(pool[move]);
          } else if (asserted.pop() !== undefined) {
            simplex.pop();
          }
          if (move % 3 !== 0) expectEvidence(simplex.check(), asserted);
        }
      }),
    );
  });

  it("tells strict from non-strict entailment", () => {
    const [first, second, strict, loose, equation] = constraintsOf(
      "x <= y, y <= x, x < y, x < y + 1, 2x = 2y",
    );
    expect([strict, loose, equation].map((goal) => entails([first, second], goal))).toEqual([
      false,
      true,
      true,
    ]);
    expect(entails([first], equation)).toBe(false);
  });

  it("shows its observer a tableau whose rows hold", () => {
    const events = [];
    const simplex = new Simplex(UNLIMITED, (event) => events.push(event));
    for (const each of constraintsOf("x + y >= 2, x - y >= 1, x <= 1")) simplex.assert(each);
    simplex.check();
    expect([events[0].kind, events.at(-1).kind]).toEqual(["pivot", "conflict"]);
    for (const { tableau } of events) {
      for (const { term, row } of tableau.filter((unknown) => unknown.row)) {
        expect(row.substitute((index) => tableau[index].term).key()).toBe(term.key());
      }
    }
  });

  it("stops when its budget ends", () => {
    expect(() => feasibility(constraintsOf("x + y >= 1"), timeLimit(0))).toThrow(Exhausted);
  });
});

describe("projection", () => {
  it("keeps exactly the points that extend to a solution, with nothing redundant", () => {
    fc.assert(
      fc.property(rows({ variables: 4 }), (system) => {
        const shadow = project(system.map(toConstraint), (variable) => variable < 2);
        expect(shadow.flatMap(({ term }) => term.variables).every((each) => each < 2)).toBe(true);
        for (let point = 0n; point < 49n; point++) {
          const [x, y] = [(point % 7n) - 3n, point / 7n - 3n];
          const fixed = system.map(({ coefficients: [a, b, ...rest], constant, relation }) => ({
            coefficients: rest,
            constant: constant + a * x + b * y,
            relation,
          }));
          const { model } = feasibility(constraintsOf(`x = ${x}, y = ${y}`));
          expect(shadow.every((each) => satisfies(model, each))).toBe(fourierMotzkin(fixed));
        }
        expect(shadow.some((each, at) => entails(shadow.toSpliced(at, 1), each))).toBe(false);
      }),
    );
  });
});
