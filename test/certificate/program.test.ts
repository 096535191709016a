import { describe, expect, it } from "vitest";
import { Rejection } from "../../src/certificate/json.js";
import { readInvariant } from "../../src/certificate/program/invariant.js";
import { checkInvariant } from "../../src/certificate/program/reach-env.js";
import { Reasoner } from "../../src/certificate/program/reasoner.js";
import { checkSafety } from "../../src/certificate/program/safety.js";
import { UNLIMITED } from "../../src/lp/budget.js";
import { HintWriter } from "../../src/mc/certify/hints.js";
import { SymbolicState } from "../../src/program/symbolic.js";
import { crowd, programOfC, prove } from "../mc/safety/prove.js";
import { term } from "../mc/search/programs.js";
import { example } from "../programs.js";

/** Changes a proof's assertions, and lets a solver find the best hints that there are for them. */
function checkForged(program, change) {
  const { invariant } = structuredClone(prove(program).proof);
  change(invariant);
  const { hints } = new HintWriter(UNLIMITED);
  return () => checkInvariant(program, readInvariant(invariant, program), hints, UNLIMITED);
}

const lockId = programOfC(example("lock-id"));
const locked = crowd(
  "pthread_mutex_t m; int x;",
  "int mine = __VERIFIER_nondet_int(); pthread_mutex_lock(&m); x = mine; assert(x == mine); pthread_mutex_unlock(&m);",
);

function anything({ locations }, thread, { length }) {
  const at = (location) => Array.from({ length }, (_, each) => (each === thread ? location : null));
  return { variables: [], constraints: [], cubes: locations.map((_, each) => [at(each), [], []]) };
}

describe("the checker names the premise that fails", () => {
  it("and none if nothing is changed", () => {
    expect(checkForged(lockId, () => {})()).toEqual([]);
  });

  it.each([
    ["CS1", "an empty set of states", ({ states }) => states[1].cubes.splice(0)],
    [
      "CS2",
      "states at the first location only",
      ({ states }) => {
        states[0].cubes = states[0].cubes.filter(([locations]) => locations[0] === 0);
      },
    ],
    [
      "CS3",
      "an environment that changes anything at any time",
      ({ states, environments }) => {
        const changes = states[1].variables.map((variable) => [variable, null]);
        environments[1].push({
          thread: 2,
          from: null,
          to: null,
          counter: null,
          changes,
          constraints: [],
        });
      },
    ],
    ["CS4", "an empty environment", ({ environments }) => environments[1].splice(0)],
    [
      "CS4",
      "transitions that hide what they change",
      ({ environments }) => {
        for (const transition of environments[1])
          Object.assign(transition, { changes: [], constraints: [] });
      },
    ],
    [
      "CS5",
      "assertions that say nothing",
      ({ states, environments }) => {
        states.splice(0, states.length, ...lockId.threads.map(anything));
        for (const environment of environments) environment.splice(0);
      },
    ],
  ])("%s for %s", (premise, _, change) => {
    expect(checkForged(lockId, change)).toThrow(new RegExp(`^premise ${premise} fails for `));
  });
});

describe("for any number of threads, the checker refuses", () => {
  it("a thread that is not its own environment", () => {
    const forged = checkForged(locked, ({ environments }) => {
      environments[1] = environments[1].filter(({ thread }) => thread !== 1);
    });
    expect(forged).toThrow("premise CS4");
  });

  it("a step that claims to be counted where it is not", () => {
    const forged = checkForged(locked, ({ environments, counters }) => {
      const holder = counters.at[1].find((counter) => counter !== null);
      for (const transition of environments[1]) transition.counter = holder;
    });
    expect(forged).toThrow("premise CS4");
  });

  it("a counter of the threads that wait to start, of which there is no end", () => {
    const forged = checkForged(locked, ({ counters }) =>
      counters.at[1].fill(locked.variables.length),
    );
    expect(forged).toThrow("misplaced counter");
  });

  it("an assertion about where the copies are", () => {
    const forged = checkForged(locked, ({ states }) => states[0].cubes[0][0].fill(0));
    expect(forged).toThrow("another copy");
  });

  it("a global invariant", () => {
    const forged = checkForged(locked, (invariant) => Object.assign(invariant, { kind: "global" }));
    expect(forged).toThrow("any number of threads");
  });
});

describe("a refutation", () => {
  // Facts 0 to 2: x + y = 1, x - y = 0, x ≤ 5. Only x = y = 1/2 meets them.
  const verify = (hint) => () => {
    const state = new SymbolicState([{}, {}]);
    state.add({ term: term(-1, [0, 1], [1, 1]), relation: "=" });
    state.add({ term: term(0, [0, 1], [1, -1]), relation: "=" });
    state.add({ term: term(-5, [0, 1]), relation: "<=" });
    new Reasoner(state, () => hint, UNLIMITED).refute("CS5", 0);
  };
  const cases = { below: [0, -1, 1, -1, 3, 2], above: [0, 1, 1, 1, 3, 2] };

  it("may split on an integer term", () => {
    expect(verify({ split: [0, 0, 1], ...cases })).not.toThrow();
  });

  it.each([
    ["split on a fraction", { split: [0, 0, "1/2"], ...cases }, "integer term"],
    ["leave a case open", { split: [0, 0, 1], ...cases, above: [] }, "not a contradiction"],
    [
      "use one case's fact in the other",
      { split: [0, 0, 1], ...cases, above: cases.below },
      "not a contradiction",
    ],
    ["turn an inequality round", [0, 1, 1, 1, 2, -2], "not a contradiction"],
    ["name a fact that is not there", cases.below, "index below 3"],
  ])("may not %s", (_, hint, message) => {
    expect(verify(hint)).toThrow(message);
  });
});

describe("a run", () => {
  const program = programOfC(
    "int main(void) { int n = __VERIFIER_nondet_int(); assert(n < 7 || n > 7); }",
  );
  const check = (run) => () => checkSafety(program, { verdict: "violated", run }, UNLIMITED);

  it("is accepted if it replays and fails", () => {
    expect(check([[0, 7]])().verdict).toBe("violated");
  });

  it.each([[[]], [[[0, 8]]], [[[0]]], [[[0, 7, 7]]], [[[1, 7]]], [[[0, "15/2"]]]])(
    "is rejected as %j",
    (run) => expect(check(run)).toThrow(Rejection),
  );
});
