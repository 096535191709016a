import type { Program } from "../program/program.js";
import type { Origins } from "./graph.js";
import type { Unfolded } from "./unfold/unfolded.js";

/**
 * What becomes of things that a program can have any number of: threads, allocations, cells of an
 * array, nested calls. The bounded model is exact up to the bound. The summary model
 * over-approximates.
 */
export type Model =
  { readonly kind: "bounded"; readonly bound: number } | { readonly kind: "summary" };

export interface ModelOptions {
  /**
   * `termination`, `no-data-race` or `no-deadlock`; or any of the other properties, with commas
   * between them.
   */
  readonly property: string;
  /** Under `termination`: only weakly fair runs count. */
  readonly fair?: boolean;
  readonly model: Model;
}

export interface Lowered {
  readonly program: Program;
  /** The summary model replicated, summarised or cut off something. If not, it is exact. */
  readonly summarised: boolean;
  /** What `guide` needs to follow a run of the program in the module. */
  readonly provenance: Provenance;
}

export interface Provenance {
  readonly unfolded: Unfolded;
  /** For each thread of the program, its index among the unfolded ones. */
  readonly threads: readonly number[];
  readonly origins: Origins;
}

/** The summary model follows recursion this far. */
const SUMMARY_BOUND = 2;

export function boundOf(model: Model): number {
  return model.kind === "bounded" ? model.bound : SUMMARY_BOUND;
}
