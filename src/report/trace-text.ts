/** A trace as a table, and the places where it goes wrong. */

import { folded, lengthOf } from "./fold.js";
import { type Cell, counted, type Palette, printable, table } from "./table.js";
import type { NamedValue, TraceStep, Violation, ViolationSite } from "./verify-result.js";

/** A trace that is longer even with its loops folded loses its middle. */
const MAX_ROWS = 400;
const FIRST_ROWS = 60;
const LAST_ROWS = 40;
const MAX_STATEMENT_WIDTH = 56;
const MOST_CALLS = 8;
const COLUMNS = ["#", "thread", "line", "statement", "values"];

/** A step with its number in the whole run, or a remark. */
type Entry = { readonly step: TraceStep; readonly number: number } | string;

/** What a step read and wrote: `reads count = 0; count := 1`. */
export function describeValues({ reads, changes }: TraceStep): string {
  const list = (values: readonly NamedValue[], sign: string): string =>
    values
      .map(({ variable, value, staleFrom }) => {
        return `${variable} ${sign} ${value}${staleFrom ? ` (stale, from ${staleFrom})` : ""}`;
      })
      .join(", ");
  const read = reads.length > 0 ? `reads ${list(reads, "=")}` : "";
  return [read, list(changes, ":=")].filter((part) => part !== "").join("; ");
}

/** `a1: assertion failed`, or `a1 writes count` for one of the threads in a race or a deadlock. */
export function describeSite({ kind }: Violation, site: ViolationSite): string {
  return kind === "assertion"
    ? `${site.message} in ${site.thread}`
    : `${site.thread} ${site.message}`;
}

export function siteLines(violation: Violation, palette: Palette): string[] {
  const place = ({ file, line, column }: Pick<ViolationSite, "file" | "line" | "column">): string =>
    printable(`${file}:${line}:${column}`);
  const own = violation.sites.flatMap((site) => {
    const { stack = [], locks = [] } = site;
    const calls = stack
      .slice(0, MOST_CALLS)
      .map((call) => `in ${printable(call.function)} at ${place(call)}`);
    const held = locks.length > 0 ? [`holding ${printable(locks.join(", "))}`] : [];
    const context = [...(calls.length > 1 ? calls : []), ...held].map((line) =>
      palette.dim(`  ${line}`),
    );
    return [`${place(site)}: ${palette.red(printable(describeSite(violation, site)))}`, ...context];
  });
  const related = (violation.related ?? []).map(
    (site) => `${place(site)}: ${printable(`${site.thread} ${site.message}`)}`,
  );
  return [...own, ...related];
}

/** `cycle` comes after `stem`, under its `heading`. */
export function traceLines(
  stem: readonly TraceStep[],
  palette: Palette,
  cycle?: { readonly steps: readonly TraceStep[]; readonly heading: string },
): string[] {
  const before = entriesOf(stem, 1);
  const after = cycle
    ? [palette.bold(cycle.heading), ...entriesOf(cycle.steps, lengthOf(stem) + 1)]
    : [];
  const entries = [...before, ...after];
  const steps = entries.flatMap((entry) => (typeof entry === "string" ? [] : entry));
  if (steps.length === 0) return [];
  const threads = [...new Set(steps.map(({ step }) => step.thread))];
  const paints = [palette.cyan, palette.magenta, palette.yellow, palette.blue, palette.green];
  const oneFile = steps.every(({ step }) => step.file === steps[0].step.file);
  const rows = steps.map(({ step, number }): Cell[] => [
    { text: `${number}`, paint: palette.dim, right: true },
    { text: step.thread, paint: paints[threads.indexOf(step.thread) % paints.length] },
    { text: oneFile ? `${step.line}` : `${baseName(step.file)}:${step.line}`, right: true },
    { text: shortened(step.statement) },
    { text: describeValues(step), paint: palette.bold },
  ]);
  const header = rows[0].map(({ right }, column) => ({
    text: COLUMNS[column],
    paint: palette.dim,
    right,
  }));
  const [heading, ...lines] = table([header, ...rows]);
  const body = entries.map((entry) => (typeof entry === "string" ? entry : lines.shift()));
  return [heading, ...body].map((line) => `  ${line}`);
}

function entriesOf(trace: readonly TraceStep[], first: number): Entry[] {
  const steps = folded(trace);
  const cut = steps.length > MAX_ROWS ? steps.slice(FIRST_ROWS, -LAST_ROWS) : [];
  const entries: Entry[] = [];
  let number = first;
  for (const [index, step] of steps.entries()) {
    if (index < FIRST_ROWS || index >= FIRST_ROWS + cut.length) {
      entries.push({ step, number });
      if (step.omitted) entries.push(`… ${counted(step.omitted, "more step")} of this loop`);
    } else if (index === FIRST_ROWS) {
      entries.push(`… ${lengthOf(cut)} steps; --json has them all`);
    }
    number += 1 + (step.omitted ?? 0);
  }
  return entries;
}

function baseName(file: string): string {
  return file.replace(/.*[\\/]/, "");
}

function shortened(statement: string): string {
  if (statement.length <= MAX_STATEMENT_WIDTH) return statement;
  return `${statement.slice(0, MAX_STATEMENT_WIDTH - 1)}…`;
}
