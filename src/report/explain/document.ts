/** An explanation as plain data. The renderers and the playground all show the same blocks. */

/** Prose, a formula, or a piece of the user's source. None of them holds markup. */
export type Span = string | { readonly kind: "math" | "code"; readonly text: string };

export type Text = readonly Span[];

/** What the eye should go to. Only the playground shows it, so the words must say it too. */
export type Tone = "bad" | "good" | "marked" | "faint";

export interface Row {
  readonly cells: readonly Text[];
  readonly tone?: Tone | undefined;
}

export interface Table {
  readonly kind: "table";
  /** `l` or `r` for each column. */
  readonly align: string;
  readonly header?: readonly string[];
  readonly rows: readonly Row[];
  /** Under a rule, as in column addition. */
  readonly total?: Row;
}

export interface TreeNode {
  readonly depth: number;
  readonly title: Text;
  readonly lines: readonly Text[];
  /** The way from its parent: a label, and whether it is an environment transition. */
  readonly edge?: { readonly label: string; readonly dashed: boolean };
  readonly tone?: Tone | undefined;
  /** The line of the source that it stands for. */
  readonly line?: number | undefined;
}

export interface Tree {
  readonly kind: "tree";
  /** In preorder. */
  readonly nodes: readonly TreeNode[];
}

export interface Move {
  readonly thread: string;
  readonly line: number;
  /** Whether the line is in a file that the input includes. */
  readonly included: boolean;
  readonly statement: string;
  readonly note: string;
  /** Its number in the whole run, if steps are left out. */
  readonly number?: number;
  /** What is said between the move before and this one. */
  readonly remarks?: readonly string[];
}

export interface Interleaving {
  readonly kind: "interleaving";
  /** In the order of their lanes. Some may have no move. */
  readonly threads: readonly string[];
  readonly moves: readonly Move[];
  /** What the moves' notes are. */
  readonly notes: string;
  /** Whether the last move fails. */
  readonly fails: boolean;
}

export type Block =
  | { readonly kind: "heading"; readonly level: 1 | 2; readonly text: string }
  | { readonly kind: "paragraph"; readonly text: Text }
  | { readonly kind: "list"; readonly items: readonly Text[] }
  | Table
  | Tree
  | Interleaving;

export interface Explanation {
  readonly blocks: readonly Block[];
  /** False if the reasoning ended without an answer. */
  readonly answered: boolean;
}

export const MOST_LISTED = 60;

export function math(text: string): Span {
  return { kind: "math", text };
}

export function code(text: string): Span {
  return { kind: "code", text };
}

/** A template tag. In the literal parts, a line break and its indentation are one space. */
export function text(parts: TemplateStringsArray, ...values: (Span | Text | number)[]): Text {
  return parts.flatMap((part, index): Text => {
    const value = values[index] ?? [];
    return [part.replace(/\n */g, " "), typeof value === "number" ? `${value}` : value].flat();
  });
}

export function paragraph(parts: TemplateStringsArray, ...values: (Span | Text | number)[]): Block {
  return { kind: "paragraph", text: text(parts, ...values) };
}

export function heading(title: string, level: 1 | 2 = 1): Block {
  return { kind: "heading", level, text: title };
}

export function row(...cells: (Span | Text)[]): Row {
  return { cells: cells.map((cell) => [cell].flat()) };
}

/** `a`, `a and b`, or `a, b and c`. */
export function listed(spans: readonly Span[]): Text {
  return spans.flatMap((span, index) =>
    index === 0 ? [span] : [index === spans.length - 1 ? " and " : ", ", span],
  );
}

/** As `listed`, but a very long list ends in "and so on". */
export function abridged(spans: readonly Span[]): Text {
  return listed(spans.length > MOST_LISTED ? [...spans.slice(0, MOST_LISTED), "so on"] : spans);
}

export function plain(spans: Text): string {
  return spans.map((span) => (typeof span === "string" ? span : span.text)).join("");
}

/** `x` and 12 give `x₁₂`. */
export function subscripted(name: string, index: number): string {
  return name + [...`${index}`].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]).join("");
}

/** An interleaving for a page that has no room for one lane a thread. */
export function tableOfMoves({ moves, notes }: Interleaving): Table {
  const rows = moves.map(({ thread, line, statement, note }, index) =>
    row(`${index + 1}`, thread, `${line}`, code(statement), math(note)),
  );
  const header = ["#", "thread", "line", "statement", notes];
  return { kind: "table", align: "rlrll", header, rows };
}

/** A node's first line, with the edge that leads to it. */
export function titleWithEdge({ edge, title }: TreeNode): Text {
  return edge ? text`[${math(edge.label)}] ${title}` : title;
}
