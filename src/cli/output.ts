/** Writing files, whole or not at all. `-` is standard output. */

import {
  accessSync,
  constants,
  existsSync,
  fstatSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { cannotBe, UsageError } from "./exit.js";
import { STANDARD_OUTPUT, write } from "./terminal.js";

/** After `--sarif *.c` or a forgotten OUT, the output's name is that of a source. */
const SOURCE = /(\.([cih]|ya?ml|prp)|\bcompile_commands\.json)$/i;

/** Refuses an output before the work starts, so that no answer is lost and no input replaced. */
export function requireWritable(path: string | undefined, inputs: readonly string[] = []): void {
  if (path === undefined || path === "-") return;
  if (path === "") throw new UsageError("the name of an output file is empty");
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[\\/]$/.test(path)) throw new Error("it is a folder");
    if (existing) accessSync(path, constants.W_OK);
    if (existing && !isReplaced(existing)) return;
    const target = existing ? realpathSync(path) : path;
    if (existing && SOURCE.test(target))
      throw new Error("it is a C file or part of a task or a project");
    if (inputs.some((input) => existsSync(input) && realpathSync(input) === target)) {
      throw new Error("it is the input");
    }
    accessSync(dirname(target), constants.W_OK);
  } catch (error) {
    throw cannotBe("written", path, error);
  }
}

/** Writes the file whole or not at all, also if Ctrl-C comes in the middle. */
export function writeWhole(path: string, text: string): void {
  try {
    const existing = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
    if (path === "-" || (existing && isStandardOutput(existing))) write(text);
    else if (existing && !isReplaced(existing)) writeFileSync(path, text);
    else replace(existing ? realpathSync(path) : path, text, existing?.mode);
  } catch (error) {
    throw error instanceof UsageError ? error : cannotBe("written", path, error);
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw cannotBe("made", path, error);
  }
}

/** A pipe, a device, and the file behind `/dev/stdout` have to be written to instead. */
function isReplaced(file: Stats): boolean {
  return file.isFile() && !isStandardOutput(file);
}

function isStandardOutput({ dev, ino }: Stats): boolean {
  const output = fstatSync(STANDARD_OUTPUT);
  return ino !== 0 && ino === output.ino && dev === output.dev;
}

function replace(path: string, text: string, mode: number | undefined): void {
  const draft = join(dirname(path), `.heddle-${process.pid}.partial`);
  holdSignals();
  try {
    writeFileSync(draft, text, { mode });
    renameSync(draft, path);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

/** Puts off Ctrl-C until the present task is over. At any other time it ends the process at once. */
function holdSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    if (process.listenerCount(signal) > 0) continue;
    const resend = (): boolean => process.kill(process.pid, signal);
    process.once(signal, resend);
    // Only the second turn of the event loop is sure to come after a look at the signals.
    setImmediate(() => setImmediate(() => process.off(signal, resend)));
  }
}
