/** The variables of a run so far. Two threads' locals can have one name, so each has a column. */

import type { TraceStep } from "../../src/report/verify-result.js";
import { card, html, scrolling } from "../dom.js";

interface Sighting {
  readonly value: string;
  readonly step: number;
}

const MOST_VARIABLES = 200;
const LEGEND = "What each thread last read or wrote. The latest value is bold.";

/** After the last of the steps. The variables that it touches come first. */
export function drawValues(steps: readonly TraceStep[]): HTMLElement {
  const seen = new Map<string, Map<string, Sighting>>();
  for (const [step, { thread, reads, changes }] of steps.entries()) {
    // The steps that are left out may have changed anything.
    if (steps[step - 1]?.omitted) seen.clear();
    for (const { variable, value } of [...reads, ...changes]) {
      const sightings = seen.get(variable) ?? new Map();
      seen.delete(variable);
      seen.set(variable, sightings.set(thread, { value, step }));
    }
  }
  const variables = [...seen].reverse().slice(0, MOST_VARIABLES);
  const threads = [...new Set(steps.map(({ thread }) => thread))].filter((thread) =>
    variables.some(([, sightings]) => sightings.has(thread)),
  );
  const rows = variables.map(([variable, sightings]) => {
    const latest = Math.max(...[...sightings.values()].map(({ step }) => step));
    const style = latest === steps.length - 1 ? "latest now" : "latest";
    const cells = threads.map((thread) => {
      const { value, step } = sightings.get(thread) ?? {};
      return html("td", { class: step === latest ? style : undefined }, html("code", {}, value));
    });
    return html("tr", {}, html("th", { scope: "row" }, html("code", {}, variable)), cells);
  });
  const titles = ["variable", ...threads].map((title) => html("th", {}, title));
  const table = html(
    "table",
    {},
    html("thead", {}, html("tr", {}, titles)),
    html("tbody", {}, rows),
  );
  const legend = html("p", { class: "hint" }, rows.length > 0 ? LEGEND : "None so far.");
  return html(
    "div",
    { class: "values" },
    card("Values", rows.length > 0 && scrolling(table), legend),
  );
}
