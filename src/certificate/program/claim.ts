/** What a certificate for a C program is about: the property, the options and the model. */

import type { Exit, Program } from "../../program/program.js";
import {
  type JsonObject,
  readChoice,
  readObject,
  readString,
  readStrings,
  reject,
} from "../json.js";
import { listOf, namesOf, PROPERTIES, type Property, type PropertyList } from "./property.js";

export const INTEGERS = ["c", "math"] as const;
export const MEMORY_MODELS = ["sc", "rc11"] as const;
export const DATA_MODELS = ["LP64", "ILP32"] as const;
export const ERROR_CALLS = ["reach_error", "__VERIFIER_error"] as const;

export const NO_WEAK_TERMINATION = "termination cannot be checked under the memory model rc11";

/** The largest number of threads or allocations that one statement can make in a bounded model. */
export const MAX_BOUND = 1024;

/** What a compiler's flags say of one file. Those that the claim has for all files override them. */
export interface FileFlags {
  /** As after `-D`. */
  readonly defines?: readonly string[];
  /** As after `-U`. They take effect before any definition. */
  readonly undefines?: readonly string[];
  /** As after `-I`. */
  readonly includeFolders?: readonly string[];
  /** As after `-iquote`. */
  readonly quoteFolders?: readonly string[];
  /** As after `-include`. */
  readonly forcedIncludes?: readonly string[];
}

export interface LinkedFile extends FileFlags {
  readonly file: string;
  readonly text: string;
}

/** A whole program. Its first file names it. */
export interface SourceFile extends LinkedFile {
  /** The files that are linked with this one. */
  readonly others?: readonly LinkedFile[];
  /** Where relative paths start, if that is known. */
  readonly workingDirectory?: string;
  /** The text of an included file, or undefined if there is none at that path. */
  readonly readFile?: (path: string) => string | undefined;
}

/** The source, with the text of each file that has been read through it so far. */
export type WatchedSource = SourceFile & { readonly included: ReadonlyMap<string, string> };

export function rememberingIncludes(source: SourceFile): WatchedSource {
  const included = new Map<string, string>();
  // Every linked file sees the same header, even if it is edited meanwhile.
  const readFile = (path: string): string | undefined => {
    const text = included.get(path) ?? source.readFile?.(path);
    if (text !== undefined) included.set(path, text);
    return text;
  };
  return { ...source, readFile, included };
}

/** Everything but the source text that the meaning of a verdict depends on. */
export interface Claim {
  readonly property: PropertyList;
  /** For termination: only the threads that start in this function have to stop. */
  readonly thread?: string;
  /** For termination: only weakly fair runs count. */
  readonly fair: boolean;
  readonly integers: (typeof INTEGERS)[number];
  readonly dataModel: (typeof DATA_MODELS)[number];
  /** Left out for sequential consistency. */
  readonly memoryModel?: "rc11";
  readonly defines: readonly string[];
  readonly includeFolders: readonly string[];
  /** What follows the program's name in `argv`. If they are not given, they are inputs. */
  readonly arguments?: readonly string[];
  /** Functions without a body that are taken to return any value and to change nothing. */
  readonly harmless: readonly string[];
  /** Calls of the library that may also fail as POSIX allows. */
  readonly mayFail: readonly string[];
  /** If given, only a call of one of these violates `safety`, and a failing `assert` aborts. */
  readonly errorCalls?: readonly (typeof ERROR_CALLS)[number][];
}

/** The same claim of other properties. */
export function narrowed(claim: Claim, property: PropertyList): Claim {
  const isOfTermination = namesOf(property).includes("termination");
  return { ...claim, property, ...(!isOfTermination && { thread: undefined, fair: false }) };
}

/** What one proof says. */
export interface Proved {
  readonly verdict: "holds" | "violated";
  readonly modular?: boolean;
  readonly assumptions: readonly string[];
}

/** What an accepted certificate says. Of several properties, `holds` means that all do. */
export interface Established extends Proved {
  readonly claim: Claim;
  /** If there are several properties: what it says of each. */
  readonly results?: readonly (Proved & { readonly property: Property })[];
  /** The linked files, if there are several or the first has flags of its own. */
  readonly files?: readonly Omit<LinkedFile, "text">[];
  /** The certificate's model is not today's, and its claim has been proved afresh. */
  readonly migrated?: true;
  /** What is wrong with the reading of C that the verdict rests on, if that is an earlier one. */
  readonly knownFaults?: readonly string[];
}

export function writeClaim(claim: Claim): JsonObject {
  const {
    property,
    thread,
    fair,
    integers,
    dataModel,
    defines,
    includeFolders,
    harmless,
    mayFail,
  } = claim;
  const meaning = { integers, dataModel, defines, includeFolders, harmless, mayFail };
  return {
    property,
    thread,
    fair,
    ...meaning,
    arguments: claim.arguments,
    errorCalls: claim.errorCalls,
    memoryModel: claim.memoryModel,
  };
}

export function readProperties(json: unknown): PropertyList {
  const names = readString(json).split(",");
  return listOf([...new Set(names.map((name) => readChoice(name, PROPERTIES)))]);
}

export function readClaim(json: unknown): Claim {
  const options = readObject(json);
  const property = readProperties(options.property);
  const isWeak = readChoice(options.memoryModel ?? "sc", MEMORY_MODELS) === "rc11";
  if (isWeak && namesOf(property).includes("termination")) reject(NO_WEAK_TERMINATION);
  return {
    property,
    ...(isWeak && { memoryModel: "rc11" }),
    thread: options.thread === undefined ? undefined : readString(options.thread),
    fair: options.fair === true,
    integers: readChoice(options.integers, INTEGERS),
    dataModel: readChoice(options.dataModel, DATA_MODELS),
    defines: readStrings(options.defines),
    includeFolders: readStrings(options.includeFolders),
    arguments: options.arguments === undefined ? undefined : readStrings(options.arguments),
    harmless: readStrings(options.harmless),
    mayFail: readStrings(options.mayFail ?? []),
    ...(options.errorCalls !== undefined && {
      errorCalls: readStrings(options.errorCalls).map((name) => readChoice(name, ERROR_CALLS)),
    }),
  };
}

/** What a verdict takes for granted. `assumed` has the undefined behaviour that a proof leaves open. */
export function assumptionsOf(program: Program, assumed: readonly Exit[]): string[] {
  const open = assumed.flatMap((exit) => {
    const { file, line } = exit.source;
    return exit.kind === "undefined" ? [`no run ${exit.reason} (${file}:${line})`] : [];
  });
  return [...program.assumptions, ...new Set(open)];
}
