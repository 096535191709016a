/**
 * The files that a certificate is about, each with its hash and its path from the first file. They
 * say which program is meant, and turn a changed file into a clear message. Soundness does not rest
 * on them: the model is rebuilt from whatever was read.
 */

import { hashOf } from "../envelope.js";
import {
  type Json,
  type JsonObject,
  readList,
  readObject,
  readString,
  readStrings,
  reject,
} from "../json.js";
import type {
  Claim,
  Established,
  FileFlags,
  LinkedFile,
  SourceFile,
  WatchedSource,
} from "./claim.js";
import { baseName, besideFirst, fromFirst } from "./paths.js";

interface Place {
  /** From the first file's folder, if the writer could tell. */
  readonly path: string | undefined;
  /** As it was written, which is what `__FILE__` shows. */
  readonly given: string;
}

interface Listed extends Place {
  readonly sha256: string;
}

const MACROS = ["defines", "undefines"] as const;
const PLACES = ["includeFolders", "quoteFolders", "forcedIncludes"] as const;

export function writeInputs(source: WatchedSource, claim: Claim): JsonObject {
  const place = (given: string): JsonObject => {
    const path = fromFirst(source, given);
    return { path, given: given === path ? undefined : given };
  };
  // A forced include that was not read names a built-in header.
  const forced = (given: string) => (source.included.has(given) ? place(given) : { given });
  const listed = (file: string, text: string) => ({ ...place(file), sha256: hashOf(text) });
  const linked = (unit: LinkedFile): JsonObject => ({
    ...listed(unit.file, unit.text),
    ...Object.fromEntries(
      [
        ...MACROS.map((flag) => [flag, unit[flag]]),
        ...PLACES.map((flag) => [
          flag,
          unit[flag]?.map(flag === "forcedIncludes" ? forced : place),
        ]),
      ].filter(([, values]) => values?.length),
    ),
  });
  return {
    files: [source, ...(source.others ?? [])].map(linked),
    included: [...source.included].map(([file, text]) => listed(file, text)),
    includeFolders: claim.includeFolders.map(place),
  };
}

/** What a check tells its user of the files. One file without flags of its own needs no word. */
export function flagsOfFiles(source: SourceFile): Established["files"] {
  const {
    text: _text,
    readFile: _read,
    workingDirectory: _directory,
    others = [],
    ...first
  } = source;
  if (others.length === 0 && Object.keys(first).length === 1) return undefined;
  return [first, ...others.map(({ text: _, ...flags }) => flags)];
}

export interface Inputs {
  /** Its `readFile` rejects a file that is not as it was. */
  readonly source: SourceFile;
  /** Where the recorded `-I` folders are now. */
  readonly includeFolders: readonly string[];
  /** Once the program has been read: rejects if a header that was not asked for has gone. */
  requireTheRest(): void;
}

/** If `given` has `others`, they must be the linked files. If not, those are read through it. */
export function readInputs(json: unknown, given: SourceFile): Inputs {
  const inputs = readObject(json);
  const included = readList(inputs.included).map(readListed);
  const folder = (entry: Json): string => findFolder(readPlace(entry), given, included);
  const files = readList(inputs.files).map(readObject);
  const known = [given, ...(given.others ?? [])];
  if (files.length === 0 || (given.others && known.length !== files.length)) {
    reject(`the certificate is for a program of ${files.length} files, not of ${known.length}`);
  }
  const [first, ...others] = files.map((entry, index) =>
    readLinkedFile(entry, known[index], given, folder),
  );
  const met = new Set<Listed>();
  const readFile = (path: string): string | undefined => {
    const text = given.readFile?.(path);
    if (text !== undefined) for (const each of match(path, text, given, included)) met.add(each);
    return text;
  };
  return {
    source: { ...first, others, readFile },
    includeFolders: readList(inputs.includeFolders).map(folder),
    requireTheRest(): void {
      for (const each of included) {
        const path = find(each, given);
        if (!met.has(each) && readFile(path) === undefined) {
          reject(`an included file is missing: ${path}`);
        }
      }
    },
  };
}

function readLinkedFile(
  entry: JsonObject,
  known: LinkedFile | undefined,
  first: SourceFile,
  folder: (entry: Json) => string,
): LinkedFile {
  const listed = readListed(entry);
  const file = known?.file ?? find(listed, first);
  const text = known?.text ?? first.readFile?.(file) ?? reject(`a linked file is missing: ${file}`);
  if (hashOf(text) !== listed.sha256) reject(`a linked file has changed: ${file}`);
  const flags: { -readonly [Flag in keyof FileFlags]: FileFlags[Flag] } = {};
  for (const flag of MACROS) {
    const recorded = readStrings(entry[flag] ?? []);
    if (JSON.stringify(known?.[flag] ?? recorded) !== JSON.stringify(recorded)) {
      reject(`the macros that ${file} is compiled with have changed`);
    }
    if (recorded.length > 0) flags[flag] = recorded;
  }
  for (const flag of PLACES) {
    const places = known?.[flag] ?? readList(entry[flag] ?? []).map(folder);
    if (places.length > 0) flags[flag] = places;
  }
  return { file, text, ...flags };
}

/** Where a file is if it has moved along with the first. It keeps its spelling if that still fits. */
function find({ path, given }: Place, first: SourceFile): string {
  return path === undefined || fromFirst(first, given) === path ? given : besideFirst(first, path);
}

/** A folder none of whose headers has moved along has stayed where it was, as a system's does. */
function findFolder(folder: Place, first: SourceFile, included: readonly Listed[]): string {
  const inside = included.filter(({ path }) => {
    const way = path && folder.path && fromFirst({ file: `${folder.path}/-` }, path);
    return way && !way.startsWith("..");
  });
  const isGone = (header: Place): boolean => first.readFile?.(find(header, first)) === undefined;
  return inside.length > 0 && inside.every(isGone) ? folder.given : find(folder, first);
}

/** The entries that a file can be: the one at its path, or else those of its name, after a `-I`. */
function match(
  path: string,
  text: string,
  first: SourceFile,
  included: readonly Listed[],
): Listed[] {
  const way = fromFirst(first, path);
  const here = included.filter((each) => way !== undefined && each.path === way);
  const named =
    here.length > 0 ? here : included.filter(({ given }) => baseName(given) === baseName(path));
  if (named.length === 0) reject(`an included file is not among those that it lists: ${path}`);
  const hash = hashOf(text);
  const same = named.filter(({ sha256 }) => sha256 === hash);
  return same.length > 0 ? same : reject(`an included file has changed: ${path}`);
}

function readPlace(json: unknown): Place {
  const { path, given = path } = readObject(json);
  return { path: path === undefined ? undefined : readString(path), given: readString(given) };
}

function readListed(json: unknown): Listed {
  return { ...readPlace(json), sha256: readString(readObject(json).sha256) };
}
