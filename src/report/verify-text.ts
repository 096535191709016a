/** The result of `verify` for a person: the verdict, then the interleaving or the proof. */

import type { Claim } from "../certificate/program/claim.js";
import { groupAssumptions } from "./assumptions.js";
import { counted, type Paint, type Palette, printable } from "./table.js";
import { siteLines, traceLines } from "./trace-text.js";
import type { ProofSection, VerifyResult, Violation, Warning } from "./verify-result.js";

const VIOLATIONS: Readonly<Record<Violation["kind"], string>> = {
  assertion: "an assertion can fail",
  "data-race": "two threads can race",
  deadlock: "the program can deadlock",
  "non-termination": "a run can go on for ever",
  memory: "memory can be misused",
  overflow: "signed arithmetic can overflow",
  undefined: "the behaviour can be undefined",
  abort: "the program can end abnormally",
};

/** The property as a sentence. */
export function statementOf({ property, thread, fair, errorCalls }: Claim): string {
  if (property === "safety" && errorCalls) return `no run calls ${errorCalls.join(" or ")}`;
  if (property === "safety") return "no assertion can fail";
  if (property === "no-data-race") return "no run has a data race";
  if (property === "no-deadlock") return "no run ends in a deadlock";
  if (property === "memory-safety") return "every access to memory and every free is valid";
  if (property === "no-overflow") return "signed arithmetic cannot overflow";
  if (property === "no-undefined") return "no run has other undefined behaviour";
  if (property === "no-abort") return "no run aborts or exits with a failure";
  const runs = fair ? "every weakly fair run" : "every run";
  return thread === undefined ? `${runs} ends` : `${thread} takes finitely many steps in ${runs}`;
}

export function paintOf(verdict: VerifyResult["verdict"], palette: Palette): Paint {
  return { holds: palette.green, violated: palette.red, unknown: palette.yellow }[verdict];
}

export function describeViolation({ kind }: Violation): string {
  return VIOLATIONS[kind];
}

/** What follows the verdict in its line. */
export function summaryOf({ violation, reason }: VerifyResult, claim: Claim): string {
  return violation ? describeViolation(violation) : (reason ?? statementOf(claim));
}

export function sectionsOf({
  ranking = [],
  recurrentSet = [],
  proof = [],
}: VerifyResult): ProofSection[] {
  return [
    { title: "Ranking functions", lines: ranking },
    { title: "Every round starts and ends in one of these states", lines: recurrentSet },
    ...proof,
  ].filter(({ lines }) => lines.length > 0);
}

export function formatResult(result: VerifyResult, claim: Claim, palette: Palette): string {
  const { file, verdict, violation, assumptions } = result;
  const word = palette.bold(paintOf(verdict, palette)(verdict));
  const paragraphs = [
    [
      `${printable(file)}: ${word}: ${printable(summaryOf(result, claim))}`,
      ...proofSummary(result),
      ...indented(result.hints ?? []),
    ],
    runLines(result, palette),
    violation ? siteLines(violation, palette) : [],
    ...sectionsOf(result).map(({ title, lines }) => [palette.bold(title), ...indented(lines)]),
    assumptions.length > 0
      ? ["Assumed:", ...indented(groupAssumptions(assumptions))].map(palette.dim)
      : [],
    ...(result.warnings ?? []).flatMap((warning) => warningParagraphs(warning, palette)),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${printable(line)}`);
}

export function proofSummary({ verdict, engine, modular, rule, stats }: VerifyResult): string[] {
  if (verdict !== "holds") return [];
  const kind = modular ? "Modular" : "Non-modular";
  const threads =
    stats.replicated || !stats.threads ? "any number of threads" : counted(stats.threads, "thread");
  const counts: [number | undefined, string][] = [
    [stats.proofLocks, "lock"],
    [stats.proofObjects, "shared object"],
    [stats.proofStates, "state"],
    [stats.proofTransitions, "environment transition"],
    [stats.summaries, "procedure"],
    [stats.refinements, "refinement"],
  ];
  const size = counts.flatMap(([count, noun]) => (count === undefined ? [] : counted(count, noun)));
  const method = stats.proofLocks === undefined ? `${engine} proof` : "proof by locks";
  const proof = rule ? `proof by the rule ${rule}` : method;
  return [`${kind} ${proof} for ${threads}, checked: ${size.join(", ")}.`];
}

function runLines({ verdict, trace = [], cycle }: VerifyResult, palette: Palette): string[] {
  const heading = verdict === "violated" ? "then, for ever:" : "then, perhaps for ever:";
  return traceLines(trace, palette, cycle?.length ? { steps: cycle, heading } : undefined);
}

export function warningParagraphs(
  { message, trace = [], violation }: Warning,
  palette: Palette,
): string[][] {
  const heading = `${palette.bold(palette.yellow("warning"))}: ${printable(message)}`;
  return [[heading], traceLines(trace, palette), violation ? siteLines(violation, palette) : []];
}
