/**
 * Makes a failing run easy to read: few steps, and few switches between threads. Every change is
 * kept only if the interpreter still ends in the same failure.
 */

import type { Budget } from "../../lp/budget.js";
import type { Variable } from "../../lp/linear.js";
import { type ReplayedStep, type Run, replay } from "../../program/interpret.js";
import type { Exit, Program } from "../../program/program.js";
import { Footprints } from "./footprint.js";

/** How many steps may be replayed in all, and how many variables make a step count double. */
const MAX_REPLAYED_STEPS = 30_000;
const VARIABLES_PER_STEP = 300;
/** A longer run is first changed as a whole, keeping only so many of its first steps in place. */
const LONG_RUN = 2000;
const KEPT_STEPS = [16, 64, 256, 1024];

/** A step with the variables that it may have read and those that it wrote. */
interface Access {
  readonly thread: number;
  readonly from: number;
  readonly exit: Exit;
  readonly reads: ReadonlySet<Variable>;
  readonly writes: ReadonlySet<Variable>;
}

/** A run that does not replay to a failure is returned as it is. */
export function shorten(program: Program, run: Run, budget: Budget): Run {
  const outcome = replay(program, run, budget);
  if (outcome.status === "invalid" || outcome.steps.at(-1)?.exit.kind !== "fail") return run;
  const draft = new Draft(program, run, outcome.steps, budget);
  if (run.length > LONG_RUN) serialiseRest(draft);
  for (let before: Run | undefined; before !== draft.run; ) {
    before = draft.run;
    draft.offer(causes(draft.accesses).map((index) => draft.run[index]));
    dropEndings(draft);
    dropLoops(draft);
    draft.offer(fewSwitches(draft.accesses).map((index) => draft.run[index]));
    joinTurns(draft);
  }
  return draft.run;
}

/** The best run so far. */
class Draft {
  accesses: readonly Access[];
  private readonly footprints: Footprints;
  private readonly ending: readonly Exit[];
  private allowance = MAX_REPLAYED_STEPS;

  constructor(
    private readonly program: Program,
    public run: Run,
    steps: readonly ReplayedStep[],
    private readonly budget: Budget,
  ) {
    this.footprints = new Footprints(program);
    this.accesses = this.describe(steps);
    this.ending = steps.map(({ exit }) => exit).filter(isPartOfFailure);
  }

  /** Whether there is time left for changes that are only guesses. */
  get isOpen(): boolean {
    return this.allowance > 0;
  }

  /** Takes the candidate if it is simpler and fails in the same way. */
  offer(candidate: Run): boolean {
    const gain =
      this.run.length - candidate.length || turns(this.run).length - turns(candidate).length;
    if (gain <= 0) return false;
    this.allowance -= candidate.length * (1 + this.program.variables.length / VARIABLES_PER_STEP);
    const outcome = replay(this.program, candidate, this.budget);
    if (outcome.status === "invalid") return false;
    const ending = outcome.steps.map(({ exit }) => exit).filter(isPartOfFailure);
    if (ending.length !== this.ending.length) return false;
    if (!ending.every((exit) => this.ending.includes(exit))) return false;
    this.run = candidate;
    this.accesses = this.describe(outcome.steps);
    return true;
  }

  private describe(steps: readonly ReplayedStep[]): Access[] {
    const locations = this.program.threads.map(() => 0);
    return steps.map(({ thread, exit, effects }) => {
      this.budget.check();
      const from = locations[thread];
      if (exit.kind === "move") locations[thread] = exit.location;
      const writes = effects.flatMap((effect) => effect.writes.map(({ variable }) => variable));
      const { reads } = this.footprints.of(thread, from);
      return { thread, from, exit, reads, writes: new Set(writes) };
    });
  }
}

function isPartOfFailure(exit: Exit): boolean {
  return exit.kind === "fail" || (exit.kind === "move" && exit.announces !== undefined);
}

/** The stretches in which one thread runs, each from `start` up to but not including `end`. */
function turns(run: Run): { thread: number; start: number; end: number }[] {
  const result = [];
  for (let start = 0, end = 1; start < run.length; end++) {
    if (run[end]?.thread === run[start].thread) continue;
    result.push({ thread: run[start].thread, start, end });
    start = end;
  }
  return result;
}

/** The steps that the failure depends on, by the order of a thread or by a value that was read. */
function causes(accesses: readonly Access[]): number[] {
  const threads = new Set<number>();
  const wanted = new Set<Variable>();
  const kept: number[] = [];
  for (let index = accesses.length - 1; index >= 0; index--) {
    const { thread, exit, reads, writes } = accesses[index];
    const supplies = [...writes].some((variable) => wanted.has(variable));
    if (!supplies && !threads.has(thread) && !isPartOfFailure(exit)) continue;
    kept.push(index);
    threads.add(thread);
    for (const variable of writes) wanted.delete(variable);
    for (const variable of reads) wanted.add(variable);
  }
  return kept.reverse();
}

/** Often the harm is done early, as with a lost update, and the threads can then finish in turn. */
function serialiseRest(draft: Draft): void {
  const { run } = draft;
  const lastStep: number[] = [];
  for (const [index, { thread }] of run.entries()) lastStep[thread] = index;
  for (const kept of KEPT_STEPS) {
    const rest = run.slice(kept).sort((a, b) => lastStep[a.thread] - lastStep[b.thread]);
    if (draft.offer([...run.slice(0, kept), ...rest])) return;
  }
}

/** Tries each thread without all its steps, without the later half, and so on. */
function dropEndings(draft: Draft): void {
  for (const thread of new Set(draft.run.map((move) => move.thread).reverse())) {
    const own = (): number[] =>
      [...draft.run.keys()].filter((at) => draft.run[at].thread === thread);
    for (let count = own().length; count > 0 && draft.isOpen; count >>= 1) {
      const dropped = new Set(own().slice(-count));
      draft.offer(draft.run.filter((_, index) => !dropped.has(index)));
    }
  }
}

/** Tries to leave out a thread's steps from a location back to it, as in a wait that spins. */
function dropLoops(draft: Draft): void {
  for (let start = 0; start < draft.run.length && draft.isOpen; start++) {
    const { thread, from } = draft.accesses[start];
    const isReturn = (other: Access, index: number): boolean =>
      index > start && other.thread === thread && other.from === from;
    const ends = [draft.accesses.findLastIndex(isReturn), draft.accesses.findIndex(isReturn)];
    const without = (end: number): Run =>
      draft.run.filter((move, index) => move.thread !== thread || index < start || index >= end);
    if ([...new Set(ends)].some((end) => end > 0 && draft.offer(without(end)))) start--;
  }
}

/**
 * An order that keeps every pair of conflicting steps as it is. Going back from the failure, it
 * stays with a thread for as long as it can, and then turns to the one that moved last.
 */
function fewSwitches(accesses: readonly Access[]): number[] {
  const earlier = conflicts(accesses);
  const waiting = accesses.map(() => 0);
  for (const indices of earlier) for (const index of indices) waiting[index]++;
  const ready = [...accesses.keys()].filter((index) => waiting[index] === 0);
  const order: number[] = [];
  for (let thread = accesses.at(-1)?.thread; ready.length > 0; ) {
    const own = ready.findIndex((index) => accesses[index].thread === thread);
    const [index] = ready.splice(own >= 0 ? own : ready.indexOf(Math.max(...ready)), 1);
    order.push(index);
    thread = accesses[index].thread;
    for (const other of earlier[index]) if (--waiting[other] === 0) ready.push(other);
  }
  return order.reverse();
}

/** For each step, the latest steps before it that it does not commute with. */
function conflicts(accesses: readonly Access[]): Set<number>[] {
  const lastOfThread = new Map<number, number>();
  const writer = new Map<Variable, number>();
  /** Since the last write, the latest read by each thread. */
  const readers = new Map<Variable, Map<number, number>>();
  return accesses.map(({ thread, reads, writes }, index) => {
    const earlier = [
      lastOfThread.get(thread),
      ...[...reads, ...writes].map((variable) => writer.get(variable)),
      ...[...writes].flatMap((variable) => [...(readers.get(variable)?.values() ?? [])]),
    ];
    lastOfThread.set(thread, index);
    for (const variable of reads) {
      readers.set(variable, (readers.get(variable) ?? new Map()).set(thread, index));
    }
    for (const variable of writes) {
      writer.set(variable, index);
      readers.delete(variable);
    }
    return new Set(earlier.filter((other) => other !== undefined));
  });
}

/** Tries to bring two turns of a thread together, even across steps that conflict with them. */
function joinTurns(draft: Draft): void {
  for (let index = 0, all = turns(draft.run); index < all.length && draft.isOpen; index++) {
    const { run } = draft;
    const first = all[index];
    const second = all.find((turn, at) => at > index && turn.thread === first.thread);
    if (!second) continue;
    const [head, tail] = [run.slice(0, first.start), run.slice(second.end)];
    const own = [...run.slice(first.start, first.end), ...run.slice(second.start, second.end)];
    const between = run.slice(first.end, second.start);
    if (
      draft.offer([...head, ...own, ...between, ...tail]) ||
      draft.offer([...head, ...between, ...own, ...tail])
    ) {
      all = turns(draft.run);
      index--;
    }
  }
}
