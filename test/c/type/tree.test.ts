import { describe, expect, test } from "vitest";
import { describeType } from "../../../src/c/type/types.js";
import { bodyOf, read, readAll } from "./read.js";

/** An expression with every node spelt out. */
function show(node): string {
  const shown = {
    constant: () => `${node.value}`,
    variable: () => node.symbol.name,
    function: () => node.symbol.name,
    load: () => `load ${show(node.place)}`,
    address: () => `&${show(node.place)}`,
    dereference: () => `*(${show(node.pointer)})`,
    member: () => `${show(node.record)}@${node.field.offset}`,
    convert: () => `(${describeType(node.type)}) ${show(node.operand)}`,
    offset: () => `${show(node.pointer)} + ${show(node.index)} * ${node.scale}`,
    assign: () => `${show(node.place)} = ${show(node.value)}`,
    update: () =>
      `${show(node.place)} ${node.operator}= ${show(node.operand)} * ${node.scale} in ${describeType(node.computation)}`,
    call: () =>
      `${show(node.callee)}(${node.arguments.map(show).join(", ")}): ${describeType(node.type)}`,
  }[node.kind];
  return shown ? shown() : `[${show(node.left)} ${node.operator} ${show(node.right)}]`;
}

describe("expressions", () => {
  const declarations = `char c; unsigned u; long l; float x; int a[3], *p; struct { int m, n; } *s;
    int g(long, ...), (*h)(); _Atomic short t;`;

  test.each([
    ["c = c + u", "c = (char) [(unsigned int) load c + load u]"],
    ["c << l", "[(int) load c << load l]"],
    ["u < l", "[(long) load u < load l]"],
    ["a[c]", "load *(&a + load c * 4)"],
    ["&a[1]", "&a + 1 * 4"],
    ["p - 2", "load p + 2 * -4"],
    ["s->n", "load *(load s)@4"],
    ["c /= u", "c /= load u * 1 in unsigned int"],
    ["p--", "p -= 1 * 4 in int *"],
    ["g(c, c, x)", "&g((long) load c, (int) load c, (double) load x): int"],
    ["(*h)(c)", "load h((int) load c): int"],
    ["unheard(c)", "&unheard((int) load c): int"],
    ["malloc(u)", "&malloc((unsigned long) load u): void *"],
    ["__sync_fetch_and_add(&c, u)", "&__sync_fetch_and_add(&c, (char) load u): char"],
    ["__atomic_load_n(&t, 5)", "&__atomic_load_n(&t, 5): short"],
    ["__builtin_expect(u, 0)", "(long) load u"],
  ])("%s", (expression, expected) => {
    expect(show(bodyOf(`${declarations} void f(void) { ${expression}; }`)[0].value)).toBe(expected);
  });

  test("an atomic place stays atomic, and its value does not", () => {
    const { value } = bodyOf(`${declarations} void f(void) { t; }`)[0];
    expect([value.place.type.atomic, value.type.atomic]).toEqual([true, false]);
  });

  test("a statement expression has the value of its last statement", () => {
    const { value } = bodyOf("void f(void) { ({ __auto_type v = 1L; v; }); }")[0];
    expect([value.body.length, show(value.result), describeType(value.type)]).toEqual([
      1,
      "load v",
      "long",
    ]);
  });
});

describe("symbols", () => {
  test("the declarations of an object merge", () => {
    const { objects } = read(
      "extern int a[], b; int a[2]; int c; int c = 1; int c; __thread int d;",
    );
    const summary = [...objects.values()].map(
      (o) => `${o.storage} ${describeType(o.type)} ${o.initialiser().length}`,
    );
    expect(summary).toEqual([
      "global int[2] 0",
      "extern int 0",
      "global int 1",
      "thread-local int 0",
    ]);
  });

  test("a name means the innermost declaration before it", () => {
    const body = bodyOf("int v; void f(void) { v; static int v; v; { extern int v; v; } }");
    const uses = [body[0], body[1], body[2].body[0]];
    expect(uses.map(({ value }) => value.place.symbol.storage)).toEqual([
      "global",
      "static",
      "global",
    ]);
  });

  test("a thread type is known through typedefs and arrays", () => {
    const { objects } = read(
      "typedef union { long a; } pthread_mutex_t; typedef pthread_mutex_t lock; volatile lock m[2];",
    );
    expect(objects.get("m").type.element.library).toBe("pthread_mutex_t");
  });

  test("a variable length is saved where its array is declared, and sizeof reads it", () => {
    const [length, array, size] = bodyOf("void f(int n) { int a[n + 1]; sizeof a; }");
    expect(show(length.initialiser[0].value)).toBe("[load n + 1]");
    expect(array.symbol.type.variableLength.place.symbol).toBe(length.symbol);
    expect(show(size.value)).toBe("[(unsigned long) load (length) * 4]");
  });

  test("what an expression declares is seen only after it, and only in its statement", () => {
    const [loop, choice] = bodyOf(`enum { A = 1 }; void f(int x) {
      do A; while (sizeof(enum { A = 2 }));
      if (x) sizeof(enum { A = 2 }); else A;
    }`);
    expect([show(loop.body.value), show(choice.no.value)]).toEqual(["1", "1"]);
  });
});

describe("statements", () => {
  test("a source is the text as written, on one line", () => {
    const [loop, check] = bodyOf(`#include <assert.h>
#define N 3
void f(int i) {
  for (i = 0; i < N; /* next */ i++) i +=
      N; // more
  assert(i   == N);
}`);
    const { condition, step, body } = loop.body[1];
    expect([loop.body[0], condition, step, body].map(({ source }) => source.text)).toEqual([
      "i = 0",
      "for (i = 0; i < N; i++)",
      "i++",
      "i += N;",
    ]);
    expect(check.source).toEqual({ file: "a.c", line: 6, column: 3, text: "assert(i == N);" });
  });

  test("cases are converted to the promoted type and share their labels with the body", () => {
    const [{ cases, otherwise, body }] = bodyOf(
      "void f(unsigned u) { switch (u) { case -1: case 1 ... 3: default: ; } }",
    );
    expect(cases.map(({ low, high }) => [low, high])).toEqual([
      [4294967295n, 4294967295n],
      [1n, 3n],
    ]);
    expect(body.body[1].label).toBe(cases[1].label);
    expect(body.body[2].label).toBe(otherwise);
  });

  test("a local label hides the function's", () => {
    const [jump, inner, label] = bodyOf(
      "void f(void) { goto a; { __label__ a; goto a; a: ; } a: ; }",
    );
    expect(jump.label).toBe(label.label);
    expect(inner.body[0].label).toBe(inner.body[1].label);
    expect(inner.body[0].label).not.toBe(label.label);
  });
});

describe("refusals", () => {
  test.each([
    ["", "nothing++;", "'nothing' is not declared"],
    ["", "1 = 2;", "can be assigned"],
    ["const int k;", "k++;", "const object"],
    ["int g(int);", "g();", "g takes 1 argument, not 0"],
    ["struct s { int a; } v;", "if (v);", "expected a number or a pointer"],
    ["struct s *p;", "p->a;", "struct s is incomplete"],
    ["", "goto out;", "no label 'out'"],
    ["", "goto in; ({ in: 1; });", "into a statement expression"],
    ["", "break;", "not in the body of a loop"],
    ["", "switch (1) { case 1: case 0 ... 2: ; }", "two cases for 1"],
    ["int n;", "struct { int a[n++]; } v;", "variable length"],
    ["int n;", "_Generic((int (*)[n]) 0, int (*)[3]: 1, default: 2);", "variable length"],
    ["struct { long a : 8; } v;", "sizeof(0, v.a);", "sizeof of a bit-field"],
    ["struct { long a : 8; } v;", "_Generic(v.a, default: 1);", "_Generic of a bit-field"],
    ["struct { int *__attribute__((aligned(16))) *p; } v;", "v;", "inside a declarator"],
    ["typedef int t __attribute__((aligned(2))); _Atomic t v;", "v;", "aligned below its size"],
    ["typedef int t __attribute__((aligned(2))); struct { t a : 32; } v;", "v;", "aligned typedef"],
    ["", "int a; static int *p = &a;", "must be a constant"],
    ["", "sizeof __builtin_shuffle(1);", "built-in __builtin_shuffle"],
    ["", 'register int a asm("eax");', "named register"],
    ['static void g(void) __attribute__((weakref("h")));', "g();", "attribute weakref"],
    ["", "struct { int n, a[]; } v = {1, {2}};", "flexible array"],
    ["void *p;", "__builtin_va_list v; __builtin_va_start(v, p);", "needs a function with"],
    ["struct s { int n; __float128 q; };", "struct s v = {1, 2};", "__float128"],
    ["", "void g(void) {}", "nested functions"],
    [
      "typedef int four __attribute__((vector_size(16))); struct { four a; } v;",
      "sizeof v;",
      "attribute vector_size",
    ],
    ["_Complex double z;", "z;", "complex numbers"],
    ["int a[] = {nothing};", "a[0];", "'nothing' is not declared"],
  ])("%s %s is refused only when it is reached", (declarations, code, message) => {
    const { functions } = read(
      `${declarations}\nvoid f(void) { ${code} }\nint main(void) { return 0; }`,
    );
    expect(functions.get("main").definition().body.body).toHaveLength(1);
    expect(() => functions.get("f").definition()).toThrow(
      new RegExp(`^a.c:2:\\d+: .*${message.replace("*", "\\*")}`),
    );
  });

  test.each([
    ['void (*early)(void) __attribute__((section(".init_array")));', "attribute section"],
    [
      "void unused(void) { void early(void) __attribute__((constructor)); }",
      "declare a constructor outside",
    ],
    ["typedef int t __attribute__((aligned(16), aligned(8)));", "two different alignments"],
    ["enum e *p; enum e { A = -1 };", "before its first use"],
    ["int a; long a;", "another type"],
    ["int a = 1; int a = 2;", "initialised twice"],
    ["void f(void) {} void f(void) {}", "defined twice"],
    ["struct s { struct s inner; };", "incomplete"],
    ['_Static_assert(sizeof(int) == 2, "small");', "static assertion failed: small"],
  ])("%s is refused at once", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test("glibc's renaming of a library function is accepted", () => {
    const { functions } = readAll(
      'int scanf(const char *, ...) asm("" "__isoc99_scanf"); void f(void) { scanf(""); }',
    );
    expect(functions.get("scanf").defined).toBe(false);
  });
});
