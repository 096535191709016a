import { expect, test } from "vitest";
import { sizeOf } from "../../../src/c/type/types.js";
import { read } from "./read.js";

const types = `struct point { int x, y; }; struct line { struct point from, to; };
union either { struct point p; char c; }; const int seven = 7;`;

// Values by byte offset, then the size of the object.
test.each([
  ["int v = {3}", "0=3", 4],
  ["int v[] = {1, 0, [4] = 2, 3}", "0=1 16=2 20=3", 24],
  ["int v[][2] = {1, 2, 3}", "0=1 4=2 8=3", 16],
  ["struct line v = {1, 2, {3}}", "0=1 4=2 8=3", 16],
  ["struct line v = {.from.y = 1, 2, 3}", "4=1 8=2 12=3", 16],
  ["struct line v = {{1, 2}, .from = {.y = 5}}", "4=5", 16],
  ["struct line v = {{1, 2}, .from.x = 0}", "4=2", 16],
  ["struct line v = {.to = (struct point){4, seven}}", "8=4 12=7", 16],
  ["union either v = {.p.y = 1, .c = 2}", "0=2", 8],
  ["union either v = {.p.y = 1, .p.x = 2}", "4=1 0=2", 8],
  ["char v[] = {[1 ... 3] = 300, [2] = 1}", "1=44 3=44 2=1", 4],
  ["union either v[2] = {[0 ... 1].p.x = 1, [0].p.y = 2}", "0=1 8=1 4=2", 16],
  ["union either v[2] = {[0].p.y = 1, [0 ... 1].c = 2}", "0=2 8=2", 16],
  ['char v[] = "a\\xff"', "0=97 1=-1", 3],
  ['unsigned char v[] = {"\\xff"}', "0=255", 2],
  ['char v[2][2] = {"ab", "c"}', "0=97 1=98 2=99", 4],
  ["struct { int a; union { int b; char c; }; int d; } v = {.c = 1, 2}", "4=1 8=2", 12],
  ["struct { int a : 3, : 7, b : 2; } v = {7, 1}", "0.0=-1 1.2=1", 4],
  ["void *v[2] = {0}", "", 16],
])("%s", (declaration, expected, size) => {
  const symbol = read(`${types} ${declaration};`).objects.get("v");
  const parts = symbol
    .initialiser()
    .map(
      ({ offset, bitOffset, value }) =>
        `${offset}${bitOffset === undefined ? "" : `.${bitOffset}`}=${value.value}`,
    );
  expect([parts.join(" "), sizeOf(symbol.type)]).toEqual([expected, size]);
});

test.each([
  ["int a; int v = a", "must be a constant"],
  ["int f(void); int v = f()", "must be a constant"],
  ["int v[2] = {[2] = 1}", "outside the array"],
  ["struct point v = {.z = 1}", "struct point has no member 'z'"],
  ["struct point v = 1", "cannot convert int to struct point"],
  ["struct line v = {.to = (struct point){1, 2}, .to.x = 3}", "overriding part of a copied"],
  ["const int a = 2147483647 + 1, v = a + a", "must be a constant"],
  ["const int v = v", "levels of nesting"],
])("%s is refused", (declaration, message) => {
  const symbol = read(`${types} ${declaration};`).objects.get("v");
  expect(() => symbol.initialiser()).toThrow(message);
});

test("a const floating-point number can be read", () => {
  const [{ value }] = read("const double a = 1.5; double v = a;").objects.get("v").initialiser();
  expect(value.bits).toBe(0x3ff8000000000000n);
});

test("a range repeats one value", () => {
  const [first, second] = read("int *v[] = {[0 ... 1] = &(int){1}};")
    .objects.get("v")
    .initialiser();
  expect(first.value.place.symbol).toBe(second.value.place.symbol);
});

test("members out of order cost nothing for the elements before them", () => {
  const table = read(`${types} struct point v[] = {${"{.y = 1, .x = 2},".repeat(4_000)}};`);
  expect(table.objects.get("v").initialiser()).toHaveLength(8_000);
});
