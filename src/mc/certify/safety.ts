import type { JsonObject } from "../../certificate/json.js";
import { readInvariant } from "../../certificate/program/invariant.js";
import { checkInvariant } from "../../certificate/program/reach-env.js";
import type { Budget } from "../../lp/budget.js";
import type { Program } from "../../program/program.js";
import type { SafetyAnswer, Unknown } from "../engine.js";
import { HintWriter } from "./hints.js";
import { writeInvariant, writeRun } from "./write.js";

/**
 * The proof part of a certificate, for `checkSafety`. Throws a `Rejection` if the engine's
 * invariant does not meet the premises.
 */
export function certifySafety(
  program: Program,
  answer: Exclude<SafetyAnswer, Unknown>,
  budget: Budget,
): JsonObject {
  if (answer.verdict === "violated") return { verdict: "violated", run: writeRun(answer.run) };
  const invariant = writeInvariant(answer.invariant);
  const writer = new HintWriter(budget, answer.splitsOperands);
  // Hints number the facts as the checker does, so they are written for the invariant as it is read.
  checkInvariant(program, readInvariant(invariant, program), writer.hints, budget);
  return { verdict: "holds", invariant, premises: writer.premises };
}
