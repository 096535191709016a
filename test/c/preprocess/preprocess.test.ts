import { describe, expect, test } from "vitest";
import { preprocess } from "../../../src/c/preprocess/preprocess.js";

const defaults = { dataModel: "LP64", defines: [], includeFolders: [] };
const tokens = (text, options = {}) =>
  preprocess("src/a.c", text, { ...defaults, ...options }).slice(0, -1);
const expand = (text, options = {}) =>
  tokens(text, options)
    .map((token) => token.text)
    .join(" ");
const places = (text) => tokens(text).map(({ file, line, column }) => `${file}:${line}:${column}`);
const from = (files) => ({ readFile: (path) => files[path] });

// The expected tokens are those of `gcc -E`.
describe("macros", () => {
  test.each([
    ["#define A A + B\n#define B A\nA B", "A + A A + B"],
    ["#define f(a) a * g\n#define g(a) f(a)\nf(2)(9)", "2 * 9 * g"],
    ["#define f(x) x\n#define n f(n)\nf(f(n))", "n"],
    ["#define f(x) [x]\nf + f\n((1, 2))", "f + [ ( 1 , 2 ) ]"],
    ["#define f (x)\nf(1)", "( x ) ( 1 )"],
    ['#define s(x) #x\ns( a  +b "\\n" )', '"a +b \\"\\\\n\\""'],
    ["#define N 4\n#define s(x) #x\n#define t(x) s(x)\ns(N) t(N)", '"N" "4"'],
    ["#define j(a, b, c) x a ## b ## c\nj(1,,3) j(,,) j(,<,=)", "x 13 x x <="],
    ["#define ab 7\n#define j(a, b) a ## b\nj(a, b)", "7"],
    ["#define p(f, ...) g(f, ## __VA_ARGS__)\np(1) p(1, 2, 3)", "g ( 1 ) g ( 1 , 2 , 3 )"],
    ["#define p(rest...) g(rest)\np() p(1, 2)", "g ( ) g ( 1 , 2 )"],
    ["#define p(...) 0 __VA_OPT__(, __VA_ARGS__)\np() p(1)", "0 0 , 1"],
    ["#define A 1\n#undef A\nA __LINE__ __FILE__ __COUNTER__ __COUNTER__", 'A 3 "src/a.c" 0 1'],
    ['_Pragma("GCC unroll 2") a$b', "a$b"],
    ["#define s(x) #x\n#define t(x) s(x)\nt(__INT_MAX__) __VERSION__", '"0x7fffffff" "12.2.0"'],
    ["#define E\nE # define x", "# define x"],
  ])("%j", (text, expected) => {
    expect(expand(text)).toBe(expected);
  });

  test("-D defines objects and functions", () => {
    expect(expand("A B C(2) D", { defines: ["A", "B=x==y", "C(v)=v+v", "D="] })).toBe(
      "1 x == y 2 + 2",
    );
  });
});

describe("conditions", () => {
  test.each([
    ["-1 < 0", true],
    ["-1 < 0u", false],
    ["9007199254740993 - 9007199254740992 == 1", true],
    ["18446744073709551615 + 1", false],
    ["-7 / 2 == -3 && -7 % 2 == -1 && 1 + 2 * 3 << 1 == 14", true],
    ["0 && 1 / 0", false],
    ["(1 ? -1 : 1u / 0) > 0", true],
    ["unknown || '\\377' > 0", false],
    ["u'a' - 98 > 0 && U'a' - 98 > 0 && L'a' - 98 < 0", true],
    ["__SIZEOF_LONG__ == 8 && __BYTE_ORDER__ != __ORDER_BIG_ENDIAN__ && linux", true],
    ["__has_attribute(nonsense) || __has_builtin(__builtin_assume)", false],
    ["__has_attribute(packed) && __has_builtin(__builtin_expect)", true],
    ["defined __STDC__ && !defined(nothing)", true],
    ['__has_include(<pthread.h>) && !__has_include("none.h")', true],
  ])("#if %s", (condition, holds) => {
    expect(expand(`#if ${condition}\nyes\n#else\nno\n#endif`)).toBe(holds ? "yes" : "no");
  });

  test("a skipped group may hold anything, and only the first true group is taken", () => {
    const text =
      "#if 0\ndon't @\n#if (\n#else\n#bad\n#endif\n#elif 1\na\n#elif 1 / 0\nb\n#else\nc\n#endif";
    expect(expand(text)).toBe("a");
  });
});

describe("includes", () => {
  test("a quoted name is looked for beside its includer, then in the folders", () => {
    const files = {
      "src/sub/b.h": '#include "c.h"\n#include <c.h>',
      "src/sub/c.h": "near",
      "inc/c.h": "far",
    };
    expect(
      expand('#define H "sub/b.h"\n#include H', { ...from(files), includeFolders: ["inc"] }),
    ).toBe("near far");
  });

  test("#pragma once knows a file by any path", () => {
    expect(
      expand('#include "b.h"\n#include "../src/./b.h"', from({ "src/b.h": "#pragma once\nb" })),
    ).toBe("b");
  });

  test("a file that includes itself meets a limit", () => {
    expect(() => expand('#include "a.c"', from({ "src/a.c": '#include "a.c"' }))).toThrow(
      "levels of #include",
    );
  });

  test("assert follows NDEBUG at each inclusion", () => {
    const text = expand(
      "#include <assert.h>\nassert(a > 1)\n#define NDEBUG\n#include <assert.h>\nassert(b)",
    );
    expect(text).toContain('__assert_fail ( "a > 1"');
    expect(text).not.toMatch(/\bb\b/);
  });

  test("#include_next goes on after the folder of its file, and ends with the built-in headers", () => {
    const next = "\n#if __has_include_next(<b.h>)\n#include_next <b.h>\n#endif";
    const files = {
      "one/b.h": `one${next}`,
      "two/b.h": `two${next}`,
      "two/errno.h": "#include_next <errno.h>\nEDOM",
    };
    const options = { ...from(files), includeFolders: ["one", "./one/", "two"] };
    expect(expand("#include <b.h>\n#include <errno.h>", options)).toBe("one two 33");
  });

  test("-iquote, -include and -U act as in GCC", () => {
    const files = { "near/b.h": "near", "far/b.h": "far", "first.h": "#define A 1\nlinux" };
    const folders = { quoteFolders: ["near"], includeFolders: ["far"] };
    const options = {
      ...from(files),
      ...folders,
      forcedIncludes: ["first.h"],
      undefines: ["linux"],
    };
    expect(expand('A\n#include "b.h"\n#include <b.h>', options)).toBe("linux 1 near far");
  });
});

describe("pragmas", () => {
  test.each([
    ["(2)", 2],
    ["(2) ()", undefined],
    ["(2) (3)", 2],
    ["(4) (push,1) (push) (pop)", 1],
    ["(4) (push,1) (pop) (pop)", 4],
    ["(4) (push,outer,1) (push,2) (pop,outer)", 4],
  ])("pack %s", (steps, pack) => {
    const pragmas = steps.split(" ").map((step) => `_Pragma("pack${step}")`);
    expect(tokens(`${pragmas.join("")} x`)[0].pack).toBe(pack);
  });

  test("pop_macro brings back a definition, or its absence", () => {
    const [push, pop] = ["push", "pop"].map((verb) => `#pragma ${verb}_macro("A")\n`);
    expect(expand(`${push}#define A 1\n${push}#undef A\nA\n${pop}A\n${pop}A`)).toBe("A 1 A");
  });

  test("weak becomes an attribute, for a name that the program has", () => {
    expect(expand("#pragma weak f\n#pragma weak g\nf")).toBe(
      "f extern __typeof__ ( f ) f __attribute__ ( ( weak ) ) ;",
    );
  });
});

describe("text", () => {
  test("positions survive comments, splices and line markers", () => {
    expect(places('a /* \n */ b\\\nc d\n# 7 "x.c" 1\n e\n#line 20\nf')).toEqual([
      "src/a.c:1:1",
      "src/a.c:2:5",
      "src/a.c:3:3",
      "x.c:7:2",
      "x.c:20:1",
    ]);
  });

  test("a byte-order mark, CRLF and pasted signs read as a clean file does", () => {
    expect(expand("\uFEFF#define A \\\r\n größe ≤ −1\r\nA\t≥\u00a02")).toBe("größe <= - 1 >= 2");
  });

  test.each([
    ["\n#error too old", "2:2: #error too old"],
    ["#include <none.h>", "1:10: cannot find the header none.h"],
    ["#if 1\n", "1:2: #if without #endif"],
    ["#if 0\n#else\n#else\n#endif", "3:2: #else after #else"],
    ["#endif", "1:2: #endif without #if"],
    ["#if 1 / 0\n#endif", "1:7: division by zero"],
    ["#define f(a, b) a\n f(1)", "2:2: macro f takes 2 arguments, not 1"],
    ["#define f(a) a\nf(1", "2:1: the call of macro f is never closed"],
    ["#define f(a) a ## +\nf(x)", "2:1: pasting 'x' and '+'"],
    ["#define f(a, a) a", "1:14: a macro's parameters are distinct"],
    ["a /* b", "1:3: this comment is never closed"],
    ["#pragma pack 1", "1:9: #pragma pack takes its operands in parentheses"],
    ['_Pragma("omp parallel")', "1:1: #pragma omp is not supported"],
  ])("%j is refused", (text, message) => {
    expect(() => expand(text)).toThrow(`src/a.c:${message}`);
  });
});
