/**
 * From a module to a program, one pass after another. `docs/model.md` describes each. The same
 * module and options always give the same program, down to its numbering.
 */

import type { Module } from "../ir/module.js";
import { type Budget, type Task, UNLIMITED } from "../lp/budget.js";
import type { Program } from "../program/program.js";
import { instructionsFrom } from "../program/rewrite.js";
import { analyse } from "./analyse/analyse.js";
import { type Facts, isMany } from "./analyse/facts.js";
import { assumptionsOf } from "./assumptions.js";
import { type Layout, layOut } from "./layout.js";
import type { Lowered, ModelOptions } from "./options.js";
import { instrumentRaces } from "./races.js";
import { cutIntoSteps } from "./steps/steps.js";
import { translate } from "./translate/translate.js";
import { unfold } from "./unfold/unfold.js";

export type { Lowered, Model, ModelOptions } from "./options.js";

export function* buildModel(
  module: Module,
  options: ModelOptions,
  budget: Budget = UNLIMITED,
): Task<Lowered> {
  if (
    /termination|no-data-race|no-deadlock/.test(options.property) &&
    options.property.includes(",")
  ) {
    throw new Error(`no one model covers ${options.property}`);
  }
  const unfolded = yield* unfold(module, options, budget);
  const facts = yield* analyse(unfolded, budget);
  const layout = yield* layOut(facts, options, budget);
  const translation = yield* translate(facts, layout, options, budget);
  if (options.property === "no-data-race") instrumentRaces(translation.graphs, translation.drafts);
  const assumptions = new Set([...translation.assumptions, ...assumptionsOf(facts, options)]);
  const { program, origins } = yield* cutIntoSteps(
    { ...translation, assumptions },
    options,
    budget,
  );
  const summarised = options.model.kind === "summary" && hasSummarised(facts, layout, program);
  const threads = translation.graphs.map(({ index }) => index);
  return { program, summarised, provenance: { unfolded, threads, origins } };
}

function hasSummarised(facts: Facts, layout: Layout, { threads }: Program): boolean {
  const makesMany = facts.unfolded.threads.some(({ sites }, thread) =>
    sites.some(
      ({ operation, pool }, index) =>
        operation.kind === "allocate" &&
        facts.sites[thread]?.[index] &&
        pool?.turns[0].some((object) => isMany(facts, object)),
    ),
  );
  const steps = threads.flatMap(({ locations }) => locations.map(({ step }) => step));
  return (
    makesMany ||
    threads.some(({ replicated }) => replicated) ||
    [...layout.values()].some(({ summaries }) => summaries.length > 0) ||
    instructionsFrom(steps).some((at) => at.kind === "unmodelled" && at.bounded)
  );
}
