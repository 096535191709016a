import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/lp/check.js";
import { parseProblem } from "../../src/lp/text.js";

const check = (text, body) => checkAnswer(parseProblem(text, "test"), body);
const at = (numerators, denominator = 1) => ({ numerators, denominator });
const unsat = (...proof) => ({ status: "unsat", proof });
const optimal = (objective, point, ...proof) => ({ status: "optimal", objective, point, proof });
const unbounded = (point, ray) => ({ status: "unbounded", point, ray });

const HALF = "2x = 1, integer x";
const [BELOW, ABOVE] = [{ sum: [0, -1, 1, 2] }, { sum: [0, 1, 1, 2] }];

describe("the checker for linear problems", () => {
  it.each([
    ["x < 1, x >= 1", unsat({ sum: [0, 1, 1, 1] })],
    [HALF, unsat({ split: [0, 0, 1] }, BELOW, ABOVE)],
    ["0 < x < 1", { status: "sat", point: at([1], 2) }],
    ["maximize x, 2x <= 1", optimal("1/2", at([1], 2), { sum: [0, 1, 1, 2] })],
    ["maximize x, x = y", unbounded(at([0, 0]), [1, 1])],
  ])("accepts a certificate worked out on paper for %s", (text, body) => {
    expect(check(text, body)).toContain(body.status);
  });

  it.each([
    ["not a contradiction", "x <= 1, x >= 1", unsat({ sum: [0, 1, 1, 1] })],
    ["not a contradiction", "x < 1", unsat({ sum: [0, 0] })],
    ["do not cancel", "x >= 1", unsat({ sum: [0, 1] })],
    ["negative weight", "x <= 1, x <= 2", unsat({ sum: [0, 1, 1, -1] })],
    ["need not be an integer", "2x = 1", unsat({ split: [0, 0, 1] }, BELOW, ABOVE)],
    ["need not be an integer", "x = 1, integer x", unsat({ split: [0, 0, "1/2"] })],
    ["need not be an integer", "x = 1, integer x", unsat({ split: ["-1/2", 0, 1] })],
    ["still open", HALF, unsat({ split: [0, 0, 1] }, BELOW)],
    ["still open", HALF, unsat()],
    ["do not cancel", HALF, unsat({ split: [0, 0, 1] }, BELOW, BELOW)],
    ["steps follow", HALF, unsat({ split: [0, 0, 1] }, BELOW, ABOVE, ABOVE)],
    ["an index below 1", "x >= 1", unsat({ sum: [1, 1] })],
    ["violates constraint 1 (cap)", "0 < x, cap: x < 1", { status: "sat", point: at([1]) }],
    ["not positive", "x > 0", { status: "sat", point: at([1], -1) }],
    ["x is not an integer", HALF, { status: "sat", point: at([1], 2) }],
    ["expected an integer", HALF, { status: "sat", point: at(["1/2"]) }],
    ["stated value", "maximize x, x <= 1", optimal("2", at([1]), { sum: [0, 1, 1, 1] })],
    ["not a contradiction", "maximize x, x <= 1", optimal("0", at([0]), { sum: [0, 1, 1, 1] })],
    [
      "an index below 1",
      "maximize x, x <= 1",
      { status: "infeasible", proof: [{ sum: [0, 1, 1, 1] }] },
    ],
    ["the ray leaves", "maximize y, y = x", unbounded(at([0, 0]), [1, 2])],
    ["does not improve", "maximize x, x >= 0", unbounded(at([0]), [0])],
    ["expected optimal", "maximize x, x <= 1", { status: "sat", point: at([0]) }],
  ])("rejects with `%s` for %s", (reason, text, body) => {
    expect(() => check(text, body)).toThrow(reason);
  });
});
