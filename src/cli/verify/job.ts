/** One file's verification on one thread. Jobs and their answers can be sent between threads. */

import { rememberingIncludes } from "../../certificate/program/claim.js";
import { decide, type Host } from "../../mc/verify/decide.js";
import { Models } from "../../mc/verify/models.js";
import { type Question, resultOf, unknownResult } from "../../report/outcome.js";
import type { VerifyResult } from "../../report/verify-result.js";
import { cutOff, type Limits } from "../limits.js";
import { onDisk, type ProgramInput } from "../program-input.js";

export interface Job extends Question, ProgramInput, Limits {
  readonly certify: boolean;
}

export interface Answer {
  /** One result with a verdict, or one `unknown` for each engine. */
  readonly results: readonly VerifyResult[];
  readonly certificate?: string;
}

export async function runJob(job: Job, host: Host): Promise<Answer> {
  const { settings } = job;
  const source = rememberingIncludes(onDisk(job.source));
  const models = cutOff<Models | Answer>(
    job,
    () => new Models(source, settings.claim),
    (reason) => ({ results: [unknownResult(job, reason)] }),
  );
  if (!(models instanceof Models)) return models;
  const outcomes = await decide(models, settings, host);
  const results = outcomes.map((outcome) => resultOf(job, outcome));
  if (!job.certify) return { results };
  const { sealOutcome } = await import("../../mc/verify/seal.js");
  return { results, certificate: sealOutcome(source, settings.claim, outcomes[0]) };
}
