import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../src/lp/budget.js";
import { satisfies } from "../../src/lp/constraint.js";
import { integerFeasibility } from "../../src/lp/integer.js";
import { box, constraintsOf, integerPoints, refutes, rows, toConstraint } from "./systems.js";

/** The status, after the evidence for it has been verified. */
function decide(constraints) {
  const result = integerFeasibility(constraints);
  if (result.status === "unsat") expect(refutes(result.refutation, constraints)).toBe(true);
  if (result.status === "sat") {
    expect([...result.model.values()].every((value) => value.isInteger())).toBe(true);
    expect(constraints.every((each) => satisfies(result.model, each))).toBe(true);
  }
  return result.status;
}

describe("integer feasibility", () => {
  it("agrees with enumeration inside a box", () => {
    fc.assert(
      fc.property(rows({ variables: 3, size: 7n, maxLength: 4 }), (system) => {
        const expected = integerPoints(system, 3, 3n).length > 0 ? "sat" : "unsat";
        expect(decide([...system, ...box(3, 3n)].map(toConstraint))).toBe(expected);
      }),
      { numRuns: 300 },
    );
  });

  it.each([9n, 2n ** 33n])("decides unbounded systems with coefficients up to %s", (size) => {
    fc.assert(
      fc.property(rows({ variables: 4, size, maxLength: 6 }), (system) => {
        expect(decide(system.map(toConstraint))).not.toBe("unknown");
      }),
      { numRuns: 200 },
    );
  });

  it.each([
    ["2x = 2y + 1", "unsat"],
    ["x = 2a, x = 2b + 1", "unsat"],
    ["1 <= 3x - 3y <= 2", "unsat"],
    ["0 < x < 1", "unsat"],
    ["x = 4a, 1 <= x - 4b <= 3", "unsat"],
    ["x <= 2y, 2y <= z, z <= x, x = 2w + 1", "unsat"],
    // Pugh's example of a region with no integer point whose real shadow has some.
    ["27 <= 11x + 13y <= 45, -10 <= 7x - 9y <= 4", "unsat"],
    ["27 <= 11(x - z) + 13(y + z) <= 45, -10 <= 7(x - z) - 9(y + z) <= 4", "unsat"],
    ["6x + 10y + 15z = 1", "sat"],
    ["3x = 1 + 4294967296k, 0 <= x < 4294967296", "sat"],
    ["y = 2x - 4294967296k, y = 2z + 1, 0 <= y < 4294967296", "unsat"],
    ["y = x + 1 - 4294967296k, 0 <= x < 4294967296, 0 <= y < x", "sat"],
    ["y = x + 1 - 4294967296k, 0 <= x < 4294967295, 0 <= y < x", "unsat"],
    ["0 <= 1103515245x + 12345 - 4294967296k <= 5, 0 <= x < 4294967296", "sat"],
    // 89643481 is the Frobenius number of these weights (Aardal and Lenstra, instance cuww1).
    [
      "12223a + 12224b + 36674c + 61119d + 85569e = 89643481, a>=0, b>=0, c>=0, d>=0, e>=0",
      "unsat",
    ],
    ["12223a + 12224b + 36674c + 61119d + 85569e = 89643482, a>=0, b>=0, c>=0, d>=0, e>=0", "sat"],
  ])("finds that %s is %s", (text, status) => {
    expect(decide(constraintsOf(text))).toBe(status);
  });

  it("prefers small values", () => {
    const { model } = integerFeasibility(constraintsOf("x + 1000000y >= 5000000, x >= 0, y >= 0"));
    expect([...model.values()].every((value) => value.toNumber() <= 1024)).toBe(true);
  });

  it("gives up past the node limit", () => {
    const constraints = constraintsOf("27 <= 11x + 13y <= 45, -10 <= 7x - 9y <= 4");
    expect(integerFeasibility(constraints, UNLIMITED, 1).status).toBe("unknown");
  });
});
