/** From a path and the command line's options to a C source and the settings to verify it with. */

import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Claim, NO_WEAK_TERMINATION, type SourceFile } from "../certificate/program/claim.js";
import type { Property, PropertyList } from "../certificate/program/property.js";
import type { Reference, Specification, SvCompTask } from "../formats/sv-comp.js";
import { InputError } from "../lp/input-error.js";
import { type Settings, type SettingsOptions, settingsOf } from "../mc/verify/settings.js";
import { UsageError } from "./exit.js";
import { readText } from "./files.js";
import { isDatabase, isFolder } from "./paths.js";

export interface ProgramOptions
  extends Omit<SettingsOptions, "property" | "defines" | "includeFolders"> {
  readonly link?: boolean;
  /** A property's name, or the path of a property file. */
  readonly property?: string;
  readonly define?: readonly string[];
  readonly include?: readonly string[];
}

export interface ProgramInput {
  /** Plain data, which `onDisk` completes. */
  readonly source: Omit<SourceFile, "readFile">;
  readonly settings: Settings;
  /** What a property file asks for beyond that, as assumptions. */
  readonly unchecked: readonly string[];
}

const MEMTRACK_UNCHECKED = "no memory is lost: valid-memtrack is not checked";
/** A task that has one of these and another property is verified for the other, as it always was. */
const SECOND_CHOICES: readonly Property[] = ["memory-safety", "no-overflow"];

function isTaskFile(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

export function isPropertyFile(path: string): boolean {
  return /\.prp$/i.test(path);
}

/** The source as the front end takes it, with its includes read from the disk. */
export function onDisk(source: ProgramInput["source"]): SourceFile {
  const readFile = (path: string): string | undefined =>
    existsSync(path) && statSync(path).isFile() ? readText(path) : undefined;
  return { ...source, workingDirectory: process.cwd(), readFile };
}

/** For a command that works on one transition system. */
export function requireOneProperty({ settings }: ProgramInput): void {
  if (settings.claim.property.includes(",")) throw new UsageError("give one property at a time");
}

/** The files that the program is read from, other than its headers. */
export function filesOf({ source }: Pick<ProgramInput, "source">): string[] {
  return [source, ...(source.others ?? [])].map(({ file }) => file);
}

/**
 * The first path is a C file or an SV-COMP task, and there are more only with `link`. An option on
 * the command line overrides the task's.
 */
export async function readProgramInput(
  [path, ...rest]: readonly string[],
  options: ProgramOptions,
  alreadyRead?: string,
): Promise<ProgramInput> {
  if (!options.link && (rest.length > 0 || isDatabase(path) || isFolder(path))) {
    const what = rest.length > 0 ? "there are several files" : `${path} stands for several files`;
    throw new UsageError(`${what}: if they are one program, add --link`);
  }
  const misplaced = rest.find(isTaskFile);
  if (misplaced) throw new UsageError(`${misplaced}: a task has to be the first of the files`);
  const task = isTaskFile(path) ? await readTask(path) : undefined;
  const asked = (await askedProperty(options)) ?? (task && (await firstProperty(task)));
  const property = asked?.property;
  if (!property?.includes("termination") && (options.thread !== undefined || options.fair)) {
    throw new UsageError("--thread and --fair need --property termination");
  }
  if (property?.includes("termination") && options.memoryModel === "rc11")
    throw new UsageError(NO_WEAK_TERMINATION);
  const settings = settingsOf({
    ...options,
    property,
    errorCalls: options.errorCalls ?? asked?.errorCalls,
    dataModel: options.dataModel ?? task?.dataModel,
    defines: options.define,
    includeFolders: options.include,
  });
  const isFromFile = options.property === undefined || isPropertyFile(options.property);
  const unchecked = isFromFile && property === "memory-safety" ? [MEMTRACK_UNCHECKED] : [];
  const [file, ...others] = task ? await inputsOf(task) : [path];
  if (options.link || others.length > 0) {
    return {
      source: await readLinked([file, ...others, ...rest], settings.claim.dataModel),
      settings,
      unchecked,
    };
  }
  const text = task ? readText(file) : (alreadyRead ?? readText(file));
  return { source: { file, text }, settings, unchecked };
}

/** What a path stands for: a task's input, the files of a folder or a database, or else itself. */
export async function readSource(path: string): Promise<ProgramInput["source"]> {
  if (isDatabase(path) || isFolder(path)) return readLinked([path]);
  const [file, ...others] = isTaskFile(path) ? await inputsOf(await readTask(path)) : [path];
  return others.length > 0 ? readLinked([file, ...others]) : { file, text: readText(file) };
}

async function readLinked(
  paths: readonly string[],
  dataModel?: Claim["dataModel"],
): Promise<ProgramInput["source"]> {
  const { linkedFiles } = await import("./linking.js");
  const named = await linkedFiles(paths, dataModel);
  const [first, ...others] = named.map((each) => ({ ...each, text: readText(each.file) }));
  return { ...first, others };
}

async function readTask(path: string): Promise<SvCompTask> {
  const { readSvCompTask } = await import("../formats/sv-comp.js");
  return readSvCompTask(readText(path), path);
}

function resolved({ path, position }: Reference): string {
  return isAbsolute(path) ? path : join(dirname(position.file), path);
}

async function inputsOf({ inputs }: SvCompTask): Promise<string[]> {
  const { matching } = await import("./patterns.js");
  return inputs.flatMap((input) => {
    if (existsSync(resolved(input))) return resolved(input);
    const found = matching(input.path, dirname(input.position.file));
    if (found.length > 0) return found;
    throw new InputError(input.position, `the input file ${resolved(input)} does not exist`);
  });
}

async function askedProperty({
  property,
}: ProgramOptions): Promise<
  (Omit<Specification, "property"> & { property: PropertyList }) | undefined
> {
  if (property === undefined) return undefined;
  if (!isPropertyFile(property)) return { property: property as PropertyList };
  const { readProperty } = await import("../formats/sv-comp.js");
  return readProperty(readText(property), property);
}

/** The first of the task's properties that is supported. If none is, the first one's refusal. */
async function firstProperty({ propertyFiles }: SvCompTask): Promise<Specification | undefined> {
  const { propertyNamed, readProperty } = await import("../formats/sv-comp.js");
  const refusals: InputError[] = [];
  let second: Specification | undefined;
  for (const reference of propertyFiles) {
    const path = resolved(reference);
    try {
      const asked = existsSync(path) ? readProperty(readText(path), path) : propertyNamed(path);
      if (!asked)
        throw new InputError(reference.position, `the property file ${path} does not exist`);
      if (!SECOND_CHOICES.includes(asked.property)) return asked;
      second ??= asked;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  }
  if (!second && refusals.length > 0) throw refusals[0];
  return second;
}
