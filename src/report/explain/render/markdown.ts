/** An explanation as Markdown with GitHub's tables. Formulas are code, which every viewer shows. */

import { printable } from "../../table.js";
import { type Block, type Table, type Text, tableOfMoves, titleWithEdge } from "../document.js";

export function renderMarkdown(blocks: readonly Block[]): string {
  return blocks.map((block) => linesOf(block).join("\n")).join("\n\n");
}

function linesOf(block: Block): string[] {
  switch (block.kind) {
    case "heading":
      return [`${"#".repeat(block.level + 1)} ${escaped(block.text)}`];
    case "paragraph":
      return [inline(block.text)];
    case "list":
      return block.items.map((item) => `- ${inline(item)}`);
    case "table":
      return tableLines(block);
    case "interleaving":
      return tableLines(tableOfMoves(block));
    case "tree":
      return block.nodes.map((node) => {
        const margin = "  ".repeat(node.depth);
        const lines = [titleWithEdge(node), ...node.lines].map(inline);
        return `${margin}- ${lines.join(`\\\n${margin}  `)}`;
      });
  }
}

function tableLines({ align, header = [], rows, total }: Table): string[] {
  const line = (cells: readonly string[]): string =>
    `| ${[...align].map((_, column) => cells[column] ?? "").join(" | ")} |`;
  // In a table, a bar ends the cell even inside code.
  const cell = (spans: Text): string => inline(spans).replaceAll("|", "\\|");
  return [
    line(header.map((title) => cell([title]))),
    line([...align].map((side) => (side === "r" ? "--:" : ":--"))),
    ...rows.map(({ cells }) => line(cells.map(cell))),
    ...(total ? [line(total.cells.map(cell).map((each) => each && `**${each}**`))] : []),
  ];
}

function inline(spans: Text): string {
  return spans
    .map((span) => (typeof span === "string" ? escaped(span) : fenced(span.text)))
    .join("");
}

function escaped(prose: string): string {
  return printable(prose).replace(/[\\`*_[\]<>&#$~!]/g, "\\$&");
}

/** The fence is longer than any run of backticks inside it. */
function fenced(source: string): string {
  const content = printable(source).trim();
  if (content === "") return "";
  const longest = (content.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  return longest === 0 ? fence + content + fence : `${fence} ${content} ${fence}`;
}
