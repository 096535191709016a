/** Reading files and standard input, which is called `-`. */

import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { decodeText } from "../formats/text.js";
import { cannotBe } from "./exit.js";
import { nodeModule } from "./node-module.js";
import { whenReady } from "./terminal.js";

const STANDARD_INPUT = 0;
const MAX_BYTES = 256 * 2 ** 20;
const TOO_LARGE = "a file is limited to 256 MB";

/** The decoded text of a file, which may be gzipped. `head` has been read of standard input. */
export function readText(path: string, head: Uint8Array = new Uint8Array()): string {
  try {
    const bytes = path === "-" ? readToEnd(STANDARD_INPUT, head) : readBytes(path);
    if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return decodeText(bytes);
    return decodeText(nodeModule("node:zlib").gunzipSync(bytes, { maxOutputLength: MAX_BYTES }));
  } catch (error) {
    const inflated = (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
    throw cannotBe("read", path, inflated ? new Error(TOO_LARGE) : error);
  }
}

/** Waits for the next bytes of standard input, and ends on a whole character. None is its end. */
export function readStandardInput(): Uint8Array {
  try {
    const pieces: Uint8Array[] = [];
    do pieces.push(readPiece(STANDARD_INPUT));
    while ((pieces[pieces.length - 1].at(-1) ?? 0) >= 0x80);
    return Buffer.concat(pieces);
  } catch (error) {
    throw cannotBe("read", "-", error);
  }
}

function readBytes(path: string): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const file = fstatSync(descriptor);
    if (file.size > MAX_BYTES) throw new Error(TOO_LARGE);
    // A pipe or a device does not tell its size.
    return file.isFile() ? readFileSync(descriptor) : readToEnd(descriptor, new Uint8Array());
  } finally {
    closeSync(descriptor);
  }
}

function readToEnd(descriptor: number, head: Uint8Array): Uint8Array {
  const pieces = [head];
  let size = head.length;
  for (let piece = readPiece(descriptor); piece.length > 0; piece = readPiece(descriptor)) {
    pieces.push(piece);
    size += piece.length;
    if (size > MAX_BYTES) throw new Error(TOO_LARGE);
  }
  return Buffer.concat(pieces);
}

function readPiece(descriptor: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(1 << 16);
  const length = whenReady(() => readSync(descriptor, buffer));
  return new Uint8Array(buffer.subarray(0, length));
}
