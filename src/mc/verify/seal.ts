import { seal } from "../../certificate/envelope.js";
import { type Claim, type WatchedSource, writeClaim } from "../../certificate/program/claim.js";
import { writeInputs } from "../../certificate/program/inputs.js";
import { writeProgram } from "../../certificate/program/stored.js";
import type { Outcome } from "./outcome.js";

/** The text of the certificate that `checkProgram` reads. An `unknown` has none. */
export function sealOutcome(
  source: WatchedSource,
  claim: Claim,
  { finding, lowered }: Outcome,
): string | undefined {
  if (finding.verdict === "unknown" || !lowered) return undefined;
  return seal("program", source.text, {
    options: writeClaim(claim),
    inputs: writeInputs(source, claim),
    model: { ...lowered.model, content: writeProgram(lowered.program) },
    proof: finding.proof,
  });
}
