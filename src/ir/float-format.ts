/** The encodings of `float`, `double` and x87's `long double`, and rounding into them. */

import type { Scalar } from "./module.js";

export interface Format {
  /** The bits of the significand, with the leading one. */
  readonly precision: number;
  readonly exponentBits: number;
  /** The bits below the exponent. Only x87 stores the leading one among them. */
  readonly storedBits: number;
}

const FLOAT: Format = { precision: 24, exponentBits: 8, storedBits: 23 };
const DOUBLE: Format = { precision: 53, exponentBits: 11, storedBits: 52 };
const EXTENDED: Format = { precision: 64, exponentBits: 15, storedBits: 64 };

export function formatOf({ size }: Scalar): Format {
  return size === 4 ? FLOAT : size === 8 ? DOUBLE : EXTENDED;
}

/** Its magnitude is `numerator / denominator`. */
export interface Finite {
  readonly kind: "finite";
  readonly negative: boolean;
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** `payload` holds the bits after the leading one, aligned as in a `long double`. */
export interface NotANumber {
  readonly kind: "nan";
  readonly negative: boolean;
  readonly payload: bigint;
}

export type Value =
  | Finite
  | NotANumber
  | { readonly kind: "infinite"; readonly negative: boolean }
  /** An x87 encoding that lacks its leading one, or the result of an invalid operation. */
  | { readonly kind: "invalid"; readonly negative: true };

export const INVALID: Value = { kind: "invalid", negative: true };

const QUIET = 1n << 62n;

export function bitLength(value: bigint): number {
  const digits = value.toString(16);
  return 4 * digits.length - (Math.clz32(Number.parseInt(digits.charAt(0), 16)) - 28);
}

/** The weight of the last bit of a subnormal number, as a power of two. */
function leastExponent({ precision, exponentBits }: Format): number {
  return 3 - 2 ** (exponentBits - 1) - precision;
}

/** The value `numerator / denominator · 2^exponent`. */
export function scaled(
  negative: boolean,
  numerator: bigint,
  denominator: bigint,
  exponent: number,
): Finite {
  return exponent >= 0
    ? { kind: "finite", negative, numerator: numerator << BigInt(exponent), denominator }
    : { kind: "finite", negative, numerator, denominator: denominator << BigInt(-exponent) };
}

export function decode(bits: bigint, format: Format): Value {
  const { precision, exponentBits, storedBits } = format;
  const leading = 1n << BigInt(precision - 1);
  const fraction = bits & (leading - 1n);
  const field = Number(BigInt.asUintN(exponentBits, bits >> BigInt(storedBits)));
  const negative = ((bits >> BigInt(storedBits + exponentBits)) & 1n) === 1n;
  const hasLeading = storedBits === precision ? (bits & leading) !== 0n : field !== 0;
  if (field !== 0 && !hasLeading) return INVALID;
  if (field === 2 ** exponentBits - 1) {
    if (fraction === 0n) return { kind: "infinite", negative };
    return { kind: "nan", negative, payload: fraction << BigInt(64 - precision) };
  }
  const significand = hasLeading ? leading | fraction : fraction;
  const exponent = significand === 0n ? 0 : leastExponent(format) + Math.max(field - 1, 0);
  return scaled(negative, significand, 1n, exponent);
}

/** Rounds to nearest, ties to even. A NaN comes out quiet. */
export function encode(value: Value, format: Format): bigint {
  const { precision, exponentBits, storedBits } = format;
  const leading = 1n << BigInt(precision - 1);
  const top = 2 ** exponentBits - 1;
  const pack = (field: number, significand: bigint): bigint =>
    (BigInt(value.negative ? field + top + 1 : field) << BigInt(storedBits)) |
    BigInt.asUintN(storedBits, significand);
  if (value.kind === "infinite") return pack(top, leading);
  if (value.kind !== "finite") {
    const payload = value.kind === "nan" ? value.payload | QUIET : QUIET;
    return pack(top, leading | (payload >> BigInt(64 - precision)));
  }
  if (value.numerator === 0n) return pack(0, 0n);
  const least = leastExponent(format);
  // The estimate of the exponent is right or one too low, and rounding can carry into a new bit.
  let exponent = bitLength(value.numerator) - bitLength(value.denominator) - precision;
  exponent = Math.max(exponent, least);
  let significand = nearestInteger(scaled(false, value.numerator, value.denominator, -exponent));
  while (significand >= 2n * leading) {
    exponent++;
    significand = nearestInteger(scaled(false, value.numerator, value.denominator, -exponent));
  }
  const field = significand < leading ? 0 : exponent - least + 1;
  return field >= top ? pack(top, leading) : pack(field, significand);
}

/** Of the magnitude, with ties to even. */
export function nearestInteger({ numerator, denominator }: Finite): bigint {
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}
