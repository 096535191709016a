import { describe, expect, it } from "vitest";
import { describeRanking } from "../../../src/report/termination.js";
import { compile, decide, example } from "./decide.js";

describe("Table 1 of the TACAS paper", () => {
  it.each([
    ["lock-id-decrement", "countdown", true],
    ["lock-decrement", "countdown", false],
    ["choice", "shifter", true],
    ["mozilla-handle", "creator", true],
    ["mozilla-callback", "device", true],
  ])("in %s, ThreadTerm proves that %s terminates (modular: %s)", (name, thread, modular) => {
    const result = decide(example(name), "rely-guarantee", { thread });
    expect(result).toMatchObject({ verdict: "holds", rule: "ThreadTerm", modular });
  });

  it.each([
    ["lock-id-decrement", "reset"],
    ["lock-decrement", "reset"],
    ["mozilla-handle", "child"],
    ["mozilla-callback", "requester"],
  ])("in %s, %s does not terminate, and so the program does not", (name, entry) => {
    const program = example(name);
    for (const thread of [entry, undefined]) {
      const { verdict, cycle } = decide(program, "rely-guarantee", { thread });
      expect(verdict).toBe("violated");
      expect(cycle.map((step) => program.threads[step.thread].entry)).toContain(entry);
    }
  });

  it("ProgTerm has a modular proof for Choice", () => {
    const result = decide(example("choice"), "rely-guarantee");
    expect(result).toMatchObject({ verdict: "holds", rule: "ProgTerm", modular: true });
  });

  it("ProgTerm intersects the threads' invariants, where ThreadTerm has to leave modularity", () => {
    const program = compile(`#include <pthread.h>
      extern int __VERIFIER_nondet_int(void);
      int x;
      void *drain(void *a) { while (x > 0) __sync_fetch_and_sub(&x, 1); return 0; }
      int main(void) {
        pthread_t t; pthread_create(&t, 0, drain, 0);
        for (int left = __VERIFIER_nondet_int(); left > 0; left--) x = 100;
        pthread_join(t, 0);
      }`);
    const one = decide(program, "rely-guarantee", { thread: "drain" });
    expect(one).toMatchObject({ verdict: "holds", modular: false });
    expect(decide(program, "rely-guarantee")).toMatchObject({ verdict: "holds", modular: true });
  });

  it("ranks LockDecrement by x, as the paper does", () => {
    const result = decide(example("lock-decrement"), "search", { thread: "countdown" });
    expect(describeRanking(result)[0]).toBe("countdown, line 20: x");
  });
});

describe.each(["search", "rely-guarantee"])("fairness with %s", (engine) => {
  it("ends a spin-wait on a flag that another thread will set", () => {
    expect(decide(example("mozilla-handle"), engine).verdict).toBe("violated");
    expect(decide(example("mozilla-handle"), engine, { fair: true }).verdict).toBe("holds");
  });

  it("does not end a livelock", () => {
    const { verdict, cycle } = decide(example("livelock"), engine, { fair: true });
    expect(verdict).toBe("violated");
    expect(new Set(cycle.map(({ thread }) => thread))).toEqual(new Set([1, 2]));
  });

  it("is weak: it does not help a thread whose mutex is only free now and then", () => {
    const starving = compile(`#include <pthread.h>
      pthread_mutex_t m; int done;
      void *stop(void *a) { pthread_mutex_lock(&m); done = 1; pthread_mutex_unlock(&m); return 0; }
      int main(void) {
        pthread_t t; pthread_create(&t, 0, stop, 0);
        while (!done) { pthread_mutex_lock(&m); pthread_mutex_unlock(&m); }
      }`);
    expect(decide(starving, engine, { fair: true }).verdict).toBe("violated");
  });
});
