/**
 * The search that runs the intermediate form directly, with a real stack and heap. The checker's
 * own exploration visits every state, and takes turns with probes, which go deep.
 */

import {
  type CheckedExecution,
  type CheckedRun,
  describeEnding,
  tryRun,
  writeViolation,
} from "../../certificate/execution/check.js";
import type { Spot } from "../../certificate/execution/history.js";
import type { History } from "../../certificate/execution/transaction.js";
import type { JsonObject } from "../../certificate/json.js";
import { type Checks, checksOf } from "../../ir/checks.js";
import type { Ending } from "../../ir/ending.js";
import { Image } from "../../ir/image.js";
import type { Machine } from "../../ir/machine.js";
import type { Module } from "../../ir/module.js";
import type { Budget, Task } from "../../lp/budget.js";
import { InputError, located } from "../../lp/input-error.js";
import { outOfMemory, type Session, type Unknown, unsupportedAt } from "../engine.js";
import type { Hollowness } from "./hollow.js";
import { Probes } from "./probes.js";
import { shorten } from "./shorten.js";
import { Walks } from "./walks.js";
import { runOf } from "./witness.js";

export type DirectAnswer =
  (CheckedExecution & { readonly proof: JsonObject; readonly hollowness?: Hollowness }) | Unknown;

/** The work of one turn, in instructions: a few milliseconds. */
const TURN = 40_000;
/** The exploration goes first for this long, because its runs are the shortest. */
const HEAD_START = 4 * TURN;
/** What it costs the walk to remember a move and to work out what it conflicts with. */
const FILING = 300;
/** The room for visited states and remembered moves, in bytes. */
const MEMORY = 1200e6;
/** Once no proof can come, the hunt for a violation goes on for this much work. */
const LAST_HUNT = { afterAllStates: 25 * TURN, otherwise: 2500 * TURN };
/** Solving and replaying a path costs much more than finding it, so only so many are tried. */
const MOST_FAILED_REPLAYS = 200;
const LATER_SEEDS = 2 ** 30;

export function searchDirectly(
  module: Module,
  property: string,
  session: Session<unknown>,
): Task<DirectAnswer> {
  return takeTurns(
    new DirectSearch(new Image(module), checksOf(property), session.budget, true),
    session,
  );
}

/** Without the walk, and with seeds that `searchDirectly` does not get to. */
export function probeDirectly(
  module: Module,
  property: string,
  session: Session<unknown>,
): Task<DirectAnswer> {
  return takeTurns(
    new DirectSearch(new Image(module), checksOf(property), session.budget, false),
    session,
  );
}

function* takeTurns(
  search: DirectSearch,
  { statistics, progress }: Session<unknown>,
): Task<DirectAnswer> {
  try {
    for (;;) {
      const answer = search.takeTurn();
      Object.assign(statistics, search.statistics());
      if (answer) return answer;
      yield;
    }
  } finally {
    if (progress) progress.text = search.coverage();
  }
}

export function answerFor(
  image: Image,
  checks: Checks,
  found: CheckedRun,
  budget: Budget,
): DirectAnswer {
  const shortest = shorten(image, checks, found, budget);
  return { ...shortest, proof: writeViolation(shortest.run) };
}

class DirectSearch {
  private readonly probes: Probes;
  private walks: Walks | undefined;
  private explored = 0;
  private covered = { states: 0, threads: 1 };
  private found: CheckedRun | undefined;
  /** Why there can be no proof, and the work after which the search then ends. */
  private obstacle: Unknown | undefined;
  private endAt = Infinity;
  private failedReplays = 0;

  constructor(
    private readonly image: Image,
    private readonly checks: Checks,
    private readonly budget: Budget,
    walks: boolean,
  ) {
    // A probe's path that does not replay says nothing about a proof.
    const attempt = (history: History): unknown => this.attempt(this.probes.machine, history);
    const report = (ending: Ending, history: History): unknown =>
      ending.kind === "unsupported" ? this.refuse(ending) : attempt(history);
    this.probes = new Probes(image, checks, report, attempt, walks ? 0 : LATER_SEEDS);
    if (walks)
      this.walks = new Walks(image, checks, (ending, spot) => this.examine(ending, spot), budget);
  }

  statistics(): Record<string, number> {
    return { executionStates: this.covered.states, executionProbes: this.probes.count };
  }

  coverage(): string | undefined {
    const { states, threads } = this.covered;
    const { count, threads: most } = this.probes;
    if (states === 0) return undefined;
    const among = (count: number): string => (count > 1 ? ` with up to ${count} threads` : "");
    const all = `no failure in the first ${states} states${among(threads)}`;
    return count > 1 ? `${all}, or in ${count} random runs${among(most)}` : all;
  }

  takeTurn(): DirectAnswer | undefined {
    const { probes, image, checks, budget } = this;
    const proof = this.explore();
    if (proof) return proof;
    const until = probes.work + this.workForProbes();
    while (probes.work < until && !this.found) {
      budget.check();
      probes.advance();
    }
    if (this.found) return answerFor(image, checks, this.found, budget);
    if (this.work() < this.endAt) return undefined;
    return this.obstacle;
  }

  /**
   * While a proof may come, probes get less and less, but as much as the walk spends in the
   * interpreter: a walk that keeps meeting new values is far from its end. One run alone needs none.
   */
  private workForProbes(): number {
    const { walks, explored, probes } = this;
    if (!walks || this.obstacle) return TURN;
    if (explored < HEAD_START || walks.exploration.isOnePath) return 0;
    const { work, made } = walks.exploration.moves;
    // Under a weak memory model nearly every move is new, however near the end is.
    const interpreted = this.image.module.isWeak ? work / 4 : work + FILING * made;
    return Math.min(4 * TURN, Math.max(20 * explored ** 0.75, interpreted) - probes.work);
  }

  private work(): number {
    return this.explored + this.probes.work;
  }

  private explore(): DirectAnswer | undefined {
    const { walks } = this;
    if (!walks) return undefined;
    const { conflicts } = this.probes.machine;
    walks.switchAt(conflicts);
    walks.advance(TURN, () => this.found !== undefined);
    this.explored = walks.work;
    const { visited, threads, isComplete, machine } = walks.exploration;
    for (const id of machine.switches) conflicts.add(id);
    this.covered = { states: visited.size, threads };
    const proof = this.obstacle || this.found ? undefined : walks.proof();
    if (isComplete) {
      this.walks = undefined;
      this.endAt = this.work() + (this.failedReplays > 0 ? LAST_HUNT.afterAllStates : 0);
    } else if (walks.bytes > MEMORY) {
      this.walks = undefined;
      this.giveUp(outOfMemory(`the search ran out of memory after ${visited.size} states`));
    }
    if (proof && "states" in proof) this.covered.states = proof.states;
    return proof;
  }

  /** A path of the exploration gives a violation, or else stands in the way of a proof. */
  private examine(ending: Ending, spot: Spot): void {
    const { exploration } = this.walks as Walks;
    if (ending.kind === "unsupported") {
      this.refuse(ending);
    } else if (!this.found && this.failedReplays < MOST_FAILED_REPLAYS) {
      const history = exploration.historyOf(spot);
      const instead = history && this.attempt(exploration.machine, history);
      if (this.found) return;
      this.failedReplays++;
      const cause =
        instead?.kind === "unsupported" ? describeEnding(instead) : "no run of it replays";
      const reason = located(ending.source, `a failure is not ruled out: ${cause}`);
      this.giveUp({ verdict: "unknown", reason });
    }
  }

  /** Keeps the run of a path if it replays. Returns how it ends if it does not. */
  private attempt(machine: Machine, history: History): Ending | undefined {
    const { image, checks, budget } = this;
    const run = this.found ? undefined : runOf(machine, history, budget);
    const outcome = run && tryRun(image, checks, run, budget);
    this.found ??= outcome?.violation;
    return outcome?.ending;
  }

  private refuse({ source, reason, error }: Ending & { kind: "unsupported" }): void {
    if (error) throw new InputError(source, reason);
    this.giveUp(unsupportedAt(source, reason));
  }

  private giveUp(obstacle: Unknown): void {
    this.obstacle ??= obstacle;
    this.endAt = Math.min(this.endAt, this.work() + LAST_HUNT.otherwise);
  }
}
