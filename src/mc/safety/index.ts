/**
 * The rely-guarantee engine: Main (POPL 2011, Figure 6). It looks for a modular proof first. One
 * error whose modular clauses have no solution shows that there is none, and from then on the
 * preference would only cost time, so the search starts afresh without it.
 */

import type { Task } from "../../lp/budget.js";
import { survey } from "../abstraction/survey.js";
import type { Engine, SafetyAnswer, Session } from "../engine.js";
import type { RelyGuaranteeEvent } from "./events.js";
import { judge, obstacleOf, withoutProgress } from "./judge.js";
import { type Phase, phasesFor, type RelyGuaranteeOptions } from "./phases.js";
import { Precision } from "./precision.js";
import { ModularProbe } from "./probe.js";
import { abstractReach } from "./reach.js";
import { Refiner } from "./refine.js";
import { invariantOf } from "./trees.js";

/** The modular phase is given up when it has counted one term up this many times. */
const PATIENCE = 10;

export const relyGuarantee: Engine<RelyGuaranteeOptions, RelyGuaranteeEvent, SafetyAnswer> =
  function* (program, options, session) {
    const { budget, statistics, observer } = session;
    const facts = survey(program);
    statistics.refinements ??= 0;
    for (const { phase, counters, predicates } of phasesFor(program, facts, options, budget)) {
      observer?.({ kind: "phase", phase, counters });
      const refiner = new Refiner(
        new Precision(program, facts, counters, budget),
        session,
        phase !== "non-modular",
      );
      refiner.learner.seed(predicates);
      const answer = yield* prove(phase, refiner, session);
      if (answer) return answer;
    }
    const reason = "no proof was found that holds for any number of threads";
    return { verdict: "unknown", reason };
  };

/** The loop of Figure 6. Undefined if there is no proof of this phase's kind. */
function* prove(
  phase: Phase,
  refiner: Refiner,
  { budget, statistics, observer, progress }: Session<RelyGuaranteeEvent>,
): Task<SafetyAnswer | undefined> {
  const { precision, learner } = refiner;
  const probe = phase === "modular" ? new ModularProbe(precision) : undefined;
  const patience = phase === "modular" ? PATIENCE : Infinity;
  for (; learner.longestCount <= patience; yield) {
    // R_i and E_i under the present predicates. Without an error they are the proof.
    const { trees, errors } = yield* abstractReach(precision);
    statistics.abstractStates = trees.reduce((sum, { states }) => sum + states.length, 0);
    observer?.({ kind: "round", round: statistics.refinements + 1, trees, errors });
    if (errors.length === 0) return { verdict: "holds", invariant: invariantOf(trees, precision) };

    // An error that has a run is a counterexample.
    const answers = errors.map((error) => judge(precision.program, error, budget));
    const violation = answers.find((answer) => answer?.verdict === "violated");
    if (violation) return violation;

    // One that has none gives new predicates.
    statistics.refinements++;
    if (progress) progress.text = obstacleOf(errors[0], statistics.refinements);
    if (probe?.findsFailure(statistics.abstractStates)) return undefined;
    const spurious = errors.filter((_, index) => !answers[index]);
    if (!refiner.refine(trees, spurious, phase !== "non-modular")) {
      const stuck = phase === "non-modular" ? withoutProgress(errors[0]) : undefined;
      return answers.find((answer) => answer) ?? stuck;
    }
  }
  return undefined;
}
