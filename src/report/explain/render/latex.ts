/** An explanation as a whole LaTeX document. It is ASCII, and needs only the standard packages. */

import { printable } from "../../table.js";
import {
  type Block,
  plain,
  type Row,
  type Span,
  type Table,
  type Text,
  tableOfMoves,
  titleWithEdge,
} from "../document.js";

const PREAMBLE = String.raw`\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
\raggedright`;

/** A table of more characters than this across has its widest column broken into lines. */
const WIDEST_TABLE = 95;
const NARROWEST_COLUMN = 25;
const DEEPEST_INDENT = 20;

const GREEK =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho
  varsigma sigma tau upsilon phi chi psi omega`.split(/\s+/);

/** Characters that exist in math mode only. */
const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ "≤": "le", "≥": "ge", "∧": "land", "∨": "lor", "→": "to", "×": "times" }),
  ...Object.entries({ "…": "ldots", "\\": "backslash", "~": "sim", "|": "vert", "≠": "ne" }),
  ...GREEK.map((name, index) => [String.fromCharCode(0x3b1 + index), name] as const),
]);

const ACCENTS: ReadonlyMap<string, string> = new Map(
  [..."\u0300\u0301\u0302\u0303\u0308\u030a\u0327"].map((mark, index) => [mark, "`'^~\"rc"[index]]),
);

export function renderLatex(blocks: readonly Block[]): string {
  const body = blocks.map((block) => linesOf(block).join("\n"));
  return [PREAMBLE, ...body, "\\end{document}"].join("\n\n");
}

function linesOf(block: Block): string[] {
  switch (block.kind) {
    case "heading":
      return [`\\${block.level === 1 ? "section" : "subsection"}*{${prose(block.text)}}`];
    case "paragraph":
      return [inline(block.text)];
    case "list":
      return [
        "\\begin{itemize}",
        ...block.items.map((item) => `\\item{} ${inline(item)}`),
        "\\end{itemize}",
      ];
    case "table":
      return tableLines(block);
    case "interleaving":
      return tableLines(tableOfMoves(block));
    case "tree":
      return block.nodes.map((node) => {
        const lines = [titleWithEdge(node), ...node.lines].map(inline).join("\\newline ");
        const indent = Math.min(node.depth, DEEPEST_INDENT) + 1;
        return `{\\leftskip=${indent}em \\leavevmode\\llap{$\\bullet$ }${lines}\\par}`;
      });
  }
}

function tableLines(table: Table): string[] {
  const { header, rows, total } = table;
  // After \\, a bracket or a star would be read as its argument.
  const line = ({ cells }: Row): string => `{}${cells.map(inline).join(" & ")} \\\\`;
  return [
    `\\begin{longtable}[l]{${columnsOf(table)}}`,
    ...(header ? [`${line({ cells: header.map((title) => [title]) })} \\hline\\endhead`] : []),
    ...rows.map(line),
    ...(total ? ["\\hline", line(total)] : []),
    "\\end{longtable}",
  ];
}

function columnsOf({ align, rows }: Table): string {
  const widths = [...align].map((_, column) =>
    rows.reduce((most, { cells }) => Math.max(most, plain(cells[column] ?? []).length), 0),
  );
  const whole = widths.reduce((sum, width) => sum + width + 2, 0);
  if (whole <= WIDEST_TABLE) return align;
  const isWide = (width: number): boolean => width > NARROWEST_COLUMN;
  const wide = widths.filter(isWide).reduce((sum, width) => sum + width, 0);
  const room = Math.max(0.95 - (whole - wide) / WIDEST_TABLE, 0.3);
  const broken = (width: number): string =>
    `>{\\raggedright\\arraybackslash}p{${((room * width) / wide).toFixed(2)}\\linewidth}`;
  return widths.map((width, column) => (isWide(width) ? broken(width) : align[column])).join("");
}

function inline(spans: Text): string {
  return spans.map(spanOf).join("");
}

function spanOf(span: Span): string {
  if (typeof span === "string") return prose(span);
  if (span.text.trim() === "") return "";
  return span.kind === "code"
    ? `\\texttt{${typewritten(span.text)}}`
    : `\\(${formula(span.text)}\\)`;
}

/** The typewriter font has every ASCII character in its own place. */
function typewritten(source: string): string {
  return printable(source).replace(/[^\w ,.;:()=+*/<>[\]-]|_/gu, (character) =>
    character < "\x7f" ? `{\\char${character.charCodeAt(0)}}` : prose(character),
  );
}

function prose(words: string): string {
  return printable(words).replace(/[₀-₉]+|-(?=-)|[^A-Za-z0-9 ,.;:()=+*/'?![\]@-]/gu, (found) => {
    if (found === "-") return "-{}";
    if (/[#$%&_{}]/.test(found)) return `\\${found}`;
    if (/[₀-₉<>]/.test(found) || SYMBOLS.has(found)) return `\\(${formula(found)}\\)`;
    if (found < "\x7f") return `\\texttt{\\char${found.charCodeAt(0)}}`;
    const [letter, mark, ...more] = found.normalize("NFD");
    const accent = /[a-z]/i.test(letter) && more.length === 0 && ACCENTS.get(mark);
    return accent ? `\\${accent}{${letter}}` : `[U+${found.codePointAt(0)?.toString(16)}]`;
  });
}

function formula(source: string): string {
  const token = /[A-Za-z_]\w*|[₀-₉]+|'+|(?<=[\w,₀-₉]) (?=[\w{])|::|[^\d ,.;:()=+*/<>[\]?-]/gu;
  // The empty groups keep a subscript or a prime from being the second on one letter.
  return printable(source).replace(token, (found) => {
    if (found === " ") return "\\ ";
    if (found === "::") return "{::}";
    if (found[0] === "'") return `{}${found}`;
    if (/^[₀-₉]/.test(found)) return `{}_{${found.normalize("NFKC")}}`;
    if (/^\w/.test(found)) return `\\mathit{${found.replaceAll("_", "\\_")}}`;
    const symbol = SYMBOLS.get(found);
    return symbol ? `\\${symbol} ` : `\\text{${prose(found)}}`;
  });
}
