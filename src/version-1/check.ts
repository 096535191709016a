/**
 * Certificates of version 1 depend on every detail of the front end that they were written with.
 * So that release's own checker judges them, and this is the only file that imports it.
 */

import { reject } from "../certificate/json.js";
import type { Established, SourceFile } from "../certificate/program/claim.js";
import { InputError } from "../lp/input-error.js";
import { type Checker, load } from "./checker.js";
import { FAULTS } from "./faults.js";

let checker: Checker | undefined;

/**
 * What the certificate establishes of a program, or a sentence for any other subject. Throws a
 * `Rejection`, or an `InputError` if the input cannot be read.
 */
export function checkVersion1(
  source: SourceFile,
  certificate: string,
  includeFolders?: readonly string[],
): Established | string {
  const { file, text, readFile, workingDirectory: _directory, others = [], ...flags } = source;
  if (others.length > 0 || Object.values(flags).some((list) => list?.length)) {
    reject("a certificate of version 1 is for one file, with no flags of its own");
  }
  checker ??= load();
  const result = checker.check({ file, text, readFile }, certificate, includeFolders);
  if (result.status === "rejected") reject(result.reason);
  if (result.status === "unreadable") throw new InputError(result.position, result.reason);
  if (result.status === "problem") return result.conclusion;
  const { status: _, claim, ...rest } = result;
  return { ...rest, claim: { ...claim, harmless: [], mayFail: [] }, knownFaults: FAULTS };
}
