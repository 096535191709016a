/** The entry `heddle`: verify a C program, and check a certificate for one. */

import { CHECK_OPTIONS, plainText, sourceOf, VERIFY_OPTIONS } from "./arguments.js";
import { unseal } from "./certificate/envelope.js";
import { type JsonObject, Rejection, unfinished } from "./certificate/json.js";
import {
  type Established,
  rememberingIncludes,
  type SourceFile,
} from "./certificate/program/claim.js";
import { Exhausted, timeLimit, UNLIMITED } from "./lp/budget.js";
import { checkOptions } from "./lp/options.js";
import { checkProgram, MIGRATION_SECONDS } from "./mc/verify/check.js";
import { type Decision, decide } from "./mc/verify/decide.js";
import { migrate } from "./mc/verify/migrate.js";
import { modelsByProperty } from "./mc/verify/models.js";
import { partOf, sealParts, writeInputs } from "./mc/verify/seal.js";
import { optionsOf, type SettingsOptions, settingsOf } from "./mc/verify/settings.js";
import { concludeAll, resultsOf } from "./report/several.js";
import type { VerifyResult } from "./report/verify-result.js";
import { checkVersion1 } from "./version-1/check.js";

export { InputError } from "./lp/input-error.js";
export type { TraceStep, VerifyResult, Violation } from "./report/verify-result.js";

/** One of the files that are linked into a program. */
export interface Source {
  /** The name in positions, and where `#include "…"` starts to look. */
  readonly file: string;
  readonly text: string;
  /** For this file alone. The options of the same names are for all files, and override these. */
  readonly defines?: readonly string[];
  readonly includeFolders?: readonly string[];
}

export interface SourceOptions {
  /** The name in positions, and where `#include "…"` starts to look. By default `input.c`. */
  readonly file?: string;
  /** As after `-I`. */
  readonly includeFolders?: readonly string[];
  /** The text of an included file, or undefined if there is none. Standard headers are built in. */
  readonly readFile?: (path: string) => string | undefined;
}

export interface VerifyOptions extends SourceOptions, SettingsOptions {
  /** Seconds, after which the verdict is `unknown`. */
  readonly timeout?: number;
  /** Rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Adds `proof` to a result that holds. */
  readonly showProof?: boolean;
}

export interface CheckOptions extends SourceOptions {
  /** Seconds, after which the certificate is rejected. By default only a migration has a limit. */
  readonly timeout?: number;
}

export type CheckResult =
  | {
      readonly status: "accepted";
      /** Of the certificate's format. */
      readonly version: number;
      readonly verdict: "holds" | "violated";
      /** What the verdict is about. Compare it with what you meant to ask. */
      readonly options: Pick<
        VerifyOptions,
        | "property"
        | "thread"
        | "fair"
        | "integers"
        | "dataModel"
        | "defines"
        | "includeFolders"
        | "args"
        | "harmless"
        | "mayFail"
        | "errorCalls"
        | "memoryModel"
      >;
      readonly modular?: boolean;
      readonly assumptions: readonly string[];
      /** If there are several properties: what is established of each. `holds` means that all do. */
      readonly results?: Established["results"];
      /** The linked files with their own flags, if there are several or the first has any. */
      readonly files?: Established["files"];
      /** The certificate's model is not today's, and its claim has been proved afresh. */
      readonly migrated?: true;
      /** For version 1: the faults that have since been found in its reading of C. */
      readonly knownFaults?: readonly string[];
    }
  | { readonly status: "rejected"; readonly reason: string };

const MILLISECONDS_BETWEEN_PAUSES = 20;

/**
 * Verifies on the caller's thread, and lets its event loop run every few milliseconds. `holds` and
 * `violated` come with the text of a certificate. Source that cannot be read is an `InputError`.
 */
export async function verify(
  source: string | readonly Source[],
  options: VerifyOptions = {},
): Promise<VerifyResult & { readonly certificate?: string }> {
  const start = Date.now();
  checkOptions(options, VERIFY_OPTIONS);
  const { timeout, signal, showProof = false } = options;
  const input = rememberingIncludes(sourceOf(source, options));
  const settings = settingsOf(options);
  const question = { file: input.file, settings, showProof };
  const budget = timeout === undefined ? UNLIMITED : timeLimit(timeout);
  signal?.throwIfAborted();
  let paused = start;
  const decisions: Decision[] = [];
  await decide(modelsByProperty(input, settings.claim), settings, {
    report: (decision) => decisions.push(decision),
    sessionFor: () => ({ budget, statistics: {} }),
    async pause(): Promise<void> {
      if (Date.now() - paused < MILLISECONDS_BETWEEN_PAUSES) return;
      await new Promise((resolve) => setTimeout(resolve, 0));
      signal?.throwIfAborted();
      paused = Date.now();
    },
  });
  const results = decisions.flatMap((decision) => resultsOf(question, decision));
  const result = concludeAll(question, results, (Date.now() - start) / 1000);
  const parts = decisions.flatMap((decision) => partOf(decision) ?? []);
  const { claim } = settings;
  const certificate = sealParts(input.text, claim, writeInputs(input, claim), parts);
  return certificate === undefined ? result : { ...result, certificate };
}

/** Checks the text of a certificate against the source. Only a migration runs an engine. */
export function check(
  source: string | readonly Source[],
  certificate: string,
  options: CheckOptions = {},
): CheckResult {
  checkOptions(options, CHECK_OPTIONS);
  const input = sourceOf(source, options);
  try {
    const text = plainText(certificate, "the certificate");
    const { version, subject, body } = unseal(text, input.text);
    if (subject !== "program") throw new Rejection("the certificate is not for a C program");
    const { claim, ...rest } =
      version === 1
        ? (checkVersion1(input, text, options.includeFolders) as Established)
        : checkOrMigrate(input, body, options);
    return { status: "accepted", version, options: optionsOf(claim), ...rest };
  } catch (error) {
    if (error instanceof Rejection) return { status: "rejected", reason: error.message };
    throw error;
  }
}

function checkOrMigrate(input: SourceFile, body: JsonObject, options: CheckOptions): Established {
  const limit = options.timeout === undefined ? undefined : timeLimit(options.timeout);
  try {
    const checked = checkProgram(input, body, limit ?? UNLIMITED, options.includeFolders);
    if (!("outdated" in checked)) return checked;
    return migrate(checked, limit ?? timeLimit(MIGRATION_SECONDS));
  } catch (error) {
    if (error instanceof Exhausted) unfinished(error.message);
    throw error;
  }
}
