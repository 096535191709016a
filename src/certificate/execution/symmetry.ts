/**
 * Symmetry among threads. A state stands for all that swaps lead to, provided that each swap takes
 * every move to a move. The interpreter shows that for each move that is used, and for its images in
 * turn. Threads are spawned in some order, so a swap counts only once its threads have begun.
 *
 * A handle names one thread, which no swap respects. So here a join of a member of a group takes any
 * member that has finished. That only adds runs.
 */

import type { Checks } from "../../ir/checks.js";
import type { Image } from "../../ir/image.js";
import { threadOfAddress, withinArenas } from "../../ir/memory.js";
import type { Thread } from "../../ir/state.js";
import { MOST_THREADS } from "../../ir/threads.js";
import type { Cell, Snapshot } from "./cells.js";
import { mirroredThread } from "./mirror.js";
import type { Moves } from "./moves.js";
import { anyOf, type Option, type Options } from "./options.js";
import { Asymmetry, type Exchange, type Mismatch, Swap } from "./swap.js";

/** Threads that are alike, in ascending order, and for each two neighbours in the list what else their swap exchanges. */
export interface Group {
  readonly threads: readonly number[];
  readonly exchanges: readonly (readonly Exchange[])[];
}

/** A thread's move in a state. In a join, it takes the member `standIn`. */
interface Case {
  readonly state: Snapshot;
  readonly thread: number;
  readonly standIn: number | undefined;
}

/** The images of two to this many cells cost as much as an instruction. */
const SWAPPING = 4;

/** A join that takes any thread would hide deadlocks, and a poll or a wake-up tells threads apart. */
export function allowsSymmetry({ polls, parks }: Image, { deadlocks }: Checks): boolean {
  return !polls && !parks && !deadlocks;
}

export class Symmetry {
  private readonly swaps: readonly Swap[];
  private readonly groupOf = new Map<number, readonly number[]>();
  /** Of all groups, ascending. */
  private readonly members: readonly number[];
  private readonly sites: ReadonlySet<string>;
  /** By id: a number for a thread's value that swaps do not change. It only helps to sort. */
  private readonly ranks: number[] = [];
  /** The state that is being sorted, as it was and as it is. */
  private readonly old: number[] = [];
  private readonly ids: number[] = [];

  constructor(
    private readonly moves: Moves,
    private readonly options: Options,
    groups: readonly Group[],
  ) {
    const { image, checks } = moves.machine;
    if (!allowsSymmetry(image, checks)) throw new Asymmetry();
    this.swaps = groups.flatMap(({ threads, exchanges }) =>
      exchanges.map((each, at) => new Swap(moves, threads[at], threads[at + 1], each)),
    );
    for (const { threads } of groups) for (const each of threads) this.groupOf.set(each, threads);
    this.sites = new Set(groups.flatMap(({ exchanges }) => exchanges.flat().map(([site]) => site)));
    this.members = [...this.groupOf.keys()].sort((one, other) => one - other);
    moves.joinsAny(new Set(this.members));
    // A swap leaves a missing page as it is, but may exchange a 0 that a thread has written.
    moves.memory.keepsBlankPages = true;
    options.provide = (thread) => this.optionOf(thread);
  }

  /**
   * The first member that has not begun, in the state that has been surveyed. The swaps of earlier
   * threads count there, in each of its images and in every later state.
   */
  firstUnbegun(): number {
    const { count, locals } = this.options;
    for (const thread of this.members)
      if (thread >= count || !locals[thread].hasBegun) return thread;
    return MOST_THREADS;
  }

  /** Swaps the present state into one that is likely to be the same for all its images. */
  sort(below: number): void {
    const { swaps, moves, ids, old } = this;
    moves.cells.unpack(old);
    for (let position = 0; position < old.length; position++) ids[position] = old[position];
    // Ranks are only nearly the same for images, so this need not come to rest.
    for (let round = 0, hasSwapped = true; hasSwapped && round <= swaps.length; round++) {
      hasSwapped = false;
      for (const swap of swaps) {
        const order = swap.other < below ? this.rankOf(swap.other) - this.rankOf(swap.one) : 1;
        if (order <= 0) moves.work += ids.length >> SWAPPING;
        if (order > 0 || (order === 0 && !swap.lowers(ids))) continue;
        swap.applyTo(ids);
        hasSwapped = true;
      }
    }
    moves.cells.repack(old, ids);
  }

  private optionOf(thread: number): Option {
    const { locals, count } = this.options;
    const { joins } = locals[thread];
    const group = joins < count ? this.groupOf.get(joins) : undefined;
    if (!group) return this.confirm(thread, undefined);
    if (this.groupOf.has(thread)) throw new Asymmetry();
    const finished = group.filter((it) => it < count && locals[it].thread.status === "finished");
    return anyOf(finished.map((member) => this.confirm(thread, member)));
  }

  private confirm(thread: number, standIn: number | undefined): Option {
    const { cells } = this.moves;
    const option = this.options.lookUp(thread, standIn);
    if (option.confirmedBelow === MOST_THREADS || option.failures.length > 0) return option;
    const below = this.firstUnbegun();
    if (option.confirmedBelow >= below) return option;
    const state = cells.snapshot();
    const pending: Case[] = [{ state, thread, standIn }];
    option.confirmedBelow = below;
    for (const each of pending) {
      for (const swap of this.swaps.filter(({ other }) => other < below)) {
        const [image, mirrored] = this.compare(each, swap);
        if (mirrored.confirmedBelow < below) pending.push(image);
        mirrored.confirmedBelow = Math.max(mirrored.confirmedBelow, below);
      }
    }
    cells.restore(state);
    this.options.survey();
    return option;
  }

  /**
   * The image of a move has to fetch the images of its cells, touch the images of its addresses, and
   * lead to the images of its states. That then holds wherever the move is taken.
   */
  private compare({ state, thread, standIn }: Case, swap: Swap): [Case, Option] {
    const { cells } = this.moves;
    const option = this.optionIn({ state, thread, standIn });
    swap.apply();
    const image = {
      state: cells.snapshot(),
      thread: swap.thread(thread),
      standIn: standIn === undefined ? standIn : swap.thread(standIn),
    };
    const mirrored = this.optionIn(image);
    const isAlike =
      mirrored.failures.length === 0 &&
      areMatched(
        option.fetched,
        mirrored.fetched,
        (cell, other) => swap.partnerOf(cell) === other,
      ) &&
      areMatched(option.accesses, mirrored.accesses, ({ start, end, use }, other) => {
        const shift = swap.address(start) - start;
        return other.start === start + shift && other.end === end + shift && other.use === use;
      }) &&
      option.steps.length === mirrored.steps.length;
    if (!isAlike) throw new Asymmetry();
    for (const [index, step] of option.steps.entries()) {
      cells.restore(image.state, mirrored.steps[index]);
      const actual = cells.snapshot();
      cells.restore(state, step);
      swap.apply();
      if (!cells.equals(actual)) throw this.difference(swap, actual);
    }
    return [image, mirrored];
  }

  private optionIn({ state, thread, standIn }: Case): Option {
    this.moves.cells.restore(state);
    this.options.survey();
    this.moves.work += this.moves.cells.varying.length;
    return this.options.lookUp(thread, standIn);
  }

  /** Between the present state, which is the image of one, and what that image should have been. */
  private difference(swap: Swap, actual: Snapshot): Asymmetry {
    const { cells } = this.moves;
    const valuesOf = (some: readonly Cell[]): unknown[] =>
      some.map((it) => cells.entryOf(it).value);
    const all = [...cells.varying];
    const expected = valuesOf(all);
    swap.apply();
    const originals = valuesOf(all.map((cell) => swap.partnerOf(cell)));
    cells.restore(actual);
    const mismatches = valuesOf(all).flatMap((counterpart, at): Mismatch[] =>
      counterpart === expected[at]
        ? []
        : [{ swap, cell: swap.partnerOf(all[at]), value: originals[at], counterpart }],
    );
    return new Asymmetry(mismatches);
  }

  private rankOf(thread: number): number {
    const { position, values } = this.moves.threads[thread];
    const id = this.ids[position];
    while (this.ranks.length <= id) this.ranks.push(-1);
    if (this.ranks[id] < 0) this.ranks[id] = this.rank(values.entries[id].value as Thread);
    return this.ranks[id];
  }

  private rank(thread: Thread): number {
    let rank = 16 * this.options.futures.placeOf(thread) + thread.status.length;
    const note = (number: number): number => {
      const plain = this.groupOf.has(threadOfAddress(number)) ? withinArenas(number) : number;
      rank = Math.imul(rank ^ plain, 0x9e3779b1) >>> 2;
      return number;
    };
    mirroredThread(thread, {
      address: note,
      number: (number, site) => (this.sites.has(site) ? number : note(number)),
    });
    return rank;
  }
}

function areMatched<Item>(
  some: readonly Item[],
  others: readonly Item[],
  match: (one: Item, other: Item) => boolean,
): boolean {
  return some.length === others.length && some.every((one, at) => match(one, others[at]));
}
