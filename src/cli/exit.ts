import { Rejection } from "../certificate/json.js";
import { InputError } from "../lp/input-error.js";
import { printable } from "../report/table.js";

export const EXIT = {
  yes: 0,
  no: 1,
  badInput: 2,
  unknown: 3,
  internalError: 4,
  /** What a shell reports for a program that SIGPIPE has ended. */
  closedPipe: 141,
} as const;

export const VERDICT_EXIT = { holds: EXIT.yes, violated: EXIT.no, unknown: EXIT.unknown } as const;

/** A mistake in the call that has no position in a file, such as a path that does not exist. */
export class UsageError extends Error {}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EACCES: "permission denied",
  EEXIST: "a file is in the way",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
};

/** An error of the file system in plain words. */
export function cannotBe(
  done: "read" | "written" | "made",
  path: string,
  error: unknown,
): UsageError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new UsageError(`${path}: cannot be ${done}: ${CAUSES[code ?? ""] ?? message}`);
}

/** An exception as plain data, which can pass between threads. */
export interface Failure {
  readonly exitCode: number;
  readonly message: string;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof InputError || error instanceof UsageError) {
    return { exitCode: EXIT.badInput, message: printable(error.message) };
  }
  const detail =
    error instanceof Rejection
      ? `the checker rejects the engine's answer: ${error.message}`
      : ((error as Error | undefined)?.stack ?? error);
  return { exitCode: EXIT.internalError, message: `heddle: internal error: ${detail}` };
}
