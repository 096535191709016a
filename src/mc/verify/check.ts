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
  readChoice,
  readList,
  readObject,
  reject,
} from "../../certificate/json.js";
import { checkLocks } from "../../certificate/locks/check.js";
import {
  assumptionsOf,
  type Claim,
  type Established,
  type Proved,
  readClaim,
  readProperties,
  type SourceFile,
} from "../../certificate/program/claim.js";
import { flagsOfFiles, readInputs } from "../../certificate/program/inputs.js";
import { type ModelKind, readModelKind } from "../../certificate/program/model-kind.js";
import { modelGroups, namesOf, type Property } from "../../certificate/program/property.js";
import { type CheckedSafety, checkSafety } from "../../certificate/program/safety.js";
import { writeProgram } from "../../certificate/program/stored.js";
import { checkSummaries } from "../../certificate/recursion/check.js";
import { withStandIns } from "../../certificate/recursion/stand-ins.js";
import { type CheckedTermination, checkTermination } from "../../certificate/termination/check.js";
import { violatedBy } from "../../ir/checks.js";
import { printModule } from "../../ir/print.js";
import { Runner } from "../../ir/run.js";
import { underRc11 } from "../../ir/weak/rc11.js";
import type { Budget } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import { guide } from "../../model/guide.js";
import type { Program } from "../../program/program.js";
import { type Models, type ModelsFor, modelsByProperty } from "./models.js";

/** One proof of a certificate, with the program as it is read today for the proof's properties. */
export interface Part {
  readonly models: Models;
  /** Those of the properties that the certificate rests on this proof. */
  readonly settles: readonly Property[];
  readonly kind: ModelKind;
  readonly content: unknown;
  readonly proof: JsonObject;
}

export type Results = NonNullable<Established["results"]>;

/** The files are the certificate's, but not every model is. Nothing is established: see `migrate`. */
export interface Outdated {
  readonly outdated: readonly Part[];
  readonly modelsFor: ModelsFor;
  /** Takes what has been established of the outdated parts. */
  conclude(results: Results): Established;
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
  const inputs = readInputs(body.inputs, given);
  const claim = { ...recorded, includeFolders: includeFolders ?? inputs.includeFolders };
  const modelsFor = modelsByProperty(inputs.source, claim);
  const parts = readParts(body, claim, modelsFor);
  inputs.requireTheRest();
  const outdated = parts.filter((part) => !isTodays(part, budget));
  const checked = parts.flatMap((part) => (outdated.includes(part) ? [] : establish(part, budget)));
  const files = flagsOfFiles(inputs.source);
  const conclude = (rest: Results): Established => {
    return { ...combine(claim, [...checked, ...rest]), claim, ...(files && { files }) };
  };
  return outdated.length > 0 ? { outdated, modelsFor, conclude } : conclude([]);
}

/** A certificate for one property is its own only part. */
function readParts(body: JsonObject, claim: Claim, modelsFor: ModelsFor): Part[] {
  const own = { ...body, property: claim.property, settles: namesOf(claim.property) };
  const entries = readList(body.parts ?? [own]).map(readObject);
  if (entries.length > namesOf(claim.property).length)
    reject("malformed certificate: too many parts");
  return entries.map((entry) => {
    const model = readObject(entry.model);
    const kind = readModelKind(model);
    const property = readProperties(entry.property);
    const names = namesOf(property);
    const isApart =
      kind.kind === "ir"
        ? names.includes("termination") && names.length > 1
        : modelGroups(names).length > 1;
    if (isApart) reject(`no proof of this kind covers ${property}`);
    const settles = readList(entry.settles).map((name) => readChoice(name, names));
    return {
      models: modelsFor(property),
      settles,
      kind,
      content: model.content,
      proof: readObject(entry.proof),
    };
  });
}

function combine(claim: Claim, all: Results): Proved & Pick<Established, "results"> {
  const results = namesOf(claim.property).map((name) => {
    const own = all.filter(({ property }) => property === name);
    return own.length === 1
      ? own[0]
      : reject(`the certificate needs exactly one proof for ${name}`);
  });
  if (results.length === 1) {
    const { property: _, ...proved } = results[0];
    return proved;
  }
  return {
    verdict: results.every(({ verdict }) => verdict === "holds") ? "holds" : "violated",
    assumptions: [...new Set(results.flatMap(({ assumptions }) => assumptions))],
    results,
  };
}

/** Today's model of this kind, as a certificate holds it. */
export function contentOf(models: Models, kind: ModelKind, budget: Budget): Json {
  if (kind.kind === "ir") return printModule(models.module, { positions: false });
  return writeProgram(models.get(boundOf(kind), budget).program);
}

/** The models of the module in which the proof's recursive functions have their stand-ins. */
export function modelsWithStandIns(models: Models, standIns: JsonObject, budget: Budget): Models {
  return models.of(withStandIns(models.module, models.claim.property, standIns, budget));
}

/** The stand-ins of a part are checked once. */
const REPLACED = new WeakMap<object, Models>();

/** The models that a proof is about. */
function modelsOf(part: Omit<Part, "content">, budget: Budget): Models {
  const { models, proof } = part;
  if (proof.standIns === undefined) return models;
  if (models.module.isWeak) reject("stand-ins need sequential consistency");
  if (proof.verdict !== "holds") reject("a run with stand-ins need not be a run of the source");
  const replaced =
    REPLACED.get(part) ?? modelsWithStandIns(models, readObject(proof.standIns), budget);
  REPLACED.set(part, replaced);
  return replaced;
}

function isTodays(part: Part, budget: Budget): boolean {
  const { content, models, kind, proof } = part;
  try {
    const summarised = proof.standIns && readObject(proof.standIns).module;
    if (summarised && summarised !== contentOf(models, { kind: "ir" }, budget)) return false;
    return isSameJson(contentOf(modelsOf(part, budget), kind, budget), content);
  } catch (error) {
    // A model that can no longer be built does not rule out a proof on another.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Checks a proof against today's model of its kind. Every acceptance comes from here. */
export function establish(given: Omit<Part, "content">, budget: Budget): Results {
  const part = { ...given, models: modelsOf(given, budget) };
  const proved = part.kind.kind === "ir" ? onModule(part, budget) : onProgram(part, budget);
  return part.settles.map((property) => ({ property, ...proved }));
}

function onModule({ models, settles, proof }: Omit<Part, "content">, budget: Budget): Proved {
  const { isWeak } = models.module;
  if (isWeak && proof.rule !== undefined) reject("this rule needs sequential consistency");
  if (proof.rule === "Summaries") {
    const { verdict, assumptions } = checkSummaries(models.module, models.claim, proof, budget);
    return verdict === "holds" ? { verdict, modular: true, assumptions } : { verdict, assumptions };
  }
  const check = proof.rule === "Locks" ? checkLocks : checkExecution;
  const module = isWeak ? underRc11(models.module) : models.module;
  const checked = check(module, models.claim.property, proof, budget);
  const { verdict, assumptions } = checked;
  if (verdict === "holds") return { verdict, modular: checked.modular, assumptions };
  const spared = settles.find((name) => violatedBy(checked.ending, name).length === 0);
  return spared ? reject(`the run does not violate ${spared}`) : { verdict, assumptions };
}

function onProgram({ models, kind, proof }: Omit<Part, "content">, budget: Budget): Proved {
  const lowered = models.get(boundOf(kind), budget);
  const checked = checkProof(lowered.program, models.claim, proof, budget);
  if (checked.verdict === "holds") {
    const assumptions = assumptionsOf(lowered.program, checked.assumed);
    return { verdict: "holds", modular: checked.modular, assumptions };
  }
  if (lowered.summarised) reject("a run of the summary need not be a run of the source");
  const runner = new Runner(models.module, models.claim.property);
  if (!guide(lowered, checked.run, runner, budget) || runner.ending) {
    reject("the interpreter does not follow the lasso");
  }
  return { verdict: "violated", assumptions: assumptionsOf(lowered.program, []) };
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
