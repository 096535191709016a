import { describe, expect, it } from "vitest";
import { crowd, programOfC, prove } from "./prove.js";

const ALONE = "inside++; assert(inside == 1); inside--;";
const LOCKS = {
  mutex: ["pthread_mutex_t m;", "pthread_mutex_lock(&m);", "pthread_mutex_unlock(&m);"],
  "test-and-set lock": ["atomic_int m;", "while (atomic_exchange(&m, 1)) {}", "m = 0;"],
  "write lock": ["pthread_rwlock_t m;", "pthread_rwlock_wrlock(&m);", "pthread_rwlock_unlock(&m);"],
};

describe("any number of threads", () => {
  it("are their own environment in a modular proof", () => {
    const program = crowd(
      "int level = 1;",
      "int seen = level; level = seen + 1; assert(level > 1);",
    );
    expect(prove(program)).toMatchObject({ verdict: "holds", modular: true });
  });

  it.each(Object.entries(LOCKS))("take turns under a %s", (_, [declaration, lock, unlock]) => {
    const program = crowd(`${declaration} int inside;`, `${lock} ${ALONE} ${unlock}`);
    expect(prove(program)).toMatchObject({ verdict: "holds", phases: ["modular", "counting"] });
  });

  it("are not proved to take turns under a lock that is tested and set in two steps", () => {
    const program = crowd("int m, inside;", `while (m) {} m = 1; ${ALONE} m = 0;`);
    expect(prove(program).verdict).not.toBe("holds");
  });

  it("see what runs once after it has run", () => {
    const globals = "pthread_once_t once; int runs; void run(void) { runs++; }";
    expect(prove(crowd(globals, "pthread_once(&once, run); assert(runs == 1);")).verdict).toBe(
      "holds",
    );
  });

  it("pass a semaphore two at a time, and not one at a time", () => {
    const atMost = (limit) =>
      crowd(
        "sem_t gate; atomic_int inside;",
        `sem_wait(&gate); inside++; assert(inside <= ${limit}); inside--; sem_post(&gate);`,
        "sem_init(&gate, 0, 2);",
      );
    expect(prove(atMost(2)).verdict).toBe("holds");
    expect(prove(atMost(1)).verdict).not.toBe("holds");
  });

  it("add no more than one each", () => {
    const program = programOfC(`int total, wanted;
      void *add(void *unused) { total++; assert(total <= wanted); return 0; }
      int main(void) {
        pthread_t id;
        wanted = __VERIFIER_nondet_int();
        for (int made = 0; made < wanted; made++) pthread_create(&id, 0, add, 0); }`);
    expect(prove(program).verdict).toBe("holds");
  });
});

it("proves that a counter is the sum of two loops of any length", () => {
  const program = programOfC(`#include <assert.h>
    #include <pthread.h>
    int hits; void __VERIFIER_atomic_hit(void) { hits++; }
    void *bump(void *u) { for (int k = 0; k < 1000000; k++) __VERIFIER_atomic_hit(); return 0; }
    int main(void) { pthread_t a, b; pthread_create(&a, 0, bump, 0); pthread_create(&b, 0, bump, 0);
      pthread_join(a, 0); pthread_join(b, 0); assert(hits == 2000000); }`);
  expect(prove(program)).toMatchObject({ verdict: "holds", modular: false });
});
