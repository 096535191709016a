import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Rejection } from "../../../src/certificate/json.js";
import { failureOf } from "../../../src/cli/exit.js";
import { Exhausted, UNLIMITED } from "../../../src/lp/budget.js";
import { attempt } from "../../../src/mc/verify/attempt.js";
import { confirm } from "../../../src/mc/verify/confirm.js";
import { Models } from "../../../src/mc/verify/models.js";
import { Race } from "../../../src/mc/verify/race.js";
import { settingsOf } from "../../../src/mc/verify/settings.js";
import { CROWD, UNSAFE } from "../../programs.js";

const session = () => ({ budget: UNLIMITED, statistics: {} });
const modelsOf = (text) =>
  new Models({ file: "a.c", text }, settingsOf({ defines: ["LIMIT=0"] }).claim);

/** An entrant that pauses `turns` times, and then gives `finish()` for each model. */
function entrant(engine, turns, finish, text = UNSAFE) {
  function* run(lowered) {
    for (let turn = 0; turn < turns; turn++) yield;
    return finish(lowered);
  }
  return async () => attempt({ engine, triesSummary: true, run }, modelsOf(text), session());
}

/** The first answer, or else every unknown. */
async function race(loads) {
  const running = new Race(32);
  for (const load of loads) running.add({ load, share: 1 });
  const unknowns = [];
  while (running.entrants.length > 0) {
    const { outcome } = await running.turn();
    if (outcome?.finding.verdict === "holds") return [outcome];
    if (outcome) unknowns.push(outcome);
  }
  return unknowns;
}

const holds = () => ({ verdict: "holds" });
const throwing = (error) => () => {
  throw error;
};

describe("a race of engines", () => {
  it("does not even load the second if the first is quick", async () => {
    const outcomes = await race([entrant("first", 2, holds), throwing(new Error("loaded"))]);
    expect(outcomes).toMatchObject([{ engine: "first" }]);
  });

  it("is won by the second if the first never ends", async () => {
    const outcomes = await race([entrant("first", Infinity, holds), entrant("second", 500, holds)]);
    expect(outcomes).toMatchObject([{ engine: "second" }]);
  });

  it("turns each limit into an unknown, and goes on with the other engine", async () => {
    const outcomes = await race([
      entrant("first", 0, throwing(new Exhausted("time is up"))),
      entrant("second", 0, throwing(new RangeError("Map maximum size exceeded"))),
    ]);
    const reasons = outcomes.map(({ finding }) => finding.reason);
    expect(reasons).toEqual(["time is up", "the memory limit was reached"]);
  });

  it("goes from the summary through doubling bounds", async () => {
    const seen = [];
    const finish = ({ model }) => {
      seen.push(model.bound);
      return { verdict: "unknown", reason: "", boundReached: model.bound < 8 };
    };
    await race([entrant("first", 0, finish, CROWD)]);
    expect(seen).toEqual([undefined, 2, 4, 8]);
  });

  it("makes a wrong answer an internal error", async () => {
    const everything = { locations: [0], values: [], constraints: [] };
    const invariant = { kind: "global", states: { variables: [], cubes: [everything] } };
    const lie = (lowered) => confirm(lowered, { verdict: "holds", invariant }, UNLIMITED);
    const error = await race([entrant("first", 0, lie)]).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Rejection);
    expect(failureOf(error).exitCode).toBe(4);
  });
});

it("an entrant has its opening share for a second, and then its own", async () => {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  function* endless() {
    for (;;) {
      now += 1;
      yield;
    }
  }
  const load = async () => endless();
  const [steady, opening] = [
    { load, share: 3 },
    { load, share: 1, openingShare: 3 },
  ];
  const running = new Race(0);
  running.add(steady);
  running.add(opening);
  const partOfOpening = async (turns) => {
    let had = 0;
    for (let turn = 0; turn < turns; turn++) had += (await running.turn()).entrant === opening;
    return had / turns;
  };
  expect(await partOfOpening(2000)).toBeCloseTo(1 / 2);
  expect(await partOfOpening(2000)).toBeCloseTo(1 / 4);
});
