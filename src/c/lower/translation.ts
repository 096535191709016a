/** Where the translation of one thread stands. Calls are inlined, so a thread is one graph. */

import type { FunctionSymbol, Label, ObjectSymbol, TranslationUnit } from "../type/tree.js";
import type { Destructions } from "./assumptions/destruction.js";
import type { Lifetimes } from "./assumptions/lifetimes.js";
import type { Emitter, Flow } from "./emitter.js";
import type { StringLibrary } from "./library/strings.js";
import type { LoopHead } from "./loop-head.js";
import type { Slot } from "./slots.js";
import type { Jumps, Surveyor } from "./survey.js";
import type { ThreadModel, ThreadTable } from "./thread-table.js";
import type { Value } from "./values.js";
import type { Site, World } from "./world.js";

export interface Translation {
  readonly unit: TranslationUnit;
  readonly world: World;
  readonly surveyor: Surveyor;
  readonly strings: StringLibrary;
  readonly threads: ThreadTable;
  readonly thread: ThreadModel;
  readonly emit: Emitter;
  readonly lifetimes: Lifetimes;
  readonly destructions: Destructions;
  /** The innermost call last. */
  readonly frames: Frame[];
  site: Site;
  /** The present point can be reached more than once in a run. */
  repeats: boolean;
  /** The library call in progress was made inside an atomic block of the program. */
  calledAtomically: boolean;
}

/** One inlined call. */
export interface Frame {
  readonly callee: FunctionSymbol;
  readonly site: Site;
  /** The body is the library's own, so its nodes belong to the caller's statement. */
  readonly isLibrary: boolean;
  /** The heights of its body and of all its callers. */
  readonly nesting: number;
  /** In `Lifetimes`, of its parameters. */
  readonly depth: number;
  readonly jumpsIn: Jumps;
  /** The address of each automatic variable. */
  readonly variables: Map<ObjectSymbol, Value>;
  /** Flows that have jumped to labels further on. */
  readonly jumps: Map<Label, Flow | undefined>;
  /** The labels passed so far that a later `goto` returns to. */
  readonly heads: Map<Label, LoopHead>;
  readonly result: Slot;
  returns: Flow | undefined;
  breaks: Flow | undefined;
  continues: Flow | undefined;
}

export function frameOf({ frames }: Translation): Frame {
  return frames[frames.length - 1];
}

/** The summary model has no bound of its own, but cannot summarise recursion. */
const SUMMARY_DEPTH = 4;

export function boundOf({ options: { model } }: World): number {
  return model.kind === "bounded" ? model.bound : SUMMARY_DEPTH;
}

export function isSummary({ options }: World): boolean {
  return options.model.kind === "summary";
}
