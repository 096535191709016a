/** What the pipeline knows when it is done. `src/report` turns it into plain data. */

import type { JsonObject } from "../../certificate/json.js";
import type { Invariant } from "../../program/assertion.js";
import type { ReplayedStep } from "../../program/interpret.js";
import type { Exit } from "../../program/program.js";
import type { Statistics, Unknown } from "../engine.js";
import type { LoweredModel } from "./models.js";

export type EngineName = "rely-guarantee" | "search";

/** An answer for one model. The checker has accepted `proof`, and the other facts come from it. */
export type Finding =
  | {
      readonly verdict: "holds";
      readonly proof: JsonObject;
      readonly modular: boolean;
      readonly assumed: readonly Exit[];
      readonly invariant: Invariant;
    }
  | {
      readonly verdict: "violated";
      readonly proof: JsonObject;
      readonly steps: readonly ReplayedStep[];
    }
  | Unknown;

export interface Outcome {
  readonly engine: EngineName;
  readonly finding: Finding;
  /** The last model that the engine worked on, if it got as far as one. */
  readonly lowered: LoweredModel | undefined;
  readonly statistics: Statistics;
}
