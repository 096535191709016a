/** `heddle verify`: reads the files, has them verified, and writes what was asked for. */

import { dirname, resolve } from "node:path";
import type { Claim } from "../../certificate/program/claim.js";
import { concludeAll, formatAll, hasDetails } from "../../report/several.js";
import type { FileError, VerifyResult } from "../../report/verify-result.js";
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
import { VERSION } from "../version.js";
import { certificateOf, type Job } from "./job.js";
import type { Reply, Runner } from "./runner.js";
import { verifyOne } from "./single.js";

export interface VerifyOptions extends ProgramOptions, AnswerOptions {
  readonly showProof?: boolean;
  readonly sarif?: string;
  readonly jobs?: number;
}

type Entry = { readonly exitCode: number } & (
  | { readonly result: VerifyResult; readonly claim: Claim }
  | { readonly result: FileError; readonly claim?: undefined }
);

const MOST_SERIOUS_FIRST = [EXIT.internalError, EXIT.badInput, EXIT.no, EXIT.unknown];

/** Returns the exit code. */
export async function verify(given: readonly string[], flags: VerifyOptions): Promise<number> {
  const paths = given.filter((path) => !isPropertyFile(path));
  const properties = [...given.filter(isPropertyFile), ...(flags.property ? [flags.property] : [])];
  if (properties.length > 1)
    throw new UsageError("give one property file, or one --property with commas between the names");
  if (paths.length === 0) throw new UsageError("give a C file, a folder or a task to verify");
  const options = { ...flags, property: properties[0] };
  requireWritable(options.sarif, paths);
  if (options.link) requireWritable(options.certificate, paths);
  if (
    options.sarif &&
    options.certificate &&
    resolve(options.sarif) === resolve(options.certificate)
  ) {
    throw new UsageError("--sarif and --certificate name the same file");
  }
  const several = !options.link && (paths.length > 1 || isFolder(paths[0]));
  const entries = several ? await batch(filesIn(paths), options) : [await alone(paths, options)];
  if (options.sarif !== undefined) {
    const { writeSarif } = await import("../../report/sarif.js");
    const results = entries.map(({ result }) => result);
    writeWhole(options.sarif, writeSarif(results, VERSION));
  }
  const occurs = (code: number): boolean => entries.some(({ exitCode }) => exitCode === code);
  return MOST_SERIOUS_FIRST.find(occurs) ?? EXIT.yes;
}

/** The time limit counts from the start of the process. */
async function alone(paths: readonly string[], options: VerifyOptions): Promise<Entry> {
  const start = startOfProcess();
  const reading = readProgramInput(paths, options);
  requireWritable(options.sarif, await reading.then(filesOf, () => []));
  const entry = await verifyProgram(paths[0], () => reading, options, {
    start,
    shared: true,
    run: verifyOne,
  });
  if (!entry.claim) console.error(entry.result.error);
  else if (options.json) print(JSON.stringify(entry.result));
  else print(formatAll(entry.result, entry.claim, palette()));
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
  const show = options.sarif || certificates ? print : printOrStop;
  const entries: Entry[] = [];
  await inPool(files, options.jobs, verifyOn, (entry) => {
    entries.push(entry);
    if (!entry.claim) console.error(entry.result.error);
    if (options.json) show(JSON.stringify(entry.result));
    else if (entry.claim && hasDetails(entry.result)) {
      show(`${formatAll(entry.result, entry.claim, palette())}\n`);
    }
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
  const { timeout = Infinity, certificate, showProof = false } = options;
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
    const job = { ...input, settings, file, showProof, certify, deadline, shared };
    const reply = await run(job);
    if ("exitCode" in reply) return failed(reply);
    const text = await certificateOf(job, reply);
    if (certificate !== undefined && text) writeWhole(certificate, text);
    const results = reply
      .flatMap((answer) => answer.results)
      .map((each) => ({ ...each, assumptions: [...each.assumptions, ...input.unchecked] }));
    const result = concludeAll(job, results, (Date.now() - start) / 1000);
    return { exitCode: VERDICT_EXIT[result.verdict], result, claim: job.settings.claim };
  } catch (error) {
    return failed(failureOf(error));
  }
}
