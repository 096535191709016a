/** An interleaving with one lane a thread. Time runs downwards, and each move points at its line. */

import type { Interleaving } from "../../src/report/explain/document.js";
import { formula, html } from "../dom.js";
import { rove } from "./roving.js";

const COLOURS = 5;

export function drawLanes({ threads: all, moves, fails }: Interleaving): HTMLElement {
  const threads = all.filter((lane) => moves.some(({ thread }) => thread === lane));
  const colour = (thread: string): string => `hue-${all.indexOf(thread) % COLOURS}`;
  const cards = moves.map(({ thread, line, included, statement, note }, index) =>
    html(
      "button",
      {
        type: "button",
        class: `move ${fails && index === moves.length - 1 ? "bad" : colour(thread)}`,
        "data-line": included ? undefined : line,
      },
      html("span", { class: "line" }, `${line}`),
      html("code", {}, statement),
      note && formula(note, "note"),
    ),
  );
  const rows = moves.map(({ thread, number, remarks = [] }, index) => [
    remarks.map((remark) =>
      html(
        "tr",
        {},
        html("td", {}),
        html("td", { colspan: threads.length, class: "hint" }, remark),
      ),
    ),
    html(
      "tr",
      {},
      html("th", { scope: "row", class: "count" }, `${number ?? index + 1}`),
      threads.map((lane) => html("td", { class: "lane" }, lane === thread && cards[index])),
    ),
  ]);
  const titles = threads.map((thread) => html("th", { class: colour(thread) }, thread));
  const head = html("thead", {}, html("tr", {}, html("td", { class: "count" }), titles));
  rove(cards);
  return html(
    "table",
    { class: "lanes", style: `--lanes: ${threads.length}` },
    head,
    html("tbody", {}, rows),
  );
}
