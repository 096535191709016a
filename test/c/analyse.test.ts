import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/lp/input-error.js";
import { readAll } from "./type/read.js";

const inMain = (code) => `int x, *p; int main(void) { ${code} }`;
const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n + 1, n)).join("\n");

const deep = {
  sum: (n) => inMain(`x${" + x".repeat(n)};`),
  comma: (n) => inMain(`x${", x".repeat(n)};`),
  assignments: (n) => inMain(`${"x = ".repeat(n)}1;`),
  conditionals: (n) => inMain(`${"x ? 1 : ".repeat(n)}1;`),
  parentheses: (n) => inMain(`${"(".repeat(n)}x${")".repeat(n)};`),
  calls: (n) => inMain(`${"g(".repeat(n)}x${")".repeat(n)};`),
  casts: (n) => inMain(`${"(char) ".repeat(n)}x;`),
  negations: (n) => inMain(`${"!".repeat(n)}x;`),
  "else if": (n) => inMain(`${"if (x) x++; else ".repeat(n)};`),
  blocks: (n) => inMain(`${"{".repeat(n)}${"}".repeat(n)}`),
  loops: (n) => inMain(`${"for (;;) ".repeat(n)};`),
  "statement expressions": (n) =>
    inMain(`${"({ int y = ".repeat(n / 2)}1${"; y; })".repeat(n / 2)};`),
  "compound literals": (n) => inMain(`${"(int){".repeat(n / 3)}1${"}".repeat(n / 3)};`),
  members: (n) => `struct s { struct s *n; } *q; ${inMain(`q${"->n".repeat(n)};`)}`,
  braces: (n) => `int v = ${"{".repeat(n)}1${"}".repeat(n)};`,
  declarators: (n) => `int ${"(*".repeat(n)}v${")".repeat(n)};`,
  parameters: (n) => `void g(${"void (".repeat(n / 4)}int${")".repeat(n / 4)});`,
  typeof: (n) => `${"typeof(".repeat(n)}int${")".repeat(n)} v;`,
  structures: (n) => `${"struct {".repeat(n)}int a;${"} a;".repeat(n)}`,
  typedefs: (n) => `typedef int t0; ${lines(n, (a, b) => `typedef t${b} *t${a};`)}`,
  "addresses in typeof": (n) => `int a0; ${lines(n, (a, b) => `typeof(&a${b}) a${a};`)}`,
  tags: (n) => `struct s0 { int a; }; ${lines(n, (a, b) => `struct s${a} { struct s${b} a; };`)}`,
  "#if": (n) => `#if ${"(".repeat(n)}1${")".repeat(n)}\n#endif`,
  "macro arguments": (n) => `#define f(x) x\nint v = ${"f(".repeat(n / 3)}1${")".repeat(n / 3)};`,
};

test.each(Object.entries(deep))("deep %s: read up to the limit, refused past it", (_, make) => {
  readAll(make(480));
  expect(() => readAll(make(6_000))).toThrow(/^a.c:\d+:\d+: past the limit/);
});

test("what is long but flat is read", () => {
  const cases = lines(5_000, (n) => `case ${n}:`);
  const chain = `#define m0 1\n${lines(5_000, (a, b) => `#define m${a} m${b}`)}\n`;
  const unit = readAll(
    `${chain} int v[] = {${"1,".repeat(20_000)} m5000}; ${inMain(`switch (x) ${cases};`)}`,
  );
  expect(unit.objects.get("v").type.length).toBe(20_001);
});

test.each([
  [
    "tokens",
    `#define f(x) x x x x x x x x x x\n#define s(x) #x\n#define t(x) s(x)\n${"t(f(".repeat(9)}long_name${"))".repeat(9)}`,
  ],
  ["characters in a number", `int v = ${"9".repeat(5_000)};`],
  [
    "parts in one type",
    `typedef int t0; ${lines(60, (a, b) => `typedef void (*t${a})(t${b}, t${b});`)}`,
  ],
  ["bytes in one object", "int v[1 << 30][1 << 30];"],
  ["values in one initialiser", "int v[] = {[0 ... 1000000000] = 1};"],
])("the limit on %s is named", (name, text) => {
  expect(() => readAll(`${text}\nvoid f(void) { v; }`)).toThrow(
    new RegExp(`past the limit of \\d+ ${name}`),
  );
});

const sample = `#define LIMIT(n, ...) ((n) > 2 ? sizeof #n : 0x1u ## __VA_ARGS__)
#if defined(LIMIT) && 1 + 2 * 3 > 'a' % 4
typedef struct node { struct node *next; unsigned key : 4, : 0; union { char tag[3]; long all; }; } node;
#else
#error no
#endif
enum colour { RED, BLUE = LIMIT(3) } __attribute__((packed));
static node nodes[] = { [1 ... 2] = { .tag = "ab" }, { &nodes[0], 2 } };
extern int report(const char *, ...) asm("__report");
_Static_assert(__builtin_offsetof(node, tag[1]) > 0, "x");
int old(a, b) char *b; { return a ?: *b; }
int main(int count, char *words[]) {
  _Atomic int total = 0; double ratio = 1.5e3; int (*call)() = old, sizes[count];
  for (node *at = nodes; at != 0; at = at->next) total += at->key << 1;
  switch (count) { case RED: break; default: goto done; }
  do { __sync_fetch_and_add(&total, ({ typeof(count) c = -count; c; })); } while (total-- && !ratio);
  if (_Generic(total, int: 1, default: 0)) report("%d", call(1, words[0]), (node){ 0 }.all);
  done: asm volatile("" : "=r"(count) :: "memory");
  return (int) sizeof(node) + sizes[0];
}`;

test("damaged C is read or gets a positioned error", () => {
  readAll(sample);
  const pieces = sample.match(/\w+ ?|[^\w] */g);
  const place = fc.noBias(fc.nat(pieces.length - 1));
  const damage = fc.tuple(
    place,
    fc.nat(2),
    fc.oneof(
      place.map((at) => pieces[at]),
      fc.string({ maxLength: 1, unit: "binary-ascii" }),
    ),
  );
  const property = fc.property(fc.array(damage, { minLength: 1, maxLength: 3 }), (damages) => {
    const damaged = [...pieces];
    for (const [at, removed, inserted] of damages) damaged.splice(at, removed, inserted);
    try {
      readAll(damaged.join(""));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^.*:\d+:[1-9]\d*: \S/);
    }
  });
  fc.assert(property, { numRuns: 1_000 });
});
