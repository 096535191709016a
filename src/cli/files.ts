import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { decodeText } from "../formats/text.js";
import { UsageError } from "./exit.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

function cause(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ""] ?? message;
}

/** The decoded text of a file, which may be gzipped. `-` is standard input. */
export function readText(path: string): string {
  try {
    const bytes = readFileSync(path === "-" ? 0 : path);
    if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return decodeText(bytes);
    const zlib: typeof import("node:zlib") = createRequire(import.meta.url)("node:zlib");
    return decodeText(zlib.gunzipSync(bytes));
  } catch (error) {
    throw new UsageError(`${path}: cannot be read: ${cause(error)}`);
  }
}

/** Writes the file whole or not at all. */
export function writeWhole(path: string, text: string): void {
  const draft = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new UsageError(`${path}: cannot be written: ${cause(error)}`);
  }
}
