/** Finds the file that an `#include` names. Paths are plain strings: the caller does the reading. */

import { InputError } from "../../lp/input-error.js";
import { type Section, systemHeader } from "./system-headers.js";
import { spell, type Token } from "./token.js";

export interface IncludeOptions {
  readonly includeFolders: readonly string[];
  /** As after `-iquote`: searched before the others, and only for a name in quotes. */
  readonly quoteFolders?: readonly string[];
  /** The text of an included file, or undefined if there is none at that path. */
  readonly readFile?: (path: string) => string | undefined;
}

export interface HeaderName {
  readonly name: string;
  readonly quoted: boolean;
}

export interface File {
  readonly path: string;
  readonly text: string;
  /** Where `#include_next` goes on among the folders, if the file was found in one. */
  readonly nextFolder?: number;
  /** Only for a built-in header. */
  readonly sections?: readonly Section[];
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

/**
 * Looks beside the including file if the name is quoted, then in the folders, then among the
 * built-in headers. For `#include_next`, it starts after the folder of the including file.
 */
export function findHeader(
  { name, quoted }: HeaderName,
  includer: File,
  isNext: boolean,
  { quoteFolders = [], includeFolders, readFile }: IncludeOptions,
): File | undefined {
  const read = (folder: string, nextFolder?: number): File | undefined => {
    const path = normalise(folder + name);
    const text = readFile?.(path);
    return text === undefined ? systemHeader(path) : { path, text, nextFolder };
  };
  if (/^(\/|[a-z]:[/\\])/i.test(name)) return read("");
  const resumed = isNext ? includer.nextFolder : undefined;
  const { path } = includer;
  const beside = path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
  let file = quoted && resumed === undefined ? read(beside, 0) : undefined;
  // A folder that was named twice would lead `#include_next` back to its own file.
  const quotedOnly = distinct(quoteFolders);
  const folders = [...quotedOnly, ...distinct(includeFolders)];
  for (let at = resumed ?? (quoted ? 0 : quotedOnly.length); !file && at < folders.length; at++) {
    file = read(folders[at], at + 1);
  }
  return file ?? systemHeader(`<${name}>`);
}

function distinct(folders: readonly string[]): string[] {
  return [
    ...new Set(folders.map((folder) => `${normalise(folder) || (folder[0] === "/" ? "" : ".")}/`)),
  ];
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
