/** The arguments of the entry `heddle`. */

import type { LinkedFile, SourceFile } from "./certificate/program/claim.js";
import type { CheckOptions, Source, SourceOptions, VerifyOptions } from "./index.js";
import { checkOptions, type Kind } from "./lp/options.js";
import { plainLines } from "./lp/tokens.js";

export const CHECK_OPTIONS: Readonly<Record<keyof CheckOptions, Kind>> = {
  file: "a string",
  includeFolders: "a list of strings",
  readFile: "a function",
  timeout: "a positive number of seconds",
};

export const VERIFY_OPTIONS: Readonly<Record<keyof VerifyOptions, Kind>> = {
  ...CHECK_OPTIONS,
  property: "any value",
  thread: "a string",
  fair: "true or false",
  engine: "a string",
  modularBias: "true or false",
  integers: "a string",
  dataModel: "a string",
  memoryModel: "a string",
  defines: "a list of strings",
  args: "a list of strings",
  harmless: "a list of strings",
  mayFail: "a list of strings",
  errorCalls: "a list of strings",
  signal: "an AbortSignal",
  showProof: "true or false",
};

const FILE_FIELDS: Readonly<Record<keyof Source, Kind>> = {
  file: "a string",
  text: "a string",
  defines: "a list of strings",
  includeFolders: "a list of strings",
};

export function sourceOf(
  source: string | readonly Source[],
  { file, readFile }: SourceOptions,
): SourceFile {
  const readPlain = (path: string): string | undefined => {
    const text = readFile?.(path);
    return text === undefined ? undefined : plainText(text, `what readFile returns for ${path}`);
  };
  if (!Array.isArray(source)) {
    return { file: file ?? "input.c", text: plainText(source, "the source"), readFile: readPlain };
  }
  if (file !== undefined)
    throw new TypeError("file is for one source: in a list, each has its own");
  const files = source.map(linkedFileOf);
  const [first, ...others] = files;
  if (!first) throw new TypeError("the list of sources is empty");
  const twice = files.find((one, at) => files.findIndex((other) => other.file === one.file) < at);
  if (twice) throw new TypeError(`two sources have the file ${twice.file}`);
  return { ...first, others, readFile: readPlain };
}

function linkedFileOf(source: Source): LinkedFile {
  if (typeof source?.file !== "string")
    throw new TypeError("each source must have a file and a text");
  checkOptions(source, FILE_FIELDS);
  return { ...source, text: plainText(source.text, `the text of ${source.file}`) };
}

/** As the command reads a file, so that each accepts the other's certificates. */
export function plainText(text: unknown, what: string): string {
  if (typeof text !== "string") throw new TypeError(`${what} must be a string`);
  return plainLines(text);
}
