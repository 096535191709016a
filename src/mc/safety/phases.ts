/** The kinds of proof that the engine looks for, in order, and what each search starts with. */

import type { Budget } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Counters } from "../../program/assertion.js";
import { noCounters } from "../../program/counters.js";
import type { Program } from "../../program/program.js";
import type { Survey } from "../abstraction/survey.js";
import { guessCounting } from "./counting.js";
import type { Predicate } from "./learn.js";
import { countingPredicates, forOwners, startPredicates } from "./seeds.js";

export interface RelyGuaranteeOptions {
  readonly modularBias: boolean;
  /** Predicates to start with. Each thread gets those on shared variables and its own locals. */
  readonly predicates?: readonly Constraint[];
}

/** `counting` is for replicated threads: the modular rule, with counters as shared variables. */
export type Phase = "modular" | "counting" | "non-modular";

export function* phasesFor(
  program: Program,
  survey: Survey,
  options: RelyGuaranteeOptions,
  budget: Budget,
): Generator<{ phase: Phase; counters: Counters; predicates: readonly Predicate[] }> {
  const { threads } = program;
  const given = forOwners(program, options.predicates ?? []);
  const predicates = [...startPredicates(program, survey), ...given];
  const plain = { counters: noCounters(program), predicates };
  if (threads.some(({ replicated }) => replicated)) {
    yield { phase: "modular", ...plain };
    const counting = guessCounting(program, survey, budget);
    const all = [...countingPredicates(program, survey, counting), ...predicates];
    yield { phase: "counting", counters: counting.counters, predicates: all };
  } else {
    if (options.modularBias && threads.length > 1) yield { phase: "modular", ...plain };
    yield { phase: "non-modular", ...plain };
  }
}
