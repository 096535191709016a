/** `--html`. */

import { type VerifiedProgram, writePage } from "../../report/page.js";
import type { FileError } from "../../report/verify-result.js";
import { TEMPLATE } from "../report-page.js";
import { VERSION } from "../version.js";
import type { Entry } from "./reports.js";

/** It has only texts that the front end has read: a line marker can name any file on the disk. */
export function pageOf(entries: readonly Entry[]): string {
  const programs = entries.map((entry): VerifiedProgram | FileError => {
    if (!entry.claim) return entry.result;
    const { result, claim, source, included } = entry;
    const sources = [source, ...(source.others ?? [])].map(({ file, text }) => ({ file, text }));
    const headers = [...included].map(([file, text]) => ({ file, text }));
    return { result, claim, sources, headers };
  });
  return writePage(TEMPLATE, { version: VERSION, programs });
}
