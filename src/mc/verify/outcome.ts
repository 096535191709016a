/** What the pipeline knows when it is done. `src/report` turns it into plain data. */

import type { JsonObject } from "../../certificate/json.js";
import type { CheckedSafety } from "../../certificate/program/safety.js";
import type { CheckedTermination } from "../../certificate/termination/check.js";
import type { ReplayedLasso } from "../../certificate/termination/lasso.js";
import type { Invariant } from "../../program/assertion.js";
import type { Statistics, Unknown } from "../engine.js";
import type { LoweredModel } from "./models.js";

export type EngineName = "rely-guarantee" | "search";

/** What the checker made of an answer. */
export type Checked =
  | (CheckedSafety & { readonly verdict: "holds"; readonly invariant: Invariant })
  | (CheckedSafety & { readonly verdict: "violated" })
  | CheckedTermination;

/** An answer for one model, with the proof part of its certificate. */
export type Finding =
  | (Checked & { readonly proof: JsonObject })
  | (Unknown & { readonly lasso?: ReplayedLasso | undefined });

export interface Outcome {
  readonly engine: EngineName;
  readonly finding: Finding;
  /** The last model that the engine worked on, if it got as far as one. */
  readonly lowered: LoweredModel | undefined;
  readonly statistics: Statistics;
}
