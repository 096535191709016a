/**
 * Single runs under many schedulers. A probe keeps no states, so it reaches depths that the
 * exhaustive search never would: fifty threads in a row, or two in strict alternation.
 */

import type { Findings } from "./findings.js";
import type { Machine } from "./machine.js";
import { Random } from "./random.js";
import { Schedule } from "./schedule.js";
import type { Choice, SearchState, Successor } from "./state.js";

/** The work allowed to the shortest probes, for each thread. */
const SHORTEST = 150;
const MAX_STEPS = 200_000;
/** How often new inputs are guessed when no thread can move. */
const GUESSES = 6;

export class Probes {
  count = 0;
  private readonly random = new Random(0);
  private probe: Probe | undefined;
  /** The number of steps of the last probe that came to an end by itself. */
  private usualLength = 16;

  constructor(
    private readonly machine: Machine,
    private readonly findings: Findings,
  ) {}

  /** Goes on until the machine's work reaches `limit`, or a run fails. */
  advance(limit: number): void {
    const { machine, findings } = this;
    while (machine.effort.work < limit && !findings.run) {
      machine.budget.check();
      this.probe ??= this.start();
      const status = this.probe.step();
      if (status === "ended") this.usualLength = Math.max(this.probe.path.length, 4);
      if (status !== "running") this.probe = undefined;
    }
  }

  /** Every fourth probe may go four times as far, every sixteenth sixteen times, and so on. */
  private start(): Probe {
    const { machine, findings, random } = this;
    const threadCount = machine.program.threads.length;
    let allowance = SHORTEST * threadCount * (1 + threadCount / 8);
    for (let rest = ++this.count; rest % 4 === 0; rest /= 4) allowance *= 4;
    const schedule = new Schedule(threadCount, this.usualLength, random);
    return new Probe(machine, findings, schedule, random, allowance);
  }
}

class Probe {
  readonly path: Choice[] = [];
  private state: SearchState;
  /** An earlier state, taken ever more rarely, to notice that the run goes in circles (Brent). */
  private landmark: { state: SearchState; at: number; span: number };
  private circles = 0;
  private readonly guessesInputs: boolean;
  /** Where a step has several paths, the one that this probe mostly takes. */
  private readonly taste: "first" | "last" | "any";

  constructor(
    private readonly machine: Machine,
    private readonly findings: Findings,
    private readonly schedule: Schedule,
    private readonly random: Random,
    private allowance: number,
  ) {
    this.state = machine.initial;
    this.landmark = { state: this.state, at: 0, span: 2 };
    this.guessesInputs = random.below(3) > 0;
    this.taste = random.pick(["first", "last", "any", "any"]);
  }

  step(): "running" | "ended" | "cut off" {
    const { effort, program } = this.machine;
    const before = effort.work;
    let thread: number | undefined;
    for (let left = this.guessesInputs ? GUESSES : 1; left > 0 && thread === undefined; left--) {
      thread = this.schedule.offer(this.move);
    }
    if (thread === undefined) return "ended";
    if (this.hasCircled()) {
      this.schedule.demote(thread);
      if (++this.circles > 8 * program.threads.length) return "ended";
    }
    this.allowance -= effort.work - before;
    return this.allowance > 0 && this.path.length < MAX_STEPS ? "running" : "cut off";
  }

  /** A path that ends the run without a failure is never taken: the thread waits instead. */
  private readonly move = (thread: number): boolean => {
    const seed = this.guessesInputs ? this.random.below(1 << 30) : undefined;
    const successors = this.machine.successors(this.state, thread, { seed });
    if (successors.length === 0) return false;
    const onward: number[] = [];
    for (const [ordinal, successor] of successors.entries()) {
      if (leadsOn(successor, this.state)) onward.push(ordinal);
      else this.findings.note(successor.exit, () => [...this.path, { thread, ordinal, seed }]);
    }
    if (onward.length === 0) return false;
    const ordinal = this.choose(onward);
    this.path.push({ thread, ordinal, seed });
    this.state = successors[ordinal];
    return true;
  };

  private choose(ordinals: readonly number[]): number {
    if (ordinals.length === 1) return ordinals[0];
    if (this.taste === "any" || this.random.below(32) === 0) return this.random.pick(ordinals);
    return ordinals[this.taste === "first" ? 0 : ordinals.length - 1];
  }

  private hasCircled(): boolean {
    const { state, landmark } = this;
    const at = this.path.length;
    const circled = isSame(state, landmark.state);
    if (circled || at - landmark.at >= landmark.span) {
      this.landmark = { state, at, span: circled ? 2 : Math.min(2 * landmark.span, 64) };
    }
    return circled;
  }
}

function leadsOn(successor: Successor, from: SearchState): boolean {
  return successor.exit.kind === "move" && !successor.approximate && !isSame(successor, from);
}

function isSame(first: SearchState, second: SearchState): boolean {
  return (
    first.zone === second.zone && first.row.every((cell, at) => Object.is(cell, second.row[at]))
  );
}
