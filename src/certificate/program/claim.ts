/** What a certificate for a C program is about: the property, the options and the model. */

import type { Exit, Program } from "../../program/program.js";
import { type JsonObject, readChoice, readList, readObject, readString } from "../json.js";

export const PROPERTIES = ["safety", "termination", "no-data-race", "no-deadlock"] as const;
export const INTEGERS = ["c", "math"] as const;
export const DATA_MODELS = ["LP64", "ILP32"] as const;

/** The largest number of threads or allocations that one statement can make in a bounded model. */
export const MAX_BOUND = 1024;

export type Property = (typeof PROPERTIES)[number];

export interface SourceFile {
  readonly file: string;
  readonly text: string;
  /** The text of an included file, or undefined if there is none at that path. */
  readonly readFile?: (path: string) => string | undefined;
}

/** Everything but the source text that the meaning of a verdict depends on. */
export interface Claim {
  readonly property: Property;
  /** For termination: only the threads that start in this function have to stop. */
  readonly thread?: string;
  /** For termination: only weakly fair runs count. */
  readonly fair: boolean;
  readonly integers: (typeof INTEGERS)[number];
  readonly dataModel: (typeof DATA_MODELS)[number];
  readonly defines: readonly string[];
  readonly includeFolders: readonly string[];
}

export function writeClaim(claim: Claim): JsonObject {
  const { property, thread, fair, integers, dataModel, defines, includeFolders } = claim;
  return { property, thread, fair, integers, dataModel, defines, includeFolders };
}

export function readClaim(json: unknown): Claim {
  const options = readObject(json);
  return {
    property: readChoice(options.property, PROPERTIES),
    thread: options.thread === undefined ? undefined : readString(options.thread),
    fair: options.fair === true,
    integers: readChoice(options.integers, INTEGERS),
    dataModel: readChoice(options.dataModel, DATA_MODELS),
    defines: readList(options.defines).map(readString),
    includeFolders: readList(options.includeFolders).map(readString),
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
