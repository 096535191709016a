/** The strategies for a program with recursion. */

import { Rejection } from "../../certificate/json.js";
import { Outline } from "../../certificate/recursion/outline.js";
import { printModule } from "../../ir/print.js";
import type { Unknown } from "../engine.js";
import { proveStandIns, summarise } from "../recursion/index.js";
import { ONLY_IN_SUMMARY, onModule, stoppedBy } from "./attempt.js";
import { byRefinement } from "./by-rely-guarantee.js";
import { modelsWithStandIns } from "./check.js";
import { byTerminationSearch } from "./for-termination.js";
import type { Outcome } from "./outcome.js";
import type { Prover } from "./strategies.js";

export const bySummaries: Prover = (models, session, settings) =>
  onModule("rely-guarantee", (module) => summarise(module, models.claim, session.budget))(
    models,
    session,
    settings,
  );

/** The engines on models, once the recursive functions have stand-ins. Only a proof carries over. */
export const byStandIns: Prover = function* (models, session, settings) {
  const { module, claim } = models;
  const { budget, statistics } = session;
  const none = (finding: Unknown): Outcome => {
    return { engine: "rely-guarantee", finding, module, lowered: undefined, statistics };
  };
  try {
    const isNeeded = /race|deadlock/.test(claim.property) || new Outline(module).usesOtherMemory();
    const found = isNeeded ? yield* proveStandIns(module, claim.property, budget) : undefined;
    if (!found) return none({ verdict: "unknown", reason: "no recursive function has a stand-in" });
    const standIns = { ...found, module: printModule(module, { positions: false }) };
    const prove = claim.property === "termination" ? byTerminationSearch : byRefinement;
    const outcome = yield* prove(modelsWithStandIns(models, standIns, budget), session, settings);
    const { finding } = outcome;
    if (finding.verdict !== "holds")
      return none(finding.verdict === "unknown" ? finding : ONLY_IN_SUMMARY);
    return { ...outcome, module, finding: { ...finding, proof: { ...finding.proof, standIns } } };
  } catch (error) {
    // A summary can be true, and yet have numbers too large for a stand-in.
    return none(
      error instanceof Rejection ? { verdict: "unknown", reason: error.message } : stoppedBy(error),
    );
  }
};
