/**
 * The rely-guarantee engine: Main (POPL 2011, Figure 6). It looks for a modular proof first. One
 * error whose modular clauses have no solution shows that there is none, and from then on the
 * preference would only cost time, so the search starts afresh without it.
 */

import type { Budget, Task } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Counters } from "../../program/assertion.js";
import type { Program } from "../../program/program.js";
import { noCounters } from "../abstraction/paths.js";
import { type Survey, survey } from "../abstraction/survey.js";
import type { Engine, SafetyAnswer, Session, Unknown } from "../engine.js";
import { jumps } from "./control.js";
import { realise } from "./counterexample.js";
import { guessCounting } from "./counting.js";
import type { Phase, RelyGuaranteeEvent } from "./events.js";
import type { Predicate } from "./learn.js";
import { Precision } from "./precision.js";
import { ModularProbe } from "./probe.js";
import { abstractReach } from "./reach.js";
import { pathsTo, Refiner } from "./refine.js";
import { countingPredicates, forOwners, startPredicates } from "./seeds.js";
import { type Edge, invariantOf } from "./trees.js";

export type { RelyGuaranteeEvent } from "./events.js";

export interface RelyGuaranteeOptions {
  readonly modularBias: boolean;
  /** Predicates to start with. Each thread gets those on shared variables and its own locals. */
  readonly predicates?: readonly Constraint[];
}

/** The modular phase is given up when it has counted one term up this many times. */
const PATIENCE = 10;
/** The probe starts once modular refinement has made so many states, and then keeps pace with it. */
const STATES_BEFORE_PROBING = 200;
const PROBING_PER_STATE = 16;

/** One search for one kind of proof. */
interface Attempt {
  readonly phase: Phase;
  readonly counters: Counters;
  readonly predicates: readonly Predicate[];
}

export const relyGuarantee: Engine<RelyGuaranteeOptions, RelyGuaranteeEvent, SafetyAnswer> =
  function* (program, options, session) {
    const facts = survey(program);
    const given = [
      ...startPredicates(program, facts),
      ...forOwners(program, options.predicates ?? []),
    ];
    const plan = attempts(program, facts, options.modularBias, session.budget);
    session.statistics.refinements ??= 0;
    for (const { phase, counters, predicates } of plan) {
      session.observer?.({ kind: "phase", phase, counters });
      const precision = new Precision(program, facts, counters, session.budget);
      const refiner = new Refiner(precision, session);
      refiner.learner.seed([...predicates, ...given]);
      const answer = yield* prove(phase, refiner, session);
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
  modularBias: boolean,
  budget: Budget,
): Attempt[] {
  const plain = (phase: Phase): Attempt => ({
    phase,
    counters: noCounters(program),
    predicates: [],
  });
  const { threads } = program;
  if (!threads.some(({ replicated }) => replicated)) {
    return [...(modularBias && threads.length > 1 ? [plain("modular")] : []), plain("non-modular")];
  }
  const counting = guessCounting(program, facts, budget);
  const predicates = countingPredicates(program, facts, counting);
  return [plain("modular"), { phase: "counting", counters: counting.counters, predicates }];
}

/** The loop of Figure 6. Undefined if there is no proof of this phase's kind. */
function* prove(
  phase: Phase,
  refiner: Refiner,
  session: Session<RelyGuaranteeEvent>,
): Task<SafetyAnswer | undefined> {
  const { budget, statistics, observer } = session;
  const { precision } = refiner;
  const { program } = precision;
  const probe =
    phase === "modular" ? new ModularProbe(program, precision.survey.live, budget) : undefined;
  const patience = phase === "modular" ? PATIENCE : Infinity;
  for (let effort = 0; refiner.learner.longestCount <= patience; yield) {
    const { trees, errors } = yield* abstractReach(precision);
    statistics.abstractStates = trees.reduce((sum, { states }) => sum + states.length, 0);
    observer?.({ kind: "round", round: statistics.refinements + 1, trees, errors });
    if (errors.length === 0) return { verdict: "holds", invariant: invariantOf(trees, precision) };
    const answers = errors.map((error) => judge(program, error, session));
    const violation = answers.find((answer) => answer?.verdict === "violated");
    if (violation) return violation;
    statistics.refinements++;
    effort += statistics.abstractStates;
    if (
      effort > STATES_BEFORE_PROBING &&
      probe?.findsFailure((effort * PROBING_PER_STATE) / program.threads.length)
    )
      break;
    const spurious = errors.filter((_, index) => !answers[index]);
    if (refiner.refine(trees, spurious, phase !== "non-modular")) continue;
    const stuck = phase === "non-modular" ? withoutProgress(errors[0]) : undefined;
    return answers.find((answer) => answer) ?? stuck;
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
