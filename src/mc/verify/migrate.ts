/**
 * A certificate whose model is not the one that today's front end makes of the same files. Its claim
 * is proved afresh. The stored proof only guides that: it is never taken to say anything of the source.
 */

import {
  type JsonObject,
  Rejection,
  readChoice,
  readObject,
  readString,
  reject,
} from "../../certificate/json.js";
import type { Claim, Established } from "../../certificate/program/claim.js";
import { type ModelKind, readModelKind } from "../../certificate/program/model-kind.js";
import { readProgram } from "../../certificate/program/stored.js";
import { type Budget, Exhausted, type Task, timeLimit } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import type { Program } from "../../program/program.js";
import { attempt, type Method } from "./attempt.js";
import { byExecution } from "./by-execution.js";
import { byRelyGuarantee } from "./by-rely-guarantee.js";
import { bySearch } from "./by-search.js";
import { checkProof, establish, type Outdated, type Reading } from "./check.js";
import { forTermination } from "./for-termination.js";
import type { EngineName, Outcome } from "./outcome.js";

/** The engine that wrote the stored proof is the likeliest to succeed, so it starts alone. */
const HEAD_START_MILLISECONDS = 5000;
/** A proof by execution does not bound its own check: another module can have states without end. */
const SECONDS_TO_EXECUTE = 5;

/** Throws a `Rejection` unless the certificate's own verdict is established of today's model. */
export function migrate({ outdated }: Outdated, body: JsonObject, budget: Budget): Established {
  const model = readObject(body.model);
  const kind = readModelKind(model);
  const proof = readObject(body.proof);
  const verdict = readChoice(proof.verdict, ["holds", "violated"]);
  try {
    if (kind.kind === "ir") readString(model.content);
    else requireFit(readProgram(model.content), outdated.claim, proof, budget);
    const established =
      reused(outdated, kind, proof, budget) ?? afresh(outdated, kind, proof, budget);
    if (established.verdict !== verdict) {
      reject(`${DIFFERS}, and the verdict is now ${established.verdict}, not ${verdict}`);
    }
    return { ...established, migrated: true };
  } catch (error) {
    if (error instanceof Exhausted) reject(notProved(error.message));
    throw error;
  }
}

const DIFFERS = "the files are the same, but their model differs from the certificate's";

export function notProved(reason: string): string {
  return `${DIFFERS}, and the claim could not be proved afresh: ${reason}`;
}

/** A certificate that was never valid has no claim on a migration. */
function requireFit(stored: Program, claim: Claim, proof: JsonObject, budget: Budget): void {
  try {
    checkProof(stored, claim, proof, budget);
  } catch (error) {
    // A damaged model can divide by zero, or nest more deeply than the stack allows.
    if (!(error instanceof Rejection || error instanceof RangeError)) throw error;
    reject(`${DIFFERS}, and its proof does not fit its own model: ${error.message}`);
  }
}

/** Many changes to a front end leave a proof as it is. */
function reused(
  reading: Reading,
  kind: ModelKind,
  proof: JsonObject,
  budget: Budget,
): Established | undefined {
  try {
    const share = kind.kind === "ir" ? timeLimit(SECONDS_TO_EXECUTE, budget) : budget;
    return establish(reading, kind, proof, share);
  } catch (error) {
    if ([Rejection, InputError, Exhausted].some((type) => error instanceof type)) return undefined;
    throw error;
  }
}

function afresh(reading: Reading, kind: ModelKind, proof: JsonObject, budget: Budget): Established {
  const reasons = new Set<string>();
  for (const { finding, lowered } of asTheyEnd(attempts(reading, kind, proof, budget))) {
    if (finding.verdict !== "unknown") {
      return establish(reading, lowered?.model ?? { kind: "ir" }, finding.proof, budget);
    }
    reasons.add(finding.reason);
  }
  return reject(notProved([...reasons].join("; ")));
}

/**
 * The one that can have written the stored proof comes first. Unlike `decide`, this has every engine
 * at hand, since the library's `check` cannot wait for one to load.
 */
function attempts(
  { claim, models }: Reading,
  kind: ModelKind,
  { invariant }: JsonObject,
  budget: Budget,
): Task<Outcome>[] {
  const isTermination = claim.property === "termination";
  const session = () => ({ budget, statistics: {} });
  const onModels = (engine: EngineName, forSafety: Method): Task<Outcome> => {
    const settings = { claim, engine, modularBias: true };
    return attempt(isTermination ? forTermination(engine, settings) : forSafety, models, session());
  };
  const relying = onModels("rely-guarantee", byRelyGuarantee(true));
  const searching = onModels("search", bySearch);
  const executing = isTermination ? [] : [byExecution(models.module, claim.property, session())];
  if (kind.kind === "ir") return [...executing, searching, relying];
  const hasRelied = invariant && readObject(invariant).kind === "rely-guarantee";
  return hasRelied ? [relying, ...executing, searching] : [searching, ...executing, relying];
}

/** Shares the thread among the tasks, in favour of the first. */
function* asTheyEnd(tasks: readonly Task<Outcome>[]): Generator<Outcome> {
  const lanes = tasks.map((task, index) => ({
    task,
    spent: index === 0 ? -HEAD_START_MILLISECONDS : 0,
  }));
  while (lanes.length > 0) {
    const lane = lanes.reduce((least, each) => (each.spent < least.spent ? each : least));
    const start = performance.now();
    const { done, value } = lane.task.next();
    lane.spent += performance.now() - start;
    if (done) {
      lanes.splice(lanes.indexOf(lane), 1);
      yield value;
    }
  }
}
