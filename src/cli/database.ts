/** The files of a `compile_commands.json`, with their flags, as paths from the working directory. */

import { existsSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import type { Claim } from "../certificate/program/claim.js";
import {
  type CompileCommand,
  compilationOf,
  readCompileCommands,
} from "../formats/compile-commands.js";
import { splitWords } from "../formats/words.js";
import { printable } from "../report/table.js";
import { UsageError } from "./exit.js";
import { readText } from "./files.js";
import type { NamedFile } from "./linking.js";

/** Says on standard error which entries it leaves out. */
export function filesOfDatabase(database: string, dataModel?: Claim["dataModel"]): NamedFile[] {
  const files = new Map<string, NamedFile>();
  const foreign = new Set<string>();
  const repeated = new Set<string>();
  for (const command of readCompileCommands(readText(database), database)) {
    const folder = resolve(dirname(database), command.directory);
    const pathOf = (path: string): string => shortest(resolve(folder, path));
    const file = pathOf(command.file);
    const named = namedFile(file, command, pathOf, dataModel);
    if (!named) foreign.add(file);
    else if (!files.has(file)) files.set(file, named);
    else if (JSON.stringify(named) !== JSON.stringify(files.get(file))) repeated.add(file);
  }
  if (files.size === 0) throw new UsageError(`${database}: it lists no C file`);
  const note = (what: string, names: ReadonlySet<string>): void => {
    if (names.size > 0) console.error(printable(`${database}: ${what}: ${[...names].join(", ")}`));
  };
  note("not C, and so left out", foreign);
  note("listed again with other flags, of which the first count", repeated);
  return [...files.values()];
}

function namedFile(
  file: string,
  command: CompileCommand,
  pathOf: (path: string) => string,
  wanted: Claim["dataModel"] | undefined,
): NamedFile | undefined {
  const words = command.words.flatMap((word) => {
    if (!word.startsWith("@")) return word;
    const path = pathOf(word.slice(1));
    if (!existsSync(path)) command.fail(`the file of flags ${path} does not exist`);
    return splitWords(readText(path)) ?? command.fail(`a quotation in ${path} is not closed`);
  });
  const { isC, dataModel, unsupported, ...flags } = compilationOf(file, words);
  if (!isC) return undefined;
  if (!existsSync(file)) command.fail(`the file ${file} does not exist`);
  if (unsupported) command.fail(`${file} is compiled with ${unsupported}, which is not supported`);
  if (dataModel && wanted && dataModel !== wanted) {
    command.fail(`${file} is compiled for ${dataModel}: give --data-model ${dataModel}`);
  }
  // As for GCC, a forced include is first looked for where the compiler runs.
  const places = [".", ...flags.quoteFolders, ...flags.includeFolders];
  const found = (name: string): string =>
    places.map((place) => pathOf(isAbsolute(name) ? name : `${place}/${name}`)).find(existsSync) ??
    name;
  return {
    file,
    ...flags,
    includeFolders: flags.includeFolders.map(pathOf),
    quoteFolders: flags.quoteFolders.map(pathOf),
    forcedIncludes: flags.forcedIncludes.map(found),
  };
}

/** From the working directory, if it is below that. */
function shortest(path: string): string {
  const near = relative("", path) || ".";
  return near.startsWith("..") ? path : near;
}
