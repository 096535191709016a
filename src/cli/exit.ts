import { Rejection } from "../certificate/json.js";
import { InputError } from "../lp/input-error.js";

export const EXIT = { yes: 0, no: 1, badInput: 2, unknown: 3, internalError: 4 } as const;

/** A mistake in the call that has no position in a file, such as a path that does not exist. */
export class UsageError extends Error {}

/** An exception as plain data, which can pass between threads. */
export interface Failure {
  readonly exitCode: number;
  readonly message: string;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof InputError || error instanceof UsageError) {
    return { exitCode: EXIT.badInput, message: error.message };
  }
  const detail =
    error instanceof Rejection
      ? `the checker rejects the engine's answer: ${error.message}`
      : ((error as Error | undefined)?.stack ?? error);
  return { exitCode: EXIT.internalError, message: `heddle: internal error: ${detail}` };
}
