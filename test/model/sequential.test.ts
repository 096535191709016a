import { describe, expect, test } from "vitest";
import { endsOf, lowered, messagesOf, SUMMARY } from "./explore.js";

/** `one` is 1, but lowering cannot tell, so the checks are made at run time. */
const program = (body, before = "") =>
  `${before}\nint main(void) { int one = any; ${body} __VERIFIER_assume(one == 1); }`;
const opaque = { samples: [1] };

describe.each([
  [
    "loops, break and continue",
    "int s = 0; for (int i = 0; ; i += one) { if (i == 2) continue; if (i > 4) break; s += i; } do s++; while (s < 0);",
    "s == 9",
  ],
  [
    "switch with fall-through and ranges",
    "int s = 0; for (int i = 0; i < 6; i += one) switch (i) { case 0: s += 1; case 1: s += 10; break; case 2 ... 3: continue; default: s += 100; }",
    "s == 221",
  ],
  ["backward goto", "int s = 0; again: s += one; if (s < 3) goto again;", "s == 3"],
  [
    "a jump into a loop",
    "int s = 0, i = 0; goto inside; while (i < 3) { s += 10; inside: i += one; }",
    "s == 20 && i == 3",
  ],
  [
    "a jump into a loop whose body needs temporaries",
    "unsigned s = 0, i = 0; goto inside; for (; i < 2; i += one) { g++; inside: s += i + g; }",
    "s == 2",
    "unsigned g;",
  ],
  [
    "a label in a loop that is reached from before and from behind",
    "int s = rounds() * one;",
    "s == 9",
    `int rounds(void) {
      int x = 0, y = 1, *q = &y, fuel = 4;
      do { if (fuel-- > 0) goto again; else return x + 9 * y; again:; } while (fuel-- > 0);
      *q += 1;
      if (fuel-- > 0) goto again;
      return x + 9 * y;
    }`,
  ],
  ["a jump over a declaration", "goto set; int s; set: s = one;", "s == 1"],
  ["short-circuit order", "int s = 0; (one || (s = 5)) && (s += 2); !one && (s = 7);", "s == 2"],
  [
    "operands from left to right",
    "g = one; int s = g + bump() * 10 + g;",
    "s == 23",
    "int g; int bump(void) { return ++g; }",
  ],
  [
    "arguments from left to right",
    "g = one; int s = pair(g, ++g);",
    "s == 12",
    "int g; int pair(int a, int b) { return 10 * a + b; }",
  ],
  [
    "static locals",
    "next(); int s = next() + one;",
    "s == 8",
    "int next(void) { static int n = 5; return ++n; }",
  ],
  [
    "recursion",
    "int s = factorial(one + 1);",
    "s == 2",
    "int factorial(int n) { return n ? n * factorial(n - 1) : 1; }",
  ],
  ["statement expressions and ?:", "int s = ({ int t = one; t + 1; }) + (one - 1 ?: 5);", "s == 7"],
  [
    "arrays of two dimensions",
    "int a[2][3] = {{1, 2, 3}, {4, 5, 6}}; a[one][one + 1] += 4;",
    "a[1][2] == 10 && a[one - 1][one] == 2",
  ],
  [
    "arrays of structures",
    "t[one].b = 9;",
    "t[1].b == 9 && t[one].a == 3 && t[one - 1].b == 2",
    "struct { char a; long b; } t[2] = {{1, 2}, {3, 4}};",
  ],
  [
    "structures by value",
    "P p = {one, 2}, q = swap(p); p = q; q.x = 0;",
    "p.x == 2 && p.y == 1 && swap(p).x == 1",
    "typedef struct { int x, y; } P; P swap(P p) { return (P){p.y, p.x}; }",
  ],
  [
    "bit-fields",
    "struct { unsigned a : 2; int b : 3; } f = {3, 3}; f.a += one; f.b += one;",
    "f.a == 0 && f.b == -4",
  ],
  ["a union of one width", "union { int i; unsigned u; } u; u.i = -one;", "u.u == 4294967295u"],
  [
    "a choice of pointers",
    "int x = 0, y = 0, *p = one ? &x : &y, **q = &p; **q = 4;",
    "x == 4 && y == 0 && p != &y",
  ],
  [
    "pointer arithmetic",
    "int a[4] = {0}, *p = a; while (p < a + 3) *p++ = one;",
    "p - a == 3 && a[2] == 1 && a[3] == 0",
  ],
  [
    "pointers through integers",
    "int x = 0; uintptr_t n = (uintptr_t)&x | one; *(int *)(n & ~1ul) = 3;",
    "x == 3",
  ],
  [
    "container_of",
    "struct S s = {7, one}; int *m = &s.b; struct S *p = (void *)((char *)m - (size_t)&((struct S *)0)->b);",
    "p->a == 7",
    "struct S { long a; int b; };",
  ],
  [
    "function pointers",
    "int s = table[one](5);",
    "s == 10",
    "int id(int x) { return x; } int twice(int x) { return 2 * x; } int (*table[])(int) = {id, twice};",
  ],
  [
    "a static list that points to itself",
    "",
    "head.next->next == &head",
    "struct N { struct N *next; } head = {&head};",
  ],
  [
    "a list built in a loop",
    "struct N *l = 0; int i = 0; while (1) { struct N *n = malloc(sizeof *n); n->v = ++i; n->next = l; l = n; if (i > one) break; }",
    "l->v == 2 && l->next->v == 1 && !l->next->next",
    "struct N { int v; struct N *next; };",
  ],
  [
    "calloc of a variable size",
    "int *p = calloc(one + 2, sizeof *p); p[one] = 5;",
    "p[0] == 0 && p[1] == 5 && p[2] == 0",
  ],
  [
    "a flexible array member",
    "struct B { int n; short d[]; } *b = malloc(sizeof *b + 4); b->d[one] = 6;",
    "b->d[1] == 6",
  ],
  ["an array of variable length", "int v[one + 1]; v[one] = 2; v[0] = 1;", "v[0] + v[1] == 3"],
  [
    "strings",
    'char s[8]; strcpy(s, "ab"); strcat(s, "c");',
    'strlen(s) == 3 && s[one] == 98 && !strcmp(s, "abc") && strcmp(s, "abd") < 0',
  ],
  [
    "memset and memcpy",
    "int a[3], b[3] = {0}; memset(a, 255, sizeof a); memcpy(b, a, (one + 1) * sizeof(int));",
    "b[1] == -1 && b[2] == 0",
  ],
  [
    "errno after sem_trywait",
    "sem_t s; sem_init(&s, 0, one - 1); int r = sem_trywait(&s);",
    "r == -1 && errno == 11",
    "#include <errno.h>",
  ],
  [
    "errno as glibc has it",
    "sem_t s; sem_init(&s, 0, one - 1); sem_trywait(&s);",
    "*__errno_location() == 11",
    "int *__errno_location(void);",
  ],
  [
    "atomic operations",
    "atomic_int n = one; int e = 5, old = atomic_fetch_add(&n, 2); atomic_compare_exchange_strong(&n, &e, 9); n |= 4;",
    "old == 1 && e == 3 && n == 7",
  ],
  [
    "__sync built-ins",
    "int n = one, a = __sync_sub_and_fetch(&n, 3), b = __sync_val_compare_and_swap(&n, -2, 6), c = __sync_fetch_and_nand(&n, 3);",
    "a == -2 && b == -2 && c == 6 && n == ~2",
  ],
])("%s", (_, body, claim, before?) => {
  test.each(["LP64", "ILP32"])("computes what C does in %s", (dataModel) => {
    expect(endsOf(program(`${body} assert(${claim});`, before), { ...opaque, dataModel })).toBe(
      "halt",
    );
  });
});

test.each([
  ["int x = 1 / (one - 1);", "divides by zero"],
  ["int *p = 0; *p = 1;", "dereferences a null or invalid pointer"],
  ["int a[2], b; a[one + 1] = 0;", "accesses memory outside the bounds of an object"],
  ["int *p = malloc(4 * one); p[one] = 0;", "accesses memory outside the bounds of an object"],
  ["int *p = malloc(4); free(p); *p = 0;", "uses memory after freeing it"],
  ["int *p = malloc(4); free(p); free(p);", "frees memory twice"],
  ['char *s = "a"; *s = 0;', "writes to a string literal"],
  ["int x; free(&x);", "frees what was not allocated"],
  ["void (*f)(void) = 0; f();", "calls a null or invalid function pointer"],
  ["int x = 1 << (31 + one);", "shifts by a negative count or by the type's width or more"],
  ["pthread_join(0, 0);", "joins a thread that was not created"],
])("%s is undefined", (body, reason) => {
  expect(endsOf(program(body), opaque)).toBe("undefined");
  expect(messagesOf(program(body), opaque)).toEqual([reason]);
});

test.each([
  ["void mystery(void); mystery();", "mystery has no body"],
  ['__asm__("cli");', "inline assembly is not modelled"],
  ["__VERIFIER_atomic_end();", "an atomic block ends that has not begun"],
])("%s is not skipped", (body, reason) => {
  expect(endsOf(program(body), opaque)).toBe("unmodelled");
  expect(messagesOf(program(body), opaque)).toEqual([reason]);
});

test("data that is never defined holds any value", () => {
  expect(endsOf(program("extern int outside; assert(outside != 2);"))).toBe("fail halt");
});

test("recursion beyond the bound is a bounded exit", () => {
  const text = program("down(3 * one);", "void down(int n) { if (n) down(n - 1); }");
  expect(endsOf(text, opaque)).toBe("bound");
  expect(endsOf(text, { ...opaque, model: { kind: "bounded", bound: 4 } })).toBe("halt");
  expect(lowered(text, { model: SUMMARY }).summarised).toBe(true);
});

test("an uninitialised variable has any value", () => {
  expect(endsOf(program("int x; assert(x != 3);"))).toBe("fail halt");
});

test("a floating-point comparison can go either way", () => {
  expect(endsOf(program("double d = one; assert(d < 2.5);"), opaque)).toBe("fail halt");
});

test("mathematical integers do not wrap", () => {
  const text = program("unsigned u = one - 2; assert(u < 0);");
  expect(endsOf(text, { ...opaque, integers: "math" })).toBe("halt");
  expect(endsOf(text, opaque)).toBe("fail");
});

test("a file without main is refused", () => {
  expect(() => lowered("int x;")).toThrow("test.c:1:1: there is no function main");
});
