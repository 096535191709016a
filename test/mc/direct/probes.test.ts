import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { compiled } from "../../../fuzz/sequential/compiled.js";
import { tryRun } from "../../../src/certificate/execution/check.js";
import { checksOf } from "../../../src/ir/checks.js";
import { Image } from "../../../src/ir/image.js";
import { UNLIMITED } from "../../../src/lp/budget.js";
import { Probes } from "../../../src/mc/direct/probes.js";
import { runOf } from "../../../src/mc/direct/witness.js";
import { settingsOf } from "../../../src/mc/verify/settings.js";
import { moduleOf } from "../../../src/mc/verify/sources.js";
import { describeRun } from "../../../src/report/execution.js";
import { folded } from "../../../src/report/fold.js";

/** The first violation that probes alone find and that replays. */
function probe(body, property) {
  const text = `#include <assert.h>\n#include <pthread.h>\n${body}`;
  const module = moduleOf({ file: "input.c", text }, settingsOf({ property }).claim);
  const [image, checks] = [new Image(module), checksOf(property)];
  let found = null;
  const attempt = (history) => {
    found ??= tryRun(image, checks, runOf(probes.machine, history, UNLIMITED), UNLIMITED).violation;
  };
  const probes = new Probes(image, checks, (_, history) => attempt(history), attempt);
  while (!found && probes.work < 2e7) probes.advance();
  return { ...found, module, probes };
}

const LATE_RACE = `long total;
  void *f(void *u) { long sum = 0; for (int k = 0; k < 150000; k++) sum += k & 3; total += sum; return 0; }
  int main(void) { pthread_t a, b; pthread_create(&a, 0, f, 0); pthread_create(&b, 0, f, 0); pthread_join(a, 0); }`;

it("compiled code ends as the interpreter does, after as many steps", () => {
  const outcomes = new Set();
  const context = { note: (outcome) => outcomes.add(outcome) };
  fc.assert(
    fc.property(compiled.inputs, (input) => void compiled.test(input, context)),
    { numRuns: 20, unbiased: true },
  );
  expect([...outcomes].sort()).toEqual(["fail", "halt"]);
});

it("a race after long private loops is found, and shown with each loop folded once", () => {
  const { module, run, probes } = probe(LATE_RACE, "no-data-race");
  expect(probes.work).toBeLessThan(run.reduce((total, { steps }) => total + steps, 0));
  const { trace } = describeRun(module, checksOf("no-data-race"), run);
  // A round has three rows, and the first and the last round are shown.
  expect(folded(trace).flatMap(({ omitted }) => omitted ?? [])).toEqual([3 * 149998, 3 * 149998]);
});

it("the same race is found where generated code is forbidden", () => {
  const refuse = vi.fn();
  class Forbidden {
    constructor() {
      refuse();
      throw new EvalError("Code generation from strings disallowed for this context");
    }
  }
  vi.stubGlobal("Function", Forbidden);
  try {
    expect(probe(LATE_RACE.replace("150000", "20000"), "no-data-race").ending.kind).toBe("race");
  } finally {
    vi.unstubAllGlobals();
  }
  expect(refuse).toHaveBeenCalled();
});

it("a race is found among a hundred threads", () => {
  const { ending } = probe(
    `int cells[100 * 100]; pthread_mutex_t m;
    void *f(void *u) { long me = (long)u; pthread_mutex_lock(&m); pthread_mutex_unlock(&m);
      for (int k = 0; k < 100 + (me == 98); k++) cells[100 * me + k] = k;
      return 0; }
    int main(void) { pthread_t t[100];
      for (long i = 0; i < 100; i++) pthread_create(&t[i], 0, f, (void *)i);
      for (int i = 0; i < 100; i++) pthread_join(t[i], 0); }`,
    "no-data-race",
  );
  expect([ending.earlier.thread, ending.later.thread].sort((one, other) => one - other)).toEqual([
    99, 100,
  ]);
});

it("locks that threads take in a cyclic order at different times become a deadlock", () => {
  const { ending, probes } = probe(
    `pthread_mutex_t ring[4], own[4];
    void *f(void *u) { long me = (long)u;
      for (int k = 0; k < 40 * me; k++) { pthread_mutex_lock(&own[me]); pthread_mutex_unlock(&own[me]); }
      pthread_mutex_lock(&ring[me]); pthread_mutex_lock(&ring[(me + 1) % 4]);
      pthread_mutex_unlock(&ring[me]); pthread_mutex_unlock(&ring[(me + 1) % 4]);
      return 0; }
    int main(void) { pthread_t t[4];
      for (long i = 0; i < 4; i++) pthread_create(&t[i], 0, f, (void *)i);
      for (int i = 0; i < 4; i++) pthread_join(t[i], 0); }`,
    "no-deadlock",
  );
  expect(ending.stuck.map(({ thread }) => thread)).toEqual(expect.arrayContaining([1, 2, 3, 4]));
  expect(probes.count).toBeLessThan(10);
});
