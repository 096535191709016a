/**
 * A whole certificate for a C program. The check has two parts: the certificate's model is the one
 * that today's front end makes of the source, and the proof fits that model. The options are the
 * certificate's own, so they are part of what has been established.
 */

import { checkExecution } from "../../certificate/execution/check.js";
import {
  isSameJson,
  type Json,
  type JsonObject,
  readObject,
  reject,
} from "../../certificate/json.js";
import {
  assumptionsOf,
  type Claim,
  type Established,
  readClaim,
  type SourceFile,
} from "../../certificate/program/claim.js";
import { flagsOfFiles, readInputs } from "../../certificate/program/inputs.js";
import { type ModelKind, readModelKind } from "../../certificate/program/model-kind.js";
import { type CheckedSafety, checkSafety } from "../../certificate/program/safety.js";
import { writeProgram } from "../../certificate/program/stored.js";
import { type CheckedTermination, checkTermination } from "../../certificate/termination/check.js";
import { printModule } from "../../ir/print.js";
import { Runner } from "../../ir/run.js";
import type { Budget } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import { guide } from "../../model/guide.js";
import type { Program } from "../../program/program.js";
import { Models } from "./models.js";

/** The program that a certificate names, as it is read today. */
export interface Reading extends Pick<Established, "claim" | "files"> {
  readonly models: Models;
}

/** The files are the certificate's, but the model is not. Nothing is established: see `migrate`. */
export interface Outdated {
  readonly outdated: Reading;
}

/** How long a migration may take, unless the caller says otherwise. */
export const MIGRATION_SECONDS = 60;

type Checked = CheckedTermination | (CheckedSafety & { verdict: "holds" });

/** `body` is from `unseal`. `includeFolders` replaces the recorded ones, which may have moved. */
export function checkProgram(
  given: SourceFile,
  body: JsonObject,
  budget: Budget,
  includeFolders?: readonly string[],
): Established | Outdated {
  const recorded = readClaim(body.options);
  const stored = readObject(body.model);
  const kind = readModelKind(stored);
  const inputs = readInputs(body.inputs, given);
  const claim = { ...recorded, includeFolders: includeFolders ?? inputs.includeFolders };
  const models = new Models(inputs.source, claim);
  inputs.requireTheRest();
  const reading = { claim, models, files: flagsOfFiles(inputs.source) };
  if (!isTodays(stored.content, models, kind, budget)) return { outdated: reading };
  return establish(reading, kind, body.proof, budget);
}

/** Today's model of this kind, as a certificate holds it. */
export function contentOf(models: Models, kind: ModelKind, budget: Budget): Json {
  if (kind.kind === "ir") return printModule(models.module, { positions: false });
  return writeProgram(models.get(boundOf(kind), budget).program);
}

function isTodays(content: unknown, models: Models, kind: ModelKind, budget: Budget): boolean {
  try {
    return isSameJson(contentOf(models, kind, budget), content);
  } catch (error) {
    // A model that can no longer be built does not rule out a proof on another.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Checks a proof against today's model of this kind. Every acceptance comes from here. */
export function establish(
  { claim, models, files }: Reading,
  kind: ModelKind,
  proof: unknown,
  budget: Budget,
): Established {
  const about = { claim, ...(files && { files }) };
  if (kind.kind === "ir") {
    const checked = checkExecution(models.module, claim.property, proof, budget);
    const { verdict, assumptions } = checked;
    return {
      verdict,
      ...(verdict === "holds" && { modular: checked.modular }),
      assumptions,
      ...about,
    };
  }
  const lowered = models.get(boundOf(kind), budget);
  const checked = checkProof(lowered.program, claim, proof, budget);
  if (checked.verdict === "holds") {
    const assumptions = assumptionsOf(lowered.program, checked.assumed);
    return { verdict: "holds", modular: checked.modular, assumptions, ...about };
  }
  if (lowered.summarised) reject("a run of the summary need not be a run of the source");
  const runner = new Runner(models.module, claim.property);
  if (!guide(lowered, checked.run, runner, budget) || runner.ending) {
    reject("the interpreter does not follow the lasso");
  }
  return { verdict: "violated", assumptions: assumptionsOf(lowered.program, []), ...about };
}

/** A run that fails counts only on the intermediate form, so the one violation here is a lasso. */
export function checkProof(
  program: Program,
  claim: Claim,
  proof: unknown,
  budget: Budget,
): Checked {
  if (claim.property === "termination") return checkTermination(program, claim, proof, budget);
  const checked = checkSafety(program, proof, budget);
  return checked.verdict === "holds" ? checked : reject("a run of a model is not a violation");
}

function boundOf(kind: ModelKind): number | undefined {
  return kind.kind === "bounded" ? kind.bound : undefined;
}
