import { expect, it } from "vitest";
import { liveVariables } from "../../src/mc/liveness.js";
import {
  assign,
  block,
  branch,
  fail,
  move,
  programOf,
  range,
  source,
  term,
} from "./search/programs.js";

const live = (program, options = {}) =>
  liveVariables(program, options).map((sets) => sets.map((set) => [...set].join("")));
const test = (variable) => branch(term(0, [variable, 1]), "=", fail, block);
const copy = (target, from, location) => assign(target, term(0, [from, 1]), move(location));

it("follows a value backwards from a condition to where it is overwritten", () => {
  const steps = [assign(0, term(1), move(1)), copy(1, 0, 2), copy(2, 3, 3), test(1)];
  expect(live(programOf([0, 0, 0, 0], [steps]))).toEqual([["", "0", "1", "1", ""]]);
});

it("follows it round a loop", () => {
  const steps = [copy(0, 1, 1), copy(1, 2, 2), branch(term(0, [0, 1]), "=", fail, move(0))];
  expect(live(programOf([0, 0, 0], [steps]))).toEqual([["12", "02", "012", ""]]);
});

it("follows it through the assignments of other threads", () => {
  const threads = [[copy(1, 2, 1)], [copy(0, 1, 1)], [test(0)]];
  expect(live(programOf([0, 0, 0], threads)).map(([first]) => first)).toEqual(["2", "1", "0"]);
});

it("counts what another copy of a replicated thread tests", () => {
  const program = programOf([0, 0], [[branch(term(0, [0, 1]), "=", fail, move(1)), copy(0, 1, 2)]]);
  expect(live(program)[0][1]).toBe("");
  program.threads[0].replicated = true;
  expect(live(program)[0][1]).toBe("1");
});

it("counts a check for overflow unless told not to", () => {
  const step = {
    kind: "within",
    value: term(1, [0, 1]),
    range: range(0, 9),
    next: move(0),
    source,
  };
  expect(live(programOf([0], [[step]]))[0][0]).toBe("0");
  expect(live(programOf([0], [[step]]), { ignoreOverflow: true })[0][0]).toBe("");
});
