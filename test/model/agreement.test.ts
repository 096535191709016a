/** Random programs that treat memory as bytes, run in the interpreter and in the model. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { execute } from "../../src/ir/execute.js";
import { Rational } from "../../src/lp/rational.js";
import { initialState, step } from "../../src/program/interpret.js";
import { modelOf, moduleFor } from "./build.js";
import { explore, SUMMARY } from "./explore.js";

const RUNS = Number(process.env.AGREEMENT_RUNS ?? 12);

const DECLARATIONS = `
int __VERIFIER_nondet_int(void); void reach_error(void), *malloc(__SIZE_TYPE__), free(void *);
struct S { short h; unsigned char c[2]; int i; unsigned f : 5, g : 9; long long l; int *p; };
union U { unsigned long long l; int i[2]; short h[4]; signed char c[8]; };
struct S s = {-3, {1, 200}, 7, 3, 300, -5}, t[2]; union U u = {0x1122334455667788}; int v[4] = {1, -2};
unsigned sum; int big[40];
static int twice(int n) { return 2u * n; } static int flip(int n) { return ~n; }
int (*const table[2])(int) = {twice, flip};
static struct S changed(struct S it, int n) { it.i ^= n; return it; }
static unsigned depth(int n) { return n > 0 ? 3 * depth(n - 1) + 1 : 5; }`;

const index = (mask) =>
  fc.constantFrom("0", `${mask}`, `(a & ${mask})`, `(b & ${mask})`, `(x & ${mask})`);
const indexed = (array, mask, rest = "") => index(mask).map((at) => `${array}[${at}]${rest}`);
const place = fc.oneof(
  fc.constantFrom(
    "x",
    "y",
    "s.h",
    "s.i",
    "s.f",
    "s.g",
    "s.l",
    "u.l",
    "*p",
    "*s.p",
    "h->i",
    "h->h",
    "w.i",
  ),
  indexed("s.c", 1),
  indexed("t", 1, ".i"),
  indexed("t", 1, ".g"),
  indexed("u.i", 1),
  indexed("u.h", 3),
  indexed("u.c", 7),
  indexed("v", 3),
  indexed("((unsigned char *)&s.i)", 3),
  indexed("((short *)v)", 7),
);
const { statement } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(place, fc.constantFrom("a", "b", "1", "-1", "255", "0x80000000u")),
    fc
      .tuple(tie("value"), fc.constantFrom("+", "-", "*", "&", "|", "^"), tie("value"))
      .map(([l, o, r]) => `((unsigned)${l} ${o} ${r})`),
    fc
      .tuple(tie("value"), fc.constantFrom("<", "==", ">="), tie("value"))
      .map(([l, o, r]) => `(${l} ${o} ${r})`),
    fc
      .tuple(
        tie("value"),
        fc.constantFrom("/ 3", "% 5", ">> 2", "<< 9", ">> (b & 3)", "% (a + 1)", "& 12", "/ -2"),
      )
      .map(([l, o]) => `(${l} ${o})`),
    fc
      .tuple(
        fc.constantFrom("(signed char)", "(_Bool)", "(unsigned short)", "table[a & 1]", "(int)"),
        tie("value"),
      )
      .map(([f, l]) => `${f}(${l})`),
  ),
  statement: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: fc.tuple(place, tie("value")).map(([l, r]) => `${l} = ${r};`) },
    {
      weight: 2,
      arbitrary: fc.constantFrom(
        "p = &v[b & 3];",
        "p = a & 1 ? &h->i : &u.i[1];",
        "s.p = p;",
        "t[a & 1] = s;",
        "w = changed(t[b & 1], x);",
        "*h = w;",
        "__builtin_memset(&u, b, 4 * (a & 1) + 4);",
        "__builtin_memset(&t[b & 1], 0, sizeof *t);",
        "__builtin_memmove(v + 1, v, 4 * (a & 3));",
        "__builtin_memcpy(&u.c[1], &s.i, 4);",
        "__builtin_memcpy(&u, v + (b & 1), 8);",
        "y = depth(a & 1);",
        "{ int own[2] = {x}; own[a & 1]++; y = own[b & 1]; }",
      ),
    },
    fc
      .tuple(tie("value"), tie("statement"), tie("statement"))
      .map(([c, l, r]) => `if (${c}) { ${l} } else { ${r} }`),
    fc
      .tuple(fc.constantFrom("2", "a"), tie("statement"))
      .map(([n, body]) => `for (int k = 0; k < ${n}; k++) { ${body} x = x + 1u; }`),
  ),
}));

/** Its inputs are on lines 1 to 4. It fails if the third is 0 and the fourth is the checksum. */
function programOf(statements, observed) {
  const inputs = [..."abcd"].map(
    (name) => `int ${name}_() { int __VERIFIER_nondet_int(void); return __VERIFIER_nondet_int(); }`,
  );
  return `${inputs.join("\n")} ${DECLARATIONS}
    int main(void) {
      int a = a_(), b = b_(), x = b, y = 0, *p = v;
      if (a < 0 || a > 3) return 0;
      struct S w = s, *h = malloc(sizeof *h); *h = s; s.p = &y;
      ${statements.join("\n")}
      ${observed.map((each) => `sum = 31 * sum + ${each};`).join(" ")}
      if (c_()) return sum;
      if ((int)sum == d_()) reach_error();
    }`;
}

/** How the one thread of a model ends, given the input on each line. */
function endOfModel({ program, provenance }, inputs) {
  for (let state = initialState(program); ; ) {
    const outcome = step(program, state, 0, (_, at) => {
      const { values, meaning } = provenance.origins.get(at);
      const given = meaning.kind === "value" ? (inputs[at.source.line - 1] ?? 1n) : 0n;
      // An input that is only compared with zero has become a choice.
      return Rational.of(values ? Number(values[0].isZero() === (given === 0n)) : given);
    });
    if (outcome.exit?.kind !== "move")
      return outcome.exit?.reason ?? outcome.exit?.kind ?? outcome.reason;
    state = outcome.state;
  }
}

test("the bounded model computes what the interpreter does", () => {
  const inputs = fc.tuple(fc.bigInt(0n, 3n), fc.bigInt(-(2n ** 31n), 2n ** 31n - 1n));
  const bodies = fc.array(statement, { minLength: 4, maxLength: 8 });
  const property = fc.property(
    bodies,
    fc.array(place, { minLength: 5, maxLength: 8 }),
    fc.array(inputs, { minLength: 3, maxLength: 3 }),
    fc.constantFrom("LP64", "ILP32"),
    (statements, observed, cases, dataModel) => {
      const text = programOf(statements, ["b", ...observed]);
      const module = moduleFor(text, { dataModel });
      const lowered = modelOf(text, { dataModel, model: { kind: "bounded", bound: 2 } });
      for (const [a, b] of cases) {
        const given = [a, b, 1n];
        const ending = execute(module, {
          input: ({ min }) => (min === 1n ? 1n : (given.shift() ?? 0n)),
        });
        if (ending.kind !== "halt") continue;
        const checksum = BigInt.asIntN(32, ending.status);
        const isChoice = [...lowered.provenance.origins].some(
          ([at, { values }]) => values && at.source.line !== 3,
        );
        if (isChoice) continue;
        expect(endOfModel(lowered, [a, b, 0n, checksum]), text).toBe("fail");
        expect(endOfModel(lowered, [a, b, 0n, checksum ^ 1n]), text).toBe("halt");
      }
    },
  );
  fc.assert(property, { numRuns: RUNS, endOnFailure: true });
});

const small = fc.constantFrom(
  "1",
  "2",
  "big[i]",
  "big[20]",
  "q->i",
  "list->i",
  "((short *)big)[2 * i]",
  "cells[i].h",
);
const summarised = fc.oneof(
  fc
    .tuple(
      fc.constantFrom("big[i]", "big[20]", "big[39 - i]", "q->i", "list->i", "cells[i].h", "x"),
      small,
    )
    .map(([l, r]) => `${l} = ${r};`),
  fc.constantFrom(
    "i = 20;",
    "((char *)big)[4 * i] = 3;",
    "__builtin_memset(big, 0, 4 * i);",
    "cells[i] = cells[20];",
    "*q = *list;",
    "for (int k = 0; k < (i & 2); k++) { list = malloc(sizeof *q); list->i = k; }",
    "if (q != list) x++;",
  ),
);

test("the summary model can fail wherever the interpreter does", () => {
  const property = fc.property(
    fc.array(summarised, { minLength: 3, maxLength: 6 }),
    small,
    fc.constantFrom(2, 19, 20),
    (statements, last, first) => {
      const text = (ending) => `${DECLARATIONS} struct S cells[40];
      int main(void) {
        int i = __VERIFIER_nondet_int(), x = 0; struct S *q, *list;
        if (i < 0 || i > 39) return 0;
        do { q = list = malloc(sizeof *q); q->i = 0; } while (x++ < (i & 1));
        ${statements.join("\n")} int seen = ${last} + x; ${ending}
      }`;
      const { status } = execute(moduleFor(text("return seen;")), {
        input: ({ min }) => (min === 1n ? 1n : BigInt(first)),
      });
      const { program } = modelOf(text(`if (seen == ${status}) reach_error();`), {
        model: SUMMARY,
      });
      expect(explore(program, { samples: [0, 1, 2, 3, first] }).ends, text("")).toMatch(
        /fail|unmodelled/,
      );
    },
  );
  fc.assert(property, { numRuns: RUNS, endOnFailure: true });
});
