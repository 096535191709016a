/** The table that ends a run over several files. */

import { type Cell, counted, type Palette, table } from "./table.js";
import { describeSite } from "./trace-text.js";
import type { FileError, VerifyResult } from "./verify-result.js";
import { paintOf } from "./verify-text.js";

const MAX_DETAIL_WIDTH = 100;

export function formatSummary(
  entries: readonly (VerifyResult | FileError)[],
  palette: Palette,
): string {
  const header = ["file", "verdict", "seconds", "detail"].map((text) => {
    return { text, paint: palette.dim };
  });
  const words = entries.map((entry) => ("error" in entry ? "error" : entry.verdict));
  const rows = entries.map((entry, index): Cell[] => [
    { text: entry.file },
    { text: words[index], paint: "error" in entry ? palette.red : paintOf(entry.verdict, palette) },
    { text: "error" in entry ? "" : entry.stats.seconds.toFixed(2), right: true },
    { text: detailOf(entry).split("\n")[0].slice(0, MAX_DETAIL_WIDTH) },
  ]);
  const totals = ["holds", "violated", "unknown", "error"].flatMap((word) => {
    const count = words.filter((each) => each === word).length;
    return count > 0 ? [`${count} ${word}`] : [];
  });
  const total = `${counted(entries.length, "file")}: ${totals.join(", ")}`;
  return [...table([header, ...rows]), "", total].join("\n");
}

function detailOf(entry: VerifyResult | FileError): string {
  if ("error" in entry) return entry.error.replace(`${entry.file}:`, "").trim();
  if (entry.results) {
    const worst = entry.results.filter(({ verdict }) => verdict === entry.verdict);
    return worst.map(({ property }) => property).join(", ");
  }
  const { verdict, violation, modular, engine, reason } = entry;
  if (verdict === "holds") return `${modular ? "modular" : "non-modular"} ${engine} proof`;
  const site = violation?.sites.at(-1);
  return violation && site ? `line ${site.line}: ${describeSite(violation, site)}` : (reason ?? "");
}
