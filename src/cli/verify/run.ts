/** `heddle verify`: reads the files, has them verified, and writes what was asked for. */

import { dirname } from "node:path";
import { concludeAll, formatAll, hasDetails } from "../../report/several.js";
import type { VerifyResult } from "../../report/verify-result.js";
import { EXIT, type Failure, failureOf, UsageError, VERDICT_EXIT } from "../exit.js";
import { startOfProcess } from "../limits.js";
import type { AnswerOptions } from "../options.js";
import { makeFolder, requireWritable, writeWhole } from "../output.js";
import { certificatePaths, filesIn, isFolder, requireNoFolder } from "../paths.js";
import {
  filesOf,
  isPropertyFile,
  type ProgramInput,
  type ProgramOptions,
  readProgramInput,
} from "../program-input.js";
import { palette, print, printOrStop } from "../terminal.js";
import { certificateOf, type Job } from "./job.js";
import type { Entry, ReportOptions } from "./reports.js";
import type { Reply, Runner } from "./runner.js";
import { verifyOne } from "./single.js";

export interface VerifyOptions extends ProgramOptions, AnswerOptions, ReportOptions {
  readonly showProof?: boolean;
  readonly jobs?: number;
}

const MOST_SERIOUS_FIRST = [EXIT.internalError, EXIT.badInput, EXIT.no, EXIT.unknown];

/** Returns the exit code. */
export async function verify(given: readonly string[], flags: VerifyOptions): Promise<number> {
  const paths = given.filter((path) => !isPropertyFile(path));
  const properties = [...given.filter(isPropertyFile), ...(flags.property ? [flags.property] : [])];
  if (properties.length > 1)
    throw new UsageError("give one property file, or one --property with commas between the names");
  if (paths.length === 0) throw new UsageError("give a C file, a folder or a task to verify");
  const options = { ...flags, property: properties[0] };
  const reports = wantsReports(options) ? await import("./reports.js") : undefined;
  const several = !options.link && (paths.length > 1 || isFolder(paths[0]));
  const files = several ? filesIn(paths) : paths;
  reports?.requireReportsWritable(options, [...files, ...properties]);
  if (several && options.witness !== undefined) reports?.requireWitnessable(undefined);
  if (options.link) requireWritable(options.certificate, paths);
  const entries = several ? await batch(files, options) : [await alone(paths, options)];
  await reports?.writeReports(entries, options);
  const occurs = (code: number): boolean => entries.some(({ exitCode }) => exitCode === code);
  return MOST_SERIOUS_FIRST.find(occurs) ?? EXIT.yes;
}

function wantsReports({ sarif, html, witness }: ReportOptions): boolean {
  return (sarif ?? html ?? witness) !== undefined;
}

/** The page has the proof even if it is not to be printed. */
function printed(result: VerifyResult, options: VerifyOptions): VerifyResult {
  if (options.showProof) return result;
  const { proof, results, ...rest } = result;
  return results ? { ...result, results: results.map((each) => printed(each, options)) } : rest;
}

/** The time limit counts from the start of the process. */
async function alone(paths: readonly string[], options: VerifyOptions): Promise<Entry> {
  const start = startOfProcess();
  const reading = readProgramInput(paths, options);
  const input = await reading.catch(() => undefined);
  if (input && wantsReports(options)) {
    const { requireReportsWritable, requireWitnessable } = await import("./reports.js");
    requireReportsWritable(options, filesOf(input));
    if (options.witness !== undefined) requireWitnessable(input);
  }
  const entry = await verifyProgram(paths[0], () => reading, options, {
    start,
    shared: true,
    run: verifyOne,
  });
  if (!entry.claim) console.error(entry.result.error);
  else if (options.json) print(JSON.stringify(printed(entry.result, options)));
  else print(formatAll(printed(entry.result, options), entry.claim, palette()));
  return entry;
}

/** Each file has the whole time limit. */
async function batch(files: readonly string[], options: VerifyOptions): Promise<Entry[]> {
  const { inPool } = await import("./pool.js");
  const { hintsToLink } = await import("./hint.js");
  const { formatSummary } = await import("../../report/summary.js");
  if (options.certificate === "-" || options.certificate === "")
    throw new UsageError("for several files, --certificate names a folder");
  const certificates = options.certificate && certificatePaths(files, options.certificate);
  for (const path of certificates ? certificates.values() : []) makeFolder(dirname(path));
  const verifyOn = (path: string, runner: Runner): Promise<Entry> =>
    verifyProgram(
      path,
      () => {
        requireNoFolder(path);
        return readProgramInput([path], options);
      },
      { ...options, certificate: certificates ? certificates.get(path) : undefined },
      { start: Date.now(), shared: false, run: (job) => runner.run(job) },
    );
  const show = wantsReports(options) || certificates ? print : printOrStop;
  const entries: Entry[] = [];
  await inPool(files, options.jobs, verifyOn, (entry) => {
    entries.push(entry);
    if (!entry.claim) {
      console.error(entry.result.error);
      if (options.json) show(JSON.stringify(entry.result));
      return;
    }
    const result = printed(entry.result, options);
    if (options.json) show(JSON.stringify(result));
    else if (hasDetails(result)) show(`${formatAll(result, entry.claim, palette())}\n`);
  });
  const results = entries.map(({ result }) => result);
  if (!options.json) print(formatSummary(results, palette()));
  for (const hint of hintsToLink(results)) console.error(hint);
  return entries;
}

/** Never throws: whatever goes wrong with one program becomes its entry. */
async function verifyProgram(
  file: string,
  read: () => Promise<ProgramInput>,
  options: VerifyOptions,
  { start, shared, run }: { start: number; shared: boolean; run: (job: Job) => Promise<Reply> },
): Promise<Entry> {
  const { timeout = Infinity, certificate } = options;
  const showProof = options.showProof === true || options.html !== undefined;
  const wants = { included: wantsReports(options), edges: options.witness !== undefined };
  const failed = ({ exitCode, message }: Failure): Entry => {
    return { exitCode, result: { file, error: message } };
  };
  try {
    const input = await read();
    requireWritable(certificate, [file, ...filesOf(input)]);
    const deadline = start + 1000 * timeout;
    const certify = certificate !== undefined;
    // For measuring what each strategy is worth. It is not for users.
    const settings = { ...input.settings, without: process.env.HEDDLE_WITHOUT?.split(",") };
    const job = { ...input, settings, file, showProof, certify, wants, deadline, shared };
    const reply = await run(job);
    if ("exitCode" in reply) return failed(reply);
    const text = await certificateOf(job, reply);
    if (certificate !== undefined && text) writeWhole(certificate, text);
    const results = reply
      .flatMap((answer) => answer.results)
      .map((each) => ({ ...each, assumptions: [...each.assumptions, ...input.unchecked] }));
    const result = concludeAll(job, results, (Date.now() - start) / 1000);
    return {
      exitCode: VERDICT_EXIT[result.verdict],
      result,
      claim: job.settings.claim,
      source: input.source,
      included: reply.findLast((answer) => answer.included)?.included ?? new Map(),
      edges: reply.find((answer) => answer.edges)?.edges,
    };
  } catch (error) {
    return failed(failureOf(error));
  }
}
