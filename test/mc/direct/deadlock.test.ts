import { expect, it } from "vitest";
import { searchSource } from "../../../fuzz/direct.js";

function verdictOf(first, second, main = "pthread_join(a, 0); pthread_join(b, 0);") {
  const text = `#include <assert.h>
    #include <pthread.h>
    #include <semaphore.h>
    #include <stdatomic.h>
    #include <unistd.h>
    int __VERIFIER_nondet_int(void);
    int x; atomic_int n; sem_t s; pthread_t a, b;
    pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER, k = PTHREAD_MUTEX_INITIALIZER;
    #define L pthread_mutex_lock
    #define U pthread_mutex_unlock
    void *f(void *u) { ${first} return 0; } void *g(void *u) { ${second} return 0; }
    int main(void) { pthread_create(&a, 0, f, 0); pthread_create(&b, 0, g, 0); ${main} }`;
  return searchSource(text, { property: "no-deadlock" }).verdict;
}

const IDLE = "for (;;) sleep(1);";

it.each([
  ["a cycle of locks", "L(&m); L(&k); U(&k); U(&m);", "L(&k); L(&m); U(&m); U(&k);", "violated"],
  [
    "a cycle of a lock and a join",
    "L(&m); U(&m);",
    "L(&m); pthread_join(a, 0); U(&m);",
    "violated",
  ],
  ["locks in one order", "L(&m); L(&k); U(&k); U(&m);", "L(&m); L(&k); U(&m); U(&k);", "holds"],
  ["a wait that is no cycle", "L(&m);", "L(&m);", "holds"],
])("while main idles, %s", (_, first, second, verdict) => {
  expect(verdictOf(first, second, IDLE)).toBe(verdict);
});

it.each([
  ["while (!n);", "", "violated"],
  ["while (!n); assert(0);", "", "violated"],
  ["while (!n);", "n = 1;", "holds"],
  ["while (!x) sleep(1);", "", "violated"],
  ["while (atomic_exchange(&n, 1));", "while (atomic_exchange(&n, 1));", "violated"],
  ["while (atomic_exchange(&n, 1)); n = 0;", "while (atomic_exchange(&n, 1)); n = 0;", "holds"],
  ["L(&m);", "while (pthread_mutex_trylock(&m));", "violated"],
  ["for (;;) { while (!n); x = 1; }", "", "violated"],
  // It can leave by itself, does not spin for ever, changes something, or has no way out.
  ["int z; do z = 0; while (!atomic_compare_exchange_weak(&n, &z, 0));", "", "holds"],
  ["while (!n && __VERIFIER_nondet_int());", "", "holds"],
  ["for (int i = 0; i < 500 && !n; i++);", "", "holds"],
  ["while (!n) x = !x;", "", "holds"],
  ["for (;;) assert(!n);", "", "holds"],
  ["for (;;) if (n) x = 1;", "", "holds"],
])("spinning: %s against %s: %s", (first, second, verdict) => {
  expect(verdictOf(first, second)).toBe(verdict);
});

it("finds the one value of an input for which a thread waits", () => {
  const set = (value) => `int v = __VERIFIER_nondet_int(); if (v < 70 || v > 99) return 0;
    sem_init(&s, 0, ${value}); sem_wait(&s);`;
  expect([set("v - 70"), set("v - 69")].map((body) => verdictOf(body, ""))).toEqual([
    "violated",
    "holds",
  ]);
});
