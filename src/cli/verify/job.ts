/** One program's verification on one thread. Jobs and their answers can be sent between threads. */

import type { JsonObject } from "../../certificate/json.js";
import { rememberingIncludes } from "../../certificate/program/claim.js";
import type { Session } from "../../mc/engine.js";
import { type Decision, decide, type Host } from "../../mc/verify/decide.js";
import { modelsByProperty } from "../../mc/verify/models.js";
import type { Part } from "../../mc/verify/seal.js";
import type { Question } from "../../report/outcome.js";
import { resultsOf, unknownResults } from "../../report/several.js";
import type { VerifyResult } from "../../report/verify-result.js";
import type { Edge } from "../../report/witness/edges.js";
import { budgetWithin, cutOff, type Limits } from "../limits.js";
import { onDisk, type ProgramInput } from "../program-input.js";

export interface Job extends Question, ProgramInput, Limits {
  readonly certify: boolean;
  /** What a report needs besides the results. */
  readonly wants: { readonly included: boolean; readonly edges: boolean };
  /** For the second thread of a program: the memory of the board that it shares with the first. */
  readonly board?: SharedArrayBuffer;
}

/** What one attempt has come to. */
export interface Answer {
  readonly results: readonly VerifyResult[];
  /** With a verdict, if a certificate is wanted. */
  readonly evidence?: { readonly part: Part; readonly inputs: JsonObject };
  readonly included?: ReadonlyMap<string, string>;
  readonly edges?: readonly Edge[];
}

/** Passes each answer on as it comes, so that none is lost if the thread is stopped. */
export async function runJob(
  job: Job,
  host: Omit<Host, "report">,
  emit: (answer: Answer) => void,
): Promise<void> {
  const { claim } = job.settings;
  const source = rememberingIncludes(onDisk(job.source));
  const modelsFor = modelsByProperty(source, claim);
  const stopped = cutOff(
    job,
    () => void modelsFor(claim.property),
    (reason): string | undefined => reason,
  );
  if (stopped !== undefined) return emit({ results: unknownResults(job, stopped) });
  const sealer = job.certify ? await import("../../mc/verify/seal.js") : undefined;
  const witness = job.wants.edges ? await import("../../report/witness/edges.js") : undefined;
  const included = job.wants.included ? source.included : undefined;
  const report = (decision: Decision): void => {
    const part = sealer?.partOf(decision);
    const evidence = sealer && part && { part, inputs: sealer.writeInputs(source, claim) };
    emit({
      results: resultsOf(job, decision),
      evidence,
      included,
      edges: witness?.edgesOf(decision),
    });
  };
  await decide(modelsFor, job.settings, { ...host, report });
}

export function sessionWithin(limits: Limits, isWanted: () => boolean): Session<unknown> {
  const tick = (): string | undefined => (isWanted() ? undefined : "the attempt is not needed");
  return { budget: budgetWithin(limits, tick), statistics: {} };
}

/** The text of the certificate for what the answers settle, if they settle anything. */
export async function certificateOf(
  job: Job,
  answers: readonly Answer[],
): Promise<string | undefined> {
  const evidence = answers.flatMap((answer) => answer.evidence ?? []);
  if (evidence.length === 0) return undefined;
  const { sealParts } = await import("../../mc/verify/seal.js");
  const parts = evidence.map(({ part }) => part);
  return sealParts(job.source.text, job.settings.claim, evidence[0].inputs, parts);
}
