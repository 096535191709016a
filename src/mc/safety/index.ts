/**
 * The rely-guarantee engine: Main (POPL 2011, Figure 6). It looks for a modular proof first. One
 * error whose modular clauses have no solution shows that there is none, and from then on the
 * preference would only cost time, so the search starts afresh without it.
 */

import type { Task } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Program } from "../../program/program.js";
import { noCounters } from "../abstraction/paths.js";
import { type Survey, survey } from "../abstraction/survey.js";
import type { Engine, SafetyAnswer, Session, Unknown } from "../engine.js";
import { jumps } from "./control.js";
import { realise } from "./counterexample.js";
import { type Counting, guessCounting } from "./counting.js";
import type { Phase, RelyGuaranteeEvent } from "./events.js";
import { Precision } from "./precision.js";
import { abstractReach } from "./reach.js";
import { pathsTo, Refiner } from "./refine.js";
import { type Edge, invariantOf } from "./trees.js";

export type { RelyGuaranteeEvent } from "./events.js";

export interface RelyGuaranteeOptions {
  readonly modularBias: boolean;
  /** Predicates to start with. Each thread gets those on shared variables and its own locals. */
  readonly predicates?: readonly Constraint[];
}

/** A phase that is not the last is given up when it has counted one term up this many times. */
const PATIENCE = 10;

interface Attempt extends Counting {
  readonly phase: Phase;
}

export const relyGuarantee: Engine<RelyGuaranteeOptions, RelyGuaranteeEvent, SafetyAnswer> =
  function* (program, options, session) {
    const facts = survey(program);
    session.statistics.refinements ??= 0;
    const plan = attempts(program, facts, options, session);
    for (const attempt of plan) {
      const equations = [...attempt.equations, ...(options.predicates ?? [])];
      const seeded = { ...attempt, equations };
      const answer = yield* prove(program, facts, seeded, attempt === plan.at(-1), session);
      if (answer) return answer;
    }
    return {
      verdict: "unknown",
      reason: "no proof was found that holds for any number of threads",
    };
  };

function attempts(
  program: Program,
  facts: Survey,
  { modularBias }: RelyGuaranteeOptions,
  { budget }: Session<RelyGuaranteeEvent>,
): Attempt[] {
  const plain = { counters: noCounters(program), equations: [] };
  if (!program.threads.some(({ replicated }) => replicated)) {
    const isModular = modularBias && program.threads.length > 1;
    const phases: Phase[] = isModular ? ["modular", "non-modular"] : ["non-modular"];
    return phases.map((phase) => ({ phase, ...plain }));
  }
  const plan: Attempt[] = [{ phase: "modular", ...plain }];
  for (const locksOnly of [true, false]) {
    const counting = guessCounting(program, facts, locksOnly, budget);
    if (counting.equations.length > plan[plan.length - 1].equations.length) {
      plan.push({ phase: "counting", ...counting });
    }
  }
  return plan;
}

/** Undefined if there is no proof of this phase's kind. */
function* prove(
  program: Program,
  facts: Survey,
  { phase, counters, equations }: Attempt,
  isLast: boolean,
  session: Session<RelyGuaranteeEvent>,
): Task<SafetyAnswer | undefined> {
  const { budget, statistics, observer } = session;
  const precision = new Precision(program, facts, counters);
  const refiner = new Refiner(precision, session);
  observer?.({ kind: "phase", phase, counters });
  refiner.learner.seed(equations);
  while (isLast || refiner.learner.longestCount <= PATIENCE) {
    const { trees, errors } = yield* abstractReach(precision, budget);
    statistics.abstractStates = trees.reduce((sum, { states }) => sum + states.length, 0);
    observer?.({ kind: "round", round: statistics.refinements + 1, trees, errors });
    if (errors.length === 0) return { verdict: "holds", invariant: invariantOf(trees, precision) };
    const answers = errors.map((error) => judge(program, error, session));
    const violation = answers.find((answer) => answer?.verdict === "violated");
    if (violation) return violation;
    const spurious = errors.filter((_, index) => !answers[index]);
    const refined = spurious.filter((error) =>
      phase === "non-modular" ? refiner.nonModular(trees, error) : refiner.modular(trees, error),
    );
    statistics.refinements++;
    if (refined.length === 0) {
      const stuck = phase === "non-modular" ? withoutProgress(errors[0]) : undefined;
      return answers.find((answer) => answer) ?? stuck;
    }
    yield;
  }
  return undefined;
}

/** The answer that an error gives if its interleaving has a run. */
function judge(
  program: Program,
  error: Edge,
  { budget }: Session<RelyGuaranteeEvent>,
): SafetyAnswer | undefined {
  const paths = pathsTo(error);
  if (jumps(paths).length > 0) return undefined;
  const result = realise(program, paths, budget);
  if (result.status === "infeasible") return undefined;
  const { exit } = error.path;
  const { line } = exit.source;
  if (exit.kind === "unmodelled") {
    return {
      verdict: "unknown",
      reason: `${exit.reason} (line ${line})`,
      boundReached: exit.bounded,
    };
  }
  if (result.status === "real") return { verdict: "violated", run: result.run };
  return {
    verdict: "unknown",
    reason: `a failure at line ${line} is not ruled out: ${result.reason}`,
  };
}

function withoutProgress({ path }: Edge): Unknown {
  const { line } = path.exit.source;
  return { verdict: "unknown", reason: `no linear predicate rules out a failure at line ${line}` };
}
