/**
 * The search that runs the intermediate form directly, with a real stack and heap. The checker's
 * own exploration visits every state, and takes turns with probes, which go deep.
 */

import {
  type CheckedExecution,
  checkRun,
  completed,
  describeEnding,
  writeViolation,
} from "../../certificate/execution/check.js";
import { Exploration } from "../../certificate/execution/explore.js";
import type { Spot } from "../../certificate/execution/history.js";
import type { History } from "../../certificate/execution/transaction.js";
import type { Json, JsonObject } from "../../certificate/json.js";
import { type Checks, checksOf } from "../../ir/checks.js";
import type { Ending } from "../../ir/ending.js";
import { Image } from "../../ir/image.js";
import type { Machine } from "../../ir/machine.js";
import type { Module } from "../../ir/module.js";
import type { Run } from "../../ir/run.js";
import { type Budget, type Task, UNLIMITED } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import { InputError, located } from "../../lp/input-error.js";
import { outOfMemory, type Session, type Unknown, unsupportedAt } from "../engine.js";
import { type Hollowness, hollownessOf } from "./hollow.js";
import { Probes } from "./probes.js";
import { shorten } from "./shorten.js";
import { refutationOf, runOf, tryRun } from "./witness.js";

export type DirectAnswer =
  (CheckedExecution & { readonly proof: JsonObject; readonly hollowness?: Hollowness }) | Unknown;

/** The work of one turn, in instructions: a few milliseconds. */
const TURN = 40_000;
/** The work of a question to the simplex, for each pair of its facts. */
const SOLVING = 40;
/** The exploration goes first for this long, because its runs are the shortest. */
const HEAD_START = 4 * TURN;
/** The room for visited states and remembered moves, in bytes. */
const MEMORY = 1200e6;
/** Once no proof can come, the hunt for a violation goes on for this much work. */
const LAST_HUNT = { afterAllStates: 25 * TURN, otherwise: 2500 * TURN };
/** Solving and replaying a path costs much more than finding it, so only so many are tried. */
const MOST_FAILED_REPLAYS = 200;

export function* searchDirectly(
  module: Module,
  property: string,
  { budget, statistics, progress }: Session<unknown>,
): Task<DirectAnswer> {
  const search = new DirectSearch(new Image(module), checksOf(property), budget);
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

/** The answer for a run that is known to violate the property. */
export function answerFor(image: Image, checks: Checks, run: Run, budget: Budget): DirectAnswer {
  const shortest = shorten(image, checks, run, budget);
  return { ...checkRun(image, checks, shortest, UNLIMITED), proof: writeViolation(shortest) };
}

class DirectSearch {
  private readonly probes: Probes;
  private exploration: Exploration | undefined;
  private switches = new Set<number>();
  private refutations: Json[] = [];
  private explored = 0;
  private covered = { states: 0, threads: 1 };
  private run: Run | undefined;
  /** Why there can be no proof, and the work after which the search then ends. */
  private obstacle: Unknown | undefined;
  private endAt = Infinity;
  private failedReplays = 0;

  constructor(
    private readonly image: Image,
    private readonly checks: Checks,
    private readonly budget: Budget,
  ) {
    // A probe's path that does not replay says nothing about a proof.
    const attempt = (history: History): unknown => this.attempt(this.probes.machine, history);
    const report = (ending: Ending, history: History): unknown =>
      ending.kind === "unsupported" ? this.refuse(ending) : attempt(history);
    this.probes = new Probes(image, checks, report, attempt);
    this.restart();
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
    while (probes.work < until && !this.run) {
      budget.check();
      probes.advance();
    }
    if (this.run) return answerFor(image, checks, this.run, budget);
    if (this.work() < this.endAt) return undefined;
    return this.obstacle;
  }

  /** While a proof may come, probes get less and less. Where there is only one run, they get none. */
  private workForProbes(): number {
    const { exploration, explored, probes } = this;
    if (!exploration || this.obstacle) return TURN;
    if (explored < HEAD_START || exploration.isOnePath) return 0;
    return Math.min(TURN, 30 * explored ** 0.75 - probes.work);
  }

  private work(): number {
    return this.explored + this.probes.work;
  }

  private explore(): DirectAnswer | undefined {
    const { exploration } = this;
    if (!exploration) return undefined;
    const start = exploration.work;
    while (!exploration.isComplete && exploration.work < start + TURN && !this.run) {
      exploration.advance();
    }
    this.explored += exploration.work - start;
    const { visited, threads } = exploration;
    this.covered = { states: visited.size, threads };
    const found = [...exploration.machine.conflicts, ...this.probes.machine.conflicts];
    if (found.some((id) => !this.switches.has(id))) {
      this.switches = new Set([...this.switches, ...found]);
      for (const id of found) this.probes.machine.conflicts.add(id);
      this.restart();
    } else if (exploration.isComplete && !this.obstacle && !this.run) {
      const switches = [...this.switches].sort((one, other) => one - other);
      return {
        ...completed(exploration),
        proof: { verdict: "holds", switches, refutations: this.refutations },
        hollowness: hollownessOf(exploration, this.budget),
      };
    } else if (exploration.isComplete) {
      this.exploration = undefined;
      this.endAt = this.work() + (this.failedReplays > 0 ? LAST_HUNT.afterAllStates : 0);
    } else if (exploration.bytes > MEMORY) {
      this.exploration = undefined;
      this.giveUp(outOfMemory(`the search ran out of memory after ${visited.size} states`));
    }
    return undefined;
  }

  private restart(): void {
    const { image, checks, switches, budget } = this;
    const refutations: Json[] = [];
    const refuter = (facts: readonly Constraint[]): Json => {
      exploration.moves.work += SOLVING * facts.length ** 2;
      refutations.push(refutationOf(budget, facts));
      return refutations[refutations.length - 1];
    };
    const report = (ending: Ending, spot: Spot): void => this.examine(exploration, ending, spot);
    const exploration: Exploration = new Exploration(
      image,
      checks,
      switches,
      refuter,
      report,
      budget,
    );
    this.exploration = exploration;
    this.refutations = refutations;
  }

  /** A path of the exploration gives a violation, or else stands in the way of a proof. */
  private examine(exploration: Exploration, ending: Ending, spot: Spot): void {
    if (ending.kind === "unsupported") {
      this.refuse(ending);
    } else if (!this.run && this.failedReplays < MOST_FAILED_REPLAYS) {
      const history = exploration.historyOf(spot);
      const instead = history && this.attempt(exploration.machine, history);
      if (this.run) return;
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
    const run = this.run ? undefined : runOf(machine, history, budget);
    const outcome = run && tryRun(image, checks, run, budget);
    this.run ??= outcome?.run;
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
