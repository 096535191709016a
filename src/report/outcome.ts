/** From what the pipeline found to the result that users get. */

import type { CheckedExecution } from "../certificate/execution/check.js";
import type { CheckedLocks } from "../certificate/locks/check.js";
import { assumptionsOf } from "../certificate/program/claim.js";
import type { ReplayedLasso } from "../certificate/termination/lasso.js";
import { checksOf } from "../ir/checks.js";
import type { Module } from "../ir/module.js";
import type { LoweredModel } from "../mc/verify/models.js";
import { type Checked, isAboutModule, type Outcome } from "../mc/verify/outcome.js";
import type { Settings } from "../mc/verify/settings.js";
import type { Invariant } from "../program/assertion.js";
import type { Program } from "../program/program.js";
import { adviceFor, hintsOf } from "./advice.js";
import { describeInvariant } from "./assertion.js";
import { describeDiscipline, sizeOfDiscipline } from "./discipline.js";
import { describeLasso, describeRun } from "./execution.js";
import { describeSummaries } from "./summaries.js";
import { counted } from "./table.js";
import { describeRanking, describeRecurrentSet, describeTerminationProof } from "./termination.js";
import { nonTermination, traceOf } from "./trace.js";
import type { ProofSection, TraceStep, VerifyResult } from "./verify-result.js";
import { warningsFor } from "./warnings.js";

/** What was asked. */
export interface Question {
  readonly file: string;
  readonly settings: Settings;
  readonly showProof: boolean;
}

export function resultOf(question: Question, outcome: Outcome): VerifyResult {
  const result = verdictOf(question, outcome);
  const { finding, module } = outcome;
  if (finding.verdict === "unknown") {
    const advice = adviceFor(finding, module, question.settings);
    const hints = [...(finding.progress ? [finding.progress] : []), ...advice];
    return hints.length > 0 ? { ...result, hints } : result;
  }
  if (finding.verdict === "violated") return result;
  const warnings = warningsFor(
    module,
    result.property,
    result.assumptions,
    finding.hollowness,
    question.settings.claim.errorCalls,
  );
  return warnings.length > 0 ? { ...result, warnings } : result;
}

function verdictOf(question: Question, outcome: Outcome): VerifyResult {
  const { engine, finding, module, lowered, statistics } = outcome;
  if (finding.verdict === "unknown") {
    const { reason, lasso } = finding;
    const run = lowered && lasso && lassoOf(lowered.program, lasso);
    return { ...unknownResult(question, reason), engine, ...run, stats: { ...statistics } };
  }
  const { file, settings, showProof } = question;
  const head = { file, property: settings.claim.property, verdict: finding.verdict, engine };
  if (isAboutModule(finding)) {
    const details =
      "summaries" in finding
        ? describeSummaries(module, finding, showProof)
        : detailsOf(question, module, finding);
    return { ...head, ...details, stats: { ...statistics, ...details.stats } };
  }
  const { program } = lowered as LoweredModel;
  const stats = { threads: program.threads.length, ...statistics };
  if (finding.verdict === "violated") {
    const assumptions = assumptionsOf(program, []);
    const executed = describeLasso(module, finding.executed);
    // The interpreter is only led as far as the last effect, and `for (;;);` has none.
    const { trace, cycle } = executed.cycle.length > 0 ? executed : lassoOf(program, finding);
    const recurrentSet = describeRecurrentSet(finding.program, finding.recurrent);
    const violation = nonTermination(cycle);
    return { ...head, assumptions, violation, trace, cycle, recurrentSet, stats };
  }
  const replicated = program.threads.filter((thread) => thread.replicated).length;
  return {
    ...head,
    modular: finding.modular,
    assumptions: assumptionsOf(program, finding.assumed),
    ...("rule" in finding && { rule: finding.rule, ranking: describeRanking(finding) }),
    ...(showProof && { proof: describeProof(program, finding) }),
    stats: { ...stats, ...(replicated > 0 && { replicated }), ...sizeOf(finding.invariant) },
  };
}

function detailsOf(
  { settings, showProof }: Question,
  module: Module,
  checked: CheckedExecution | CheckedLocks,
): Partial<VerifyResult> & Pick<VerifyResult, "assumptions" | "stats"> {
  const { assumptions } = checked;
  if (checked.verdict === "violated") {
    const { threads, ...shown } = describeRun(
      module,
      checksOf(settings.claim.property),
      checked.run,
    );
    return { assumptions, ...shown, stats: { threads } };
  }
  if ("discipline" in checked) {
    const proof = showProof && { proof: describeDiscipline(checked.discipline) };
    return { modular: true, assumptions, ...proof, stats: sizeOfDiscipline(checked.discipline) };
  }
  const { modular, threads, states } = checked;
  const lines = [
    `Every run stays within ${counted(states, "state")}, and none of them fails.`,
    "The certificate says where threads are switched, and the checker visits the states again.",
  ];
  const proof = showProof && { proof: [{ title: "Reachable states", lines }] };
  return { modular, assumptions, ...proof, stats: { threads, proofStates: states } };
}

function lassoOf(program: Program, lasso: ReplayedLasso): Record<"trace" | "cycle", TraceStep[]> {
  return { trace: traceOf(program, lasso.stem), cycle: traceOf(program, lasso.cycle) };
}

function describeProof(
  program: Program,
  checked: Exclude<Checked, { assumptions: unknown }> & { verdict: "holds" },
): ProofSection[] {
  if ("rule" in checked) return describeTerminationProof(checked);
  return describeInvariant(program, checked.invariant);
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
  const stats = Object.assign({ seconds }, ...results.map((result) => result.stats));
  const fullest = results.find(({ cycle }) => cycle) ?? results[0];
  const hints = hintsOf(results);
  return {
    ...fullest,
    engine: settings.engine,
    reason: reasonsOf(results),
    hints: hints.length > 0 ? hints : undefined,
    stats,
  };
}

/** Each reason once, after the name of its engine if that tells them apart. */
function reasonsOf(results: readonly VerifyResult[]): string {
  const distinct = results.filter(
    ({ reason }, index) => results.findIndex((other) => other.reason === reason) === index,
  );
  const engines = [...new Set(distinct.map(({ engine }) => engine))];
  return engines
    .map((engine) => {
      const own = distinct.flatMap((result) => (result.engine === engine ? [result.reason] : []));
      return `${engines.length > 1 ? `${engine}: ` : ""}${own.join(", and ")}`;
    })
    .join("; ");
}
