/** Decimals at the edges: read exactly, and printed to a chosen number of places. */
import Big from "big.js";
import { Rational } from "./rational.js";

/** The most digits in a number, the largest exponent, and the most places printed. */
export const MAX_DIGITS = 10_000;

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** The exact value of a decimal such as `-1.25e-3`, or the reason why the text is not one. */
export function parseDecimal(text: string): Rational | string {
  if (text.length > MAX_DIGITS) return `a number is longer than the limit of ${MAX_DIGITS} digits`;
  if (!DECIMAL.test(text)) return `expected a number, found \`${text.slice(0, 40)}\``;
  // Fifteen digits are a safe integer, and so is the power of ten below them.
  if (text.length <= 15 && !/e/i.test(text)) {
    const [whole, places = ""] = text.split(".");
    return Rational.of(Number(whole + places), Number(`1e${places.length}`));
  }
  const { s: sign, c: digits, e: exponent } = new Big(text[0] === "+" ? text.slice(1) : text);
  if (Math.abs(exponent) > MAX_DIGITS) return `an exponent is beyond the limit of ${MAX_DIGITS}`;
  const whole = BigInt(sign) * BigInt(digits.join(""));
  const shift = exponent - digits.length + 1;
  const power = 10n ** BigInt(Math.abs(shift));
  return shift < 0 ? Rational.of(whole, power) : Rational.of(whole * power);
}

/** In MPS and CPLEX LP files, 1e30 and higher powers of ten stand for infinity as well. */
export function isInfinity(text: string): boolean {
  return /^(inf|infinity|1\.?0*e\+?0*(3\d|[4-9]\d|[1-9]\d\d))$/i.test(text);
}

/** The value rounded to `places` decimal places, halves away from zero. */
export function formatDecimal(value: Rational, places: number): string {
  // One more digit decides the rounding, so long division of long numbers is left to BigInt.
  const digits = (value.numerator * 10n ** BigInt(places + 1)) / value.denominator;
  return new Big(`${digits}e-${places + 1}`).round(places, Big.roundHalfUp).toFixed(places);
}
