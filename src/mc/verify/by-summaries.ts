/** The strategies for a program with recursion. */

import { Rejection } from "../../certificate/json.js";
import { Outline } from "../../certificate/recursion/outline.js";
import { printModule } from "../../ir/print.js";
import type { Unknown } from "../engine.js";
import { proveStandIns, summarise } from "../recursion/index.js";
import { ONLY_IN_SUMMARY, onModule, stoppedBy } from "./attempt.js";
import { byLocks } from "./by-locks.js";
import { byRefinement } from "./by-rely-guarantee.js";
import { modelsWithStandIns } from "./check.js";
import { byTerminationSearch } from "./for-termination.js";
import type { Models } from "./models.js";
import type { Outcome } from "./outcome.js";
import type { Prover } from "./strategies.js";

export const bySummaries: Prover = (models, session, settings) =>
  onModule("rely-guarantee", (module) => summarise(module, models.claim, session.budget))(
    models,
    session,
    settings,
  );

/** The other strategies, once the recursive functions have stand-ins. Only a proof carries over. */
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
    const replaced = modelsWithStandIns(models, standIns, budget);
    let reason = ONLY_IN_SUMMARY;
    for (const prove of proversFor(models)) {
      const outcome = yield* prove(replaced, session, settings);
      const { finding, lowered } = outcome;
      if (finding.verdict === "unknown") reason = finding;
      if (finding.verdict !== "holds") continue;
      // Warnings come from runs of the source, but a proof without a model is about its own module.
      const proof = { ...finding.proof, standIns };
      return { ...outcome, ...(lowered && { module }), finding: { ...finding, proof } };
    }
    return none(reason);
  } catch (error) {
    // A summary can be true, and yet have numbers too large for a stand-in.
    return none(
      error instanceof Rejection ? { verdict: "unknown", reason: error.message } : stoppedBy(error),
    );
  }
};

function proversFor({ module, claim: { property } }: Models): Prover[] {
  if (property === "termination") return [byTerminationSearch];
  const mayUseLocks = /race|deadlock/.test(property) && module.threadEntry && !module.unbounded;
  return mayUseLocks ? [byLocks, byRefinement] : [byRefinement];
}
