/** Shares the work among probes of different lengths, and follows what they find. */

import type { History } from "../../certificate/execution/transaction.js";
import type { Checks } from "../../ir/checks.js";
import { type Ending, unsupported } from "../../ir/ending.js";
import type { Image } from "../../ir/image.js";
import type { Machine } from "../../ir/machine.js";
import type { State } from "../../ir/state.js";
import { boot } from "../../ir/step.js";
import type { Lead } from "./leads.js";
import type { Nesting } from "./lock-order.js";
import { type Findings, type Plan, Probe } from "./probe.js";
import { POLICIES } from "./scheduler.js";
import { Sprinter } from "./sprinter.js";

/** The work after which a probe is given up. The lengths share the work. */
const LENGTHS = [20_000, 300_000, 100_000_000];
/** Each of them is kept, to become part of a run. */
const MOST_TRANSACTIONS = 400_000;
const SETTING_UP = 500;
/** A compiled step costs this much of an interpreted one. */
const COMPILED = 0.1;
/** How often the leads between two instructions, or round one cycle of locks, are followed. */
const TRIES = 4;
const NOT_GUESSED = "a probe does not guess approximate values";

interface Lane {
  readonly length: number;
  count: number;
  work: number;
  /** Its work, which counts double while its probes are too short for the program. */
  clock: number;
  wasCutOff: boolean;
  probe: Probe | undefined;
  /** The lane's work at which its probe is given up. */
  limit: number;
  /** Probes that follow a lead, and go before the random ones. */
  readonly planned: Plan[];
}

export class Probes implements Findings {
  readonly machine: Machine;
  count = 0;
  work = 0;
  /** The most that any probe has had. */
  threads = 1;
  private readonly start: State;
  private readonly sprinter = new Sprinter();
  private readonly lanes = LENGTHS.map(
    (length): Lane => ({
      length,
      count: 0,
      work: 0,
      clock: 0,
      wasCutOff: false,
      probe: undefined,
      limit: 0,
      planned: [],
    }),
  );
  private lane = this.lanes[0];
  private readonly tried = new Map<string, number>();

  /** `suspect` gets a run that may end in a race or a deadlock. */
  constructor(
    image: Image,
    checks: Checks,
    private readonly report: (ending: Ending, history: History) => void,
    private readonly suspect: (history: History) => void,
    private readonly firstSeed = 0,
  ) {
    this.machine = boot(image, checks, {
      input: (request) => this.lane.probe?.guess(request),
      decide: () => unsupported(NOT_GUESSED),
    });
    // A conflict that one probe meets is a place to switch threads from then on.
    this.machine.switches = this.machine.conflicts;
    if (!image.module.isWeak) this.machine.sprint = this.sprinter.sprint;
    this.start = this.machine.save();
  }

  /** Tries one transaction. */
  advance(): void {
    const lane = this.lanes.reduce((least, each) => (each.clock < least.clock ? each : least));
    this.lane = lane;
    const [isNew, sprinted] = [!lane.probe, this.sprinter.steps];
    lane.probe ??= this.nextProbe(lane);
    const { probe } = lane;
    const cost = probe.advance();
    const compiled = Math.min(this.sprinter.steps - sprinted, cost);
    const work = cost - (1 - COMPILED) * compiled + (isNew ? SETTING_UP : 0);
    lane.work += work;
    lane.clock += lane.wasCutOff ? 2 * work : work;
    this.work += work;
    this.threads = Math.max(this.threads, probe.threads);
    const isSpent = lane.work > lane.limit || probe.transactions > MOST_TRANSACTIONS;
    if (!probe.isOver && !isSpent) return;
    lane.probe = undefined;
    lane.wasCutOff = !probe.isOver;
  }

  ended(ending: Ending, history: History): void {
    if (ending.kind !== "unsupported" || ending.reason !== NOT_GUESSED)
      this.report(ending, history);
  }

  stuck(history: History): void {
    this.suspect(history);
  }

  conflict({ ops, history }: Lead): void {
    const { checks, conflicts } = this.machine;
    if (!checks.races || !history) for (const op of ops) conflicts.add(op);
    else if (this.isWorthTrying(`${ops}`)) this.suspect(history());
  }

  /** The same seed gives the same inputs and addresses, as far as the schedule is the same. */
  cycle(cycle: readonly Nesting[], plan: Plan): void {
    const locks = cycle.map(({ held }) => held).sort();
    if (this.lane.planned.length >= TRIES || !this.isWorthTrying(`locks ${locks}`)) return;
    this.lane.planned.push({ ...plan, cycle });
  }

  private isWorthTrying(lead: string): boolean {
    const tries = this.tried.get(lead) ?? 0;
    this.tried.set(lead, tries + 1);
    return tries < TRIES;
  }

  /** Races and deadlocks have leads, which a probe that hurries would miss. */
  private nextProbe(lane: Lane): Probe {
    const { races, deadlocks } = this.machine.checks;
    const isLongest = lane === this.lanes.at(-1);
    const plan = lane.planned.shift() ?? {
      seed: this.firstSeed + ++this.count,
      policy: POLICIES[(lane.count++ + Number(isLongest) * 3) % POLICIES.length],
      hurries: isLongest && !races && !deadlocks,
    };
    lane.limit = lane.work + lane.length;
    return new Probe(this.machine, this.start, plan, this);
  }
}
