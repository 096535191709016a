import type { Program } from "../../program/program.js";

/**
 * What becomes of things that a program can have any number of: threads, allocations, cells of an
 * array, nested calls. The bounded model is exact up to the bound. The summary model
 * over-approximates.
 */
export type Model =
  { readonly kind: "bounded"; readonly bound: number } | { readonly kind: "summary" };

export interface LowerOptions {
  readonly property: "safety" | "termination" | "no-data-race" | "no-deadlock";
  /** Under `termination`: only weakly fair runs count. */
  readonly fair?: boolean;
  readonly integers: "c" | "math";
  readonly model: Model;
}

export interface Lowered {
  readonly program: Program;
  /** The summary model replicated, summarised or cut off something. If not, it is exact. */
  readonly summarised: boolean;
}
