/** Standard output. Node's streams take longer to set up than a small task takes to verify. */

import { fstatSync, statSync, writeSync } from "node:fs";
import { type Palette, PLAIN } from "../report/table.js";
import { cannotBe, EXIT } from "./exit.js";

export const STANDARD_OUTPUT = 1;

const RETRY_MILLISECONDS = 1;

function isTerminal(): boolean {
  const output = fstatSync(STANDARD_OUTPUT);
  if (!output.isCharacterDevice()) return false;
  const discarded = output.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
  return !discarded && process.stdout.isTTY;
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

/** Writes a line. A reader that has gone, as `head` does, is not an error. */
export function print(line: string): void {
  write(`${line}\n`);
}

/** Writes one line of many. If the reader has gone, the work for the others would be in vain. */
export function printOrStop(line: string): void {
  if (!write(`${line}\n`)) process.exit(EXIT.closedPipe);
}

/** Has written the text when it returns. False if the reader has gone. */
export function write(text: string): boolean {
  if (isTerminal()) {
    process.stdout.write(text);
    return true;
  }
  const bytes = Buffer.from(text);
  try {
    for (let written = 0; written < bytes.length; ) {
      written += whenReady(() => writeSync(STANDARD_OUTPUT, bytes, written));
    }
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EPIPE") return false;
    throw cannotBe("written", "standard output", error);
  }
}

/** Reads or writes, and waits if the other end of a pipe has made it non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}
