import { expect, it } from "vitest";
import { Runner } from "../../src/ir/run.js";
import { settingsOf } from "../../src/mc/verify/settings.js";
import { moduleOf } from "../../src/mc/verify/sources.js";

function runnerFor(worker, main, property) {
  const text = `#include <pthread.h>
    void __VERIFIER_atomic_begin(void), __VERIFIER_atomic_end(void);
    int x; pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
    void *f(void *u) { ${worker} return 0; }
    int main(void) { pthread_t t; pthread_mutex_lock(&m); pthread_create(&t, 0, f, 0); ${main} }`;
  const runner = new Runner(
    moduleOf({ file: "t.c", text }, settingsOf({ property }).claim),
    property,
  );
  const until = (thread, done) => {
    while (!runner.ending && !done()) runner.step(thread, () => 1n);
  };
  until(0, () => runner.machine.running === 2);
  return { runner, until };
}

it("lets no other thread into an atomic section", () => {
  const { runner, until } = runnerFor("__VERIFIER_atomic_begin(); x = 1;", "", "safety");
  until(1, () => runner.machine.threads[1].atomic > 0);
  runner.step(0, () => 1n);
  expect(runner.ending).toMatchObject({
    kind: "unsupported",
    reason: expect.stringContaining("atomic section"),
  });
});

it.each([
  ["x = 1; pthread_join(t, 0);", "race"],
  ["x = 1; pthread_mutex_unlock(&m); pthread_mutex_trylock(&m); pthread_exit(0);", "wait"],
])("sees a race only with no synchronisation in between: %s", (main, ending) => {
  const worker = ending === "race" ? "x = 2;" : "x = 2; pthread_mutex_lock(&m);";
  const { runner, until } = runnerFor(worker, main, "no-data-race");
  until(
    0,
    () =>
      runner.machine.threads[0].status !== "running" ||
      runner.stack(0).at(-1).routine.name === "pthread_join",
  );
  until(1, () => false);
  expect(runner.ending?.kind).toBe(ending);
});
