/** The arguments of the entry `heddle`. */

import type { Claim, SourceFile } from "./certificate/program/claim.js";
import type { SourceOptions, VerifyOptions } from "./index.js";
import type { Kind } from "./lp/options.js";
import { plainLines } from "./lp/tokens.js";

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
  args: "a list of strings",
  harmless: "a list of strings",
  timeout: "a positive number of seconds",
  signal: "an AbortSignal",
  showProof: "true or false",
};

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

/** The options of `verify` that ask for this claim. */
export function optionsOf({ arguments: args, harmless, ...rest }: Claim): VerifyOptions {
  return { ...rest, ...(args && { args }), ...(harmless.length > 0 && { harmless }) };
}

/** As the command reads a file, so that each accepts the other's certificates. */
export function plainText(text: unknown, what: string): string {
  if (typeof text !== "string") throw new TypeError(`${what} must be a string`);
  return plainLines(text);
}
