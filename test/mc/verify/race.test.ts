import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Rejection } from "../../../src/certificate/json.js";
import { failureOf } from "../../../src/cli/exit.js";
import { Exhausted, UNLIMITED } from "../../../src/lp/budget.js";
import { attempt } from "../../../src/mc/verify/attempt.js";
import { BOARD_BYTES, Board } from "../../../src/mc/verify/board.js";
import { confirm } from "../../../src/mc/verify/confirm.js";
import { Models } from "../../../src/mc/verify/models.js";
import { Race } from "../../../src/mc/verify/race.js";
import { settingsOf } from "../../../src/mc/verify/settings.js";
import { planFor, STRATEGIES } from "../../../src/mc/verify/strategies.js";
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
  const running = new Race();
  for (const load of loads) running.add({ load, share: () => 1 });
  const unknowns = [];
  while (running.entrants.length > 0) {
    const { entrant, outcome } = await running.turn();
    if (outcome) running.remove(entrant);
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

it("shares the time as the entrants' shares say", async () => {
  let now = 0;
  const clock = vi.spyOn(Date, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  function* endless() {
    for (;;) {
      now += 1;
      yield;
    }
  }
  const [large, small] = [3, 1].map((share) => ({
    load: async () => endless(),
    share: () => share,
  }));
  const running = new Race();
  running.add(large);
  running.add(small);
  let had = 0;
  for (let turn = 0; turn < 2000; turn++) had += (await running.turn()).entrant === small;
  expect(had).toBe(500);
});

describe("the board of two threads", () => {
  const plan = Object.keys(STRATEGIES)
    .slice(0, 3)
    .map((name, index) => ({ name, share: 3 - index }));
  const sides = () => {
    const memory = new ArrayBuffer(BOARD_BYTES);
    return [new Board(memory, "first"), new Board(memory, "second")];
  };
  const sharesOn = (board) => plan.filter((it) => board.isHere(it)).map(({ share }) => share);

  it("evens out the loads, and again when a strategy ends", () => {
    const [first, second] = sides();
    expect([first.balance(plan), second.balance(plan)]).toEqual([true, false]);
    expect([sharesOn(first), sharesOn(second)]).toEqual([[3], [2, 1]]);
    first.end(plan[0]);
    expect([second.balance(plan), first.balance(plan)]).toEqual([true, false]);
    expect([sharesOn(first), sharesOn(second)]).toEqual([[1], [2]]);
  });

  it.each([
    ["small", UNSAFE],
    ["large", `int x; int main(void) { ${"x++;".repeat(200)} }`],
  ])("gives the direct search of a %s program a thread to itself", (_, text) => {
    const [first] = sides();
    const real = planFor(modelsOf(text).module, settingsOf({}));
    first.balance(real);
    const side = first.isHere({ name: "execution" });
    expect(real.filter((it) => first.isHere(it) === side)).toMatchObject([{ name: "execution" }]);
  });

  it("waits for nothing from a thread that is lost, and hands it nothing", () => {
    const [first] = sides();
    first.balance([plan[1], plan[2]]);
    first.loseOtherSide();
    expect(first.balance(plan)).toBe(false);
    expect(plan.map((it) => first.hasEnded(it))).toEqual([false, false, true]);
  });
});

describe("a model that two strategies ask for", () => {
  const LONG = `int x; int main(void) { ${"if (x++) x--;".repeat(200)} }`;

  it.each([2, undefined])("is built once, if the first asks for the bound %s", (bound) => {
    const models = modelsOf(LONG);
    const first = models.build(bound, UNLIMITED);
    expect(first.next().done).toBe(false);
    const second = models.get(2, UNLIMITED);
    expect(first.next().value).toBe(second);
  });

  it("outlives the budget of the one that began it", () => {
    const models = modelsOf(LONG);
    const budget = { check: () => {} };
    expect(models.build(2, budget).next().done).toBe(false);
    budget.check = throwing(new Exhausted("time is up"));
    expect(models.get(2, UNLIMITED).program).toEqual(modelsOf(LONG).get(2, UNLIMITED).program);
  });
});
