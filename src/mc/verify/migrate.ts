/**
 * A certificate whose model is not the one that today's front end makes of the same files. Its claim
 * is proved afresh. The stored proof only guides that: it is never taken to say anything of the source.
 */

import {
  type JsonObject,
  Rejection,
  readChoice,
  readObject,
  reject,
} from "../../certificate/json.js";
import type { Claim, Established } from "../../certificate/program/claim.js";
import { type ModelKind, readModelKind } from "../../certificate/program/model-kind.js";
import { readProgram } from "../../certificate/program/stored.js";
import { type Budget, Exhausted, type Task } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import type { Program } from "../../program/program.js";
import { attempt, type Method } from "./attempt.js";
import { byRelyGuarantee } from "./by-rely-guarantee.js";
import { bySearch } from "./by-search.js";
import { checkProof, establish, type Outdated, type Reading } from "./check.js";
import { forTermination } from "./for-termination.js";
import type { EngineName, Outcome } from "./outcome.js";

/** The engine that wrote the stored proof gets this many times the time of the other. */
const FAVOUR = 3;

/** Throws a `Rejection` unless the certificate's own verdict is established of today's model. */
export function migrate({ outdated }: Outdated, body: JsonObject, budget: Budget): Established {
  const model = readObject(body.model);
  const kind = readModelKind(model);
  const proof = readObject(body.proof);
  const verdict = readChoice(proof.verdict, ["holds", "violated"]);
  try {
    requireFit(readProgram(model.content), outdated.claim, proof, budget);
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
    return establish(reading, kind, proof, budget);
  } catch (error) {
    if (error instanceof Rejection || error instanceof InputError) return undefined;
    throw error;
  }
}

function afresh(reading: Reading, kind: ModelKind, proof: JsonObject, budget: Budget): Established {
  const tasks = enginesFor(kind, proof).map((engine) =>
    attempt(methodOf(engine, reading), reading.models, { budget, statistics: {} }),
  );
  const reasons = new Set<string>();
  for (const { finding, lowered } of asTheyEnd(tasks)) {
    if (finding.verdict === "unknown") reasons.add(finding.reason);
    else if (lowered) return establish(reading, lowered.model, finding.proof, budget);
  }
  return reject(notProved([...reasons].join("; ")));
}

function enginesFor(kind: ModelKind, { invariant }: JsonObject): EngineName[] {
  const isRelyGuarantee = invariant
    ? readObject(invariant).kind === "rely-guarantee"
    : kind.kind === "summary";
  return isRelyGuarantee ? ["rely-guarantee", "search"] : ["search", "rely-guarantee"];
}

/** Unlike `decide`, this has every engine at hand, since the library's `check` cannot wait for one. */
function methodOf(engine: EngineName, { claim }: Reading): Method {
  if (claim.property === "termination")
    return forTermination(engine, { claim, engine, modularBias: true });
  return engine === "search" ? bySearch : byRelyGuarantee(true);
}

/** Shares the thread among the tasks, in favour of the first. */
function* asTheyEnd(tasks: readonly Task<Outcome>[]): Generator<Outcome> {
  const lanes = tasks.map((task, index) => ({ task, price: index === 0 ? 1 : FAVOUR, spent: 0 }));
  while (lanes.length > 0) {
    const lane = lanes.reduce((least, each) => (each.spent < least.spent ? each : least));
    const start = performance.now();
    const { done, value } = lane.task.next();
    lane.spent += lane.price * (performance.now() - start);
    if (done) {
      lanes.splice(lanes.indexOf(lane), 1);
      yield value;
    }
  }
}
