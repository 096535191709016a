/** From what the pipeline found to the result that users get. */

import { assumptionsOf } from "../certificate/program/claim.js";
import type { Outcome } from "../mc/verify/outcome.js";
import type { Settings } from "../mc/verify/settings.js";
import type { Invariant } from "../program/assertion.js";
import { describeInvariant } from "./assertion.js";
import { traceOf, violationOf } from "./trace.js";
import type { VerifyResult } from "./verify-result.js";

/** What was asked. */
export interface Question {
  readonly file: string;
  readonly settings: Settings;
  readonly showProof: boolean;
}

export function resultOf(question: Question, outcome: Outcome): VerifyResult {
  const { engine, finding, lowered, statistics } = outcome;
  if (finding.verdict === "unknown" || !lowered) {
    const reason = finding.verdict === "unknown" ? finding.reason : "there is no model";
    return { ...unknownResult(question, reason), engine, stats: { ...statistics } };
  }
  const { program } = lowered;
  const { file, settings, showProof } = question;
  const head = { file, property: settings.claim.property, verdict: finding.verdict, engine };
  const stats = { threads: program.threads.length, ...statistics };
  if (finding.verdict === "violated") {
    return {
      ...head,
      assumptions: assumptionsOf(program, []),
      violation: violationOf(program, finding.steps),
      trace: traceOf(program, finding.steps),
      stats,
    };
  }
  const replicated = program.threads.filter((thread) => thread.replicated).length;
  return {
    ...head,
    modular: finding.modular,
    assumptions: assumptionsOf(program, finding.assumed),
    ...(showProof && { proof: describeInvariant(program, finding.invariant) }),
    stats: { ...stats, ...(replicated > 0 && { replicated }), ...sizeOf(finding.invariant) },
  };
}

function sizeOf(invariant: Invariant): Record<string, number> {
  if (invariant.kind === "global") return { proofStates: invariant.states.cubes.length };
  return {
    proofStates: invariant.states.reduce((count, { cubes }) => count + cubes.length, 0),
    proofTransitions: invariant.environments.flat().length,
  };
}

export function unknownResult({ file, settings }: Question, reason: string): VerifyResult {
  const { claim, engine } = settings;
  const verdict = "unknown";
  return { file, property: claim.property, verdict, engine, assumptions: [], reason, stats: {} };
}

/** The first answer among the engines' results, or else one `unknown` with all their reasons. */
export function conclude(
  { settings }: Question,
  results: readonly VerifyResult[],
  seconds: number,
): VerifyResult {
  const answer = results.find(({ verdict }) => verdict !== "unknown");
  if (answer) return { ...answer, stats: { seconds, ...answer.stats } };
  const reason = results.every((result) => result.reason === results[0].reason)
    ? results[0].reason
    : results.map((result) => `${result.engine}: ${result.reason}`).join("; ");
  const stats = Object.assign({ seconds }, ...results.map((result) => result.stats));
  return { ...results[0], engine: settings.engine, reason, stats };
}
