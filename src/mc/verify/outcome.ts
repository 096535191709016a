/** What the pipeline knows when it is done. `src/report` turns it into plain data. */

import type { CheckedExecution } from "../../certificate/execution/check.js";
import type { JsonObject } from "../../certificate/json.js";
import type { CheckedLocks } from "../../certificate/locks/check.js";
import type { CheckedSafety } from "../../certificate/program/safety.js";
import type { CheckedSummaries } from "../../certificate/recursion/check.js";
import type { CheckedTermination } from "../../certificate/termination/check.js";
import type { ReplayedLasso } from "../../certificate/termination/lasso.js";
import type { Module } from "../../ir/module.js";
import type { Run } from "../../ir/run.js";
import type { Invariant } from "../../program/assertion.js";
import type { Hollowness } from "../direct/hollow.js";
import type { Statistics, Unknown } from "../engine.js";
import type { LoweredModel } from "./models.js";

export type EngineName = "rely-guarantee" | "search";

/** The way to a cycle, which takes `stem` steps, and then one round of it. */
export interface ExecutedLasso {
  readonly run: Run;
  readonly stem: number;
}

/** What the checker made of an answer. */
export type Checked =
  | (CheckedSafety & { readonly verdict: "holds"; readonly invariant: Invariant })
  | CheckedExecution
  | CheckedSummaries
  | CheckedLocks
  | (CheckedTermination & { readonly verdict: "holds" })
  | (CheckedTermination & { readonly verdict: "violated"; readonly executed: ExecutedLasso });

/** An answer for one model, with the proof part of its certificate. */
export type Finding =
  | (Checked & { readonly proof: JsonObject; readonly hollowness?: Hollowness })
  | (Unknown & { readonly lasso?: ReplayedLasso | undefined });

export interface Outcome {
  readonly engine: EngineName;
  readonly finding: Finding;
  readonly module: Module;
  /** The last model that the engine worked on. An answer without one is about the module itself. */
  readonly lowered: LoweredModel | undefined;
  readonly statistics: Statistics;
}

/** Whether a call of a function without a body is what stands in the way. */
export function lacksBody({ cause }: Unknown, { missing, functions }: Module): boolean {
  return missing.some(({ name }) => {
    const stop = functions.get(name)?.blocks[0][0];
    return (
      cause?.kind === "unsupported" &&
      stop?.kind === "unsupported" &&
      stop.reason === cause.construct
    );
  });
}

export function isAboutModule(
  finding: Finding,
): finding is Finding & (CheckedExecution | CheckedSummaries | CheckedLocks) {
  return "assumptions" in finding;
}
