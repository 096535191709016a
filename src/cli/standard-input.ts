import { readSync } from "node:fs";
import { decodeText } from "../formats/text.js";
import { UsageError } from "./exit.js";
import { nodeModule } from "./node-module.js";

/** The text of standard input, which may be gzipped, and of which `head` has been read already. */
export function readRest(head: Uint8Array = new Uint8Array()): string {
  try {
    const pieces = [head];
    for (let piece = readPiece(); piece.length > 0; piece = readPiece()) pieces.push(piece);
    const bytes = Buffer.concat(pieces);
    const zipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return decodeText(zipped ? nodeModule("node:zlib").gunzipSync(bytes) : bytes);
  } catch (error) {
    throw new UsageError(`-: cannot be read: ${(error as Error).message}`);
  }
}

/** Waits for the next bytes of standard input. There are none at its end. */
export function readPiece(): Uint8Array {
  const buffer = Buffer.allocUnsafe(1 << 16);
  for (;;) {
    try {
      return Uint8Array.from(buffer.subarray(0, readSync(0, buffer)));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
