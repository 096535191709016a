/** The models of one source file. Each is lowered when an engine first asks for it. */

import { analyse, type Lowered, lower, type Model, type TranslationUnit } from "../../c/index.js";
import type { Claim, SourceFile } from "../../certificate/program/claim.js";
import type { Module } from "../../ir/module.js";
import type { Budget } from "../../lp/budget.js";
import { moduleOf } from "./sources.js";

export interface LoweredModel extends Lowered {
  readonly model: Model;
}

export const FIRST_BOUND = 2;

export class Models {
  readonly module: Module;
  private unit: TranslationUnit | undefined;
  private readonly lowered = new Map<number | undefined, LoweredModel>();

  constructor(
    private readonly source: SourceFile,
    private readonly claim: Claim,
  ) {
    this.module = moduleOf(source, claim);
  }

  /** The model with this bound, or without one the summary. */
  get(bound: number | undefined, budget: Budget): LoweredModel {
    const known = this.lowered.get(bound);
    if (known) return known;
    const model: Model = bound === undefined ? { kind: "summary" } : { kind: "bounded", bound };
    const { file, text, readFile } = this.source;
    this.unit ??= analyse(file, text, { ...this.claim, readFile });
    const { property, integers, fair } = this.claim;
    const lowered = { model, ...lower(this.unit, { property, integers, fair, model }, budget) };
    this.lowered.set(bound, lowered);
    // Most programs have nothing to summarise, and are then lowered once for all engines.
    if (bound === undefined && !lowered.summarised) this.lowered.set(FIRST_BOUND, lowered);
    return lowered;
  }
}
