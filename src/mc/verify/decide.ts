/**
 * The scheduler: from the models of a program to a checked answer for each property. It runs the
 * strategies that the board gives to this thread, and loads each when its first turn comes.
 *
 * An attempt is one strategy at a group of properties. Its proof settles them all, and its violation
 * those that the run violates, after which the rest start again. A group that gets no answer is split.
 */

import {
  listOf,
  namesOf,
  type Property,
  type PropertyList,
} from "../../certificate/program/property.js";
import { violatedBy } from "../../ir/checks.js";
import type { Task } from "../../lp/budget.js";
import type { Session } from "../engine.js";
import { Board } from "./board.js";
import type { Models, ModelsFor } from "./models.js";
import { lacksBody, type Outcome } from "./outcome.js";
import { type Entrant, Race } from "./race.js";
import type { Settings } from "./settings.js";
import { type Planned, planFor } from "./strategies.js";

export interface Decision {
  /** What the attempt was at, and so what its proof is checked against. */
  readonly group: PropertyList;
  /** Those of the group that the outcome speaks for. */
  readonly properties: readonly Property[];
  readonly outcome: Outcome;
}

/** What the caller decides: how long each attempt may go on, and what happens between turns. */
export interface Host {
  /** A turn can be long. So the budget may ask `isWanted` now and then, and run out if it is not. */
  sessionFor(strategy: Planned, isWanted: () => boolean): Session<unknown>;
  /** Gets each answer as it comes, and each attempt's `unknown`, before the board shows it. */
  report(decision: Decision): void;
  readonly pause?: () => Promise<void> | undefined;
  /** With a second thread. `onHandOver` has to start that thread, if it does not run yet. */
  readonly partner?: { readonly board: Board; onHandOver?(): void };
}

interface Attempt extends Entrant {
  readonly strategy: Planned;
  readonly names: readonly Property[];
  /** Once it has begun. */
  models?: Models;
  /** When it is slow enough to be split, in milliseconds of its own time. */
  splitAt?: number;
}

/** One hard property must not hold up its whole group for longer than this. */
const MILLISECONDS_TO_SPLIT = 300;
/** Most tasks are done before a second thread could start, so nothing moves for this long. */
const MILLISECONDS_TO_MOVE = 150;
/** Nor does anything move during the head start of a proof that a person can read, up to here. */
const MILLISECONDS_FOR_READABLE = 1000;
/** How often a thread with nothing to do looks at the board. */
const IDLE_MILLISECONDS = 5;

/** Ends when every property is settled, or no strategy is left. Bad input is an `InputError`. */
export function decide(modelsFor: ModelsFor, settings: Settings, host: Host): Promise<void> {
  return new Scheduler(modelsFor, settings, host).run();
}

class Scheduler {
  private readonly asked: readonly Property[];
  private readonly plan: readonly Planned[];
  private readonly board: Board;
  private readonly race = new Race<Attempt>();
  /** The strategies that have been started on this thread, and are still here. */
  private readonly running = new Set<Planned>();
  private moveAt: number;

  constructor(
    private readonly modelsFor: ModelsFor,
    private readonly settings: Settings,
    private readonly host: Host,
  ) {
    const { property } = settings.claim;
    this.asked = namesOf(property);
    this.plan = planFor(modelsFor(property).module, settings, host.partner ? 2 : 1);
    this.board = host.partner?.board ?? new Board();
    const isReadable = this.plan.find(({ isShortcut }) => !isShortcut)?.engine === "rely-guarantee";
    this.moveAt = Date.now() + (isReadable ? MILLISECONDS_FOR_READABLE : MILLISECONDS_TO_MOVE);
  }

  async run(): Promise<void> {
    const { race, board, plan } = this;
    for (;;) {
      this.followBoard();
      if (
        this.open(this.asked).length === 0 ||
        plan.every((each) => each.isSpare || board.hasEnded(each))
      )
        return;
      if (race.entrants.length > 0) await this.takeTurn();
      else await new Promise((resolve) => setTimeout(resolve, IDLE_MILLISECONDS));
      await this.host.pause?.();
    }
  }

  private async takeTurn(): Promise<void> {
    const { entrant: attempt, milliseconds, outcome } = await this.race.turn();
    if (!this.race.entrants.includes(attempt)) return;
    if (outcome) this.conclude(attempt, outcome);
    else if (attempt.strategy.splitsWhenSlow) this.splitIfSlow(attempt, milliseconds);
  }

  /** Each property will need a model of its own, so the longer this one took, the later that pays. */
  private splitIfSlow(attempt: Attempt, milliseconds: number): void {
    const { names } = attempt;
    if (attempt.models?.isBuilding) attempt.splitAt = milliseconds * names.length;
    else if (milliseconds > Math.max(attempt.splitAt ?? 0, MILLISECONDS_TO_SPLIT))
      this.split(attempt);
  }

  private conclude(attempt: Attempt, outcome: Outcome): void {
    const { race, board, host } = this;
    const { strategy, names } = attempt;
    const { finding } = outcome;
    const group = listOf(names);
    const concerned = "ending" in finding ? violatedBy(finding.ending, group) : names;
    const properties = this.open(names).filter((name) => concerned.includes(name));
    race.remove(attempt);
    if (finding.verdict !== "unknown") {
      host.report({ group, properties, outcome });
      for (const name of properties) board.settle(name, finding.verdict);
      this.start(strategy, names);
    } else if (names.length > 1 && mayConcernOne(outcome)) {
      this.split(attempt);
    } else {
      const isQuiet = strategy.isShortcut || strategy.isSpare || strategy.isLongShot;
      if (!isQuiet) host.report({ group, properties, outcome });
      if (finding.cause?.kind !== "time") return;
      // To start an attempt may mean reading the program again, which consults no budget.
      board.fix();
      for (const other of race.entrants) if (!other.models) race.remove(other);
    }
  }

  /** Brings the attempts in line with what is settled, and with where the strategies are. */
  private followBoard(): void {
    const { race, board, running } = this;
    for (const attempt of race.entrants) {
      const isSpoilt = attempt.names.some((name) => board.verdictOf(name) === "violated");
      if (!isSpoilt && this.open(attempt.names).length > 0) continue;
      race.remove(attempt);
      this.start(attempt.strategy, attempt.names);
    }
    this.handOver();
    for (const strategy of this.plan) {
      if (!board.isHere(strategy)) {
        running.delete(strategy);
        for (const attempt of this.attemptsOf(strategy)) race.remove(attempt);
        continue;
      }
      if (!running.has(strategy)) {
        running.add(strategy);
        for (const group of strategy.groups(this.asked)) this.start(strategy, group);
      }
      if (this.attemptsOf(strategy).length === 0) board.end(strategy);
    }
  }

  /** A strategy that moves starts again from nothing. One without attempts is about to end. */
  private handOver(): void {
    const { partner } = this.host;
    const now = Date.now();
    if (this.race.isPastHeadStart) {
      this.moveAt = Math.min(this.moveAt, now + MILLISECONDS_TO_MOVE);
    }
    if (now < this.moveAt || this.open(this.asked).length === 0) return;
    const isLive = (it: Planned) => !this.running.has(it) || this.attemptsOf(it).length > 0;
    if (partner?.board.balance(this.plan.filter((it) => isLive(it) && !it.isLongShot)))
      partner.onHandOver?.();
  }

  private start(strategy: Planned, group: readonly Property[]): void {
    const { plan } = this;
    const names = this.open(group);
    const isSame = (other: Attempt): boolean => `${other.names}` === `${names}`;
    if (names.length === 0 || this.attemptsOf(strategy).some(isSame)) return;
    const attempt: Attempt = {
      strategy,
      names,
      share: () => strategy.share / this.attemptsOf(strategy).length,
      load: () => this.load(attempt),
    };
    this.race.add(attempt, (other) => plan.indexOf(strategy) < plan.indexOf(other.strategy));
  }

  private async load(attempt: Attempt): Promise<Task<Outcome>> {
    const { strategy, names } = attempt;
    const models = this.modelsFor(listOf(names));
    attempt.models = models;
    const session = this.host.sessionFor(strategy, () => {
      this.followBoard();
      return this.race.entrants.includes(attempt);
    });
    return (await strategy.load())(models, session, this.settings);
  }

  private split(whole: Attempt): void {
    if (whole.names.length === 1) return;
    this.race.remove(whole);
    for (const name of whole.names) this.start(whole.strategy, [name]);
  }

  private attemptsOf(strategy: Planned): Attempt[] {
    return this.race.entrants.filter((attempt) => attempt.strategy === strategy);
  }

  private open(names: readonly Property[]): Property[] {
    return names.filter((name) => !this.board.verdictOf(name));
  }
}

/** What a model leaves out depends on the property. Any other cause is in the way of all alike. */
function mayConcernOne({ finding, module, lowered }: Outcome): boolean {
  if (finding.verdict !== "unknown" || !finding.cause) return true;
  return finding.cause.kind === "unsupported" && !!lowered && !lacksBody(finding, module);
}
