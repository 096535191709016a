/** One run at full size, under a seeded random scheduler and with guessed inputs. */

import {
  costOf,
  type History,
  standStill,
  transact,
} from "../../certificate/execution/transaction.js";
import { violates } from "../../ir/checks.js";
import type { Ending } from "../../ir/ending.js";
import type { Machine } from "../../ir/machine.js";
import type { InputRequest } from "../../ir/path.js";
import type { State } from "../../ir/state.js";
import { type Integer, narrow } from "../../ir/value.js";
import { Random } from "../random.js";
import { type Lead, Leads } from "./leads.js";
import { LockOrder, type Nesting } from "./lock-order.js";
import { type Policy, Scheduler } from "./scheduler.js";

export interface Plan {
  readonly seed: number;
  readonly policy: Policy;
  /** It looks for no conflicts, and mostly runs through the places to switch. */
  readonly hurries: boolean;
  /** Each of these threads is held back before that lock, until nothing else can go on. */
  readonly cycle?: readonly Nesting[];
}

/** What a probe tells of. None of it counts unless a run replays. */
export interface Findings {
  /** A violation, or where the program is not known to go on. */
  ended(ending: Ending, history: History): void;
  /** A run that may end in a deadlock. */
  stuck(history: History): void;
  conflict(lead: Lead): void;
  cycle(cycle: readonly Nesting[], plan: Plan): void;
}

/** After this many transactions a thread that change nothing, all threads may be spinning. */
const IDLE_TURNS = 32;
/** A probe that has more threads than this only costs time. */
const MOST_THREADS = 300;
/** One transaction in this many of a probe that hurries is an ordinary one, and may end anywhere. */
const CAREFUL = 2;
/** It is interrupted about two to this many times whenever the run doubles. */
const RARER = 3;

export class Probe {
  transactions = 0;
  threads = 1;
  private readonly random: Random;
  /** How far from zero its inputs tend to be. */
  private readonly scale: number;
  private readonly scheduler: Scheduler;
  private readonly leads: Leads | undefined;
  private readonly lockOrder: LockOrder | undefined;
  private cycle: readonly Nesting[];
  private history: History | undefined;
  /** Since the last transaction: how many threads could not go on, and the history with their attempts. */
  private waiting = 0;
  private attempts: History | undefined;
  /** Whom each thread waited for when it last tried, and for how long nothing has changed. */
  private readonly holders: (number | undefined)[] = [];
  private idle = 0;
  /** By thread: steps of a long private loop, which the run shows in one piece with the next. */
  private readonly deferred: number[] = [];
  isOver = false;

  constructor(
    private readonly machine: Machine,
    private state: State,
    private readonly plan: Plan,
    private readonly findings: Findings,
  ) {
    this.random = new Random(plan.seed);
    this.scale = this.random.pick([2, 4, 4, 8, 32, 256, 2 ** 16]);
    this.scheduler = new Scheduler(plan.policy, this.random);
    this.cycle = plan.cycle ?? [];
    if (plan.hurries) return;
    this.leads = new Leads(machine, (lead) => findings.conflict(lead));
    if (!machine.checks.deadlocks) return;
    this.lockOrder = new LockOrder(machine, (cycle) => findings.cycle(cycle, plan));
  }

  /** Tries one transaction. Returns its cost, as if it had all been interpreted. */
  advance(): number {
    const { machine, scheduler, state, leads } = this;
    const thread = scheduler.next;
    const hurries = this.plan.hurries && this.random.below(CAREFUL) > 0;
    machine.watches = leads !== undefined;
    machine.listener = leads?.begin();
    const done = transact(machine, state, thread, this.history, hurries);
    const deferred = this.deferred[thread] ?? 0;
    const next = deferred > 0 ? { ...done, steps: deferred + done.steps } : done;
    const { ending } = machine;
    const waits =
      ending?.kind === "wait" || (ending?.kind === "block" && machine.thread.atomic > 0);
    this.transactions++;
    if (waits && !hurries) this.wait(ending, next);
    else if (!waits && this.isHeldBack(thread)) this.pass(next.earlier);
    else if (!waits && this.isPrivate(next)) this.defer(next);
    else if (!waits) this.commit(ending ? this.survive(ending, next) : next);
    return costOf(done) + state.threads.length;
  }

  /** Mostly small numbers, since those keep a run short, and sometimes an end of the range. */
  guess({ min, max, isStale }: InputRequest): Integer {
    const { random, scale } = this;
    if (isStale) return Number(random.below(scale) === 0);
    if (min !== undefined && max !== undefined && max - min < 16n) {
      return narrow(min + BigInt(random.below(Number(max - min) + 1)));
    }
    const kind = random.below(32);
    const end = kind === 0 ? min : kind === 1 ? max : undefined;
    const small = BigInt(random.below(scale + 1) * (kind < 4 ? -1 : 1));
    const value = end ?? (min !== undefined && min > 0n ? min + small : small);
    if (min !== undefined && value < min) return narrow(min);
    return narrow(max !== undefined && value > max ? max : value);
  }

  private commit(history: History | undefined): void {
    const { machine, scheduler, leads } = this;
    this.isOver = !history;
    if (!history) return;
    this.lockOrder?.commit(history.thread, leads?.atomicWrites() ?? []);
    leads?.commit(this.state, history);
    this.history = history;
    this.deferred[history.thread] = 0;
    this.waiting = 0;
    this.holders[history.thread] = undefined;
    this.idle = machine.hasChanged ? 0 : this.idle + 1;
    this.state = machine.save();
    const { threads } = this.state;
    this.threads = threads.length;
    if (this.idle === IDLE_TURNS * scheduler.size) {
      this.cycle = [];
      if (machine.checks.deadlocks) this.findings.stuck(history);
    }
    if (machine.thread.atomic === 0) scheduler.proceed(threads, machine.hasChanged, this.stays());
    this.isOver = scheduler.size === 0 || threads.length > MOST_THREADS;
  }

  /** A probe that hurries is interrupted ever more rarely, which keeps its run readable. */
  private stays(): boolean {
    const isBusy = this.plan.hurries && this.machine.hasChanged;
    return isBusy && this.random.below(1 + (this.transactions >> RARER)) > 0;
  }

  private isPrivate({ thread, inputs }: History): boolean {
    const { machine, state, plan } = this;
    const isWithin =
      state.threads[thread].eager && machine.thread.eager && machine.thread.atomic === 0;
    const shares = plan.hurries || machine.hasRead || machine.hasChanged;
    return (
      isWithin && !shares && inputs.length === 0 && machine.threads.length === state.threads.length
    );
  }

  private defer({ thread, steps }: History): void {
    this.deferred[thread] = steps;
    this.waiting = 0;
    this.state = this.machine.save();
    this.scheduler.proceed(this.state.threads, false, false);
  }

  private wait(ending: Ending, { thread, ...attempt }: History): void {
    const { holders, machine, findings } = this;
    this.isOver = this.state.threads[thread].atomic > 0;
    if (this.isOver) return;
    const attempts = {
      ...attempt,
      thread,
      earlier: this.waiting === 0 ? this.history : this.attempts,
    };
    if (ending.kind === "wait" && typeof ending.holder === "number") {
      holders[thread] = ending.holder - 1;
      if (machine.checks.deadlocks && closesCycle(holders, thread)) findings.stuck(attempts);
    }
    this.pass(attempts);
  }

  /** The thread at the front does not go on. If none does, those that were held back are let go. */
  private pass(attempts: History | undefined): void {
    this.attempts = attempts;
    this.scheduler.pass();
    if (++this.waiting < this.scheduler.size) return;
    this.isOver = this.cycle.length === 0;
    if (this.isOver && attempts && this.machine.checks.deadlocks) this.findings.stuck(attempts);
    this.cycle = [];
    this.waiting = 0;
  }

  private isHeldBack(thread: number): boolean {
    const planned = this.cycle.find((nesting) => nesting.thread === thread);
    const nestings =
      planned && this.lockOrder?.nestingsOf(thread, this.leads?.atomicWrites() ?? []);
    return (
      nestings?.some(({ held, wanted }) => held === planned?.held && wanted === planned.wanted) ??
      false
    );
  }

  /** The history from which the other threads go on after this one has ended, if they can. */
  private survive(ending: Ending, history: History): History | undefined {
    const isViolation = violates(ending, this.machine.checks);
    if (isViolation || ending.kind === "unsupported") this.findings.ended(ending, history);
    return isViolation ? undefined : standStill(this.machine, history);
  }
}

function closesCycle(holders: readonly (number | undefined)[], thread: number): boolean {
  let next = holders[thread];
  for (let count = 0; next !== undefined && next !== thread && count < holders.length; count++) {
    next = holders[next];
  }
  return next === thread;
}
