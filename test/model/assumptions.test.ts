import { describe, expect, test } from "vitest";
import { endsOf, explore, lowered, SUMMARY } from "./explore.js";

const COMMON = `int *g; pthread_t shared; pthread_mutex_t m, ms[2]; pthread_cond_t c;
  struct S { int a[3], b; } s, ss[4]; int grid[2][3];
  int *dangling(void) { int x = 1; return &x; }
  int *onStack(void) { int *p = alloca(4); *p = 1; return p; }
  int sum(int *p, int n) { int t = 0; for (int i = 0; i < n; i++) t |= p[i]; return t; }
  void *idle(void *p) { return 0; }
  void *reads(void *p) { return (void *)(long)*(int *)p; }
  void *locks(void *p) { pthread_mutex_lock(p); pthread_mutex_unlock(p); return 0; }
  void *joins(void *p) { pthread_join(shared, 0); return 0; }
  void *leaves(void *p) { pthread_detach(pthread_self()); return 0; }
  _Thread_local int own; void *shows(void *p) { return &own; }
  #define START(t, f, p) pthread_t t; pthread_create(&t, 0, f, p)
  #define JOIN(t) pthread_join(t, 0)
`;

/** Outright, or by an exit for undefined behaviour that a run reaches. */
function assumes(body, pattern, options?) {
  const { program } = lowered(`${COMMON} int main(void) { ${body} }`, options);
  const matches = (sentences) => sentences.some((sentence) => pattern.test(sentence));
  return matches(program.assumptions) || matches(explore(program).messages);
}

/** Each case is a body of `main`, and whether it can do what the assumption rules out. */
function lists(pattern, cases) {
  test.each(cases)("%s: %s", (body, expected) => expect(assumes(body, pattern)).toBe(expected));
}

describe("a local after its end", () => {
  lists(/after its block/, [
    ["return *dangling();", true],
    ["return *onStack();", true],
    ["{ int x = 1; g = &x; } return *g;", true],
    ["{ int x = 1; g = &x; if (any) goto out; } out: return *g;", true],
    ["g = ({ int x = 1; &x; }); return *g;", true],
    ["if (any) { g = &(int){1}; } return *g;", true],
    ["while (any) { int x = 1; if (g) *g = 2; g = &x; }", true],
    ["for (int i = 0; i < 2; i++) { int x = s.a[i]; if (g) *g = 2; g = &x; }", true],
    ["{ int x = 1; pthread_create(&shared, 0, reads, &x); } JOIN(shared);", true],
    ["int x = 1; START(t, reads, &x); pthread_exit(0);", true],
    ["START(t, shows, 0); pthread_join(t, (void **)&g); return *g;", true],
    ["int x = 1; START(t, reads, &x); JOIN(t);", false],
    ["START(t, reads, &own); JOIN(t);", false],
    ["{ int x = 1; g = &x; *g = 2; }", false],
    ["while (any) { int x[2] = {1, 2}, *p = x; sum(p, 2); }", false],
    ["while (any) switch (any) { int x; case 1: x = 1; sum(&x, 1); }", false],
    ["int *p; { p = alloca(4); } *p = 1;", false],
  ]);

  test("a jump into a block finds no value from the last visit", () => {
    const text = `int main(void) { for (int i = 0; i < 2; i++)
      switch (i) { int x; case 0: x = 5; case 1: assert(x == 5); } }`;
    expect(endsOf(text)).toContain("fail");
  });

  test("a jump within a block keeps its variables", () => {
    const text = "int main(void) { { int x = 5; goto on; x = 6; on: assert(x == 5); } }";
    expect(endsOf(text)).toBe("halt");
  });
});

describe("a second join", () => {
  const attributes = (state) => `pthread_attr_t a; pthread_attr_init(&a); pthread_t t;
    pthread_attr_setdetachstate(&a, PTHREAD_CREATE_${state}); pthread_create(&t, &a, idle, 0);`;
  lists(/joined or detached|joins or detaches/, [
    ["START(t, idle, 0); JOIN(t); JOIN(t);", true],
    ["START(t, idle, 0); while (any) JOIN(t);", true],
    ["START(t, idle, 0); pthread_detach(t); JOIN(t);", true],
    ["START(t, leaves, 0); JOIN(t);", true],
    ["pthread_create(&shared, 0, idle, 0); START(t, joins, 0); JOIN(shared);", true],
    [`${attributes("DETACHED")} JOIN(t);`, true],
    [`${attributes("JOINABLE")} JOIN(t);`, false],
    ["START(t, leaves, 0); START(u, idle, 0); if (any) JOIN(u); else pthread_detach(u);", false],
    ["for (int i = 0; i < 3; i++) { START(t, idle, 0); JOIN(t); }", false],
  ]);

  test("of one of any number of threads", () => {
    const body = "pthread_t t; while (any) pthread_create(&t, 0, idle, 0); JOIN(t); JOIN(t);";
    expect(assumes(body, /joined or detached/, { model: SUMMARY })).toBe(true);
  });
});

describe("use after destruction", () => {
  const destroy = "pthread_mutex_destroy(&m);";
  lists(/destroyed/, [
    [`${destroy} locks(&m);`, true],
    [`${destroy} ${destroy}`, true],
    [`again: locks(&m); ${destroy} if (any) goto again;`, true],
    [`${destroy} START(t, locks, &m);`, true],
    [`START(t, locks, &m); ${destroy} JOIN(t);`, true],
    [`START(t, locks, &m); if (any) JOIN(t); ${destroy}`, true],
    ["pthread_cond_destroy(&c); pthread_cond_signal(&c);", true],
    ["pthread_mutex_destroy(&ms[any & 1]); locks(&ms[0]);", true],
    [`START(t, locks, &m); JOIN(t); ${destroy}`, false],
    [`START(t, locks, &ms[0]); ${destroy} pthread_mutex_destroy(&ms[1]);`, false],
    [`while (any) { pthread_mutex_init(&m, 0); locks(&m); ${destroy} }`, false],
  ]);
});

describe("leaving an inner array", () => {
  lists(/leaves an array/, [
    ["return s.a[3];", true],
    ["return sum(s.a, 4);", true],
    ["return sum(ss[any & 3].a, 4);", true],
    ["return sum(grid[0], 6);", true],
    ["int *p = &grid[1][0]; p--; return *p;", true],
    ["struct S *p = malloc(sizeof *p); return sum(p->a, 4);", true],
    ["return s.a[any > 0];", false],
    ["return sum(s.a, 3) + sum(ss[any & 3].a, 3) + sum(grid[1], 3);", false],
    ["int a[4] = {0}; return sum(a, any);", false],
    ["memset(&s, 0, sizeof s); memset(grid, 0, sizeof grid); memset(s.a, 0, sizeof s.a);", false],
  ]);
});

describe("where objects lie", () => {
  lists(/order or the alignment/, [
    ["int a, b; assert(&a < &b);", true],
    ["int a, b; assert(&a - &b);", true],
    ["int a; assert((uintptr_t)&a % 64 == 0);", true],
    ["int a; assert((uintptr_t)&a < 1000000);", true],
    ["int a; assert((int *)(long)(int)(long)&a == &a);", true],
    ["int a[2]; _Bool b = a; assert(a < a + 1 && a + 1 - a);", false],
  ]);

  lists(/allocated again/, [
    ["int *p = malloc(4); free(p); assert(p != malloc(4));", true],
    ["int *p = malloc(4); free(p); g = malloc(4); __sync_bool_compare_and_swap(&g, p, 0);", true],
    ["int *p = malloc(4); assert(p != malloc(4)); free(p);", false],
  ]);
});

test("allocation is taken to succeed", () => {
  expect(assumes("assert(malloc(4));", /allocation does not fail/)).toBe(true);
});

test("a write to a constant is undefined", () => {
  expect(endsOf("const int k = 1; int main(void) { *(int *)&k = 2; }")).toBe("undefined");
  expect(endsOf("struct { const int k; } s; int main(void) { memset(&s, 0, 4); }")).toBe("halt");
});

describe("a condition variable that does not exist", () => {
  lists(/invalid pointer|outside the bounds|after freeing/, [
    ["pthread_cond_signal(0);", true],
    ["pthread_cond_signal(any ? &c : 0);", true],
    ["pthread_cond_signal(&c + 1);", true],
    ["pthread_cond_t *p = malloc(sizeof *p); free(p); pthread_cond_broadcast(p);", true],
    ["pthread_cond_t *p = malloc(sizeof *p); pthread_cond_broadcast(p);", false],
    ["pthread_mutex_lock(&m); pthread_cond_wait(&c, &m);", false],
  ]);
});
