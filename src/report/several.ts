/** The results for a list of properties. */

import { type Claim, narrowed } from "../certificate/program/claim.js";
import { namesOf } from "../certificate/program/property.js";
import { OUT_OF_TIME } from "../lp/budget.js";
import type { Decision } from "../mc/verify/decide.js";
import { hintsOf } from "./advice.js";
import { groupAssumptions } from "./assumptions.js";
import { conclude, type Question, resultOf, unknownResult } from "./outcome.js";
import { type Cell, type Palette, printable, table } from "./table.js";
import type { VerifyResult, Warning } from "./verify-result.js";
import { formatResult, paintOf, summaryOf, warningParagraphs } from "./verify-text.js";

const MOST_SERIOUS_FIRST = ["violated", "unknown", "holds"] as const;

function about(question: Question, property: Claim["property"]): Question {
  const { settings } = question;
  return { ...question, settings: { ...settings, claim: narrowed(settings.claim, property) } };
}

/** One for each property that the decision speaks for. */
export function resultsOf(question: Question, decision: Decision): VerifyResult[] {
  const result = resultOf(about(question, decision.group), decision.outcome);
  return decision.properties.map((property) =>
    keepingWarnings(
      { ...result, property },
      ({ violation }) => !!violation || property === "safety",
    ),
  );
}

function keepingWarnings(
  result: VerifyResult,
  isKept: (warning: Warning) => boolean,
): VerifyResult {
  const { warnings: all = [], ...rest } = result;
  const warnings = all.filter(isKept);
  return warnings.length > 0 ? { ...rest, warnings } : rest;
}

export function unknownResults(question: Question, reason: string): VerifyResult[] {
  return namesOf(question.settings.claim.property).map((name) =>
    unknownResult(about(question, name), reason),
  );
}

/** The result that the user gets, from those of all attempts in the order in which they came. */
export function concludeAll(
  question: Question,
  all: readonly VerifyResult[],
  seconds: number,
): VerifyResult {
  const { claim, engine } = question.settings;
  const concluded = namesOf(claim.property).map((name) => {
    const own = all.filter(({ property }) => property === name);
    const single = about(question, name);
    return conclude(single, own.length > 0 ? own : [unknownResult(single, OUT_OF_TIME)], seconds);
  });
  if (concluded.length === 1) return concluded[0];
  // A run that breaks an assumption is no news beside a violation of the same kind.
  const isNews = (warning: Warning): boolean =>
    !warning.violation ||
    concluded.every(({ violation }) => violation?.kind !== warning.violation?.kind);
  const results = concluded.map((result) => keepingWarnings(result, isNews));
  const warnings = new Map(
    results.flatMap((result) => result.warnings ?? []).map((it) => [it.message, it]),
  );
  const occurs = (word: string): boolean => results.some(({ verdict }) => verdict === word);
  return {
    file: question.file,
    property: claim.property,
    verdict: MOST_SERIOUS_FIRST.find(occurs) ?? "unknown",
    engine,
    assumptions: [...new Set(results.flatMap(({ assumptions }) => assumptions))],
    ...(warnings.size > 0 && { warnings: [...warnings.values()] }),
    results,
    stats: { seconds },
  };
}

/** A line for each property, and then each run or proof that there is to show. */
export function formatAll(whole: VerifyResult, claim: Claim, palette: Palette): string {
  const { results } = whole;
  if (!results) return formatResult(whole, claim, palette);
  const rows = results.map((result): Cell[] => [
    { text: result.property },
    { text: result.verdict, paint: paintOf(result.verdict, palette) },
    { text: summaryOf(result, narrowed(claim, result.property)) },
  ]);
  const word = palette.bold(paintOf(whole.verdict, palette)(whole.verdict));
  const heading = [`${printable(whole.file)}: ${word}`, ...table(rows).map((row) => `  ${row}`)];
  heading.push(...hintsOf(results).map((hint) => `  ${printable(hint)}`));
  const details = results
    .filter(({ trace, proof }) => trace || proof)
    .map((result) => {
      const named = { ...result, file: result.property, assumptions: [], warnings: [], hints: [] };
      return formatResult(named, narrowed(claim, result.property), palette);
    });
  const assumed = groupAssumptions(whole.assumptions).map((each) => `  ${printable(each)}`);
  const closing = [
    assumed.length > 0 ? ["Assumed:", ...assumed].map(palette.dim) : [],
    ...(whole.warnings ?? []).flatMap((warning) => warningParagraphs(warning, palette)),
  ].filter((lines) => lines.length > 0);
  return [heading.join("\n"), ...details, ...closing.map((lines) => lines.join("\n"))].join("\n\n");
}

/** Whether there is more to say of a result than one line. */
export function hasDetails({ trace, proof, warnings, results = [] }: VerifyResult): boolean {
  return [trace, proof, warnings].some(Boolean) || results.some(hasDetails);
}
