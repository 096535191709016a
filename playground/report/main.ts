/** The page of `--html`: a table of files and properties, and the outcome that is chosen in it. */

import type { PageData, VerifiedProgram } from "../../src/report/page.js";
import { counted } from "../../src/report/table.js";
import type { FileError } from "../../src/report/verify-result.js";
import { byId, type Child, card, fill, html, scrolling } from "../dom.js";
import { errorView, resultView, warningView } from "./outcome.js";

interface Outcome {
  readonly column: string;
  readonly word: keyof typeof TONES;
  readonly draw: () => Child;
}

/** The page opens on the first outcome of the first of these kinds. */
const TONES = { violated: "bad", error: "bad", warning: "marked", unknown: "", holds: "good" };
const REMARKS = "remarks";

function outcomesOf(program: VerifiedProgram | FileError): Outcome[] {
  if ("error" in program)
    return [{ column: REMARKS, word: "error", draw: () => errorView(program) }];
  const { result: whole } = program;
  const verdicts = (whole.results ?? [whole]).map((result): Outcome => {
    return {
      column: result.property,
      word: result.verdict,
      draw: () => resultView(program, result),
    };
  });
  const warnings = (whole.warnings ?? []).map((warning): Outcome => {
    return { column: REMARKS, word: "warning", draw: () => warningView(program, warning) };
  });
  return [...verdicts, ...warnings];
}

const { version, programs }: PageData = JSON.parse(byId("input").textContent ?? "");
const rows = programs.map(outcomesOf);
const outcomes = rows.flat();
const words = Object.keys(TONES) as Outcome["word"][];
const links = new Map(
  outcomes.map((outcome, index) => {
    const { word } = outcome;
    return [outcome, html("a", { href: `#${index + 1}`, class: TONES[word] }, word)];
  }),
);
const detail = html("div", { id: "detail" });

function summary(): HTMLElement {
  const columns = [...new Set(outcomes.map(({ column }) => column))].sort(
    (one, other) => Number(one === REMARKS) - Number(other === REMARKS),
  );
  const body = programs.map((program, index) => {
    const cells = columns.map((name) =>
      rows[index].filter(({ column }) => column === name).map((outcome) => links.get(outcome)),
    );
    const { file, stats } = "error" in program ? { ...program, stats: undefined } : program.result;
    return html(
      "tr",
      {},
      html("td", {}, html("code", {}, file)),
      cells.map((cell) => html("td", {}, cell)),
      html("td", { class: "right" }, stats?.seconds.toFixed(2)),
    );
  });
  const titles = ["file", ...columns, "seconds"].map((title) => html("th", {}, title));
  const table = html(
    "table",
    {},
    html("thead", {}, html("tr", {}, titles)),
    html("tbody", {}, body),
  );
  const totals = words.flatMap((word) => {
    const { length } = outcomes.filter((outcome) => outcome.word === word);
    if (length === 0) return [];
    return word === "error" || word === "warning" ? counted(length, word) : `${length} ${word}`;
  });
  const title = `${counted(programs.length, "program")}: ${totals.join(", ")}`;
  return html("div", { class: "summary" }, card(title, scrolling(table)));
}

function show(): void {
  const [mostSerious] = words.flatMap((word) => outcomes.find((it) => it.word === word) ?? []);
  const chosen = outcomes[Number(location.hash.slice(1)) - 1] ?? mostSerious;
  for (const [outcome, link] of links) link.ariaCurrent = `${outcome === chosen}`;
  fill(detail, chosen.draw());
}

byId("version").textContent = `version ${version}`;
fill(byId("output"), summary(), detail).dataset.state = "done";
addEventListener("hashchange", show);
show();
