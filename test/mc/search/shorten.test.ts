import { expect, it } from "vitest";
import { UNLIMITED } from "../../../src/lp/budget.js";
import { shorten } from "../../../src/mc/search/shorten.js";
import { assign, block, branch, fail, move, programOf, term } from "./programs.js";

const shortened = (program, schedule) =>
  shorten(
    program,
    [...schedule].map((thread) => ({ thread: Number(thread), inputs: [] })),
    UNLIMITED,
  )
    .map(({ thread }) => thread)
    .join("");
const increments = (variable, count) =>
  Array.from({ length: count }, (_, at) => assign(variable, term(1, [variable, 1]), move(at + 1)));
const failsAt = (value) => [branch(value, "=", fail, block)];

it("drops a thread that the failure does not depend on", () => {
  const program = programOf(
    [0, 0],
    [failsAt(term(-2, [0, 1])), increments(0, 2), increments(1, 2)],
  );
  expect(shortened(program, "21210")).toBe("110");
});

it("brings together the steps of threads that commute, even if they conflict", () => {
  const program = programOf([0], [failsAt(term(-6, [0, 1])), increments(0, 3), increments(0, 3)]);
  expect(shortened(program, "1212120")).toMatch(/^(111222|222111)0$/);
});

it("keeps the switch that loses an update", () => {
  const adder = (copy) => [
    assign(copy, term(0, [0, 1]), move(1)),
    assign(0, term(1, [copy, 1]), assign(3, term(1, [3, 1]), move(2))),
  ];
  const lost = [branch(term(-2, [3, 1]), "=", failsAt(term(-1, [0, 1]))[0], block)];
  expect(shortened(programOf([0, 0, 0, 0], [lost, adder(1), adder(2)]), "12120")).toMatch(
    /^(1221|2112)0$/,
  );
});

it("drops the rounds of a wait that spins", () => {
  const waiter = [assign(1, term(0, [0, 1]), move(1)), branch(term(0, [1, 1]), "=", move(0), fail)];
  expect(shortened(programOf([0, 0], [waiter, increments(0, 1)]), "000001000")).toBe("100");
});

it("keeps a step that announces its part in the failure", () => {
  const announcing = { ...move(1), announces: { kind: "data-race", message: "writes x" } };
  expect(shortened(programOf([], [[fail], [announcing], [move(1)]]), "120")).toBe("10");
});

it("leaves alone a run that does not fail", () => {
  expect(shortened(programOf([0], [increments(0, 2), increments(0, 2)]), "0101")).toBe("0101");
});
