/** Finds the file that an `#include` names. Paths are plain strings: the caller does the reading. */

import { InputError } from "../../lp/input-error.js";
import { standardHeader } from "./headers.js";
import { spell, type Token } from "./token.js";

export interface IncludeOptions {
  readonly includeFolders: readonly string[];
  /** The text of an included file, or undefined if there is none at that path. */
  readonly readFile?: (path: string) => string | undefined;
}

interface HeaderName {
  readonly name: string;
  readonly quoted: boolean;
}

export interface File {
  readonly path: string;
  readonly text: string;
  /** Including it a second time has no effect. */
  readonly once: boolean;
}

// header-name = string | "<" token* ">"
export function readHeaderName(tokens: readonly Token[], near: Token): HeaderName {
  if (tokens[0]?.text[0] === '"' && tokens[0].kind === "string") {
    return { name: tokens[0].text.slice(1, -1), quoted: true };
  }
  const close = tokens.findIndex((token) => token.text === ">");
  if (tokens[0]?.text !== "<" || close < 0) throw new InputError(near, 'expected "FILE" or <FILE>');
  return { name: spell(tokens.slice(1, close)), quoted: false };
}

/** Looks beside the including file if the name is quoted, then in the folders, then in our own. */
export function findHeader(
  { name, quoted }: HeaderName,
  includer: string,
  { includeFolders, readFile }: IncludeOptions,
): File | undefined {
  const beside = includer.slice(
    0,
    Math.max(includer.lastIndexOf("/"), includer.lastIndexOf("\\")) + 1,
  );
  const folders = includeFolders.map((folder) => `${folder || "."}/`);
  const absolute = /^(\/|[a-z]:[/\\])/i.test(name);
  for (const folder of absolute ? [""] : quoted ? [beside, ...folders] : folders) {
    const path = normalise(folder + name);
    const text = readFile?.(path);
    if (text !== undefined) return { path, text, once: false };
  }
  const text = standardHeader(name);
  // <assert.h> looks at NDEBUG afresh each time.
  return text === undefined ? undefined : { path: `<${name}>`, text, once: name !== "assert.h" };
}

/** Without `.` and `folder/..`, so that `#pragma once` knows a file by any path to it. */
export function normalise(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && !["..", ""].includes(parts[parts.length - 1]))
      parts.pop();
    else if (part !== "." && (part !== "" || parts.length === 0)) parts.push(part);
  }
  return parts.join("/");
}
