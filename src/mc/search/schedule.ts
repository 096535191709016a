/**
 * A scheduler for one run, drawn at random from a family that holds the usual suspects. Threads
 * have priorities, and one is demoted at a few points of the run (as in PCT, Burckhardt et al.
 * 2010). Threads of equal priority take turns, from strict alternation to one after the other.
 */

import type { Random } from "../random.js";

const QUANTA = [1, 1, 1, 2, 3, 4, Infinity, Infinity, Infinity];
const MAX_DEMOTIONS = 3;

/** The threads, grouped by the function that they start in. The first group has `main`. */
export type Families = readonly (readonly number[])[];

export class Schedule {
  /** The threads by priority, highest first. Within a level, the first one has its turn. */
  private levels: number[][];
  private readonly quantum: number;
  /** Whether each turn has a length of its own, and goes to any thread of the level. */
  private readonly erratic: boolean;
  private readonly demotions: number[];
  private steps = 0;
  private turn = { thread: 0, left: 0 };

  /** `length` is how long a run is expected to be. */
  constructor(
    families: Families,
    length: number,
    private readonly random: Random,
  ) {
    this.levels = priorities(families, random);
    this.quantum = random.pick(QUANTA);
    this.erratic = random.below(4) === 0;
    this.demotions = Array.from({ length: random.below(MAX_DEMOTIONS + 1) }, () =>
      random.below(2) === 0 ? random.skewedBelow(length) : random.below(length),
    );
  }

  /** Offers the next step to the threads in order, until one takes it. Returns that thread. */
  offer(takes: (thread: number) => boolean): number | undefined {
    for (const level of this.levels) {
      for (let index = 0; index < level.length; index++) {
        const thread = level[index];
        if (!takes(thread)) continue;
        if (index > 0) level.push(...level.splice(0, index));
        this.count(thread, level);
        return thread;
      }
    }
    return undefined;
  }

  demote(thread: number): void {
    const others = this.levels.map((level) => level.filter((other) => other !== thread));
    this.levels = [...others.filter((level) => level.length > 0), [thread]];
  }

  private count(thread: number, level: number[]): void {
    const { random, quantum, erratic } = this;
    if (this.turn.thread !== thread || this.turn.left === 0) {
      this.turn = { thread, left: erratic ? 1 + random.below(2 * Math.min(quantum, 8)) : quantum };
    }
    if (--this.turn.left === 0) {
      level.push(...level.splice(0, erratic ? 1 + random.below(level.length) : 1));
    }
    if (this.demotions.includes(this.steps++)) this.demote(thread);
  }
}

/** Each thread gets a level at random, or each family does. Often `main` goes first, to start them. */
function priorities(families: Families, random: Random): number[][] {
  const units = random.below(2) === 0 ? families : families.flat().map((thread) => [thread]);
  const count = random.pick([1, 2, 2, 3, 2 * units.length]);
  const levels: number[][] = Array.from({ length: count }, () => []);
  const mainFirst = random.below(3) === 0;
  for (const unit of units.slice(mainFirst ? 1 : 0)) random.pick(levels).push(...unit);
  if (mainFirst) levels.unshift([...units[0]]);
  if (random.below(2) === 0) for (const level of levels) level.reverse();
  return levels.filter((level) => level.length > 0);
}
