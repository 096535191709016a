/** Floating-point constants, which are held as their bits. */

import { computeFloat, nearestFloat } from "../../ir/float.js";
import type { Comparison, FloatOperator, Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import type { FloatType, IntegerType } from "./types.js";

/** Beyond this exponent, every literal of a permitted length is infinite or zero. */
const LARGEST_EXPONENT = 25_000;

/** A `long double` has ten bytes of value, and padding after them. */
export function formatOf(type: FloatType | IntegerType): Scalar {
  if (type.kind === "integer") return integerType(type.size, type.signed);
  const size = Math.min(type.size, 10);
  return { kind: "float", size, bits: 8 * size };
}

export function floatLiteral(text: string, type: Scalar): bigint {
  const isHex = /^0x/i.test(text);
  const pattern = isHex
    ? /^0x(\w*?)\.?(?:(?<=\.)(\w*?))?p([+-]?\d+)/i
    : /^(\d*)\.?(\d*)(?:e([+-]?\d+))?/i;
  const [, whole, fraction = "", written = "0"] = pattern.exec(text) ?? [];
  const digits = BigInt(`${isHex ? "0x" : ""}0${whole}${fraction}`);
  const stated = Math.max(-LARGEST_EXPONENT, Math.min(Number(written), LARGEST_EXPONENT));
  const exponent = stated - fraction.length * (isHex ? 4 : 1);
  const power = (isHex ? 2n : 10n) ** BigInt(Math.abs(exponent));
  return exponent < 0 ? nearestFloat(digits, power, type) : nearestFloat(digits * power, 1n, type);
}

function fractionBits({ size }: Scalar): number {
  return size === 4 ? 23 : size === 8 ? 52 : 63;
}

/** In a `long double`, the bit below the exponent is the leading 1 of the significand. */
export function infinity(type: Scalar): bigint {
  return (1n << BigInt(type.bits - 1)) - (1n << BigInt(fractionBits(type)));
}

export function smallestNormal(type: Scalar): bigint {
  return (type.size === 10 ? 3n : 1n) << BigInt(fractionBits(type));
}

export function notANumber(type: Scalar): bigint {
  return infinity(type) | (1n << BigInt(fractionBits(type) - 1));
}

export function signBit({ bits }: Scalar): bigint {
  return 1n << BigInt(bits - 1);
}

export function isFloatOperator(operator: string): operator is "+" | "-" | "*" | "/" {
  return "+-*/".includes(operator);
}

/** Each comparison in terms of the three that the intermediate form has. */
export const floatComparisons: Record<
  Comparison,
  { operator: FloatOperator; swaps?: boolean; negates?: boolean }
> = {
  "==": { operator: "==" },
  "!=": { operator: "==", negates: true },
  "<": { operator: "<" },
  "<=": { operator: "<=" },
  ">": { operator: "<", swaps: true },
  ">=": { operator: "<=", swaps: true },
};

export function compareFloats(
  comparison: Comparison,
  type: FloatType,
  left: bigint,
  right: bigint,
): boolean {
  const { operator, swaps, negates = false } = floatComparisons[comparison];
  const result = computeFloat(
    operator,
    formatOf(type),
    integerType(4, true),
    swaps ? [right, left] : [left, right],
  );
  return (result === 0n) === negates;
}
