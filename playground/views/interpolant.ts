/** A, B and the line between them, and the Horn tree that the line comes from. */

import { listed, math, text } from "../../src/report/explain/document.js";
import { type Child, html } from "../dom.js";
import { drawCards, drawText } from "../draw/blocks.js";
import { Plane } from "../draw/plane.js";
import type { InterpolantLesson, Separation } from "../lessons/interpolant.js";
import { unpack } from "../lessons/packed.js";

export function interpolantView({ blocks, separation }: InterpolantLesson): Child {
  const cards = drawCards(blocks);
  const [title, ...sides] = cards[0].children;
  const words = html("div", {}, sides, describe(separation));
  cards[0].replaceChildren(title, html("div", { class: "beside" }, words, picture(separation)));
  return cards;
}

function describe({ interpolant, hidden }: Separation): Child {
  const result = text`The interpolant ${math(interpolant ?? "")} holds on all of A, and nowhere on B.`;
  const shadow = text`The picture leaves out ${listed(hidden.map(math))}: a point is in a region if
    some value of what is left out puts it there.`;
  return [
    interpolant && html("p", { class: "remark good" }, drawText(result)),
    hidden.length > 0 && html("p", { class: "hint" }, drawText(shadow)),
  ];
}

function picture(separation: Separation): HTMLElement {
  const [a, b, lines] = [separation.a, separation.b, separation.lines].map((it) => it.map(unpack));
  const plane = new Plane([a, b, lines]);
  const plot = plane.draw(
    "The regions A and B, and the interpolant's line between them",
    separation.axes,
    plane.region(a, "hue-0", "A"),
    plane.region(b, "hue-1", "B"),
    lines.map((line) => plane.line(line, "good", "I")),
  );
  return html("figure", {}, plot);
}
