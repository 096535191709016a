import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { searchSource } from "../../../fuzz/direct.js";
import { reductions } from "../../../fuzz/reductions/campaign.js";
import { checkExecution } from "../../../src/certificate/execution/check.js";
import { UNLIMITED } from "../../../src/lp/budget.js";
import { settingsOf } from "../../../src/mc/verify/settings.js";
import { moduleOf } from "../../../src/mc/verify/sources.js";

const PRELUDE = `#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
atomic_int n, turn, own[8]; int x; pthread_mutex_t m; int *_Atomic shared;
`;

/** `count` threads run the body, each with its number in `me`. */
const crowd = (count, body, after = "", joined = count) => `${PRELUDE}
  void *f(void *u) { int me = (long)u; ${body} return 0; }
  int main(void) { pthread_t t[${count}];
    for (long i = 0; i < ${count}; i++) pthread_create(&t[i], 0, f, (void *)i);
    for (int i = 0; i < ${joined}; i++) pthread_join(t[i], 0);
    ${after} }`;

/** The checker on a claim that the property holds, with these reductions. */
function check(text, reduction = {}, property = "safety") {
  const module = moduleOf({ file: "input.c", text }, settingsOf({ property }).claim);
  const proof = { verdict: "holds", switches: [], refutations: [], ...reduction };
  return checkExecution(module, property, proof, UNLIMITED);
}

const alike = (...threads) => ({
  groups: [{ threads, exchanges: threads.slice(1).map(() => []) }],
});

it("every reduction finds the failures that plain enumeration finds", () => {
  const { inputs, test } = reductions("", 1500);
  const outcomes = new Set();
  fc.assert(
    fc.property(inputs, (input) => void test(input, { note: (it) => outcomes.add(it) })),
    { numRuns: 30, unbiased: true, endOnFailure: true },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(["holds", "violated"]));
});

describe("partial-order reduction", () => {
  it("takes independent threads one after the other", () => {
    const { states } = check(crowd(4, "for (int i = 0; i < 9; i++) own[2 * me]++;"));
    expect(states).toBeLessThan(100);
  });

  it.each([
    [
      "a conflict that lies in another thread's future",
      "if (me) { own[2]++; own[2]++; assert(n); } else n = 1;",
    ],
    [
      "a conflict that shows only after the first has moved",
      "if (me) { own[2]++; if (!n) assert(0); } else n = 1;",
    ],
    [
      "a thread beside one that loops for ever",
      "if (me) { own[2]++; assert(0); } else for (;;) own[0] = !own[0];",
    ],
  ])("does not let the checker miss %s", (_, body) => {
    expect(() => check(crowd(2, body))).toThrow(/not ruled out/);
  });

  it("does not clear a footprint ahead of the access that races with it", () => {
    const body = "if (me) { while (!n); own[2]++; x = 2; } else { n = 1; x = 1; own[0]++; }";
    expect(() => check(crowd(2, body), {}, "no-data-race")).toThrow(/race/);
  });
});

describe("symmetry", () => {
  const TICKET = "int ticket = n++; while (turn != ticket); x = me; assert(x == me); turn++;";

  it("proves a ticket lock for eight threads in fewer states than they have orders", () => {
    const { module, proof } = searchSource(crowd(8, TICKET));
    expect(checkExecution(module, "safety", proof, UNLIMITED).states).toBeLessThan(40320 / 10);
    const [{ threads, exchanges }] = proof.groups;
    const broken = { groups: [{ threads, exchanges: exchanges.map((each) => each.slice(0, -1)) }] };
    expect(() => checkExecution(module, "safety", { ...proof, ...broken }, UNLIMITED)).toThrow(
      /differently/,
    );
  });

  it("is accepted where threads are alike", () => {
    const { module, proof } = searchSource(crowd(3, "n++; n++;", "assert(n == 6);"));
    const symmetric = checkExecution(module, "safety", { ...proof, ...alike(1, 2, 3) }, UNLIMITED);
    expect(symmetric.states).toBeLessThan(
      checkExecution(module, "safety", proof, UNLIMITED).states,
    );
  });

  it.each([
    [
      "threads that tell who they are",
      crowd(2, "n++; turn = pthread_self();", "assert(turn != 2);"),
      /differently/,
    ],
    ["a join of only one of them", crowd(2, "n++; n++;", "assert(n == 4);", 1), /not ruled out/],
    [
      "a second join of one",
      crowd(2, "n++;", "pthread_join(t[0], 0); assert(0);", 1),
      /which of several/,
    ],
  ])("is rejected for %s", (_, text, reason) => {
    expect(() => check(text, alike(1, 2))).toThrow(reason);
  });

  it("is rejected for a deadlock, and for a list that is no group", () => {
    const text = crowd(2, "n++;");
    expect(() => check(text, alike(1, 2), "no-deadlock")).toThrow(/differently/);
    for (const threads of [
      [0, 1],
      [2, 1],
      [1, 1],
    ])
      expect(() => check(text, alike(...threads))).toThrow(/ascend/);
  });
});

describe("a canonical heap", () => {
  it("proves threads that allocate and free for ever", () => {
    const body =
      "for (;;) { int *p = malloc(4); *p = 7; p = atomic_exchange(&shared, p); assert(!p || *p == 7); free(p); }";
    const { assumptions } = check(crowd(2, body), { reusesAddresses: true });
    expect(assumptions).toContainEqual(expect.stringContaining("disguise"));
  });

  it("is tried where the plain walk has ever new addresses", () => {
    const { proof } = searchSource(crowd(1, "for (;;) free(atomic_exchange(&shared, malloc(4)));"));
    expect(proof.reusesAddresses).toBe(true);
  });

  it.each([
    ["a register", "int *p = malloc(4); free(p); malloc(4); *p = 1;"],
    ["memory", "shared = malloc(4); free(shared); malloc(4); *shared = 1;"],
    [
      "a tagged word",
      "long p = (long)malloc(4); free((void *)p); p |= 1L << 60; malloc(4); *(int *)(p & ~(1L << 60)) = 1;",
    ],
  ])("keeps a pointer in %s dangling", (_, body) => {
    const text = `${PRELUDE} int main(void) { ${body} }`;
    expect(() => check(text, { reusesAddresses: true }, "memory-safety")).toThrow(/after freeing/);
  });
});
