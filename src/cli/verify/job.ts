/** One file's verification on one thread. Jobs and their answers can be sent between threads. */

import { decide, type Host } from "../../mc/verify/decide.js";
import { type Question, resultOf } from "../../report/outcome.js";
import type { VerifyResult } from "../../report/verify-result.js";
import { onDisk } from "../program-input.js";
import type { Limits } from "./limits.js";

export interface Job extends Question, Limits {
  readonly text: string;
  readonly certify: boolean;
}

export interface Answer {
  /** One result with a verdict, or one `unknown` for each engine. */
  readonly results: readonly VerifyResult[];
  readonly certificate?: string;
}

export async function runJob(job: Job, host: Host): Promise<Answer> {
  const { file, text, settings } = job;
  const outcomes = await decide(onDisk(file, text), settings, host);
  const results = outcomes.map((outcome) => resultOf(job, outcome));
  if (!job.certify) return { results };
  const { sealOutcome } = await import("../../mc/verify/seal.js");
  return { results, certificate: sealOutcome(text, settings.claim, outcomes[0]) };
}
