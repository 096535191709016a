/** The options of a published function, whose callers may have no type checker. */

import { didYouMean } from "./suggest.js";

const KINDS = {
  /** For an option that is checked where it is used. */
  "any value": () => true,
  "a string": (value: unknown) => typeof value === "string",
  "true or false": (value: unknown) => typeof value === "boolean",
  "a function": (value: unknown) => typeof value === "function",
  "a positive number of seconds": (value: unknown) => typeof value === "number" && value > 0,
  "a list of strings": (value: unknown) =>
    Array.isArray(value) && value.every((each) => typeof each === "string"),
  "an AbortSignal": (value: unknown) =>
    typeof (value as AbortSignal | null)?.throwIfAborted === "function",
};

export type Kind = keyof typeof KINDS;

/** To pass over a mistyped name would be to answer another question, so it is a `TypeError`. */
export function checkOptions(options: unknown, kinds: Readonly<Record<string, Kind>>): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("the options must be an object");
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(kinds, name)) {
      throw new TypeError(`there is no option ${name}.${didYouMean(name, Object.keys(kinds))}`);
    }
    if (!KINDS[kinds[name]](value)) throw new TypeError(`${name} must be ${kinds[name]}`);
  }
}
