import { expect, it, vi } from "vitest";
import { solve } from "../../src/formats/horn/index.js";
import { solveRules } from "../../src/horn/rules.js";
import { TRUE } from "../../src/logic/formula.js";

vi.mock("../../src/horn/rules.js");

const LOOP = ["p(0)", "p(x) -> p(x + 1)", "p(x) -> x >= 0"];

it("the library does not pass on a wrong solution", () => {
  solveRules.mockReturnValue({ status: "solved", solution: [TRUE] });
  expect(() => solve(LOOP)).toThrow("the solution breaks clause 3");
});

it("the library does not pass on a wrong derivation", () => {
  const derivation = [0, 2].map((rule) => ({ rule, values: new Map() }));
  solveRules.mockReturnValue({ status: "unsatisfiable", derivation });
  expect(() => solve(LOOP)).toThrow("the clause's constraint is false");
});
