/**
 * Visits the states of a program, breadth first, and leaves out those that `futures.ts` makes
 * needless. The search engine and the checker both run this walk: the one finds the switches and
 * the refutations, and the other reads them.
 */

import type { Checks } from "../../ir/checks.js";
import type { Ending } from "../../ir/ending.js";
import type { Image } from "../../ir/image.js";
import type { Machine } from "../../ir/machine.js";
import type { Budget } from "../../lp/budget.js";
import { ClosedSets, lowest, MOST_THREADS_IN_SET, sizeOf } from "./closed-sets.js";
import { Forks, type Refuter } from "./forks.js";
import { historyOf, type Spot } from "./history.js";
import { Moves } from "./moves.js";
import { Options } from "./options.js";
import { reuseAddresses } from "./reuse.js";
import { Standstill } from "./standstill.js";
import { type Group, Symmetry } from "./symmetry.js";
import type { History } from "./transaction.js";
import { Visited } from "./visited.js";

/** A path that ends in a violation, or where the program is not known to go on. */
export type Report = (ending: Ending, spot: Spot) => void;

/** What a proof says about the interleavings that need not be taken. The walk tests it. */
export interface Reduction {
  /** The plain accesses that are steps of their own. */
  readonly switches: ReadonlySet<number>;
  readonly groups?: readonly Group[];
  /** See `reuse.ts`. An address then depends on all threads, so none of their moves is left out. */
  readonly reusesAddresses?: boolean;
}

const MOST_NOTED = 8;
/** The mark of a state that needs no review. Any other is the set of threads whose moves it took. */
const DONE = -1;
/** At each multiple of this depth another thread is sure to move, so that none is put off for ever. */
const FAIR_DEPTH = 64;
/** To look for a closed set costs a credit, and each move left out earns some. Without any, it is rare. */
const CREDIT = { most: 4096, perMove: 2, oneIn: 64 };

export class Exploration {
  readonly machine: Machine;
  readonly visited: Visited;
  readonly moves: Moves;
  readonly options: Options;
  /** The most threads that any state has had. */
  threads = 1;
  /** About how many transactions lead to the states that are being expanded. */
  depth = 0;
  /** The first paths that fail in a way that the property assumes away. */
  readonly assumedAway: Spot[] = [];
  private readonly sets: ClosedSets;
  private readonly mostInSet: number;
  private readonly standstill: Standstill | undefined;
  private readonly symmetry: Symmetry | undefined;
  /** The threads below this are sorted in the states after the present one. */
  private sorted = 0;
  private readonly findings: [Ending, Spot][] = [];
  /** The state that is being looked at, and the last that has been expanded. */
  private position = 0;
  private expanded = 0;
  private endOfDepth = 0;
  /** The last state that has been reviewed since the futures had this version, and when that began. */
  private review = { position: 0, version: 0, states: 0, until: 0 };
  private credit = CREDIT.most;
  private visits = 0;
  private steps = 0;

  constructor(
    image: Image,
    checks: Checks,
    { switches, groups = [], reusesAddresses }: Reduction,
    refuter: Refuter,
    private readonly report: Report,
    private readonly budget: Budget,
  ) {
    this.moves = new Moves(image, checks, new Forks(refuter), budget);
    this.machine = this.moves.machine;
    this.machine.switches = switches;
    this.options = new Options(this.moves, ({ assumedAway: [way] }) => {
      const isNoted = way && this.assumedAway.length < MOST_NOTED;
      if (isNoted) this.assumedAway.push({ position: this.position, way });
    });
    if (reusesAddresses) reuseAddresses(this.machine, this.moves.memory);
    this.mostInSet = reusesAddresses || image.module.isWeak ? 0 : MOST_THREADS_IN_SET;
    this.sets = new ClosedSets(this.options);
    this.standstill = checks.deadlocks ? new Standstill(this.moves, this.options) : undefined;
    this.symmetry = groups.length > 0 ? new Symmetry(this.moves, this.options, groups) : undefined;
    this.visited = new Visited(this.moves.cells);
    this.visited.add(0, 0);
  }

  /** No state is left, and every set of threads that stood for all is closed. */
  get isComplete(): boolean {
    const { review } = this;
    const isReviewed =
      review.position >= review.until && review.version === this.options.futures.version;
    return isReviewed && !this.hasNew();
  }

  /** So far there is one thread, and it has had no choice. */
  get isOnePath(): boolean {
    return this.threads === 1 && this.steps <= this.depth;
  }

  /** About the time so far, in instructions. */
  get work(): number {
    return this.moves.work + this.visits + this.steps;
  }

  get bytes(): number {
    return this.visited.bytes + this.options.bytes;
  }

  /** Goes on for about this much work, or until there is something to report or a new conflict. */
  advance(work: number): void {
    const { findings, machine } = this;
    const until = this.work + work;
    this.budget.check();
    while (
      this.work < until &&
      findings.length === 0 &&
      machine.conflicts.size === 0 &&
      this.step()
    );
    for (const [ending, spot] of findings.splice(0)) this.report(ending, spot);
  }

  /** Undefined in the rare case that a move has been forgotten, and now pauses elsewhere. */
  historyOf(spot: Spot): History | undefined {
    return historyOf(this, spot);
  }

  /** Looks at one state. Returns false if the walk is complete. */
  private step(): boolean {
    const { visited, review } = this;
    this.visits++;
    if (review.position < review.until) {
      review.position = visited.after(review.position);
      if (visited.markOf(review.position) !== DONE) this.revisit(review.position);
    } else if (this.isReviewDue()) {
      const { version } = this.options.futures;
      this.review = { position: 0, version, states: visited.size, until: this.expanded };
    } else if (this.hasNew()) {
      this.expanded = visited.after(this.expanded);
      this.visit(this.expanded);
    } else {
      return false;
    }
    return true;
  }

  private hasNew(): boolean {
    return this.visited.after(this.expanded) < this.visited.end;
  }

  private isReviewDue(): boolean {
    const { review } = this;
    if (review.version === this.options.futures.version) return false;
    return !this.hasNew() || this.visited.size > 2 * review.states;
  }

  private look(position: number): void {
    this.position = position;
    this.visited.load(position);
    this.options.survey();
    this.sorted = this.symmetry?.firstUnbegun() ?? 0;
  }

  private visit(position: number): void {
    const { options, visited } = this;
    if (position >= this.endOfDepth) {
      this.depth++;
      this.endOfDepth = visited.end;
    }
    this.look(position);
    this.threads = Math.max(this.threads, options.count);
    visited.mark(position, DONE);
    // Work that nobody can notice goes first. If it closes a cycle, the others must not be ignored.
    const { first } = options;
    const isInSection = first >= 0 && options.locals[first].thread.atomic > 0;
    if (first >= 0 && (this.take(first, !isInSection) || isInSection)) return;
    for (let thread = 0; thread < options.count; thread++) {
      if (!options.locals[thread].isRunning) continue;
      for (const { hash } of options.of(thread).steps)
        visited.prefetch(this.moves.cells.hash ^ hash);
    }
    const isWorthIt = this.credit > 0 || this.visits % CREDIT.oneIn === 0;
    if (isWorthIt && options.running > 1 && options.count <= this.mostInSet) this.takeSome();
    else {
      for (let thread = 0; thread < options.count; thread++) {
        if (options.locals[thread].isRunning) this.take(thread, false);
      }
    }
    const deadlock = this.standstill?.deadlock();
    if (deadlock) this.findings.push([deadlock, { position, way: undefined }]);
  }

  /** Takes the moves of a closed set. If the other threads cannot be deferred, it takes theirs too. */
  private takeSome(): void {
    const { sets, depth } = this;
    sets.survey();
    let enabled = 0;
    for (let rest = sets.running; rest !== 0; rest &= rest - 1) {
      const { steps, failures } = this.options.of(lowest(rest));
      if (steps.length > 0 || failures.length > 0) enabled |= rest & -rest;
    }
    const due =
      depth % FAIR_DEPTH === 0 ? enabled & (1 << ((depth / FAIR_DEPTH) % this.options.count)) : 0;
    const set = due === 0 ? sets.smallest(enabled) : sets.closure(due);
    const others = enabled & ~set;
    const isReduced = this.takeAll(set & enabled, others !== 0);
    if (isReduced) this.visited.mark(this.position, set);
    else this.takeAll(others, false);
    const earned = isReduced ? CREDIT.perMove * sizeOf(others) : 0;
    this.credit = Math.max(0, Math.min(this.credit + earned - 1, CREDIT.most));
  }

  /** The futures have grown since a state had only some of its moves taken. */
  private revisit(position: number): void {
    const { sets, visited } = this;
    const taken = visited.markOf(position);
    this.look(position);
    sets.survey();
    const set = sets.closure(taken);
    this.takeAll(set & ~taken, false);
    visited.mark(position, set === sets.running ? DONE : set);
  }

  private takeAll(threads: number, defers: boolean): boolean {
    let isDeferred = false;
    for (let rest = threads; rest !== 0; rest &= rest - 1) {
      if (this.take(lowest(rest), defers && !isDeferred)) isDeferred = true;
    }
    return isDeferred;
  }

  /** With `defers`, it tries to leave the other threads to a successor, and says whether it has. */
  private take(thread: number, defers: boolean): boolean {
    const { position, visited, symmetry } = this;
    const { cells } = this.moves;
    const { steps, failures } = this.options.of(thread);
    let isDeferred = false;
    for (const step of steps) {
      cells.apply(step);
      symmetry?.sort(this.sorted);
      const successor = visited.add(position, thread);
      isDeferred ||= defers && visited.defer(position, successor);
      if (symmetry) visited.load(position);
      else cells.apply(step);
    }
    this.steps += steps.length;
    for (const way of failures) this.findings.push([way.ending, { position, way }]);
    return isDeferred;
  }
}
