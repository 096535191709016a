/** An explanation for a terminal. */

import { type Palette, printable, table } from "../../table.js";
import {
  type Block,
  plain,
  type Table,
  type Text,
  type Tree,
  tableOfMoves,
  titleWithEdge,
} from "../document.js";

const WIDTH = 88;

export function renderText(blocks: readonly Block[], palette: Pick<Palette, "bold">): string {
  return blocks.map((block) => linesOf(block, palette).join("\n")).join("\n\n");
}

function linesOf(block: Block, { bold }: Pick<Palette, "bold">): string[] {
  switch (block.kind) {
    case "heading": {
      const title = printable(block.text);
      return [bold(title), (block.level === 1 ? "=" : "-").repeat(title.length)];
    }
    case "paragraph":
      return wrapped(block.text, WIDTH);
    case "list":
      return block.items.flatMap((item) =>
        wrapped(item, WIDTH - 4).map((line, index) => (index === 0 ? "  • " : "    ") + line),
      );
    case "table":
      return indented(tableLines(block));
    case "interleaving":
      return indented(tableLines(tableOfMoves(block)));
    case "tree":
      return indented(treeLines(block));
  }
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`.trimEnd());
}

/** Breaks at spaces in prose, and never inside a formula. */
function wrapped(spans: Text, width: number): string[] {
  const words = spans
    .map((span) =>
      typeof span === "string" ? printable(span).replaceAll(" ", "\n") : printable(span.text),
    )
    .join("")
    .split("\n");
  const lines = [words[0]];
  for (const word of words.slice(1)) {
    const last = lines.length - 1;
    if (lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function tableLines({ align, header, rows, total }: Table): string[] {
  const body = [...rows, ...(total ? [total] : [])].map(({ cells }) => cells.map(plain));
  const lines = table(
    [...(header ? [header] : []), ...body].map((cells) =>
      cells.map((text, column) => ({ text, right: align[column] === "r" })),
    ),
  );
  if (!total) return lines;
  const width = lines.reduce((widest, line) => Math.max(widest, line.length), 0);
  return lines.toSpliced(-1, 0, "─".repeat(width));
}

function treeLines({ nodes }: Tree): string[] {
  /** For each depth down to the present node: whether a sibling is still to come. */
  const open: boolean[] = [];
  return nodes.flatMap((node, index) => {
    const { depth } = node;
    open.length = depth;
    open.push(nodes.slice(index + 1).find((later) => later.depth <= depth)?.depth === depth);
    const stems = open.slice(1).map((more) => (more ? "│  " : "   "));
    const fork = depth === 0 ? "" : stems.slice(0, -1).join("") + (open[depth] ? "├─ " : "└─ ");
    const margin = stems.join("") + (nodes[index + 1]?.depth > depth ? "│  " : "   ");
    return [
      fork + plain(titleWithEdge(node)),
      ...node.lines.map((line) => margin + plain(line)),
    ].map(printable);
  });
}
