/** The models of one program. Each is built when an engine first asks for it. */

import { type Claim, narrowed, type SourceFile } from "../../certificate/program/claim.js";
import type { PropertyList } from "../../certificate/program/property.js";
import type { Module } from "../../ir/module.js";
import { type Budget, complete, type Task, UNLIMITED } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import { buildModel, type Lowered, type Model, type ModelOptions } from "../../model/build.js";
import { libraryDefinesOf, moduleOf } from "./sources.js";

export type LoweredModel = Lowered & ModelOptions;

export const FIRST_BOUND = 2;

export class Models {
  readonly module: Module;
  readonly claim: Claim;
  private readonly built = new Map<number | undefined, LoweredModel>();
  private readonly building = new Map<number | undefined, Task<Lowered>>();
  private payer = UNLIMITED;

  constructor(
    private readonly source: SourceFile,
    claim: Claim,
    module = moduleOf(source, claim),
  ) {
    this.module = module;
    this.claim = claim;
  }

  get isBuilding(): boolean {
    return this.building.size > 0;
  }

  /** The models of another module, for the same claim. */
  of(module: Module): Models {
    return new Models(this.source, this.claim, module);
  }

  /** The model with this bound, or without one the summary. All who ask for it share the work. */
  *build(bound: number | undefined, budget: Budget): Task<LoweredModel> {
    for (;;) {
      const known = this.built.get(bound);
      if (known) return known;
      // Most programs have nothing to summarise, and then the summary is the first exact model too.
      const isAwaited =
        bound === FIRST_BOUND && !this.building.has(bound) && this.building.has(undefined);
      try {
        this.advance(isAwaited ? undefined : bound, budget);
      } catch (error) {
        if (!(isAwaited && error instanceof InputError)) throw error;
      }
      if (!this.built.has(bound)) yield;
    }
  }

  /** One turn of building, on the budget of whoever asks. After an exception it starts again. */
  private advance(bound: number | undefined, budget: Budget): void {
    if (this.module.isWeak) {
      const position = { file: this.source.file, line: 1, column: 1 };
      throw new InputError(position, "under rc11 this program has no transition system");
    }
    const model: Model = bound === undefined ? { kind: "summary" } : { kind: "bounded", bound };
    const options = { property: this.claim.property, fair: this.claim.fair, model };
    const task =
      this.building.get(bound) ??
      buildModel(this.module, options, { check: () => this.payer.check() });
    this.payer = budget;
    this.building.delete(bound);
    const { done, value } = task.next();
    if (!done) {
      this.building.set(bound, task);
      return;
    }
    const lowered = { ...options, ...value };
    this.built.set(bound, lowered);
    if (bound === undefined && !lowered.summarised) {
      this.built.set(FIRST_BOUND, lowered);
      this.building.delete(FIRST_BOUND);
    }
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
