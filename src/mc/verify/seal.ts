import { seal } from "../../certificate/envelope.js";
import { type Claim, type WatchedSource, writeClaim } from "../../certificate/program/claim.js";
import { writeInputs } from "../../certificate/program/inputs.js";
import { writeProgram } from "../../certificate/program/stored.js";
import { printModule } from "../../ir/print.js";
import type { Outcome } from "./outcome.js";

/** The text of the certificate that `checkProgram` reads. An `unknown` has none. */
export function sealOutcome(
  source: WatchedSource,
  claim: Claim,
  { finding, module, lowered }: Outcome,
): string | undefined {
  if (finding.verdict === "unknown") return undefined;
  return seal("program", source.text, {
    options: writeClaim(claim),
    inputs: writeInputs(source, claim),
    model: lowered
      ? { ...lowered.model, content: writeProgram(lowered.program) }
      : { kind: "ir", content: printModule(module, { positions: false }) },
    proof: finding.proof,
  });
}
