import { expect, test } from "vitest";
import { fold } from "./read.js";

// Each expected value is GCC's, with -m64 and with -m32.
const declarations = `
struct padded { char a; long long b; short c; };
struct __attribute__((packed)) tight { char a; int b; };
struct bits { char a; int b : 20; int c : 20; int : 0; char d; unsigned e : 3; };
struct wide { char a; _Alignas(16) char b; };
struct nested { int a; union { char b[5]; struct { short c, d; }; }; void *tail[]; };
typedef int word __attribute__((__mode__(__word__)));
enum small { ZERO, FIVE = 5, SIX };
enum negative { MINUS = -1 };
struct counter { _Atomic long long n; };
struct counted { char a; struct counter b; };
struct anonymous { char a; __attribute__((aligned(16))) struct { int b; }; };
struct pair { short a, b; };
struct pairs { char a; _Atomic struct pair b[1]; };
typedef int far __attribute__((aligned(16)));
typedef far narrowed __attribute__((mode(QI)));
enum marked { MARKED __attribute__((packed)) };
struct bits bits;
int array[3][4];`;

test.each([
  ["sizeof(struct padded)", 24, 16],
  ["__builtin_offsetof(struct padded, c)", 16, 12],
  ["(unsigned long) &((struct padded *) 0)->b", 8, 4],
  ["sizeof(struct tight)", 5, 5],
  ["sizeof(struct bits)", 12, 12],
  ["__builtin_offsetof(struct bits, d)", 8, 8],
  ["sizeof(struct wide)", 32, 32],
  ["__builtin_offsetof(struct nested, d)", 6, 6],
  ["__builtin_offsetof(struct nested, tail[1])", 24, 16],
  ["sizeof(word) + sizeof(long double)", 24, 16],
  ["_Alignof(double) * 10 + __alignof__(double)", 88, 48],
  ["sizeof array[0] + sizeof(array + 0)", 24, 20],
  ['sizeof "a\\0é" "b" + sizeof L"é"', 14, 14],
  ["-1L < 1U", 1, 0],
  ["-2147483648 < 0", 1, 1],
  ["-0x80000000 < 0", 0, 0],
  ["0U - 1", 4294967295, 4294967295],
  ["(signed char) 200 + (_Bool) 256 + '\\xff'", -56, -56],
  ["-7 / 2 * 10 + -7 % 2", -31, -31],
  ["1 << 31", -2147483648, -2147483648],
  ["-8 >> 1", -4, -4],
  ["010 + 0x10 + 0b10 + SIX", 32, 32],
  ["((enum small) -1 > 0) - ((enum negative) -1 > 0)", 1, 1],
  ["_Generic(bits.e + 0, int: 1, unsigned: 2)", 1, 1],
  ["_Generic(1L + 1U, long: 1, unsigned long: 2)", 1, 2],
  ['_Generic("a", const char *: 1, char *: 2, default: 3)', 2, 2],
  [
    "__builtin_types_compatible_p(const int, signed) + __builtin_types_compatible_p(char, signed char)",
    1,
    1,
  ],
  ["__builtin_choose_expr(SIX > 5, 2, (void) 0) + (0 ?: 3)", 5, 5],
  ["0 && 1 / 0", 0, 0],
  ["sizeof(struct counted) * 10 + __alignof__(struct counter)", 168, 128],
  ["sizeof(__builtin_va_list)", 24, 4],
  ["sizeof(struct anonymous)", 8, 8],
  ["sizeof(struct pairs)", 6, 6],
  ["_Alignof(narrowed) * 10 + sizeof(enum marked)", 14, 14],
  ["_Generic((enum small) 0, enum marked: 1, enum small: 2)", 2, 2],
  ["_Generic((enum small) 0, unsigned: 1, default: 2)", 1, 1],
  ["__builtin_types_compatible_p(const int[3], int[])", 1, 1],
  ["__builtin_types_compatible_p(int (*)(), int (*)(char))", 0, 0],
  ["__builtin_types_compatible_p(int (*)(_Atomic int), int (*)(int))", 0, 0],
  [
    "sizeof *(1 ? (const void *) 0 : (int *) 0) * 10 + sizeof *(1 ? (void *) 0 : (int *) 0)",
    14,
    14,
  ],
  ["sizeof fabs(1) * 10 + sizeof labs(1)", 88, 84],
  ["(enum { SIX = 2 }) SIX", 2, 2],
])("%s", (expression, wide, narrow) => {
  expect(fold(expression, declarations)).toBe(BigInt(wide));
  expect(fold(expression, declarations, { dataModel: "ILP32" })).toBe(BigInt(narrow));
});

test.each([
  "2147483647 + 1",
  "1 / 0",
  "1 << 32",
  "1 << -1",
  "(-2147483647 - 1) % -1",
  "(int) 1e30",
])("%s is left unfolded", (expression) => {
  expect(fold(expression)).toBeUndefined();
});

test.each([
  ["2147483647 + 1", 2n ** 31n],
  ["0U - 1", -1n],
  ["(char) 300", 300n],
  ["1 << 70", 2n ** 70n],
  ["100000000000000000000000", 10n ** 23n],
  ["(_Bool) 2", 1n],
])("unbounded integers do not wrap in %s", (expression, value) => {
  expect(fold(expression, "", { integers: "math" })).toBe(value);
});
