/** Reads the parts of a certificate. A certificate is untrusted, so every shape is tested. */

import type { Constraint } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";

/** The checker's "no", with the reason. */
export class Rejection extends Error {}

export type Json = null | boolean | number | string | readonly Json[] | JsonObject;
export type JsonObject = { readonly [key: string]: Json | undefined };

/** The longest number that `readRational` accepts. */
export const MAX_DIGITS = 100_000;

export function reject(reason: string): never {
  throw new Rejection(reason);
}

/** For a check that has run out of time or memory. */
export function unfinished(reason: string): never {
  return reject(`the check did not finish: ${reason}`);
}

function malformed(expected: string, found: unknown): never {
  const shown = Array.isArray(found) ? "a list" : typeof found === "object" ? "an object" : found;
  return reject(`malformed certificate: expected ${expected}, found ${`${shown}`.slice(0, 40)}`);
}

/** The order of an object's fields does not count. It goes no deeper than `own` does. */
export function isSameJson(own: Json | undefined, other: unknown): boolean {
  if (typeof own !== "object" || own === null) return own === other;
  if (typeof other !== "object" || other === null) return false;
  if (Array.isArray(own)) {
    const isAsLong = Array.isArray(other) && other.length === own.length;
    return isAsLong && own.every((entry, index) => isSameJson(entry, other[index]));
  }
  const keys = Object.keys({ ...own, ...other });
  return keys.every((key) => isSameJson((own as JsonObject)[key], (other as JsonObject)[key]));
}

export function readObject(value: unknown): JsonObject {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return isObject ? (value as JsonObject) : malformed("an object", value);
}

export function readList(value: unknown, length?: number): readonly Json[] {
  if (!Array.isArray(value)) return malformed("a list", value);
  if (length !== undefined && value.length !== length) malformed(`${length} entries`, value.length);
  return value;
}

export function readString(value: unknown): string {
  return typeof value === "string" ? value : malformed("a string", value);
}

export function readStrings(value: unknown): string[] {
  return readList(value).map(readString);
}

export function readChoice<Choice extends string>(
  value: unknown,
  choices: readonly Choice[],
): Choice {
  return choices.find((choice) => choice === value) ?? malformed(choices.join(" or "), value);
}

/** A whole number from 0 up to, and not including, `limit`. */
export function readIndex(value: unknown, limit: number): number {
  const valid = typeof value === "number" && Number.isInteger(value) && value >= 0 && value < limit;
  return valid ? value : malformed(`an index below ${limit}`, value);
}

/** A safe integer as a JSON number, or a string such as `"-3/4"`. */
export function readRational(value: unknown): Rational {
  if (typeof value === "number" && Number.isSafeInteger(value)) return Rational.of(value);
  const short = typeof value === "string" && value.length <= MAX_DIGITS;
  const parts = short ? /^(-?\d+)(?:\/([1-9]\d*))?$/.exec(value) : null;
  return parts
    ? Rational.of(BigInt(parts[1]), BigInt(parts[2] ?? 1))
    : malformed("a number", value);
}

export function writeRational(value: Rational): number | string {
  return value.toSafeInteger() ?? value.toString();
}

/** `[constant, variable, coefficient, variable, coefficient, …]`. */
export function readLinear(value: unknown, variableCount: number): Linear {
  const list = readList(value);
  const products: [number, Rational][] = [];
  for (let index = 1; index < list.length; index += 2) {
    products.push([readIndex(list[index], variableCount), readRational(list[index + 1])]);
  }
  return Linear.of(products, readRational(list[0]));
}

export function writeLinear({ variables, coefficients, constant }: Linear): Json {
  const products = variables.flatMap((variable, at) => [variable, writeRational(coefficients[at])]);
  return [writeRational(constant), ...products];
}

/** `[relation, term]`, which compares the term with zero. */
export function readConstraint(value: unknown, variableCount: number): Constraint {
  const [relation, term] = readList(value, 2);
  return {
    relation: readChoice(relation, ["<=", "<", "="]),
    term: readLinear(term, variableCount),
  };
}

export function writeConstraint({ term, relation }: Constraint): Json {
  return [relation, writeLinear(term)];
}
