/** The blocks of an explanation as elements: the fourth renderer, beside text, Markdown and LaTeX. */

import type { Block, Row, Table, Text } from "../../src/report/explain/document.js";
import { type Child, card, formula, html, scrolling } from "../dom.js";
import { drawLanes } from "./lanes.js";
import { drawTree } from "./tree.js";

export function drawText(spans: Text): Child[] {
  return spans.map((span) =>
    typeof span === "string" ? span : span.text && formula(span.text, span.kind),
  );
}

export function drawBlocks(blocks: readonly Block[]): Child[] {
  return blocks.map(drawBlock);
}

/** A card for each main heading, with the blocks under it. */
export function drawCards(blocks: readonly Block[]): HTMLElement[] {
  const cards: HTMLElement[] = [];
  for (const block of blocks) {
    if (cards.length === 0 || (block.kind === "heading" && block.level === 1)) {
      cards.push(card(undefined));
    }
    cards[cards.length - 1].append(drawBlock(block));
  }
  return cards;
}

function drawBlock(block: Block): HTMLElement {
  switch (block.kind) {
    case "heading":
      return html(block.level === 1 ? "h2" : "h3", {}, block.text);
    case "paragraph":
      return html("p", {}, drawText(block.text));
    case "list":
      return html("ul", {}, ...block.items.map((item) => html("li", {}, drawText(item))));
    case "table":
      return scrolling(drawTable(block));
    case "tree":
      return drawTree(block);
    case "interleaving":
      return scrolling(drawLanes(block));
  }
}

function drawTable({ align, header, rows, total }: Table): HTMLElement {
  const side = (column: number): string | undefined =>
    align[column] === "r" ? "right" : undefined;
  const line = ({ cells, tone }: Row): HTMLElement =>
    html(
      "tr",
      { class: tone },
      cells.map((cell, column) => html("td", { class: side(column) }, drawText(cell))),
    );
  const titles = header?.map((title, column) => html("th", { class: side(column) }, title));
  return html(
    "table",
    { class: total && "addition" },
    titles && html("thead", {}, html("tr", {}, titles)),
    html("tbody", {}, rows.map(line)),
    total && html("tfoot", {}, line(total)),
  );
}
