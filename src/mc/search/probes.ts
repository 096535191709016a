/**
 * Single runs under many schedulers. A probe keeps no states, so it reaches depths that the
 * exhaustive search never would: fifty threads in a row, or two in strict alternation.
 */

import { Random } from "../random.js";
import type { Findings } from "./findings.js";
import type { Machine } from "./machine.js";
import { type Families, Schedule } from "./schedule.js";
import type { Choice, SearchState, Successor } from "./state.js";

/** The steps allowed to the shortest probes, for each thread. */
const SHORTEST = 40;
/** A step that takes this much work counts as one more. */
const COSTLY = 100;
/** How far a thread runs in a glance. */
const GLANCE = 10;
const MAX_STEPS = 200_000;
/** How often new inputs are guessed when no thread can move. */
const GUESSES = 6;

/** Every fourth probe may go four times as far, every sixteenth sixteen times, and so on. */
function stepsFor(count: number, threads: number): number {
  let steps = SHORTEST * threads;
  for (let rest = count; rest % 4 === 0; rest /= 4) steps *= 4;
  return Math.min(steps, MAX_STEPS);
}

export class Probes {
  count = 0;
  private readonly random = new Random(0);
  private probe: Probe | undefined;
  /** The number of steps of the last probe that came to an end by itself. */
  private usualLength = 16;
  private readonly families: Families;

  constructor(
    private readonly machine: Machine,
    private readonly findings: Findings,
  ) {
    const { threads } = machine.program;
    this.families = [...new Set(threads.map(({ entry }) => entry))].map((entry) =>
      [...threads.keys()].filter((thread) => threads[thread].entry === entry),
    );
  }

  /** Goes on until the machine's work reaches `limit`, or a run fails. */
  advance(limit: number): void {
    const { machine, findings } = this;
    while (machine.effort.work < limit && !findings.run) {
      machine.budget.check();
      this.probe ??= this.start();
      const status = this.probe.step();
      if (status === "running") continue;
      if (status === "ended") this.usualLength = Math.max(this.probe.path.length, 4);
      this.probe = undefined;
    }
  }

  private start(): Probe {
    const { machine, findings, families, random } = this;
    this.count++;
    const schedule = new Schedule(families, this.usualLength, random);
    const allowance = stepsFor(this.count, machine.program.threads.length);
    return new Probe(machine, findings, families, schedule, random, allowance);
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
  private taste: "first" | "last" | "any";
  private readonly glances: boolean;

  constructor(
    private readonly machine: Machine,
    private readonly findings: Findings,
    private readonly families: Families,
    private readonly schedule: Schedule,
    private readonly random: Random,
    private allowance: number,
  ) {
    this.state = machine.initial;
    this.landmark = { state: this.state, at: 0, span: 2 };
    this.guessesInputs = random.below(3) > 0;
    this.taste = random.pick(["first", "last", "any", "any"]);
    this.glances = random.below(3) === 0;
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
    if (this.glances) this.glance(thread);
    this.allowance -= 1 + (effort.work - before) / COSTLY;
    return this.allowance > 0 ? "running" : "cut off";
  }

  /** Lets one thread run ahead a little and takes it back, so one probe tries many endings. */
  private glance(current: number): void {
    const { state, taste, random, path } = this;
    const { length } = path;
    const thread = random.below(2) === 0 ? current : random.pick(random.pick(this.families));
    this.taste = "any";
    while (path.length < length + GLANCE && this.move(thread));
    path.length = length;
    this.state = state;
    this.taste = taste;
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

  /** Goes against its taste ever more rarely, so that a long loop can be followed to any depth. */
  private choose(ordinals: readonly number[]): number {
    if (ordinals.length === 1) return ordinals[0];
    if (this.taste === "any" || this.random.below(32 + this.path.length ** 2) === 0) {
      return this.random.pick(ordinals);
    }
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
