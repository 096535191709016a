/** The models of one program. Each is built when an engine first asks for it. */

import { type Claim, narrowed, type SourceFile } from "../../certificate/program/claim.js";
import type { PropertyList } from "../../certificate/program/property.js";
import type { Module } from "../../ir/module.js";
import { type Budget, complete, type Task } from "../../lp/budget.js";
import { buildModel, type Lowered, type Model, type ModelOptions } from "../../model/build.js";
import { libraryDefinesOf, moduleOf } from "./sources.js";

export type LoweredModel = Lowered & ModelOptions;

export const FIRST_BOUND = 2;

export class Models {
  readonly module: Module;
  readonly claim: Claim;
  private readonly built = new Map<number | undefined, LoweredModel>();

  constructor(source: SourceFile, claim: Claim, module = moduleOf(source, claim)) {
    this.module = module;
    this.claim = claim;
  }

  /** The model with this bound, or without one the summary. */
  *build(bound: number | undefined, budget: Budget): Task<LoweredModel> {
    const known = this.built.get(bound);
    if (known) return known;
    const model: Model = bound === undefined ? { kind: "summary" } : { kind: "bounded", bound };
    const options = { property: this.claim.property, fair: this.claim.fair, model };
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

export type ModelsFor = (property: PropertyList) => Models;

/** The models for any group of properties. Groups that need the same of the library share a module. */
export function modelsByProperty(source: SourceFile, claim: Claim): ModelsFor {
  const modules = new Map<string, Module>();
  const known = new Map<PropertyList, Models>();
  return (property) => {
    const defines = libraryDefinesOf(property).join();
    const models =
      known.get(property) ?? new Models(source, narrowed(claim, property), modules.get(defines));
    modules.set(defines, models.module);
    known.set(property, models);
    return models;
  };
}
