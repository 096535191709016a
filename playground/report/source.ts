/** A file's text with numbers, and one line marked. */

import { lineFinder } from "../../src/report/line-markers.js";
import type { VerifiedProgram } from "../../src/report/page.js";
import type { Site } from "../../src/report/verify-result.js";
import { card, html } from "../dom.js";

type Text = VerifiedProgram["sources"][number];

/** A few long text nodes are laid out much faster than an element for each line. */
export function drawSource({ file, text }: Text, marked?: number): HTMLElement {
  const lines = text.split(/(?<=\n)/);
  const numbers = lines.map((_, index) => index + 1).join("\n");
  const content = marked
    ? [
        lines.slice(0, marked - 1).join(""),
        html("mark", {}, lines[marked - 1]),
        lines.slice(marked).join(""),
      ]
    : text;
  return card(
    file,
    html(
      "div",
      { class: "listing", tabindex: 0 },
      html("pre", { class: "numbers", "aria-hidden": "true" }, numbers),
      html("pre", { class: "text" }, content),
    ),
  );
}

/** Draws the file that has a statement, with its line marked. */
export function sourceDrawer({ sources, headers }: VerifiedProgram): (site: Site) => HTMLElement {
  const texts = [...sources, ...headers];
  const finders = texts.map(({ file, text }) => lineFinder(file, text.split("\n")));
  return (site) => {
    for (const [index, lineOf] of finders.entries()) {
      const line = lineOf(site);
      if (line !== undefined) return drawSource(texts[index], line);
    }
    return card(`${site.file}:${site.line}`, html("pre", {}, site.statement));
  };
}
