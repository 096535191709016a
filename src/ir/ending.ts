/** Why a thread does not go on to its next instruction. */

import type { FailureKind, Source } from "./module.js";
import type { Value } from "./value.js";

/** `source` is the statement of the user's program, also if a library call is in progress. */
export type Ending = Cause & { readonly source: Source };

export type Cause =
  | { readonly kind: "halt"; readonly status: bigint | undefined }
  /** `address` is in the object that a failure of memory is about. */
  | {
      readonly kind: "fail";
      readonly failure: FailureKind;
      readonly message: string;
      readonly address?: number;
    }
  /** The running thread's access conflicts with an earlier one of another thread. */
  | { readonly kind: "race"; readonly earlier: RacingAccess; readonly later: RacingAccess }
  /** In a join, `what` is "thread", and both `object` and `holder` are its handle. */
  | {
      readonly kind: "wait";
      readonly what: string;
      readonly object: Value;
      readonly holder: Value | undefined;
    }
  /** `isForbidden`: the memory model rules out the choices that led here. */
  | { readonly kind: "block"; readonly isForbidden?: boolean }
  | { readonly kind: "deadlock"; readonly stuck: readonly Stuck[] }
  | { readonly kind: "unsupported"; readonly reason: string; readonly error: boolean };

export interface Stuck {
  readonly thread: number;
  readonly source: Source;
  /** Left out for a thread that spins. */
  readonly waitsFor?: { readonly what: string; readonly object: Value };
  /** The threads that have to move before it can. */
  readonly holders: readonly number[];
}

export interface RacingAccess {
  readonly thread: number;
  readonly address: number;
  readonly size: number;
  readonly writes: boolean;
  readonly source: Source;
}

/** Thrown from inside an instruction. It is no `Error`, which would record a stack each time. */
export class Stop {
  constructor(readonly cause: Cause) {}
}

/** `message` completes "no run …". */
export function fail(failure: FailureKind, message: string, address?: number): never {
  throw new Stop({ kind: "fail", failure, message, address });
}

export function unsupported(reason: string): never {
  throw new Stop({ kind: "unsupported", reason, error: false });
}
