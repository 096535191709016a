/** The models of one program. Each is built when an engine first asks for it. */

import type { Claim, SourceFile } from "../../certificate/program/claim.js";
import type { Module } from "../../ir/module.js";
import { type Budget, complete, Exhausted, type Task } from "../../lp/budget.js";
import { buildModel, type Lowered, type Model, type ModelOptions } from "../../model/build.js";
import { moduleOf } from "./sources.js";

export type LoweredModel = Lowered & ModelOptions;

export const FIRST_BOUND = 2;

const MODELLED = ["safety", "termination", "no-data-race", "no-deadlock"] as const;

export class Models {
  readonly module: Module;
  private readonly claim: Claim;
  private readonly built = new Map<number | undefined, LoweredModel>();

  constructor(source: SourceFile, claim: Claim) {
    this.module = moduleOf(source, claim);
    this.claim = claim;
  }

  /** The model with this bound, or without one the summary. */
  *build(bound: number | undefined, budget: Budget): Task<LoweredModel> {
    const known = this.built.get(bound);
    if (known) return known;
    const model: Model = bound === undefined ? { kind: "summary" } : { kind: "bounded", bound };
    const property = MODELLED.find((name) => name === this.claim.property);
    if (!property) throw new Exhausted(`no model covers ${this.claim.property}`);
    const options = { property, fair: this.claim.fair, model };
    const lowered = { ...options, ...(yield* buildModel(this.module, options, budget)) };
    this.built.set(bound, lowered);
    // Most programs have nothing to summarise, and then have one model for all engines.
    if (bound === undefined && !lowered.summarised) this.built.set(FIRST_BOUND, lowered);
    return lowered;
  }

  /** The same, without a pause. */
  get(bound: number | undefined, budget: Budget): LoweredModel {
    return complete(this.build(bound, budget));
  }
}
