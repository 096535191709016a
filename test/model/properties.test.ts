import { describe, expect, test } from "vitest";
import { verify } from "../../src/index.js";
import { RACES_ARE_CONSISTENT } from "../../src/ir/checks.js";
import { endsOf, lowered, PRELUDE, SUMMARY } from "./explore.js";

const KINDS = ["safety", "memory-safety", "no-overflow", "no-undefined", "no-abort"];

describe("a failure counts under its own property only", () => {
  test.each([
    ["int a[2]; a[n & 3] = 1;", "memory-safety"],
    ["int *p = malloc(4); free(p); if (n) *p = 1;", "memory-safety"],
    ["int *p = malloc(4); free(p); if (n) free(p);", "memory-safety"],
    ["void (*f)(void) = n ? abort : 0; if (!n) f();", "memory-safety"],
    ["n += 2147483646;", "no-overflow"],
    ["n = 1 / n;", "no-undefined"],
    ["n = 1u << n;", "no-undefined"],
    ["exit(n);", "no-abort"],
  ])("%s", (body, forbidding) => {
    const fails = (property) =>
      endsOf(`int main(void) { int n = any; ${body} }`, { property }).includes("fail");
    expect(KINDS.filter(fails)).toEqual([forbidding]);
  });

  test("and under a list that has it", () => {
    const text = "int main(void) { int n = any; n = 1 / n; exit(256); }";
    expect(endsOf(text, { property: "safety,no-undefined" })).toBe("fail halt");
    expect(endsOf(text, { property: "no-abort,memory-safety" })).toBe("halt undefined");
  });
});

test.each([
  ["int *p; { int x; p = &x; } *p = 1;", "memory-safety", /after its block/],
  ["int *p = 0; while (any) { p = malloc(4); free(p); *p = 1; }", "memory-safety", /lifetime/],
  ["int *p = 0; while (any) { p = malloc(any & 7); *p = 1; }", "memory-safety", /bounds/],
  [
    "pthread_t t; pthread_create(&t, 0, f, 0); while (any) pthread_join(t, 0);",
    "no-undefined",
    /joined/,
  ],
])("what is assumed of %s is not assumed under %s", (body, property, assumption) => {
  const text = `void *f(void *p) { return 0; } int main(void) { ${body} }`;
  const assumed = (name) =>
    lowered(text, { property: name, model: SUMMARY }).program.assumptions.join();
  expect(assumed("safety")).toMatch(assumption);
  expect(assumed(property)).not.toMatch(assumption);
  expect(endsOf(text, { property, model: SUMMARY })).toContain("fail");
});

test("an index that lands in another object is not taken to be in bounds", () => {
  const text = "int a[1], b[1]; int main(void) { int *p = any ? a : b; p[any ? 0 : 2048] = 1; }";
  expect(JSON.stringify(lowered(text, { property: "memory-safety" }).program)).toContain(
    "lands in another",
  );
});

describe("while main goes on for ever", () => {
  const text = (f, g) => `pthread_mutex_t a, b; int ticks, x; pthread_t s, t;
    #define BOTH(p, q) pthread_mutex_lock(&p); pthread_mutex_lock(&q); x++; pthread_mutex_unlock(&q); pthread_mutex_unlock(&p);
    void *f(void *p) { ${f} return 0; } void *g(void *p) { ${g} return 0; }
    int main(void) { __VERIFIER_atomic_begin(); pthread_create(&s, 0, f, 0); pthread_create(&t, 0, g, 0);
      __VERIFIER_atomic_end(); for (;;) ticks = !ticks; }`;

  test.each([
    ["BOTH(a, b)", "BOTH(b, a)", "fail"],
    ["BOTH(a, b)", "BOTH(a, b)", ""],
    ["BOTH(a, a)", "", "fail"],
    ["pthread_join(t, 0);", "pthread_join(s, 0);", "fail"],
    ["pthread_mutex_lock(&a); pthread_join(t, 0);", "BOTH(b, a)", "fail"],
    ["pthread_mutex_lock(&a);", "BOTH(a, b)", ""],
  ])("a cycle is a deadlock: %s | %s", (f, g, ends) => {
    expect(endsOf(text(f, g), { property: "no-deadlock" })).toBe(ends);
  });
});

describe("a thread that spins is stuck", () => {
  const text = (f, g) => `atomic_int flag, lock; int n = 2;
    void *f(void *p) { ${f} return 0; } void *g(void *p) { ${g} return 0; } int main(void) RUN2(f, g)`;
  const take = "int e = 0; while (!atomic_compare_exchange_strong(&lock, &e, 1)) e = 0;";

  test.each([
    ["while (!flag);", "", "fail"],
    ["while (!flag);", "flag = 1;", "halt"],
    ["for (int k = 0; !flag; k = !k);", "", "fail"],
    [take, take, "fail"],
    [`${take} lock = 0;`, `${take} lock = 0;`, "halt"],
    ["int e = 7; while (!atomic_compare_exchange_strong(&lock, &e, 1));", "lock = 2;", "halt"],
    ["for (int i = 0; i < n && !flag; i++);", "n = 9;", "halt"],
  ])("%s | %s", (f, g, ends) => expect(endsOf(text(f, g), { property: "no-deadlock" })).toBe(ends));
});

describe("racing plain accesses are listed", () => {
  test.each([
    ["x++;", "", true],
    ["pthread_mutex_lock(&m); x++; pthread_mutex_unlock(&m);", "", false],
    ["pthread_mutex_lock(&m); pthread_mutex_unlock(&m); x++;", "", true],
    ["pthread_mutex_lock(&m); x++; pthread_mutex_unlock(&m);", "x = 5;", false],
    ["__atomic_fetch_add(&x, 1, __ATOMIC_SEQ_CST);", "", false],
  ])("%s %s", (body, after, expected) => {
    const { program } = lowered(`pthread_mutex_t m; int x; void *f(void *p) { ${body} return 0; }
      int main(void) { x = 1; RUN2(f, f) ${after} }`);
    expect(program.assumptions.includes(RACES_ARE_CONSISTENT)).toBe(expected);
  });
});

describe("a run of the model replays in the interpreter", () => {
  test.each([
    ["safety", "int a[3], n = any; if (n > 0 && n < 3) assert(a[n] != 7 - n);", ""],
    [
      "safety",
      "pthread_t t; for (int i = 0; i < 2; i++) pthread_create(&t, 0, f, malloc(4)); assert(x < 2);",
      "x += *(int *)p == 9;",
    ],
    ["no-data-race", "RUN2(f, f)", "struct { int a[4]; } v; memcpy(&v, &x, 4); x = 1;"],
    [
      "no-deadlock",
      "RUN2(f, f)",
      "pthread_mutex_lock(&m); if (x++) pthread_cond_signal(&c); pthread_cond_wait(&c, &m);",
    ],
    ["no-deadlock", "RUN2(f, f)", "while (x != 2) if (!x) x = 1;"],
    ["no-overflow", "x = any; RUN2(f, f)", "x += 1000;"],
    ["termination", "RUN2(f, f)", "int n = any; while (n > 5) x = n;"],
  ])("%s: %s %s", async (property, main, f) => {
    const text = `${PRELUDE} int x; pthread_mutex_t m; pthread_cond_t c;
      void *f(void *p) { ${f} return 0; } int main(void) { ${main} }`;
    const { verdict, reason } = await verify(text, { property, engine: "rely-guarantee" });
    expect(reason ?? verdict).toBe("violated");
  });
});
