import { describe, expect, it } from "vitest";
import { checkSafety } from "../../../src/certificate/program/safety.js";
import { complete, UNLIMITED } from "../../../src/lp/budget.js";
import { certifySafety } from "../../../src/mc/certify/safety.js";
import { search } from "../../../src/mc/search/index.js";
import { programOfC } from "../safety/prove.js";

/** A program that tests `claim` of all inputs `x` and `y` that meet `assumed`. */
function claiming(assumed, claim, between = "") {
  return programOfC(`#include <assert.h>
    extern int __VERIFIER_nondet_int(void); extern void __VERIFIER_assume(int);
    int main(void) { int x = __VERIFIER_nondet_int(), y = __VERIFIER_nondet_int();
      __VERIFIER_assume(${assumed}); ${between} assert(${claim}); }`);
}

function proofOf(program) {
  const answer = complete(search(program, {}, { budget: UNLIMITED, statistics: {} }));
  return JSON.parse(JSON.stringify(certifySafety(program, answer, UNLIMITED)));
}

it.each([
  ["holds", "x == 3 && y == 4", "x * y == 12"],
  ["holds", "x >= 0 && x < 4 && y >= 0 && y < 4", "(x ^ y) + (x & y) < 4"],
  ["holds", "x >= 2 && x <= 3 && y > 0 && y < 1000", "y / x * 2 <= y"],
  ["holds", "x >= -2 && x <= 2 && y == 0", "y <= 8", "for (int i = 0; i < 2; i++) y += x * x;"],
  // The loop keeps the steps apart, so that each result is projected.
  ["holds", "x >= 0 && x <= 2", "x == 2 || x == 3", "x |= 2; while (y > 0) y = 0;"],
  ["holds", "x >= 0 && x <= 5", "x != 7", "x *= 2; while (y > 0) y = 0;"],
  ["violated", "x >= 0 && x <= 5", "x != 8", "x *= 2; while (y > 0) y = 0;"],
  ["violated", "x > 300 && x < 340 && y > 300 && y < 340", "x * y != 311 * 331"],
])("%s where %s: %s", (verdict, ...parts) => {
  const program = claiming(...parts);
  expect(checkSafety(program, proofOf(program), UNLIMITED).verdict).toBe(verdict);
});

describe("the span of an operand", () => {
  const bounded = (most) => claiming(`x >= 0 && x <= 3 && y >= 0 && y <= ${most}`, "x * y != 7");
  const proof = proofOf(bounded(3));
  const offer = (span) => () => {
    const operands = proof.premises.operands.with(0, span);
    return checkSafety(
      bounded(3),
      { ...proof, premises: { ...proof.premises, operands } },
      UNLIMITED,
    );
  };

  it("is accepted as it was written", () => {
    expect(offer([0, 3])().verdict).toBe("holds");
  });

  it.each([[[0, 2]], [[1, 3]], [[3, 0]]])("must not leave values out: %j", (span) => {
    expect(offer(span)).toThrow("premise operands fails");
  });

  it("does not fit a program in which the operand has more values", () => {
    expect(() => checkSafety(bounded(4), proof, UNLIMITED)).toThrow("premise operands fails");
  });

  it("is needed, and has a limit", () => {
    const open = { ...proof, premises: { ...proof.premises, operands: [0, 0] } };
    expect(() => checkSafety(bounded(3), open, UNLIMITED)).toThrow("premise CS");
    expect(offer([0, 10 ** 9])).toThrow("wider than 4096");
  });
});
