/**
 * A whole certificate for a C program. The checker lowers the source itself, with the options that
 * the certificate names, and says which those were: they are part of what has been established.
 */

import { analyse, lower, type Model } from "../../c/index.js";
import {
  type JsonObject,
  readChoice,
  readIndex,
  readObject,
  reject,
} from "../../certificate/json.js";
import {
  assumptionsOf,
  type Established,
  MAX_BOUND,
  readClaim,
  type SourceFile,
} from "../../certificate/program/claim.js";
import { fingerprint } from "../../certificate/program/fingerprint.js";
import { checkSafety } from "../../certificate/program/safety.js";
import { checkTermination } from "../../certificate/termination/check.js";
import { UNLIMITED } from "../../lp/budget.js";

/** `body` is from `unseal`. `includeFolders` replaces the recorded ones, which may have moved. */
export function checkProgram(
  { file, text, readFile }: SourceFile,
  body: JsonObject,
  includeFolders?: readonly string[],
): Established {
  const recorded = readClaim(body.options);
  const claim = { ...recorded, includeFolders: includeFolders ?? recorded.includeFolders };
  const unit = analyse(file, text, { ...claim, readFile });
  const { property, integers, fair } = claim;
  const model = readModel(body.model);
  const { program, summarised } = lower(unit, { property, integers, fair, model }, UNLIMITED);
  if (summarised && readObject(body.proof).verdict !== "holds") {
    reject("a run of the summary need not be a run of the source");
  }
  if (fingerprint(program) !== body.program) {
    reject(
      "the file is the same, but the program is not: an included file or a recorded option has " +
        "changed",
    );
  }
  const checked =
    property === "termination"
      ? checkTermination(program, claim, body.proof, UNLIMITED)
      : checkSafety(program, body.proof, UNLIMITED);
  if (checked.verdict === "holds") {
    const assumptions = assumptionsOf(program, checked.assumed);
    return { verdict: "holds", claim, modular: checked.modular, assumptions };
  }
  return { verdict: "violated", claim, assumptions: assumptionsOf(program, []) };
}

function readModel(json: unknown): Model {
  const model = readObject(json);
  if (readChoice(model.kind, ["summary", "bounded"]) === "summary") return { kind: "summary" };
  const bound = readIndex(model.bound, MAX_BOUND + 1);
  return bound > 0 ? { kind: "bounded", bound } : reject("malformed certificate: a bound of 0");
}
