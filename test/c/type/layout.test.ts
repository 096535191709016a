import { expect, test } from "vitest";
import { analyse } from "../../../src/c/analyse.js";

const A = (attribute) => `__attribute__((${attribute}))`;

// The size and the alignment of T are those that GCC gives.
test.each([
  ["LP64", "#pragma pack(2)\ntypedef struct { char a; long b; } T;", 10, 2],
  ["LP64", `#pragma pack(2)\ntypedef struct { char a; int b ${A("aligned(8)")}; } T;`, 6, 2],
  ["LP64", "#pragma pack(4)\ntypedef struct { char a : 7, b : 7, c : 2; } T;", 2, 1],
  ["LP64", "#pragma pack(1)\ntypedef struct { char a; int : 0; char b; } T;", 5, 1],
  ["LP64", `#pragma pack(8)\ntypedef struct { int a : 16; } ${A("packed")} T;`, 4, 4],
  ["LP64", 'typedef struct { char a; int b; _Pragma("pack(1)") } T;', 5, 1],
  ["LP64", `typedef const int I ${A("aligned(1)")}; typedef struct { I a[2]; } T;`, 8, 4],
  ["ILP32", "typedef struct { _Atomic long long a; } T;", 8, 4],
  ["ILP32", "typedef struct { _Atomic long long a; char rest[]; } T;", 8, 8],
  ["ILP32", "typedef union { _Atomic long long a; char b[3]; } T;", 8, 8],
  [
    "ILP32",
    `typedef union { _Atomic double a; struct { char b; } ${A("aligned(1)")} c; } T;`,
    8,
    8,
  ],
  ["ILP32", `typedef struct { char a; long long b ${A("aligned(4)")}; } T;`, 12, 4],
])("%s: %s", (dataModel, definition, size, align) => {
  const text = `${definition}\n_Static_assert(sizeof(T) == ${size} && _Alignof(T) == ${align}, "");`;
  const options = { dataModel, integers: "c", defines: [], includeFolders: [] };
  expect(() => analyse("a.c", text, options)).not.toThrow();
});
