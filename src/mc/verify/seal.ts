import { seal } from "../../certificate/envelope.js";
import { type Claim, writeClaim } from "../../certificate/program/claim.js";
import { fingerprint } from "../../certificate/program/fingerprint.js";
import type { Outcome } from "./outcome.js";

/** The text of the certificate that `checkProgram` reads. An `unknown` has none. */
export function sealOutcome(text: string, claim: Claim, outcome: Outcome): string | undefined {
  const { finding, lowered } = outcome;
  if (finding.verdict === "unknown" || !lowered) return undefined;
  return seal("program", text, {
    options: writeClaim(claim),
    model: lowered.model,
    program: fingerprint(lowered.program),
    proof: finding.proof,
  });
}
