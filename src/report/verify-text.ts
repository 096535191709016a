/** The result of `verify` for a person: the verdict, then the interleaving or the proof. */

import type { Claim } from "../certificate/program/claim.js";
import { type Cell, counted, type Paint, type Palette, printable, table } from "./table.js";
import type { NamedValue, TraceStep, VerifyResult, Violation } from "./verify-result.js";

/** A longer trace loses its middle. `--json` has all of it. */
const MAX_ROWS = 400;
const FIRST_ROWS = 60;
const LAST_ROWS = 20;
const MAX_STATEMENT_WIDTH = 56;
const COLUMNS = ["#", "thread", "line", "statement", "values"];

const VIOLATIONS: Readonly<Record<Violation["kind"], string>> = {
  assertion: "an assertion can fail",
  "data-race": "two threads can race",
  deadlock: "the program can deadlock",
  "non-termination": "a run can go on for ever",
};

/** The property as a sentence. */
export function statementOf({ property, thread, fair }: Claim): string {
  if (property === "safety") return "no assertion can fail";
  if (property === "no-data-race") return "no run has a data race";
  if (property === "no-deadlock") return "no run ends in a deadlock";
  if (property === "memory-safety") return "every access to memory and every free is valid";
  if (property === "no-overflow") return "signed arithmetic cannot overflow";
  if (property === "no-undefined") return "no run has other undefined behaviour";
  if (property === "no-abort") return "no run aborts or exits with a failure";
  const runs = fair ? "every weakly fair run" : "every run";
  return thread === undefined ? `${runs} ends` : `${thread} takes finitely many steps in ${runs}`;
}

export function paintOf(verdict: VerifyResult["verdict"], palette: Palette): Paint {
  return { holds: palette.green, violated: palette.red, unknown: palette.yellow }[verdict];
}

/** What a step read and wrote: `reads count = 0; count := 1`. */
export function describeValues({ reads, changes }: TraceStep): string {
  const list = (values: readonly NamedValue[], sign: string): string =>
    values.map(({ variable, value }) => `${variable} ${sign} ${value}`).join(", ");
  const read = reads.length > 0 ? `reads ${list(reads, "=")}` : "";
  return [read, list(changes, ":=")].filter((part) => part !== "").join("; ");
}

export function describeViolation({ kind }: Violation): string {
  return VIOLATIONS[kind];
}

/** `a1: assertion failed`, or `a1 writes count` for one of the threads in a race or a deadlock. */
export function describeSite({ kind }: Violation, site: Violation["sites"][number]): string {
  return kind === "assertion"
    ? `${site.message} in ${site.thread}`
    : `${site.thread} ${site.message}`;
}

export function formatResult(result: VerifyResult, claim: Claim, palette: Palette): string {
  const { file, verdict, violation, reason, assumptions, ranking = [], recurrentSet = [] } = result;
  const sections = [
    { title: "Ranking functions", lines: ranking },
    { title: "Every round starts and ends in one of these states", lines: recurrentSet },
    ...(result.proof ?? []),
  ].filter(({ lines }) => lines.length > 0);
  const summary = violation ? describeViolation(violation) : (reason ?? statementOf(claim));
  const word = palette.bold(paintOf(verdict, palette)(verdict));
  const paragraphs = [
    [`${printable(file)}: ${word}: ${printable(summary)}`, ...proofSummary(result)],
    traceLines(result, palette),
    violation ? siteLines(violation, palette) : [],
    ...sections.map(({ title, lines }) => [palette.bold(title), ...indented(lines)]),
    assumptions.length > 0 ? ["Assumed:", ...indented(assumptions)].map(palette.dim) : [],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${printable(line)}`);
}

function proofSummary({ verdict, engine, modular, rule, stats }: VerifyResult): string[] {
  if (verdict !== "holds") return [];
  const kind = modular ? "Modular" : "Non-modular";
  const threads = stats.replicated ? "any number of threads" : counted(stats.threads, "thread");
  const counts: [number | undefined, string][] = [
    [stats.proofStates, "state"],
    [stats.proofTransitions, "environment transition"],
    [stats.refinements, "refinement"],
  ];
  const size = counts.flatMap(([count, noun]) => (count === undefined ? [] : counted(count, noun)));
  const proof = rule ? `proof by the rule ${rule}` : `${engine} proof`;
  return [`${kind} ${proof} for ${threads}, checked: ${size.join(", ")}.`];
}

function siteLines(violation: Violation, palette: Palette): string[] {
  return violation.sites.map((site) => {
    const place = printable(`${site.file}:${site.line}:${site.column}`);
    return `${place}: ${palette.red(printable(describeSite(violation, site)))}`;
  });
}

function traceLines(result: VerifyResult, palette: Palette): string[] {
  const { verdict, trace: stem = [], cycle = [] } = result;
  const trace = [...stem, ...cycle];
  if (trace.length === 0) return [];
  const threads = [...new Set(trace.map(({ thread }) => thread))];
  const paints = [palette.cyan, palette.magenta, palette.yellow, palette.blue, palette.green];
  const oneFile = trace.every(({ file }) => file === trace[0].file);
  const rowOf = (index: number): Cell[] => {
    const step = trace[index];
    return [
      { text: `${index + 1}`, paint: palette.dim, right: true },
      { text: step.thread, paint: paints[threads.indexOf(step.thread) % paints.length] },
      { text: oneFile ? `${step.line}` : `${baseName(step.file)}:${step.line}`, right: true },
      { text: shortened(step.statement) },
      { text: describeValues(step), paint: palette.bold },
    ];
  };
  const header = rowOf(0).map(({ right }, column) => {
    return { text: COLUMNS[column], paint: palette.dim, right };
  });
  const repeats = verdict === "violated" ? "then, for ever:" : "then, perhaps for ever:";
  const entries = [
    header,
    ...abridged(0, stem.length, rowOf),
    ...(cycle.length > 0 ? [palette.bold(repeats)] : []),
    ...abridged(stem.length, trace.length, rowOf),
  ];
  const lines = table(entries.filter((entry) => typeof entry !== "string"));
  return entries.map((entry) => `  ${typeof entry === "string" ? entry : lines.shift()}`);
}

/** The rows from `start` up to `end`, or the first and the last of them with a remark between. */
function abridged(
  start: number,
  end: number,
  rowOf: (index: number) => Cell[],
): (Cell[] | string)[] {
  const rows = (from: number, length: number): Cell[][] =>
    Array.from({ length }, (_, offset) => rowOf(from + offset));
  if (end - start <= MAX_ROWS) return rows(start, end - start);
  const remark = `… ${end - start - FIRST_ROWS - LAST_ROWS} steps; --json has them all`;
  return [...rows(start, FIRST_ROWS), remark, ...rows(end - LAST_ROWS, LAST_ROWS)];
}

function baseName(file: string): string {
  return file.replace(/.*[\\/]/, "");
}

function shortened(statement: string): string {
  if (statement.length <= MAX_STATEMENT_WIDTH) return statement;
  return `${statement.slice(0, MAX_STATEMENT_WIDTH - 1)}…`;
}
