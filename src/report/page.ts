/** What the page of `--html` is given. Its script, in playground/report, draws it. */

import type { Claim, LinkedFile } from "../certificate/program/claim.js";
import { withInput } from "./explain/playground-input.js";
import { abridged } from "./fold.js";
import type { FileError, TraceStep, VerifyResult, Warning } from "./verify-result.js";

type Text = Pick<LinkedFile, "file" | "text">;

export interface VerifiedProgram {
  readonly result: VerifyResult;
  readonly claim: Claim;
  readonly sources: readonly Text[];
  readonly headers: readonly Text[];
}

export interface PageData {
  readonly version: string;
  readonly programs: readonly (VerifiedProgram | FileError)[];
}

/** A run is a table with a cell for each step and thread, which a browser has to lay out. */
const MOST = { steps: 2000, cells: 100_000, proofLines: 2000 };

export function writePage(template: string, { version, programs }: PageData): string {
  const shown = programs.map((program) => ("error" in program ? program : reduced(program)));
  return withInput(template, { version, programs: shown });
}

function reduced({ result, claim, sources, headers }: VerifiedProgram): VerifiedProgram {
  const visited = new Set<string>();
  const shortened = (trace: readonly TraceStep[] = []): TraceStep[] => {
    const threads = new Set(trace.map(({ thread }) => thread)).size;
    const steps = abridged(trace, Math.min(MOST.steps, Math.ceil(MOST.cells / threads)));
    for (const { file } of steps) visited.add(file);
    return steps;
  };
  const warning = (each: Warning): Warning => ({ ...each, trace: shortened(each.trace) });
  const shown = (each: VerifyResult): VerifyResult => ({
    ...each,
    trace: shortened(each.trace),
    cycle: shortened(each.cycle),
    proof: each.proof?.map(({ title, lines }) => {
      const rest = lines.length - MOST.proofLines;
      const ending = rest > 0 ? [`… and ${rest} more lines; --show-proof prints them all`] : [];
      return { title, lines: [...lines.slice(0, MOST.proofLines), ...ending] };
    }),
    warnings: each.warnings?.map(warning),
    results: each.results?.map(shown),
  });
  const whole = shown(result);
  return {
    result: whole,
    claim,
    sources,
    headers: headers.filter(({ file }) => visited.has(file)),
  };
}
