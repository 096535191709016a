import { formatDecimal, MAX_DIGITS, parseDecimal } from "./decimal.js";
import { Rational } from "./rational.js";

/** What a `Big` of big.js has, whichever copy of that package made it. */
export interface BigLike {
  toExponential(): string;
}

/**
 * A number in any exact spelling. A `number` means the decimal that it prints as, so `0.1` is one
 * tenth. A string is a decimal or a fraction: `"1.25e-3"`, `"-3/4"`.
 */
export type Numeric = number | bigint | string | Rational | BigLike;

/** The exact value, or the reason why there is none. */
export function exactValue(value: unknown): Rational | string {
  if (value instanceof Rational) return value;
  if (typeof value === "bigint" || Number.isSafeInteger(value)) {
    return Rational.of(value as number | bigint);
  }
  if (typeof (value as Partial<BigLike> | null)?.toExponential === "function") {
    return parseDecimal((value as BigLike).toExponential());
  }
  if (typeof value !== "string")
    return `expected a number, found ${value === null ? null : typeof value}`;
  const [top, bottom = "1", ...rest] = value.replaceAll("−", "-").split("/");
  if (rest.length > 0) return parseDecimal(value);
  const [numerator, denominator] = [parseDecimal(top.trim()), parseDecimal(bottom.trim())];
  if (typeof numerator === "string") return numerator;
  if (typeof denominator === "string") return denominator;
  return denominator.isZero() ? "division by zero" : numerator.divide(denominator);
}

/** The exact value of a number in any spelling. Throws a `RangeError` if it is not one. */
export function rational(value: Numeric): Rational {
  const exact = exactValue(value);
  if (typeof exact === "string") throw new RangeError(exact);
  return exact;
}

/** The value rounded to a number of decimal places, halves away from zero. */
export function toDecimal(value: Numeric, places: number): string {
  if (!Number.isInteger(places) || places < 0 || places > MAX_DIGITS) {
    throw new RangeError(`the number of places must be a whole number from 0 to ${MAX_DIGITS}`);
  }
  return formatDecimal(rational(value), places);
}
