/** One strategy's attempt at a program: on its module, or on one model after another. */

import type { Claim } from "../../certificate/program/claim.js";
import type { Module } from "../../ir/module.js";
import { Exhausted, OUT_OF_MEMORY, type Task } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import { outOfMemory, type Session, type Unknown } from "../engine.js";
import { FIRST_BOUND, type LoweredModel, type Models } from "./models.js";
import { type EngineName, type Finding, isAboutModule, type Outcome } from "./outcome.js";
import type { Prover } from "./strategies.js";

export interface Method {
  readonly engine: EngineName;
  /** It can reason about any number of threads, so it starts with the summary. */
  readonly triesSummary: boolean;
  /** Never `violated` on a summarised program. */
  run(lowered: LoweredModel, session: Session<unknown>): Task<Finding>;
}

/** The bound is doubled up to here. */
export const LAST_BOUND = 128;

export const ONLY_IN_SUMMARY: Unknown = {
  verdict: "unknown",
  reason: "the summary has a run that the source may not have",
};

/** The prover of a strategy that needs no model. */
export function onModule(
  engine: EngineName,
  run: (module: Module, property: string, session: Session<unknown>) => Task<Finding>,
): Prover {
  return function* ({ module, claim }, session) {
    const progress: { text?: string } = {};
    let finding: Finding;
    try {
      finding = yield* run(module, claim.property, { ...session, progress });
    } catch (error) {
      finding = stoppedBy(error);
    }
    if (finding.verdict === "unknown") finding = { ...finding, progress: progress.text };
    return { engine, finding, module, lowered: undefined, statistics: session.statistics };
  };
}

/** The prover of a strategy that works on models. */
export function onModels(methodFor: (claim: Claim, modularBias: boolean) => Method): Prover {
  return (models, session, { modularBias }) =>
    attempt(methodFor(models.claim, modularBias), models, session);
}

export function* attempt(method: Method, models: Models, session: Session<unknown>): Task<Outcome> {
  const { engine, triesSummary } = method;
  let lowered: LoweredModel | undefined;
  const progress: { text?: string } = {};
  let finding: Finding;
  let bound = triesSummary ? undefined : FIRST_BOUND;
  do {
    try {
      lowered = yield* models.build(bound, session.budget);
      finding = yield* method.run(lowered, { ...session, progress });
    } catch (error) {
      finding = stoppedBy(error, bound !== FIRST_BOUND);
      if (!(error instanceof InputError)) break;
      // The summary may refuse what a bounded model can do.
      bound = bound === undefined ? FIRST_BOUND : Number.POSITIVE_INFINITY;
      continue;
    }
    if (finding.verdict !== "unknown" || !(lowered.summarised || finding.boundReached)) break;
    bound = lowered.summarised ? FIRST_BOUND : 2 * (bound ?? FIRST_BOUND);
  } while (bound <= LAST_BOUND);
  if (finding.verdict === "unknown") finding = { ...finding, progress: progress.text };
  const { module } = models;
  const { statistics } = session;
  return {
    engine,
    finding,
    module,
    lowered: isAboutModule(finding) ? undefined : lowered,
    statistics,
  };
}

/** Limits end an attempt with `unknown`. Anything else is bad input or a bug, and is thrown on. */
export function stoppedBy(error: unknown, hasOtherModel = false): Unknown {
  const unknown = (reason: string): Unknown => ({ verdict: "unknown", reason });
  if (error instanceof Exhausted) {
    const kind = error.message === OUT_OF_MEMORY ? "memory" : "time";
    return { ...unknown(error.message), cause: { kind } };
  }
  if (error instanceof InputError && hasOtherModel) {
    return unknown(`runs reach the bound of every model that can be built: ${error.message}`);
  }
  if (error instanceof RangeError) {
    if (/call stack/.test(error.message)) return unknown("the stack limit was reached");
    if (/allocation failed|maximum size|too big|Invalid string length/i.test(error.message)) {
      return outOfMemory(OUT_OF_MEMORY);
    }
  }
  throw error;
}
