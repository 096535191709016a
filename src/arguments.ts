/** The arguments of the entry `heddle`, whose callers may have no type checker. */

import type { SourceFile } from "./certificate/program/claim.js";
import type { SourceOptions, VerifyOptions } from "./index.js";
import { plainLines } from "./lp/tokens.js";
import { didYouMean } from "./mc/verify/suggest.js";

const KINDS = {
  "a string": (value: unknown) => typeof value === "string",
  "true or false": (value: unknown) => typeof value === "boolean",
  "a function": (value: unknown) => typeof value === "function",
  "a positive number of seconds": (value: unknown) => typeof value === "number" && value > 0,
  "a list of strings": (value: unknown) =>
    Array.isArray(value) && value.every((each) => typeof each === "string"),
  "an AbortSignal": (value: unknown) =>
    typeof (value as AbortSignal | null)?.throwIfAborted === "function",
};

type Kind = keyof typeof KINDS;

export const SOURCE_OPTIONS: Readonly<Record<keyof SourceOptions, Kind>> = {
  file: "a string",
  includeFolders: "a list of strings",
  readFile: "a function",
};

export const VERIFY_OPTIONS: Readonly<Record<keyof VerifyOptions, Kind>> = {
  ...SOURCE_OPTIONS,
  property: "a string",
  thread: "a string",
  fair: "true or false",
  engine: "a string",
  modularBias: "true or false",
  integers: "a string",
  dataModel: "a string",
  defines: "a list of strings",
  timeout: "a positive number of seconds",
  signal: "an AbortSignal",
  showProof: "true or false",
};

/** To pass over a mistyped `property` would be to answer another question, so it is a `TypeError`. */
export function checkOptions(options: unknown, kinds: Readonly<Record<string, Kind>>): void {
  if (typeof options !== "object" || options === null) {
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

export function sourceOf(
  source: string,
  { file = "input.c", readFile }: SourceOptions,
): SourceFile {
  const readPlain = (path: string): string | undefined => {
    const text = readFile?.(path);
    return text === undefined ? undefined : plainText(text, `what readFile returns for ${path}`);
  };
  return { file, text: plainText(source, "the source"), readFile: readPlain };
}

/** As the command reads a file, so that each accepts the other's certificates. */
export function plainText(text: unknown, what: string): string {
  if (typeof text !== "string") throw new TypeError(`${what} must be a string`);
  return plainLines(text);
}
