import { expect, it } from "vitest";
import { answerHorn } from "../../src/formats/smtlib/answer.js";
import { parseClauses } from "../../src/horn/text.js";
import { TRUE } from "../../src/logic/formula.js";
import { UNLIMITED } from "../../src/lp/budget.js";

function answerWith(result) {
  const system = parseClauses("p(0)\np(x) -> p(x + 1)\np(x) -> x >= 0", "Int");
  return () => answerHorn(system, UNLIMITED, () => result);
}

it("a wrong solution of clauses in the text form is not passed on", () => {
  expect(answerWith({ status: "solved", solution: [TRUE] })).toThrow("breaks clause 3");
});

it("nor is a wrong derivation", () => {
  const derivation = [0, 2].map((rule) => ({ rule, values: new Map() }));
  expect(answerWith({ status: "unsatisfiable", derivation })).toThrow("constraint is false");
});
