/** Single runs at full size, under seeded random schedulers and with guessed inputs. */

import type { Report } from "../../certificate/execution/explore.js";
import { type History, standStill, transact } from "../../certificate/execution/transaction.js";
import { type Checks, violates } from "../../ir/checks.js";
import { unsupported } from "../../ir/ending.js";
import type { Image } from "../../ir/image.js";
import type { Machine } from "../../ir/machine.js";
import type { InputRequest } from "../../ir/path.js";
import type { State } from "../../ir/state.js";
import { boot } from "../../ir/step.js";
import { type Integer, narrow } from "../../ir/value.js";
import { Random } from "../random.js";

/** The work that the first probe may take. Probe n gets this times the largest power of 2 in n². */
const SHORTEST = 20_000;
/** A probe that has more threads than this only costs time. */
const MOST_THREADS = 300;
const NOT_GUESSED = "a probe does not guess approximate values";

/** Who runs next: the thread with the highest priority that does not wait. */
interface Scheduler {
  /** One transaction in this many, on average, sends its thread to the back. */
  readonly slice: number;
  /** One in this many that leave a footprint does, so that another thread can run into it. */
  readonly lingering: number;
  /** Where a thread that has just been started comes in. */
  readonly newcomers: "first" | "last" | "anywhere";
}

export class Probes {
  readonly machine: Machine;
  count = 0;
  work = 0;
  private readonly start: State;
  private probe: Generator<void> | undefined;
  private random = new Random(0);
  /** How far from zero this probe's inputs tend to be. */
  private scale = 1;

  constructor(
    image: Image,
    checks: Checks,
    private readonly report: Report,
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
    this.probe ??= this.run(++this.count);
    if (this.probe.next().done) this.probe = undefined;
  }

  private *run(number: number): Generator<void> {
    const { machine } = this;
    const random = new Random(number);
    const scheduler: Scheduler = {
      slice: random.pick([1, 2, 2, 4, 16, 64, 1024]),
      lingering: random.pick([1, 4, Infinity, Infinity]),
      newcomers: random.pick(["first", "last", "anywhere"]),
    };
    this.random = random;
    this.scale = random.pick([2, 4, 4, 8, 32, 256, 2 ** 16]);
    const limit = this.work + SHORTEST * (number & -number) ** 1.5;
    const order = [0];
    let state = this.start;
    let history: History | undefined;
    let attempts: History | undefined;
    let known = 1;
    for (let waiting = 0; this.work < limit && order.length > 0; ) {
      const thread = order[0];
      const next = transact(machine, state, thread, history);
      const { ending } = machine;
      this.work += next.steps + 20 + state.threads.length;
      yield;
      if (ending?.kind === "wait" || (ending?.kind === "block" && machine.thread.atomic > 0)) {
        if (state.threads[thread].atomic > 0) return;
        attempts = { ...next, earlier: waiting === 0 ? history : attempts };
        order.push(order.shift() as number);
        if (++waiting < order.length) continue;
        if (machine.checks.deadlocks)
          this.report({ kind: "deadlock", source: ending.source }, attempts);
        return;
      }
      if (ending && (ending.kind === "unsupported" || violates(ending, machine.checks))) {
        if (ending.kind !== "unsupported" || ending.reason !== NOT_GUESSED)
          this.report(ending, next);
        if (ending.kind !== "unsupported") return;
      }
      if (ending && !standStill(machine)) return;
      waiting = 0;
      history = next;
      state = machine.save();
      if (state.threads.length > MOST_THREADS) return;
      if (machine.thread.atomic > 0) continue;
      this.reorder(order, scheduler);
      for (; known < state.threads.length && state.threads[known].status !== "spawned"; known++) {
        const places = { first: 0, last: order.length, anywhere: random.below(order.length + 1) };
        order.splice(places[scheduler.newcomers], 0, known);
      }
    }
  }

  private reorder(order: number[], { slice, lingering }: Scheduler): void {
    const { random } = this;
    const { status, footprint } = this.machine.thread;
    const lingers = footprint.length > 0 && lingering < Infinity && random.below(lingering) === 0;
    if (status === "running" && !lingers && random.below(slice) > 0) return;
    const thread = order.shift() as number;
    if (status !== "running") return;
    const isFair = lingers || slice === 1;
    order.splice(isFair ? order.length : 1 + random.below(order.length), 0, thread);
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
    return narrow(
      min !== undefined && value < min ? min : max !== undefined && value > max ? max : value,
    );
  }
}
