/**
 * The search engine: symbolic execution of interleavings, with numbers where values are known.
 *
 * An exhaustive search takes turns with probes, which are single deep runs. If the exhaustive
 * search comes to an end, the states that it has seen are a global proof (POPL 2011, Theorem 2).
 */

import type { Task } from "../../lp/budget.js";
import type { Program } from "../../program/program.js";
import type { Engine, SafetyAnswer, Session, Unknown } from "../engine.js";
import { ExhaustiveSearch } from "./exhaustive.js";
import { Findings } from "./findings.js";
import { Machine } from "./machine.js";
import { Probes } from "./probes.js";

export { shorten } from "./shorten.js";

export interface SearchOptions {
  /** No model with a larger bound will follow, so reaching the bound is no reason to stop early. */
  readonly lastBound?: boolean;
  /** How many bytes the visited states may take. */
  readonly memoryLimit?: number;
}

export type SearchEvent = {
  readonly kind: "search-progress";
  readonly states: number;
  /** The exhaustive search has covered all schedules with fewer delays than this. */
  readonly delays: number;
  readonly probes: number;
};

const DEFAULT_MEMORY_LIMIT = 400e6;
/** Writing a proof out and checking it takes far more memory than finding it. */
const PROOF_BYTES = { state: 700, cell: 30 };
/** The work between two pauses. */
const TURN = 2000;
/** The work that is still spent on a model once a run has reached its bound. */
const WORK_PAST_BOUND = 300_000;
/** Probes that have found nothing by this much work get a smaller share, while a proof may come. */
const EAGER_PROBING = 200_000;
/** The work that probes go on for once there is no room for more states. */
const WORK_PAST_MEMORY = 20_000_000;

export const search: Engine<SearchOptions, SearchEvent, SafetyAnswer> = function* (
  program: Program,
  options: SearchOptions,
  { budget, statistics, observer }: Session<SearchEvent>,
): Task<SafetyAnswer> {
  if (program.threads.some(({ replicated }) => replicated)) {
    return { verdict: "unknown", reason: "the search needs a bound on the number of threads" };
  }
  const { lastBound = false, memoryLimit = DEFAULT_MEMORY_LIMIT } = options;
  const machine = new Machine(program, budget);
  const { effort } = machine;
  const findings = new Findings(machine);
  const exhaustive = new ExhaustiveSearch(machine, findings);
  const probes = new Probes(machine, findings);
  let fullAt: number | undefined;
  for (;;) {
    if (fullAt === undefined) exhaustive.advance(effort.work + TURN);
    const eager = findings.obstacle || fullAt || effort.work < EAGER_PROBING;
    if (!exhaustive.isComplete) probes.advance(effort.work + (eager ? TURN : TURN / 3));
    const progress = { states: exhaustive.visited.size, probes: probes.count };
    Object.assign(statistics, progress);
    observer?.({ kind: "search-progress", ...progress, delays: exhaustive.delays });

    if (findings.run) return { verdict: "violated", run: findings.run };
    if (exhaustive.isComplete) break;
    if (effort.bytes > memoryLimit) fullAt ??= effort.work;
    if (effort.work - (fullAt ?? Infinity) > WORK_PAST_MEMORY || effort.bytes > 1.5 * memoryLimit) {
      return unknown(findings, `the search ran out of memory after ${progress.states} states`);
    }
    if (!lastBound && effort.work - (findings.boundReachedAt ?? Infinity) > WORK_PAST_BOUND) break;
    yield;
  }
  const states = exhaustive.visited.size;
  const proofBytes = states * (PROOF_BYTES.state + PROOF_BYTES.cell * machine.layout.width);
  if (findings.obstacle || proofBytes > 2 * memoryLimit) {
    return unknown(findings, `no run fails, but ${states} states are too many for a certificate`);
  }
  return { verdict: "holds", invariant: { kind: "global", states: exhaustive.states() } };
};

function unknown({ obstacle, boundReachedAt }: Findings, otherwise: string): Unknown {
  const reason = obstacle ?? otherwise;
  return { verdict: "unknown", reason, boundReached: boundReachedAt !== undefined };
}
