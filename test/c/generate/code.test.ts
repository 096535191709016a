/** Properties of the generated code that no single run shows. */

import { describe, expect, test } from "vitest";
import { instructionsOf, moduleOf } from "./run.js";

const codeOf = (body: string, before = "") =>
  instructionsOf(moduleOf(`${before}\nint main(void) { ${body} }`));

const kindsOf = (body: string, before = ""): string =>
  codeOf(body, before)
    .map(({ kind }) => kind)
    .join(" ");

test("a variable whose address is not taken needs no memory, and a widening no code", () => {
  expect(kindsOf("char c = 1; long l = c + 2; l++;")).toBe(
    "move arithmetic move arithmetic return",
  );
});

test("a member at a constant place is one access", () => {
  const before = "struct { int a, b[3]; } s, *p;";
  expect(codeOf("s.b[1] = p->b[2];", before)).toMatchObject([
    { kind: "load" },
    { kind: "load", offset: 12 },
    { kind: "store", address: { name: "s", offset: 8 } },
    { kind: "return" },
  ]);
});

test("a bit-field is accessed through its run, and through no other member", () => {
  const before = "struct { char x; unsigned a : 4, b : 12, c : 8; int : 0; unsigned d : 1; } s;";
  const touched = (body: string): number[][] =>
    codeOf(body, before).flatMap((each) =>
      each.kind === "store" && each.address.kind === "symbol"
        ? [[each.address.offset, each.type.size]]
        : [],
    );
  expect(touched("s.a = 1;")).toEqual([[1, 2]]);
  expect(touched("s.c = 1;")).toEqual([
    [1, 2],
    [3, 1],
  ]);
  expect(touched("s.d = 1;")).toEqual([[4, 1]]);
});

test("a failed compare-and-exchange writes the expected value after its section", () => {
  const kinds = kindsOf("__atomic_compare_exchange_n(&n, &e, 1, 0, 5, 5);", "int n, e;");
  expect(kinds).toMatch(/^load begin load branch store end move jump end store/);
});

describe("an index that can leave an array inside another object is noted", () => {
  const before = "struct { int a[2], last[1]; } s, *p; int grid[2][2], row[2], i;";
  test.each([
    ["s.a[i] = 1;", true],
    ["p->a[2] = 1;", true],
    ["grid[0][i] = 1;", true],
    ["int n = 2, v[n][n]; v[0][i] = 1;", true],
    ["int *end = &s.a[2]; s.a[1] = 1;", false],
    ["p->last[i] = row[i];", false],
  ])("%s", (body, isNoted) => {
    expect(kindsOf(body, before).includes("note")).toBe(isNoted);
  });
});

test("a call has the shape of what its result is taken to point to", () => {
  const [call] = codeOf("struct { int n; } *p = __builtin_malloc(4);");
  expect(call).toMatchObject({ shape: { kind: "record", fields: [{ name: "n" }] } });
});

test("the instructions of a statement share its source", () => {
  const [load, sum, store] = codeOf("g  += /* one */ 1;", "int g;");
  expect(load.source).toMatchObject({ line: 2, text: "g += 1;" });
  expect(sum.source === load.source && store.source === load.source).toBe(true);
});
