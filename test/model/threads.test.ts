import { describe, expect, test } from "vitest";
import { endsOf, explore, lowered, messagesOf, SUMMARY } from "./explore.js";

const SHARED = `int x, y; atomic_int n; int *heap; char text[4] = "ab";
struct { unsigned a : 3, b : 3, : 0, c : 3; } bits;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER, k = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER; pthread_rwlock_t rw; sem_t s; pthread_barrier_t bar;
#define L pthread_mutex_lock
#define U pthread_mutex_unlock
`;

function pair(first, second, after = "", before = "") {
  return `${SHARED} void *f(void *p) { ${first} return 0; } void *g(void *p) { ${second} return 0; }
    int main(void) { ${before} RUN2(f, g) ${after} }`;
}

const twice = (body, after, before?) => pair(body, body, after, before);

describe("safety", () => {
  test.each([
    ["nothing", "x++;", "fail halt"],
    ["a mutex", "L(&m); x++; U(&m);", "halt"],
    ["trylock", "while (pthread_mutex_trylock(&m)); x++; U(&m);", "halt"],
    ["an atomic block", "__VERIFIER_atomic_begin(); x++; __VERIFIER_atomic_end();", "halt"],
    [
      "an atomic block with a loop",
      "__VERIFIER_atomic_begin(); int t = x; while (any) y = !y; x = t + 1; __VERIFIER_atomic_end();",
      "halt",
    ],
    ["a write lock", "pthread_rwlock_wrlock(&rw); x++; pthread_rwlock_unlock(&rw);", "halt"],
    ["a read lock", "pthread_rwlock_rdlock(&rw); x++; pthread_rwlock_unlock(&rw);", "fail halt"],
    ["a semaphore", "sem_wait(&s); x++; sem_post(&s);", "halt"],
    ["a spin lock", " pthread_spin_lock(&y); x++; pthread_spin_unlock(&y);", "halt"],
    ["an exchange", "while (atomic_exchange(&n, 1)); x++; n = 0;", "halt"],
    ["a built-in", "__sync_fetch_and_add(&x, 1);", "halt"],
  ])("two increments protected by %s", (_, body, ends) => {
    expect(endsOf(twice(body, "assert(x == 2);", "sem_init(&s, 0, 1);"))).toBe(ends);
  });

  test.each(["abort();", "__VERIFIER_assume(0);", "*(int *)p = 0;", "L(&k); L(&k);"])(
    "a write is seen before %s",
    (ending) => {
      expect(endsOf(pair(`x = 1; ${ending}`, "assert(!x);"))).toContain("fail");
    },
  );

  test("a write in an atomic block that aborts is never seen", () => {
    expect(endsOf(pair("__VERIFIER_atomic_begin(); x = 1; abort();", "assert(!x);"))).toBe("halt");
  });

  test("one expression reads twice", () => {
    expect(endsOf(pair("x = 1;", "assert(x - x == 0);"))).toBe("fail halt");
  });

  test("a condition wait can wake spuriously", () => {
    const waiter = (keyword) =>
      `L(&m); ${keyword} (!x) pthread_cond_wait(&c, &m); assert(x); U(&m);`;
    const setter = "L(&m); x = 1; pthread_cond_signal(&c); U(&m);";
    expect(endsOf(pair(waiter("if"), setter))).toBe("fail halt");
    expect(endsOf(pair(waiter("while"), setter))).toBe("halt");
  });

  test("a barrier holds everyone back, round after round, and picks one", () => {
    const wait = "n += pthread_barrier_wait(&bar) != 0;";
    const text = pair(
      `x = 1; ${wait} assert(y == 1); ${wait} x = 2;`,
      `y = 1; ${wait} assert(x == 1); ${wait}`,
      "assert(n == 2);",
      "pthread_barrier_init(&bar, 0, 2);",
    );
    expect(endsOf(text)).toBe("halt");
  });

  test("a recursive mutex is held until the last unlock", () => {
    const setup = `pthread_mutexattr_t t; pthread_mutexattr_init(&t);
      pthread_mutexattr_settype(&t, PTHREAD_MUTEX_RECURSIVE); pthread_mutex_init(&m, &t);`;
    expect(endsOf(twice("L(&m); L(&m); U(&m); x++; U(&m);", "assert(x == 2);", setup))).toBe(
      "halt",
    );
  });

  test("an error-checking mutex reports misuse", () => {
    const body =
      "static pthread_mutex_t e = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP; assert(U(&e)); L(&e); assert(L(&e));";
    expect(endsOf(pair(body, ""))).toBe("halt");
  });

  test("pthread_once runs its routine once, and the others wait for it", () => {
    const text = `${SHARED} pthread_once_t o = PTHREAD_ONCE_INIT; void set(void) { x++; }
      void *f(void *p) { pthread_once(&o, set); assert(x == 1); return 0; } int main(void) RUN2(f, f)`;
    expect(endsOf(text)).toBe("halt");
  });

  test("each thread has its own thread-local and specific data", () => {
    const text = `__thread int t = 1; pthread_key_t key; void *f(void *p) { int v;
        assert(!pthread_getspecific(key)); pthread_setspecific(key, &v); t++;
        assert(t == 2 && pthread_getspecific(key) == &v); return 0; }
      int main(void) { pthread_key_create(&key, 0); RUN2(f, f) assert(t == 1); }`;
    expect(endsOf(text)).toBe("halt");
  });

  test("arguments, results and handles pass between threads", () => {
    const text = `pthread_t t; void *f(void *p) { assert(pthread_equal(t, pthread_self()));
        pthread_exit((void *)((intptr_t)p - 5)); }
      int main(void) { int v = any; void *r; pthread_create(&t, 0, f, (void *)(intptr_t)v);
        pthread_join(t, &r); assert((int)(intptr_t)r == v - 5); }`;
    expect(endsOf(text)).toBe("halt");
  });

  test("threads go on after main calls pthread_exit", () => {
    const text = `pthread_t first; void *f(void *p) { pthread_join(first, 0); assert(0); }
      int main(void) { pthread_t t; first = pthread_self(); pthread_create(&t, 0, f, 0); pthread_exit(0); }`;
    expect(endsOf(text)).toBe("fail");
  });
});

describe("any number of threads", () => {
  const spawning = (body, before = "") =>
    `${SHARED} ${before} void *f(void *p) { ${body} return 0; } int main(void) { pthread_t t; for (;;) pthread_create(&t, 0, f, 0); }`;
  const third = spawning("L(&m); assert(++x < 3); U(&m);");

  test("the bounded model says where its pool runs out", () => {
    expect(endsOf(third)).toBe("bound");
    expect(endsOf(third, { model: { kind: "bounded", bound: 3 } })).toBe("bound fail");
  });

  test("the summary model has one replicated thread", () => {
    const { program, summarised } = lowered(third, { model: SUMMARY });
    expect(summarised).toBe(true);
    expect(program.threads.map(({ replicated }) => replicated)).toEqual([false, true]);
    expect(explore(program, { copies: 2 }).ends).toBe("");
    expect(explore(program, { copies: 3 }).ends).toBe("fail");
  });

  test("copies have their own locals, until an address escapes", () => {
    const options = { model: SUMMARY, samples: [0, 1] };
    expect(endsOf(spawning("int v = n++; x = 0; assert(v + 1 <= n);"), options)).toBe("");
    expect(
      endsOf(spawning("int v = 0; if (q) *q = 1; q = &v; assert(!v);", "int *q;"), options),
    ).toContain("fail");
  });

  test("two summarised allocations can differ", () => {
    const text = spawning("int *v = malloc(4); if (q) assert(q == v); q = v;", "int *q;");
    expect(endsOf(text, { model: SUMMARY, samples: [0, 1] })).toContain("fail");
  });

  test("a summarised array keeps the ends of what is stored", () => {
    const reading = (claim) =>
      `int a[100]; int main(void) { int v = any; if (v > 2) return 0; a[any & 63] = v; assert(${claim}); }`;
    expect(endsOf(reading("a[7] <= 0 || a[7] <= v"), { model: SUMMARY })).toBe("halt");
    expect(endsOf(reading("a[1] != 2"), { model: SUMMARY })).toBe("fail halt");
  });

  test("a constant loop gives exactly its threads", () => {
    const text = `${SHARED} void *f(void *p) { n += *(int *)p; return 0; }
      int main(void) { pthread_t t[3]; int v[3];
        for (int i = 0; i < 3; i++) { v[i] = i; pthread_create(&t[i], 0, f, &v[i]); }
        for (int i = 0; i < 3; i++) pthread_join(t[i], 0);
        assert(n == 3); }`;
    const { program, summarised } = lowered(text, { model: SUMMARY });
    expect(summarised).toBe(false);
    expect(program.threads.map(({ name }) => name)).toEqual(["main", "f", "f#2", "f#3"]);
    expect(explore(program).ends).toBe("halt");
  });

  test("copies race and deadlock with one another", () => {
    expect(endsOf(spawning("x = 1;"), { model: SUMMARY, property: "no-data-race" })).toBe("fail");
    expect(
      endsOf(spawning("L(&m); x = 1; U(&m);"), { model: SUMMARY, property: "no-data-race" }),
    ).toBe("");
    const leaky = `${SHARED} void *f(void *p) { L(&m); return 0; }
      int main(void) { pthread_t t; while (any) pthread_create(&t, 0, f, 0); pthread_exit(0); }`;
    expect(endsOf(leaky, { model: SUMMARY, property: "no-deadlock" })).toBe("fail");
    expect(
      endsOf(leaky.replace("L(&m);", "L(&m); U(&m);"), { model: SUMMARY, property: "no-deadlock" }),
    ).toBe("");
  });
});

describe("data races", () => {
  const property = "no-data-race";

  test.each([
    ["x = 1;", "x = 1;", true],
    ["x = 0;", "int t = x;", true],
    ["int t = x;", "int t = x;", false],
    ["n++;", "n = 3;", false],
    ["n++;", "atomic_init(&n, 3);", true],
    ["__sync_fetch_and_add(&x, 1);", "int t = x;", true],
    ["L(&m); x++; U(&m);", "L(&m); x++; U(&m);", false],
    ["L(&m); x++; U(&m);", "L(&k); x++; U(&k);", true],
    ["x = 1; n = 1;", "while (!n); x = 2;", false],
    ["*(any ? &x : &y) = 1;", "y = 2;", true],
    ["assert(0); x = 1;", "x = 2;", false],
    ["__sync_val_compare_and_swap(&x, 5, 1);", "int t = x;", false],
    ["pthread_mutex_init(&m, 0);", "L(&m);", true],
    [
      "while (any) { int v[2] = {1}; L(&m); heap = v; U(&m); }",
      "L(&m); int *v = heap; U(&m); y = v[1];",
      true,
    ],
    ["bits.a = 1;", "bits.b = 1;", true],
    ["bits.b = 1;", "bits.c = 1;", false],
    ["*heap = 1;", "free(heap);", true],
    ["text[0] = 'c';", 'printf("%d%s", 1, text);', true],
    ["text[3] = 'c';", "puts(text);", false],
  ])("%s against %s: %s", (first, second, races) => {
    expect(
      endsOf(pair(first, second, "x = 5;", "heap = malloc(4);"), { property }).includes("fail"),
    ).toBe(races);
  });

  test("both accesses are named", () => {
    expect(messagesOf(pair("x = 1;", "y = x;"), { property })).toEqual(["reads x", "writes x"]);
  });
});

describe("deadlocks", () => {
  const property = "no-deadlock";
  const wait = "L(&m); while (!x) pthread_cond_wait(&c, &m); U(&m);";

  test.each([
    ["L(&m); L(&k); U(&k); U(&m);", "L(&k); L(&m); U(&m); U(&k);", true],
    ["L(&m); L(&k); U(&k); U(&m);", "L(&m); L(&k); U(&m); U(&k);", false],
    ["L(&m); L(&m);", "", true],
    ["L(&m);", "L(&m);", true],
    ["sem_wait(&s);", "sem_post(&s);", false],
    ["sem_wait(&s);", "if (any) sem_post(&s);", true],
    [wait, "L(&m); x = 1; pthread_cond_signal(&c); U(&m);", false],
    [wait, "L(&m); x = 1; U(&m);", true],
    [wait, "x = 1; pthread_cond_broadcast(&c);", true],
    ["L(&m); L(&m);", "while (1);", true],
  ])("%s against %s: %s", (first, second, deadlocks) => {
    expect(endsOf(pair(first, second), { property }).includes("fail")).toBe(deadlocks);
  });

  test("a signal wakes one waiter, and a broadcast all", () => {
    const text = (wake) => `${SHARED} void *f(void *p) { ${wait} return 0; }
      void *g(void *p) { L(&m); x = 1; ${wake}(&c); U(&m); return 0; }
      int main(void) { pthread_t t; pthread_create(&t, 0, g, 0); RUN2(f, f) }`;
    expect(endsOf(text("pthread_cond_signal"), { property })).toBe("fail halt");
    expect(endsOf(text("pthread_cond_broadcast"), { property })).toBe("halt");
  });

  test("everyone says what it waits for", () => {
    expect(messagesOf(pair("L(&m); L(&m);", ""), { property })).toEqual(
      expect.arrayContaining(["waits for mutex m", "waits for thread f"]),
    );
  });
});

test("under termination, a thread that has chosen to wait is disabled", () => {
  const { program } = lowered(
    pair("while (any); if (any) L(&m);", "while (1) x = !x;", "", "L(&m);"),
    { property: "termination" },
  );
  const status = program.variables.findIndex(({ name }) => name === "f.status");
  const stuck = explore(program).states.filter(
    ({ state, edges }) =>
      state.values[status].toNumber() === 1 && edges.every(({ thread }) => thread !== 1),
  );
  expect(stuck).not.toHaveLength(0);
});

test("under termination, an endless atomic block holds everyone else up", () => {
  const text = pair("__VERIFIER_atomic_begin(); for (;;);", "while (1) x = !x;");
  const { states } = explore(lowered(text, { property: "termination" }).program);
  expect(
    states.some(({ edges }) => edges.length > 0 && edges.every(({ thread }) => thread === 1)),
  ).toBe(true);
});
