/** Text for a terminal: colours, columns and plurals. */

export type Paint = (text: string) => string;

export type Palette = Readonly<
  Record<"bold" | "dim" | "red" | "green" | "yellow" | "cyan" | "magenta" | "blue", Paint>
>;

const plain: Paint = (text) => text;

export const PLAIN: Palette = {
  bold: plain,
  dim: plain,
  red: plain,
  green: plain,
  yellow: plain,
  cyan: plain,
  magenta: plain,
  blue: plain,
};

export interface Cell {
  readonly text: string;
  readonly paint?: Paint;
  readonly right?: boolean;
}

/** The user's text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => (/\s/.test(control) ? " " : "\ufffd"));
}

/** One line a row. Each column is as wide as its widest cell. */
export function table(rows: readonly (readonly Cell[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, { text }] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, text.length);
    }
  }
  return rows.map((row) =>
    row
      .map(({ text, paint, right }, column) => {
        const padding = " ".repeat(widths[column] - text.length);
        const shown = paint && text ? paint(printable(text)) : printable(text);
        return right ? padding + shown : shown + padding;
      })
      .join("  ")
      .trimEnd(),
  );
}

/** `1 thread`, `2 threads`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
