import { readSync } from "node:fs";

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
