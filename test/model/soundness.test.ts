import { describe, expect, test } from "vitest";
import { endsOf, lowered, messagesOf, SUMMARY } from "./explore.js";

describe("a value that comes round a loop is kept", () => {
  test("in a local of another thread", () => {
    const text = `int *shared;
      void *f(void *a) { int *p = shared; if (p) while (any) { assert(*p == 0); *p = 1; } return 0; }
      int main(void) { pthread_t t; pthread_create(&t, 0, f, 0); int x = 0; shared = &x; pthread_join(t, 0); }`;
    expect(endsOf(text)).toBe("fail halt");
  });

  test("in a compound literal", () => {
    const text = `int main(void) {
      for (int *p = 0; ; p = &(int){5}) if (p) { if (any) *p = 1; assert(*p == 1); } }`;
    expect(endsOf(text)).toBe("fail");
  });
});

describe("a variable that is read before it is initialised holds any value", () => {
  test.each([
    ["in its own initialiser", "int x = x; assert(x == 0);"],
    ["through its address", "int x = *&x; assert(x == 0);"],
    ["in a structure", "struct S { int a, b; } s = s; assert(s.a == 0);"],
    [
      "in its own initialiser, in a function with jumps",
      "for (int i = 0; i < 2; i++) { int x = i ? x : 3; assert(x == 3); } goto end; end:;",
    ],
    [
      "after a jump over it on a later visit to its block",
      "for (int i = 0; i < 2; i++) { if (i) goto use; int x = 3; use: assert(x == 3); }",
    ],
  ])("%s", (_, body) => {
    expect(endsOf(`int main(void) { ${body} }`)).toBe("fail halt");
  });

  test.each([
    "{ int i = 0; again: if (i) goto use; int x = 3; use: assert(x == 3); if (!i++) goto again; }",
  ])("but keeps its value while its block lasts: %s", (body) => {
    expect(endsOf(`int main(void) { ${body} }`)).toBe("halt");
  });
});

test("a write is seen before an atomic block that shares its loop with a visible one", () => {
  const text = `int x, y;
    void *f(void *a) {
      x = 1;
      __VERIFIER_atomic_begin();
      for (;;) {
        for (int k = 1; k == 1 || k == 3; ) k = 4 - k;
        __VERIFIER_atomic_end();
        __VERIFIER_atomic_begin();
        y = 1;
      }
    }
    int main(void) { pthread_t t; pthread_create(&t, 0, f, 0); assert(x + y == 0); }`;
  expect(endsOf(text)).toBe("fail halt");
});

test.each(["LP64", "ILP32"])("pointers are ordered as unsigned numbers in %s", (dataModel) => {
  const text = `int main(void) { char *p = (char *)(long)any, *last = (char *)-1, c;
    assert(p >= (char *)0 && p <= last && &c < last); }`;
  expect(endsOf(text, { dataModel })).toBe("halt");
});

describe("an object that is used as another type", () => {
  test("converts the initial value of a static union", () => {
    const text =
      "union { int a; unsigned b; } u = {.b = -1}; int main(void) { assert(u.a == -1); }";
    expect(endsOf(text)).toBe("halt");
  });

  const PADDED = `struct Short { int a; char c; }; struct Long { int a; char c, d; };
    union Both { struct Short s; struct Long l; };`;

  test.each([
    [
      "bit-fields of another width",
      "union { struct { unsigned a : 3, b : 5; } s; struct { unsigned c : 8; } t; } u;",
      "u.t.c = 255; assert(u.s.b == 31);",
    ],
    ["a byte in a _Bool", "union { _Bool b; char c; } u;", "u.c = 2; assert(u.c == 2);"],
    ["an initial byte in a _Bool", "union { _Bool b; char c; } u = {.c = 2};", "assert(u.c == 2);"],
    [
      "a fill whose padding covers a member",
      `${PADDED} struct { struct Short s; struct Long l; } v = {{1, 1}, {1, 1, 1}};`,
      "memset(&v.s, 0, sizeof v); assert(v.l.d == 0);",
    ],
    [
      "a copy whose padding covers a member",
      `${PADDED} struct Long from = {1, 2, 3}, to;`,
      "*(union Both *)&to = *(union Both *)&from; assert(to.d == 3);",
    ],
  ])("has %s", (_, before, body) => {
    expect(endsOf(`${before} int main(void) { ${body} }`)).toBe("halt");
  });

  test("fills and copies a padded structure inside another", () => {
    const text = `${PADDED} struct { struct Short s[2]; struct Long l; } v = {{{1, 1}, {2, 2}}, {3, 3, 3}};
      int main(void) { int i = any & 1; memset(&v.s[i], 0, sizeof v.s[i]); v.s[!i] = v.s[i];
        assert(!v.s[0].c && !v.s[1].c && v.l.d == 3); }`;
    expect(endsOf(text)).toBe("halt");
  });
});

test("an initial value is read through a cycle of pointers", () => {
  const text = `struct Node { struct Node *next; union { char c; long l; } u; };
    extern struct Node b; struct Node a = {&b, {1}}, b = {&a};
    int main(void) { if (any) return !a.next; assert(b.next->u.l == 1); }`;
  expect(endsOf(text)).toBe("halt");
});

describe("the summary model", () => {
  const options = { model: SUMMARY, samples: [0, 1, 20] };

  test("does not block a thread that creates copies inside an atomic block", () => {
    const text = `void *f(void *a) { return 0; }
      int main(void) { pthread_t t; __VERIFIER_atomic_begin();
        while (any) pthread_create(&t, 0, f, 0);
        __VERIFIER_atomic_end(); }`;
    expect(endsOf(text, options)).toBe("halt unmodelled");
  });

  test("lets the mutexes of an array be of different kinds", () => {
    const text = `pthread_mutex_t m[30];
      int main(void) { pthread_mutexattr_t a; pthread_mutexattr_init(&a);
        pthread_mutexattr_settype(&a, PTHREAD_MUTEX_ERRORCHECK);
        int i = any; if (i < 0 || i > 28) return 0;
        pthread_mutex_init(&m[i], &a); pthread_mutex_init(&m[29], 0);
        assert(pthread_mutex_unlock(&m[i]) == 0); }`;
    expect(endsOf(text, options)).toContain("fail");
  });

  test("finds a race between neighbouring bit-fields in an array", () => {
    const text = `struct { unsigned a : 3, b : 3; } s[30];
      void *f(void *p) { int i = any; if (i > 0 && i < 30) s[i].b = 1; return 0; }
      void *g(void *p) { s[20].a = 1; return 0; }
      int main(void) { RUN2(f, g) }`;
    expect(endsOf(text, { ...options, property: "no-data-race" })).toContain("fail");
  });
});

test.each(["safety", "no-data-race"])(
  "an _Atomic structure is copied in one step (%s)",
  (property) => {
    const text = `struct Pair { int a, b; }; _Atomic struct Pair shared;
    void *f(void *p) { shared = (struct Pair){1, 1}; return 0; }
    void *g(void *p) { struct Pair seen = shared; assert(seen.a == seen.b); return 0; }
    int main(void) { RUN2(f, g) }`;
    expect(endsOf(text, { property })).toBe("halt");
  },
);

test.each([
  "memset(&s, 0, sizeof s);",
  "memset(&s, 1, sizeof s);",
  "struct S t = s;",
  "s = (struct S){0};",
])("%s races with an atomic store to a member", (access) => {
  const text = `struct S { atomic_int n; } s;
      void *f(void *p) { ${access} return 0; } void *g(void *p) { s.n = 1; return 0; }
      int main(void) { RUN2(f, g) }`;
  expect(endsOf(text, { property: "no-data-race" })).toBe("fail halt");
});

describe("a compound assignment reads its target after a call on its right", () => {
  test.each([
    ["x += set();", "x == 11"],
    ["int *p = &x; *p -= 2 * set();", "x == 8"],
    ["int y = (x *= set() + 1);", "y == 20"],
  ])("%s", (statements, expected) => {
    const text = `int x; int set(void) { x = 10; return 1; }
      int main(void) { ${statements} assert(${expected}); }`;
    expect(endsOf(text)).toBe("halt");
  });

  test("and so sees what a thread wrote before the call joined it", () => {
    const text = `int x; void *f(void *a) { x = 10; return 0; }
      int main(void) { pthread_t t; pthread_create(&t, 0, f, 0);
        x += pthread_join(t, 0); assert(x == 10); }`;
    expect(endsOf(text)).toBe("halt");
  });
});

describe("division", () => {
  test("by a difference that intervals cannot keep from zero", () => {
    const text = `int main(void) { int x = any, y = any;
      if (x >= 0 && x <= 1 && y >= 1 && y <= 2) assert(10 / (x - y) <= -5); }`;
    expect(endsOf(text)).toBe("halt undefined");
  });

  test.each(["/", "%"])("of the least number by -1 overflows (%s)", (operator) => {
    const text = (value) => `int main(void) { int x = ${value}, y = -1; return x ${operator} y; }`;
    expect(messagesOf(text("-2147483647 - 1"))).toEqual(["overflows a signed integer"]);
    expect(lowered(text("any")).program.assumptions).toEqual([
      "signed arithmetic does not overflow",
    ]);
  });
});

test("a floating-point literal keeps all its zeros", () => {
  const text = "int main(void) { long x = 1000000000000000e0; assert(x == 1000000000000000); }";
  expect(endsOf(text)).toBe("halt");
});

test("an array of length 0 lies on top of later members", () => {
  const text = (mark) => `struct { int a; ${mark} mark[0]; int b; } s = {.b = 1};
    int main(void) { assert(s.mark[0] == 1); }`;
  expect(endsOf(text("char"))).toBe("halt");
  expect(endsOf(text("unsigned"))).toBe("halt");
});

test("a summary sees a write of another type", () => {
  const text = (access) => `struct { int a; char c[4]; } s[30];
    int main(void) { int i = any; if (i >= 0 && i < 29) ${access} = 1; assert(!s[0].c[0]); }`;
  expect(endsOf(text("((int *)s)[2 * i]"), { model: SUMMARY })).toBe("halt");
  expect(endsOf(text("((int *)s)[i]"), { model: SUMMARY })).toBe("fail halt");
});

test("a condition wait fails on an error-checking mutex that the thread does not hold", () => {
  const text = `pthread_mutex_t m = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP; pthread_cond_t c;
    int main(void) { assert(pthread_cond_wait(&c, &m) == 1 && !pthread_mutex_trylock(&m)); }`;
  expect(endsOf(text)).toBe("halt");
});

test("a thread that joins itself does not just wait", () => {
  expect(endsOf("int main(void) { pthread_join(pthread_self(), 0); }")).toBe("undefined");
});

describe("under fairness, a loop inside an atomic block", () => {
  const options = { property: "termination", fair: true };
  const text = (after) => `int x, go; void *g(void *p) { x = 1; return 0; }
    void *f(void *p) { __VERIFIER_atomic_begin(); while (any) x = !x; ${after} __VERIFIER_atomic_end(); return 0; }
    int main(void) { RUN2(f, g) }`;

  test("is no excuse for never running the other threads", () => {
    const steps = (fair) => JSON.stringify(lowered(text(""), { ...options, fair }).program);
    expect(steps(true)).toContain("fairness is not modelled");
    expect(steps(false)).not.toContain("fairness is not modelled");
  });

  test("does not make a thread that waits after it count as enabled", () => {
    expect(endsOf(text("__VERIFIER_assume(go);"), options)).toBe("unmodelled");
  });
});
