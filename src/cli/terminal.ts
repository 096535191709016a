/** Standard output. Node's streams take longer to set up than a small task takes to verify. */

import { fstatSync, writeSync } from "node:fs";
import { type Palette, PLAIN } from "../report/table.js";

const STANDARD_OUTPUT = 1;
const RETRY_MILLISECONDS = 2;

function isTerminal(): boolean {
  return fstatSync(STANDARD_OUTPUT).isCharacterDevice() && process.stdout.isTTY;
}

/** Colour on a terminal, unless NO_COLOR is set. FORCE_COLOR asks for it anywhere. */
export function palette(): Palette {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : TERM !== "dumb" && isTerminal();
  if (NO_COLOR || !wanted) return PLAIN;
  // Loading picocolors sets up those streams, so it waits until there is colour to give.
  const colours: typeof import("picocolors") = require("picocolors");
  return colours.createColors(true);
}

/** Writes a line before it returns. A reader that has gone, as `head` does, is not an error. */
export function print(line: string): void {
  if (isTerminal()) {
    process.stdout.write(`${line}\n`);
    return;
  }
  const bytes = Buffer.from(`${line}\n`);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(STANDARD_OUTPUT, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}
