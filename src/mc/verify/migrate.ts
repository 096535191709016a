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
import type { Claim, Established, Proved } from "../../certificate/program/claim.js";
import { namesOf, type Property } from "../../certificate/program/property.js";
import { readProgram } from "../../certificate/program/stored.js";
import { type Budget, Exhausted, type Task, timeLimit } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import type { Program } from "../../program/program.js";
import { byExecution, byProbes } from "./by-execution.js";
import { byLocks } from "./by-locks.js";
import { byInterleavings, byOrders } from "./by-orders.js";
import { byRefinement } from "./by-rely-guarantee.js";
import { bySearch } from "./by-search.js";
import { byStandIns, bySummaries } from "./by-summaries.js";
import { checkProof, establish, type Outdated, type Part, type Results } from "./check.js";
import { byTerminationSearch, byTransitionInvariants } from "./for-termination.js";
import type { ModelsFor } from "./models.js";
import type { Outcome } from "./outcome.js";
import { type Planned, type Prover, planFor, type StrategyName } from "./strategies.js";

/** The engine that wrote the stored proof is the likeliest to succeed, so it starts alone. */
const HEAD_START_MILLISECONDS = 5000;
/** A proof by execution does not bound its own check: another module can have states without end. */
const SECONDS_TO_EXECUTE = 5;

/** Throws a `Rejection` unless the certificate's own verdicts are established of today's models. */
export function migrate({ outdated, modelsFor, conclude }: Outdated, budget: Budget): Established {
  try {
    const results = outdated.flatMap((part) => migratePart(part, modelsFor, budget));
    return { ...conclude(results), migrated: true };
  } catch (error) {
    if (error instanceof Exhausted) reject(notProved(error.message));
    throw error;
  }
}

function migratePart(part: Part, modelsFor: ModelsFor, budget: Budget): Results {
  const { models, kind, content, proof, settles } = part;
  const verdict = readChoice(proof.verdict, ["holds", "violated"]);
  if (kind.kind === "ir") readString(content);
  else requireFit(readProgram(content), models.claim, proof, budget);
  // A new run for the whole group might violate other members than the stored one did.
  const alone = (name: Property): Part => ({ ...part, models: modelsFor(name), settles: [name] });
  const goals = verdict === "holds" ? [part] : settles.map(alone);
  return reused(part, budget) ?? goals.flatMap((goal) => afresh(goal, verdict, budget));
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
function reused(part: Part, budget: Budget): Results | undefined {
  try {
    return establish(
      part,
      part.kind.kind === "ir" ? timeLimit(SECONDS_TO_EXECUTE, budget) : budget,
    );
  } catch (error) {
    if ([Rejection, InputError, Exhausted].some((type) => error instanceof type)) return undefined;
    throw error;
  }
}

function afresh(part: Part, verdict: Proved["verdict"], budget: Budget): Results {
  const reasons = new Set<string>();
  for (const { finding, lowered } of asTheyEnd(attempts(part, budget))) {
    if (finding.verdict === "unknown") {
      reasons.add(finding.reason);
    } else if (finding.verdict === verdict) {
      return establish(
        { ...part, kind: lowered?.model ?? { kind: "ir" }, proof: finding.proof },
        budget,
      );
    } else {
      reject(`${DIFFERS}, and the verdict is now ${finding.verdict}, not ${verdict}`);
    }
  }
  return reject(notProved([...reasons].join("; ")));
}

/** Unlike `decide`, this has every strategy at hand: the library's `check` cannot wait for one to load. */
const PROVERS: Readonly<Record<StrategyName, Prover>> = {
  locks: byLocks,
  ownership: byLocks,
  execution: byExecution,
  probes: byProbes,
  orders: byOrders,
  interleavings: byInterleavings,
  "model-search": bySearch,
  "termination-search": byTerminationSearch,
  summaries: bySummaries,
  "stand-ins": byStandIns,
  refinement: byRefinement,
  "transition-invariants": byTransitionInvariants,
};

/** Those that can take the whole part. The one that can have written the stored proof comes first. */
function attempts({ models, kind, proof: { invariant } }: Part, budget: Budget): Task<Outcome>[] {
  const { claim, module } = models;
  const settings = { claim, engine: "auto", modularBias: true } as const;
  const names = namesOf(claim.property);
  const hasRelied = invariant && readObject(invariant).kind === "rely-guarantee";
  const searchers: StrategyName[] =
    kind.kind === "ir" ? ["execution"] : ["model-search", "termination-search"];
  const isAuthor = ({ name, engine }: Planned): boolean =>
    hasRelied ? engine === "rely-guarantee" : searchers.includes(name);
  return planFor(module, settings)
    .filter(({ groups }) => groups(names).some((group) => group.length === names.length))
    .sort((one, other) => Number(isAuthor(other)) - Number(isAuthor(one)))
    .map(({ name }) => PROVERS[name](models, { budget, statistics: {} }, settings));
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
