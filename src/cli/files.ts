import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { decodeText } from "../formats/text.js";
import { UsageError } from "./exit.js";
import { nodeModule } from "./node-module.js";
import { readPiece } from "./standard-input.js";

const MAX_BYTES = 256 * 2 ** 20;
const TOO_LARGE = "a file is limited to 256 MB";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EACCES: "permission denied",
  EEXIST: "a file is in the way",
  ERR_BUFFER_TOO_LARGE: TOO_LARGE,
};

function cause(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ""] ?? message;
}

/**
 * The decoded text of a file, which may be gzipped. `-` is standard input, of which `head` may have
 * been read already.
 */
export function readText(path: string, head: Uint8Array = new Uint8Array()): string {
  try {
    if (path !== "-" && statSync(path).size > MAX_BYTES) throw new Error(TOO_LARGE);
    const bytes = path === "-" ? restOfInput(head) : readFileSync(path);
    if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return decodeText(bytes);
    return decodeText(nodeModule("node:zlib").gunzipSync(bytes, { maxOutputLength: MAX_BYTES }));
  } catch (error) {
    throw new UsageError(`${path}: cannot be read: ${cause(error)}`);
  }
}

function restOfInput(head: Uint8Array): Uint8Array {
  const pieces = [head];
  let size = head.length;
  for (let piece = readPiece(); piece.length > 0; piece = readPiece()) {
    pieces.push(piece);
    size += piece.length;
    if (size > MAX_BYTES) throw new Error(TOO_LARGE);
  }
  return Buffer.concat(pieces);
}

/** Refuses an output before the work starts, so that no answer is lost and no source replaced. */
export function requireWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error(CAUSES.EISDIR);
    if (existing && /\.[cih]$/i.test(path)) throw new Error("it is a C file");
    accessSync(existing && !existing.isFile() ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw new UsageError(`${path}: cannot be written: ${cause(error)}`);
  }
}

/** Writes the file whole or not at all, also if Ctrl-C comes in the middle. */
export function writeWhole(path: string, text: string): void {
  const draft = `${path}.${process.pid}.partial`;
  try {
    // A pipe or a device, such as /dev/stdout, has to be written to and not replaced.
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      writeFileSync(path, text);
      return;
    }
    holdSignals();
    writeFileSync(draft, text);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new UsageError(`${path}: cannot be written: ${cause(error)}`);
  }
}

/** Puts off Ctrl-C until the present task is over. At any other time it ends the process at once. */
function holdSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    if (process.listenerCount(signal) > 0) continue;
    const resend = (): boolean => process.kill(process.pid, signal);
    process.once(signal, resend);
    // Only the second turn of the event loop is sure to come after a look at the signals.
    setImmediate(() => setImmediate(() => process.off(signal, resend)));
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new UsageError(`${path}: cannot be made: ${cause(error)}`);
  }
}
