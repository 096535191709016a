/** Single runs at full size, under seeded random schedulers and with guessed inputs. */

import {
  costOf,
  type History,
  standStill,
  transact,
} from "../../certificate/execution/transaction.js";
import { type Checks, violates } from "../../ir/checks.js";
import { type Ending, unsupported } from "../../ir/ending.js";
import type { Image } from "../../ir/image.js";
import type { Machine } from "../../ir/machine.js";
import type { InputRequest } from "../../ir/path.js";
import type { State } from "../../ir/state.js";
import { boot } from "../../ir/step.js";
import { type Integer, narrow } from "../../ir/value.js";
import { Random } from "../random.js";
import { type Lead, Leads } from "./leads.js";
import { POLICIES, Scheduler } from "./scheduler.js";

/** Short probes and long ones get equal work. A long one may take a part of all so far. */
const LENGTH = { short: 20_000, long: 300_000, part: 1 / 5 };
/** After this many transactions a thread that change nothing, all threads may be spinning. */
const IDLE_TURNS = 32;
const SETTING_UP = 500;
/** A probe that has more threads than this only costs time. */
const MOST_THREADS = 300;
/** How often the leads between two instructions are followed. */
const TRIES = 4;
const NOT_GUESSED = "a probe does not guess approximate values";

export class Probes {
  readonly machine: Machine;
  count = 0;
  work = 0;
  /** The most that any probe has had. */
  threads = 1;
  private readonly long = { count: 0, work: 0 };
  private readonly start: State;
  private probe: Generator<void> | undefined;
  private random = new Random(0);
  /** How far from zero this probe's inputs tend to be. */
  private scale = 1;
  private readonly tried = new Map<string, number>();

  /** `suspect` gets a run that may end in a race or a deadlock. */
  constructor(
    image: Image,
    checks: Checks,
    private readonly report: (ending: Ending, history: History) => void,
    private readonly suspect: (history: History) => void,
  ) {
    this.machine = boot(image, checks, {
      input: (request) => this.guess(request),
      decide: () => unsupported(NOT_GUESSED),
    });
    // A conflict that one probe meets is a place to switch threads from then on.
    this.machine.switches = this.machine.conflicts;
    this.start = this.machine.save();
  }

  /** Runs one transaction. */
  advance(): void {
    this.probe ??= this.nextProbe();
    if (this.probe.next().done) this.probe = undefined;
  }

  private *nextProbe(): Generator<void> {
    const { long, work } = this;
    const isLong = 2 * long.work < work;
    this.random = new Random(++this.count);
    this.work += SETTING_UP;
    this.scale = this.random.pick([2, 4, 4, 8, 32, 256, 2 ** 16]);
    const policy = POLICIES[(isLong ? long.count++ : this.count - long.count) % POLICIES.length];
    const length = isLong ? Math.max(LENGTH.long, LENGTH.part * long.work) : LENGTH.short;
    yield* this.run(new Scheduler(policy, this.random), work + length);
    if (isLong) long.work += this.work - work;
  }

  private *run(scheduler: Scheduler, limit: number): Generator<void> {
    const { machine } = this;
    const leads = new Leads(machine, (lead) => this.follow(lead));
    let state = this.start;
    let history: History | undefined;
    // Since the last transaction: how many threads had to wait, and the history with their attempts.
    let waiting = 0;
    let attempts: History | undefined;
    // Whom each thread waited for when it last tried, and for how long nothing has changed.
    const holders: (number | undefined)[] = [];
    let idle = 0;
    while (this.work < limit && scheduler.size > 0 && state.threads.length <= MOST_THREADS) {
      yield;
      leads.begin();
      const next = transact(machine, state, scheduler.next, history);
      const { ending, thread } = machine;
      this.work += costOf(next) + state.threads.length;
      if (ending?.kind === "wait" || (ending?.kind === "block" && thread.atomic > 0)) {
        if (state.threads[scheduler.next].atomic > 0) return;
        attempts = { ...next, earlier: waiting++ === 0 ? history : attempts };
        if (ending.kind === "wait" && typeof ending.holder === "number") {
          holders[scheduler.next] = ending.holder - 1;
          if (machine.checks.deadlocks && closesCycle(holders, scheduler.next))
            this.suspect(attempts);
        }
        scheduler.pass();
        if (waiting < scheduler.size) continue;
        if (machine.checks.deadlocks) this.suspect(attempts);
        return;
      }
      history = ending ? this.survive(ending, next) : next;
      if (!history) return;
      leads.commit(state, history);
      waiting = 0;
      holders[scheduler.next] = undefined;
      idle = machine.hasChanged ? 0 : idle + 1;
      if (machine.checks.deadlocks && idle === IDLE_TURNS * scheduler.size) this.suspect(history);
      state = machine.save();
      this.threads = Math.max(this.threads, state.threads.length);
      if (thread.atomic === 0) scheduler.proceed(state.threads, machine.hasChanged);
    }
  }

  /** The history from which the other threads go on after this one has ended, if they can. */
  private survive(ending: Ending, history: History): History | undefined {
    const isViolation = violates(ending, this.machine.checks);
    if (isViolation || (ending.kind === "unsupported" && ending.reason !== NOT_GUESSED)) {
      this.report(ending, history);
    }
    return isViolation ? undefined : standStill(this.machine, history);
  }

  private follow({ ops, history }: Lead): void {
    const { checks, conflicts } = this.machine;
    if (!checks.races || !history) {
      for (const op of ops) conflicts.add(op);
      return;
    }
    const tries = this.tried.get(`${ops}`) ?? 0;
    this.tried.set(`${ops}`, tries + 1);
    if (tries < TRIES) this.suspect(history());
  }

  /** Mostly small numbers, since those keep a run short, and sometimes an end of the range. */
  private guess({ min, max }: InputRequest): Integer {
    const { random, scale } = this;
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
}

function closesCycle(holders: readonly (number | undefined)[], thread: number): boolean {
  let next = holders[thread];
  for (let count = 0; next !== undefined && next !== thread && count < holders.length; count++) {
    next = holders[next];
  }
  return next === thread;
}
