import { expect, it } from "vitest";
import { verify } from "../../../src/index.js";
import { UNLIMITED } from "../../../src/lp/budget.js";
import { BOARD_BYTES, Board } from "../../../src/mc/verify/board.js";
import { decide } from "../../../src/mc/verify/decide.js";
import { modelsByProperty } from "../../../src/mc/verify/models.js";
import { settingsOf } from "../../../src/mc/verify/settings.js";
import { planFor } from "../../../src/mc/verify/strategies.js";
import { SAFE } from "../../programs.js";

const BODILESS = "int missing(void); int main(void) { return missing(); }";

/** Two schedulers on one board, with the strategies spread from the start. */
async function onTwoSides(text, without = []) {
  const settings = { ...settingsOf({}), without };
  const modelsFor = () => modelsByProperty({ file: "a.c", text }, settings.claim);
  const memory = new ArrayBuffer(BOARD_BYTES);
  const plan = planFor(modelsFor()("safety").module, settings);
  new Board(memory).balance(plan);
  const started = { first: [], second: [] };
  const verdicts = [];
  const side = (name) =>
    decide(modelsFor(), settings, {
      partner: { board: new Board(memory, name) },
      report: ({ outcome }) => verdicts.push(outcome.finding.verdict),
      sessionFor(strategy) {
        started[name].push(strategy.name);
        return { budget: UNLIMITED, statistics: {} };
      },
    });
  await Promise.all([side("first"), side("second")]);
  return { names: plan.map(({ name }) => name), ...started, verdicts };
}

it("runs each strategy on one side, and ends when all have given up", async () => {
  const { names, first, second, verdicts } = await onTwoSides(BODILESS);
  expect(first[0]).toBe(names[0]);
  expect(second).not.toEqual([]);
  expect(new Set([...first, ...second])).toEqual(new Set(names));
  expect(verdicts).toEqual(["unknown", "unknown", "unknown"]);
});

it("leaves out a strategy that is switched off", async () => {
  const { first, second, verdicts } = await onTwoSides(SAFE, ["refinement", "execution"]);
  expect([first, second, verdicts]).toEqual([["model-search"], [], ["holds"]]);
});

it("names each engine once in the reason for an unknown", async () => {
  const text = `#include <assert.h>
double __VERIFIER_nondet_double(void);
int main(void) { double x = __VERIFIER_nondet_double(); assert(!(x * x < 0)); }`;
  const { reason } = await verify(text);
  expect(reason.match(/(search|rely-guarantee): /g).sort()).toEqual([
    "rely-guarantee: ",
    "search: ",
  ]);
});
