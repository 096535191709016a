/** The bits of floating-point literals. */

import { nearestFloat } from "../../ir/float.js";
import type { Scalar } from "../../ir/module.js";

/** Beyond this exponent, every literal of a permitted length is infinite or zero. */
const LARGEST_EXPONENT = 25_000;

/** The text is a number as C writes it, or "inf" or "nan". */
export function floatLiteral(text: string, type: Scalar): bigint {
  if (text === "inf") return infinity(type);
  if (text === "nan") return infinity(type) | (1n << BigInt(fractionBits(type) - 1));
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
