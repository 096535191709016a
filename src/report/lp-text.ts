import type { Cited, SolveResult } from "./lp-result.js";

/** With more variables than this, the zeros are left out. */
const FEW_VARIABLES = 20;
/** Columns are aligned up to this width. */
const WIDEST = 40;
const LONG_FRACTION = 24;

export function formatSolveResult(result: SolveResult): string {
  const { status, duals, ray, conflict, reason, best, bound } = result;
  const { objective, decimal, values } = best ?? result;
  const heading = [reason === undefined ? status : `${status}: ${reason}`];
  const label = best ? "best objective so far" : "objective";
  if (objective !== undefined) heading.push(`${label} = ${decimal ?? objective}`);
  if (bound !== undefined) heading.push(`no solution is better than ${bound}`);
  const paragraphs = [heading.join("\n"), assignments(values ?? {}).join("\n")];
  if (ray !== undefined) {
    paragraphs.push(titled("Each step along this ray gives a better solution:", assignments(ray)));
  }
  if (duals !== undefined && duals.length > 0) {
    const rows = duals.map((dual) => [dual.name ?? dual.constraint, dual.value] as const);
    paragraphs.push(titled("Dual values (all others are zero):", aligned(rows, "  ")));
  }
  if (conflict !== undefined) paragraphs.push(formatConflict(conflict));
  if (decimal === undefined && (objective?.length ?? 0) > LONG_FRACTION) {
    paragraphs.push("These fractions are exact. Add --decimals 6 to see them rounded.");
  }
  return paragraphs.filter((paragraph) => paragraph !== "").join("\n\n");
}

function assignments(values: Readonly<Record<string, string>>): string[] {
  const all = Object.entries(values);
  const shown = all.length > FEW_VARIABLES ? all.filter(([, value]) => /[1-9]/.test(value)) : all;
  const lines = aligned(shown, " = ");
  return shown.length < all.length ? [...lines, "All other variables are zero."] : lines;
}

function formatConflict(conflict: NonNullable<SolveResult["conflict"]>): string {
  const labelled = ({ name, constraint }: Cited): string =>
    name === undefined ? constraint : `${constraint}  (${name})`;
  if (conflict[0].weight === undefined) {
    return titled("No integers satisfy these constraints together:", conflict.map(labelled));
  }
  const rows = conflict.map((each) => [`${each.weight}`, labelled(each)] as const);
  const title = "With each >= and > negated, this weighted sum is a contradiction:";
  return titled(title, aligned(rows, " ×  "));
}

function aligned(rows: readonly (readonly [string, string])[], separator: string): string[] {
  const width = rows.reduce((most, [left]) => Math.max(most, left.length), 0);
  return rows.map(([left, right]) => left.padEnd(Math.min(width, WIDEST)) + separator + right);
}

function titled(title: string, lines: readonly string[]): string {
  return [title, ...lines].join("\n  ");
}
