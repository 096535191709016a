import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareExecution, compareLitmus } from "../../../fuzz/litmus.js";
import { check, verify } from "../../../src/index.js";
import { litmusTest, litmusTests } from "../../../src/testing/litmus/litmus.js";

/** `main` starts a thread for each body, joins them, and goes on with `after`. */
const program = (bodies, after = "", before = "") => `
  #include <assert.h>
  #include <pthread.h>
  #include <semaphore.h>
  #include <stdlib.h>
  enum { RLX, ACQ = 2, REL, BOTH, SC };
  #define get __atomic_load_n
  #define put __atomic_store_n
  int x, y, a, b, data, *p; pthread_mutex_t m; pthread_barrier_t gate; pthread_once_t once; sem_t s;
  int __VERIFIER_nondet_int(void); void __VERIFIER_atomic_begin(void), __VERIFIER_atomic_end(void);
  void set(void) { data = 1; }
  ${bodies.map((body, at) => `void *f${at}(void *u) { ${body} return 0; }`).join("\n")}
  int main(void) { pthread_t t[${bodies.length}]; ${before}
    ${bodies.map((_, at) => `pthread_create(t + ${at}, 0, f${at}, 0);`).join("")}
    ${bodies.map((_, at) => `pthread_join(t[${at}], 0);`).join("")} ${after} }`;

const weakly = (text, property = "safety,no-data-race", options = {}) =>
  verify(text, { memoryModel: "rc11", property, timeout: 20, ...options });

const RELAXED = "get(&y, RLX);";

describe("the axioms", () => {
  const buffering = (order) =>
    litmusTest(
      ["xy", "yx"].map(([own, other]) => [
        { kind: "store", location: own, value: 1, order },
        { kind: "load", location: other, order },
      ]),
    ).expected.outcomes;

  it("let stores be buffered unless they are sequentially consistent", () => {
    expect(buffering("relaxed")).toEqual(["00110", "01110", "10110", "11110"]);
    expect(buffering("seq_cst")).toEqual(["01110", "10110", "11110"]);
  });

  it("give the outcomes and races that the walk finds", () => {
    for (const test of fc.sample(litmusTests(), { seed: 1, numRuns: 5 }))
      expect(compareLitmus(test)).toBe(test.expected.isRacy ? "racy" : "equal");
  });

  it("allow the same choices as a history, in long executions", () => {
    const refused = Array.from({ length: 30 }, (_, seed) => compareExecution(seed));
    expect(Math.max(...refused)).toBeGreaterThan(0);
  });
});

describe("under rc11", () => {
  it.each([
    [
      "holds",
      "a mutex",
      Array(2).fill(`pthread_mutex_lock(&m); data++; pthread_mutex_unlock(&m);`),
    ],
    [
      "holds",
      "a barrier",
      ["set(); pthread_barrier_wait(&gate);", "pthread_barrier_wait(&gate); a = data;"],
    ],
    ["holds", "a semaphore", ["set(); sem_post(&s);", "sem_wait(&s); a = data;"]],
    ["holds", "once", Array(2).fill("pthread_once(&once, set); assert(data);")],
    [
      "holds",
      "atomic blocks",
      [
        "set(); __VERIFIER_atomic_begin(); a = 1; __VERIFIER_atomic_end();",
        "__VERIFIER_atomic_begin(); int v = a; __VERIFIER_atomic_end(); if (v) b = data;",
      ],
    ],
    [
      "holds",
      "an input",
      [
        "int v = __VERIFIER_nondet_int(); if (v > 0) { put(&x, v, RLX); put(&x, 1, RLX); }",
        "assert(get(&x, RLX) >= 0);",
      ],
    ],
    [
      "violated",
      "a stale input",
      [
        "put(&x, __VERIFIER_nondet_int(), RLX); put(&x, 1, RLX); put(&y, 1, RLX);",
        "if (get(&y, RLX)) assert(get(&x, RLX) != 77);",
      ],
    ],
    [
      "violated",
      "a local that is published loosely",
      [
        "int v = 1; put(&p, &v, RLX); while (!get(&x, ACQ)) {}",
        "int *q = get(&p, ACQ); if (q) a = *q; put(&x, 1, REL);",
      ],
    ],
    [
      "holds",
      "a local behind a fence",
      [
        "int v = 1; __atomic_thread_fence(REL); put(&p, &v, RLX); while (!get(&x, ACQ)) {}",
        "int *q = get(&p, ACQ); if (q) a = *q; put(&x, 1, REL);",
      ],
    ],
    [
      "violated",
      "a relaxed count of references",
      Array(2).fill("if (__atomic_fetch_add(p, 1, RLX)) free(p);"),
    ],
    [
      "holds",
      "a count of references",
      Array(2).fill("if (__atomic_fetch_add(p, 1, BOTH)) free(p);"),
    ],
  ])("%s: %s", async (verdict, _, bodies) => {
    const before = "pthread_barrier_init(&gate, 0, 2); sem_init(&s, 0, 0); p = calloc(1, 4);";
    expect(await weakly(program(bodies, RELAXED, before))).toMatchObject({ verdict });
  });

  it("a failed trylock does not synchronise", async () => {
    const text = program([
      "set(); pthread_mutex_lock(&m);",
      "if (pthread_mutex_trylock(&m)) a = data; else pthread_mutex_unlock(&m);",
    ]);
    expect(await weakly(text, "no-data-race")).toMatchObject({ verdict: "violated" });
  });

  it("a stale read can end in a deadlock, but is none by itself", async () => {
    const writer = "put(&x, 1, RLX); put(&y, 1, RLX);";
    const reader = "while (!get(&y, RLX)) {} if (!get(&x, RLX)) while (!get(&a, RLX)) {}";
    expect(await weakly(program([writer, reader]), "no-deadlock")).toMatchObject({
      verdict: "violated",
    });
    const patient = "while (!get(&x, RLX)) {}";
    expect(await weakly(program([writer, patient]), "no-deadlock")).toMatchObject({
      verdict: "holds",
    });
  });

  it("what is not modelled is unknown, and termination is refused", async () => {
    const text = program(["put(&x, 1, RLX);", "get((char *)&x, RLX);"]);
    expect(await weakly(text, "safety")).toMatchObject({
      verdict: "unknown",
      reason: expect.stringContaining("different sizes"),
    });
    await expect(weakly(text, "termination")).rejects.toThrow("termination cannot be checked");
  });

  it("a program without weak orders keeps its proof for any number of threads", async () => {
    const more = "while (__VERIFIER_nondet_int()) pthread_create(t, 0, f0, 0);";
    const text = program(["pthread_mutex_lock(&m); set(); pthread_mutex_unlock(&m);"], more);
    expect(await weakly(text, "no-data-race")).toMatchObject({ verdict: "holds", modular: true });
  });

  it("a certificate is of its own memory model", async () => {
    const text = program(["set(); put(&x, 1, REL);", "if (get(&x, ACQ)) a = data;"]);
    const { certificate } = await weakly(text);
    expect(check(text, certificate)).toMatchObject({
      verdict: "holds",
      options: { memoryModel: "rc11" },
    });
  });
});
