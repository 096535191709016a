/** The files that `verify` writes for other readers: `--sarif`, `--html` and `--witness`. */

import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Claim } from "../../certificate/program/claim.js";
import type { FileError, VerifyResult } from "../../report/verify-result.js";
import type { Edge } from "../../report/witness/edges.js";
import { UsageError } from "../exit.js";
import { nodeModule } from "../node-module.js";
import { requireWritable, writeWhole } from "../output.js";
import { filesOf, type ProgramInput } from "../program-input.js";
import { VERSION } from "../version.js";

export interface ReportOptions {
  readonly sarif?: string;
  readonly html?: string;
  readonly witness?: string;
  readonly certificate?: string;
}

export type Entry = { readonly exitCode: number } & (
  | {
      readonly result: VerifyResult;
      readonly claim: Claim;
      readonly source: ProgramInput["source"];
      /** The text of each header that was read from the disk. */
      readonly included: ReadonlyMap<string, string>;
      readonly edges: readonly Edge[] | undefined;
    }
  | { readonly result: FileError; readonly claim?: undefined }
);

const WITNESSED = ["safety", "no-data-race", "no-deadlock", "memory-safety", "no-overflow"];

/** Refuses a report that cannot be written, or would replace an input or another output. */
export function requireReportsWritable(options: ReportOptions, inputs: readonly string[]): void {
  const names = new Map<string, string>();
  for (const name of ["sarif", "html", "witness", "certificate"] as const) {
    const path = options[name];
    if (path === undefined) continue;
    if (name !== "certificate") requireWritable(path, inputs);
    if (name === "html") requireNoHeader(path, /\.html?$/i);
    if (name === "witness") requireNoHeader(path, /\.(graphml|xml)$/i);
    const other = names.get(resolve(path));
    if (other) throw new UsageError(`--${other} and --${name} name the same file`);
    names.set(resolve(path), name);
  }
}

/** A header can have any name, and the headers of a program that cannot be read are never known. */
function requireNoHeader(path: string, usualName: RegExp): void {
  if (path === "-" || usualName.test(path)) return;
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing?.isFile() || /^\s*(<|$)/.test(readFileSync(path, "latin1"))) return;
  throw new UsageError(`${path}: cannot be written: it is a file of another kind`);
}

/** `input` is undefined for several programs. */
export function requireWitnessable(input: ProgramInput | undefined): void {
  if (!input || filesOf(input).length > 1)
    throw new UsageError("--witness needs one program of one file");
  if (!WITNESSED.includes(input.settings.claim.property))
    throw new UsageError(`--witness needs one of the properties ${WITNESSED.join(", ")}`);
}

export async function writeReports(
  entries: readonly Entry[],
  options: ReportOptions,
): Promise<void> {
  const { sarif, html, witness } = options;
  const read = entries.flatMap((entry) =>
    entry.claim ? [...filesOf(entry), ...entry.included.keys()] : [],
  );
  for (const path of [sarif, html, witness]) requireWritable(path, read);
  if (sarif !== undefined) {
    const { writeSarif } = await import("../../report/sarif.js");
    const results = entries.map(({ result }) => result);
    writeWhole(sarif, writeSarif(results, VERSION));
  }
  if (html !== undefined) writeWhole(html, (await import("./html.js")).pageOf(entries));
  if (witness !== undefined) await writeWitnessOf(entries[0], witness);
}

async function writeWitnessOf(entry: Entry, path: string): Promise<void> {
  if (!entry.claim || !entry.edges || !entry.result.violation) return;
  const { source, claim, edges } = entry;
  const { writeWitness } = await import("../../report/witness/graphml.js");
  const isOnDisk =
    source.file !== "-" && statSync(source.file, { throwIfNoEntry: false })?.isFile();
  const hash = nodeModule("node:crypto")
    .createHash("sha256")
    .update(isOnDisk ? readFileSync(source.file) : source.text)
    .digest("hex");
  const found = { source, hash, claim, edges, violation: entry.result.violation };
  writeWhole(path, writeWitness({ ...found, version: VERSION, created: new Date() }));
}
