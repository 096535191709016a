/**
 * The search engine: symbolic execution of interleavings, with numbers where values are known.
 *
 * Four strategies take turns. The exhaustive search visits every state; if it comes to an end,
 * those states are a global proof (POPL 2011, Theorem 2). Probes are single deep runs. Once there
 * are many states, the dominance search and the merging search look for a smaller proof.
 */

import type { Task } from "../../lp/budget.js";
import type { StateSet } from "../../program/assertion.js";
import type { Program } from "../../program/program.js";
import { type Engine, outOfMemory, type SafetyAnswer, type Session } from "../engine.js";
import { DominanceSearch } from "./dominance.js";
import { ExhaustiveSearch } from "./exhaustive.js";
import { Findings } from "./findings.js";
import { Machine } from "./machine.js";
import { MergingSearch } from "./merging.js";
import { Probes } from "./probes.js";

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
const PROOF_BYTES = { state: 1100, cell: 30 };
/** The work that a strategy does in one turn. */
const TURN = 2000;
/** A proof of fewer states is checked so fast that no smaller one is looked for. */
const MANY_STATES = 2000;
/** A cube with bounds takes as long to check as this many with values alone. */
const COST_OF_BOUNDS = 4;
/** Merging starts after this much work. Past so many states, it has to stay this many times smaller. */
const MERGING = { after: 30_000, states: 600, saving: 50, turn: 4 * TURN };
/** Probes that have found nothing by this much work get a smaller share, while a proof may come. */
const EAGER_PROBING = 200_000;
/** The work that is still spent on a model once a run has reached its bound. Few threads first. */
const WORK_PAST_BOUND = { least: 200_000, amongThreads: 2_500_000 };
/** The work for probes when all states are seen, but no path to a failure has replayed. */
const WORK_PAST_LAST_STATE = 100_000;
/** The work for guessing operands, which is cheaper than going through all their values. */
const WORK_BEFORE_CASES = 300_000;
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
  let portfolio = new Portfolio(new Machine(program, budget), options);
  for (;;) {
    portfolio.takeTurns();
    const progress = portfolio.progress();
    statistics.states = progress.states;
    statistics.probes = progress.probes;
    observer?.(progress);
    const answer = portfolio.answer();
    if (portfolio.needsCases(answer)) {
      portfolio = new Portfolio(new Machine(program, budget, { splitsOperands: true }), options);
    } else if (answer) {
      const { splitsOperands } = portfolio.machine;
      return answer.verdict === "holds" ? { ...answer, splitsOperands } : answer;
    }
    yield;
  }
};

class Portfolio {
  private readonly findings: Findings;
  private readonly exhaustive: ExhaustiveSearch;
  private readonly probes: Probes;
  private dominance: DominanceSearch | undefined;
  private merging: MergingSearch | undefined;
  private readonly memoryLimit: number;
  /** The work that had been done when the room for states ran out. */
  private fullAt = Infinity;
  /** The same for when the last state was seen. */
  private completeAt = Infinity;

  constructor(
    readonly machine: Machine,
    private readonly options: SearchOptions,
  ) {
    this.memoryLimit = options.memoryLimit ?? DEFAULT_MEMORY_LIMIT;
    this.findings = new Findings(machine);
    this.exhaustive = new ExhaustiveSearch(machine, this.findings);
    this.probes = new Probes(machine, this.findings);
  }

  takeTurns(): void {
    const { machine, findings, exhaustive } = this;
    const { effort } = machine;
    if (effort.bytes > this.memoryLimit) this.fullAt = Math.min(this.fullAt, effort.work);
    else exhaustive.advance(effort.work + TURN);
    if (exhaustive.size > MANY_STATES && !findings.obstacle) {
      this.dominance ??= new DominanceSearch(machine, findings);
      this.dominance.advance(effort.work + TURN);
    }
    if (this.mergingMayPay()) {
      this.merging ??= new MergingSearch(machine);
      this.merging.advance(effort.work + MERGING.turn);
    }
    if (exhaustive.isComplete) this.completeAt = Math.min(this.completeAt, effort.work);
    if (exhaustive.isComplete && !findings.hasDoubtfulFailure) return;
    const eager = findings.obstacle || this.fullAt < Infinity || effort.work < EAGER_PROBING;
    this.probes.advance(effort.work + (eager ? TURN : TURN / 3));
  }

  private mergingMayPay(): boolean {
    const { merging, exhaustive } = this;
    if (this.findings.obstacle || this.machine.effort.work < MERGING.after) return false;
    return !merging || merging.size < Math.max(MERGING.states, exhaustive.size / MERGING.saving);
  }

  progress(): SearchEvent {
    const { size, delays } = this.exhaustive;
    return { kind: "search-progress", states: size, delays, probes: this.probes.count };
  }

  /** Undefined while it is worth going on. */
  answer(): SafetyAnswer | undefined {
    const { findings, exhaustive } = this;
    if (findings.run) return { verdict: "violated", run: findings.run };
    if (this.merging?.status === "complete") return holds(this.merging.states());
    if (!findings.obstacle) {
      const smaller = (this.dominance?.size ?? Infinity) * COST_OF_BOUNDS < exhaustive.size;
      if (this.dominance?.status === "complete" && (smaller || !exhaustive.isComplete)) {
        return holds(this.dominance.states());
      }
      if (exhaustive.isComplete) return smaller ? undefined : this.exhaustiveProof();
    }
    if (!this.isSpent()) return undefined;
    return {
      ...(findings.obstacle ??
        outOfMemory(`the search ran out of memory after ${exhaustive.size} states`)),
      boundReached: findings.boundReachedAt < Infinity,
    };
  }

  /** Whether to start again and go case by case, as a blurred value is in the way. */
  needsCases(answer: SafetyAnswer | undefined): boolean {
    const { machine, findings } = this;
    if (machine.splitsOperands || findings.blurredAt === Infinity) return false;
    if (answer) return answer.verdict === "unknown";
    return machine.effort.work >= findings.blurredAt + WORK_BEFORE_CASES;
  }

  /** Whether to stop hunting, when no proof is to be had. */
  private isSpent(): boolean {
    const { findings, machine } = this;
    const { work, bytes } = machine.effort;
    const { least, amongThreads } = WORK_PAST_BOUND;
    const pastBound = Math.max(least, amongThreads / machine.program.threads.length);
    return (
      work >= this.completeAt + (findings.hasDoubtfulFailure ? WORK_PAST_LAST_STATE : 0) ||
      (work >= findings.boundReachedAt + pastBound && !this.options.lastBound) ||
      work >= this.fullAt + WORK_PAST_MEMORY ||
      bytes > 1.5 * this.memoryLimit
    );
  }

  private exhaustiveProof(): SafetyAnswer {
    const { size } = this.exhaustive;
    const bytes = size * (PROOF_BYTES.state + PROOF_BYTES.cell * this.machine.layout.width);
    if (bytes <= 1.5 * this.memoryLimit) return holds(this.exhaustive.states());
    const reason = `the search found no failure, but its ${size} states are too many to certify`;
    return { verdict: "unknown", reason };
  }
}

function holds(states: StateSet): SafetyAnswer {
  return { verdict: "holds", invariant: { kind: "global", states } };
}
