/** A verdict with its run or its proof, a warning, or an error. */

import { narrowed } from "../../src/certificate/program/claim.js";
import { groupAssumptions } from "../../src/report/assumptions.js";
import type { VerifiedProgram } from "../../src/report/page.js";
import { PLAIN } from "../../src/report/table.js";
import { siteLines } from "../../src/report/trace-text.js";
import type { FileError, VerifyResult, Warning } from "../../src/report/verify-result.js";
import { proofSummary, sectionsOf, summaryOf } from "../../src/report/verify-text.js";
import { type Child, card, html } from "../dom.js";
import { verdictBanner } from "../views/verdict.js";
import { runView } from "./run.js";
import { drawSource } from "./source.js";

function headline(file: string, word: string, sentence: string): HTMLElement {
  return html("p", {}, html("code", {}, file), ": ", html("strong", {}, word), `: ${sentence}`);
}

function preformatted(lines: readonly string[]): Child {
  return lines.length > 0 && html("pre", {}, lines.join("\n"));
}

export function resultView(program: VerifiedProgram, result: VerifyResult): Child {
  const { file, property, verdict, violation, assumptions, hints = [] } = result;
  const banner = verdictBanner(verdict, [
    headline(file, verdict, summaryOf(result, narrowed(program.claim, property))),
    [...proofSummary(result), ...hints].map((sentence) => html("p", {}, sentence)),
    violation && preformatted(siteLines(violation, PLAIN)),
  ]);
  const assumed = groupAssumptions(assumptions).map((sentence) => html("li", {}, sentence));
  const cards = [
    assumed.length > 0 && card("Assumed", html("ul", {}, assumed)),
    sectionsOf(result).map(({ title, lines }) => card(title, preformatted(lines))),
  ];
  const run = runView(program, result);
  if (run) return [banner, run, cards];
  const sides = [sourcesView(program), cards].map((side) => html("div", { class: "side" }, side));
  return [banner, html("div", { class: "split" }, sides)];
}

function sourcesView({ sources }: VerifiedProgram): Child {
  const names = sources.map(({ file }) => html("option", {}, file));
  const list = html("select", { "aria-label": "File" }, names);
  const stage = html("div", {}, drawSource(sources[0]));
  list.addEventListener("change", () =>
    stage.replaceChildren(drawSource(sources[list.selectedIndex])),
  );
  return [sources.length > 1 && list, stage];
}

export function warningView(program: VerifiedProgram, warning: Warning): Child {
  const banner = verdictBanner("unknown", [
    headline(program.result.file, "warning", warning.message),
    warning.violation && preformatted(siteLines(warning.violation, PLAIN)),
  ]);
  return [banner, runView(program, warning)];
}

export function errorView({ file, error }: FileError): Child {
  return verdictBanner("violated", [
    headline(file, "error", "it could not be verified"),
    preformatted([error]),
  ]);
}
