import { describe, expect, it } from "vitest";
import { computeFloat, describeFloat, nearestFloat } from "../../src/ir/float.js";
import { integerType } from "../../src/ir/scalar.js";

const [float, double, extended] = [4, 8, 10].map((size) => ({
  kind: "float",
  size,
  bits: 8 * size,
}));
const [int, unsignedLong] = [integerType(4, true), integerType(8, false)];
const ONE = 0x3fff8000000000000000n;
const THREE = 0x4000c000000000000000n;

describe("floating point", () => {
  // The results are those of an x86 processor.
  it.each([
    ["+", double, double, [0x3fb999999999999an, 0x3fc999999999999an], 0x3fd3333333333334n],
    ["/", float, float, [0n, 0n], 0xffc00000n],
    ["+", float, float, [0x7f800001n, 0x7fc00002n], 0x7fc00001n],
    ["*", float, float, [3n, 0x3f000000n], 2n],
    ["/", extended, extended, [ONE, THREE], 0x3ffdaaaaaaaaaaaaaaabn],
    ["/", extended, extended, [ONE, 1n << 79n], 0xffff8000000000000000n],
    ["-", extended, extended, [ONE, ONE], 0n],
    ["sqrt", extended, extended, [0x40008000000000000000n], 0x3fffb504f333f9de6484n],
    ["==", extended, int, [0n, 1n << 79n], 1n],
    ["<", extended, int, [ONE, THREE], 1n],
    ["<=", float, int, [0x7fc00000n, 0x7fc00000n], 0n],
    ["convert", unsignedLong, float, [2n ** 63n + 2n ** 39n + 1n], 0x5f000001n],
    ["convert", float, extended, [0x7f800001n], 0x7fffc000010000000000n],
    ["convert", double, unsignedLong, [0xbfe0000000000000n], 0n],
    ["convert", float, int, [0x4f000000n], undefined],
    ["convert", float, int, [0x7fc00000n], undefined],
  ])("computes %s as x86 does (%#)", (operator, from, to, operands, result) => {
    expect(computeFloat(operator, from, to, operands)).toBe(result);
  });

  it("rounds a fraction to the double that division gives", () => {
    for (let numerator = -50; numerator < 50; numerator++) {
      const [bits] = new BigUint64Array(Float64Array.of(numerator / 7).buffer);
      expect(nearestFloat(BigInt(numerator), 7n, double)).toBe(bits);
    }
  });

  it.each([
    [1n, 10n, float, "0.1"],
    [-100n, 1n, double, "-100.0"],
    [1n, 3n, extended, "0.33333333333333333334"],
    [10n ** 4000n, 1n, extended, "1.0e4000"],
    [1n, 2n ** 1074n, double, "5.0e-324"],
    [10n ** 39n, 1n, float, "inf"],
  ])("is described with no more digits than it needs (%#)", (above, below, type, text) => {
    expect(describeFloat(nearestFloat(above, below, type), type)).toBe(text);
  });
});
