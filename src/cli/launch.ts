#!/usr/bin/env node
/**
 * What `heddle` starts: it loads the bundle of the one command that is called, as CommonJS.
 *
 * Compiling a bundle takes longer than a small task does. So V8's bytecode is kept beside it, from
 * the first quick run that gives an answer, as Node 22 can do by itself. `check` always runs from
 * its source.
 */

import {
  closeSync,
  existsSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** It has every command. */
const SINGLE_FILE = "./heddle.mjs";
/** Several times what a bundle or its bytecode has. V8 ignores bytecode that is cut short. */
const MOST_BYTES = 2 ** 23;
/** In a longer run, V8 drops the bytecode of what ran first. */
const QUICK_MICROSECONDS = 1e6;

function launch(command: string): void {
  const bundle = join(__dirname, "commands", `${command}.js`);
  if (!/^[a-z]+$/.test(command) || !existsSync(bundle)) {
    void import(SINGLE_FILE);
    return;
  }
  const cache = cachePath(command, bundle);
  // Memory costs when it is first touched, so both files go through the same buffer.
  const room = Buffer.allocUnsafeSlow(MOST_BYTES);
  // A bundle is ASCII, and Latin-1 is the cheapest way to decode that.
  const source = readInto(room, bundle).toString("latin1");
  const cachedData = cache && existsSync(cache) ? readInto(room, cache) : undefined;
  const script = new Script(source, { filename: bundle, cachedData });
  if (cache && !cachedData) process.on("exit", (code) => keep(script, cache, code));
  // Once nothing is left to do, there is no need to take the heap apart.
  process.once("beforeExit", () => process.exit());
  script.runInThisContext()(require);
}

function readInto(room: Buffer, path: string): Buffer {
  const file = openSync(path, "r");
  let length = 0;
  for (let read = 1; read > 0; length += read) read = readSync(file, room.subarray(length));
  closeSync(file);
  return room.subarray(0, length);
}

/** V8 only compares the length of the source, so the name says what else has to be the same. */
function cachePath(command: string, bundle: string): string | undefined {
  if (command === "check" || process.env.NODE_DISABLE_COMPILE_CACHE) return undefined;
  const { version, platform, arch } = process;
  return `${bundle}.${Math.floor(statSync(bundle).mtimeMs)}-${version}-${platform}-${arch}.cache`;
}

function keep(script: Script, cache: string, exitCode: number): void {
  const asksForHelp = process.argv.some((word) => word === "-h" || word === "--help");
  if (exitCode > 1 || asksForHelp || process.cpuUsage().user > QUICK_MICROSECONDS) return;
  const draft = `${cache}.${process.pid}`;
  try {
    writeFileSync(draft, "", { flag: "wx" });
  } catch {
    // A read-only installation works without a cache.
    return;
  }
  try {
    writeFileSync(draft, script.createCachedData());
    renameSync(draft, cache);
  } catch {
    rmSync(draft, { force: true });
  }
}

launch(process.argv[2] ?? "");
