/** From a path and the command line's options to a C source and the settings to verify it with. */

import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Property, SourceFile } from "../certificate/program/claim.js";
import type { Reference, SvCompTask } from "../formats/sv-comp.js";
import { InputError } from "../lp/input-error.js";
import { type Settings, type SettingsOptions, settingsOf } from "../mc/verify/settings.js";
import { UsageError } from "./exit.js";
import { readText } from "./files.js";

export interface ProgramOptions
  extends Omit<SettingsOptions, "property" | "defines" | "includeFolders"> {
  /** A property's name, or the path of a property file. */
  readonly property?: string;
  readonly define?: readonly string[];
  readonly include?: readonly string[];
}

export interface ProgramInput {
  readonly file: string;
  readonly text: string;
  readonly settings: Settings;
}

function isTaskFile(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

export function isPropertyFile(path: string): boolean {
  return /\.prp$/i.test(path);
}

/** The source as the front end takes it, with its includes read from the disk. */
export function onDisk(file: string, text: string): SourceFile {
  const readFile = (path: string): string | undefined =>
    existsSync(path) && statSync(path).isFile() ? readText(path) : undefined;
  return { file, text, readFile };
}

/** `path` is a C file or an SV-COMP task. An option on the command line overrides the task's. */
export async function readProgramInput(
  path: string,
  options: ProgramOptions,
  alreadyRead?: string,
): Promise<ProgramInput> {
  const task = isTaskFile(path) ? await readTask(path) : undefined;
  const property = (await askedProperty(options)) ?? (task && (await firstProperty(task)));
  if (property !== "termination" && (options.thread !== undefined || options.fair)) {
    throw new UsageError("--thread and --fair need --property termination");
  }
  const settings = settingsOf({
    ...options,
    property,
    dataModel: options.dataModel ?? task?.dataModel,
    defines: options.define,
    includeFolders: options.include,
  });
  const file = task ? inputOf(task) : path;
  return { file, text: task ? readText(file) : (alreadyRead ?? readText(file)), settings };
}

/** The file that a path stands for: a task's input, or else the path itself. */
export async function sourcePath(path: string): Promise<string> {
  return isTaskFile(path) ? inputOf(await readTask(path)) : path;
}

async function readTask(path: string): Promise<SvCompTask> {
  const { readSvCompTask } = await import("../formats/sv-comp.js");
  return readSvCompTask(readText(path), path);
}

function resolved({ path, position }: Reference): string {
  return isAbsolute(path) ? path : join(dirname(position.file), path);
}

function inputOf({ input }: SvCompTask): string {
  if (existsSync(resolved(input))) return resolved(input);
  throw new InputError(input.position, `the input file ${resolved(input)} does not exist`);
}

async function askedProperty({ property }: ProgramOptions): Promise<Property | undefined> {
  if (property === undefined || !isPropertyFile(property)) return property as Property | undefined;
  const { readProperty } = await import("../formats/sv-comp.js");
  return readProperty(readText(property), property);
}

/** The first of the task's properties that is supported. If none is, the first one's refusal. */
async function firstProperty({ propertyFiles }: SvCompTask): Promise<Property | undefined> {
  const { propertyNamed, readProperty } = await import("../formats/sv-comp.js");
  const refusals: InputError[] = [];
  for (const reference of propertyFiles) {
    const path = resolved(reference);
    try {
      const property = existsSync(path) ? readProperty(readText(path), path) : propertyNamed(path);
      if (property) return property;
      throw new InputError(reference.position, `the property file ${path} does not exist`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  }
  if (refusals.length > 0) throw refusals[0];
  return undefined;
}
