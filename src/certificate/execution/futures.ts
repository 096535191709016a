/**
 * Partial-order reduction. The future of a thread is every cell that it has been seen to read or
 * write from its place in the code onwards. A set of threads is closed if none of their next moves
 * conflicts with the future of a thread outside it. Whatever the others do first, those moves could
 * then have come before, so it is enough to take them.
 *
 * Futures grow as the walk goes on, so it ends only when every set that it chose is closed under
 * the final ones. A run that left them would still have been followed up to the move that leaves.
 */

import type { Frame, Thread } from "../../ir/state.js";
import type { Cell } from "./cells.js";

/** Two bits for each cell: it is read, and it is written. */
const READ = 1;
const WRITTEN = 2;

/** Pairs of a word of such a set and some of its bits. */
export type Bits = readonly number[];

export interface Future {
  readonly words: number[];
  /** Of the places from which a move leads here, or spawns a thread that starts here. */
  readonly earlier: Set<Future>;
}

/** Calls further out than this do not tell places apart. Fewer places only make futures larger. */
const CALLS_IN_PLACE = 8;

export class Futures {
  /** Counts the times that a future has grown. */
  version = 0;
  private readonly places = new Map<string, number>();
  private readonly byThread: Future[][] = [];

  placeOf({ frame: innermost }: Thread): number {
    let name = "";
    let frame: Frame | undefined = innermost;
    for (let calls = 0; frame && calls < CALLS_IN_PLACE; calls++, frame = frame.caller) {
      name += `${frame.code.firstId + frame.position} `;
    }
    if (!this.places.has(name)) this.places.set(name, this.places.size);
    return this.places.get(name) as number;
  }

  of(thread: number, place: number): Future {
    this.byThread[thread] ??= [];
    this.byThread[thread][place] ??= { words: [], earlier: new Set() };
    return this.byThread[thread][place];
  }

  /** A move from here uses these cells, and then threads have those futures. */
  record(future: Future, used: Bits, later: readonly Future[]): void {
    this.spread(future, used);
    for (const { words, earlier } of later) {
      if (earlier.has(future)) continue;
      earlier.add(future);
      this.spread(future, pairsOf(words));
    }
  }

  private spread(start: Future, bits: Bits): void {
    const pending = [start];
    for (let future = pending.pop(); future; future = pending.pop()) {
      const { words } = future;
      let hasGrown = false;
      for (let index = 0; index < bits.length; index += 2) {
        while (words.length <= bits[index]) words.push(0);
        hasGrown ||= (bits[index + 1] & ~words[bits[index]]) !== 0;
        words[bits[index]] |= bits[index + 1];
      }
      if (!hasGrown) continue;
      this.version++;
      for (const earlier of future.earlier) pending.push(earlier);
    }
  }
}

/** What a move with these reads and writes adds to a future. */
export function usesOf(read: Iterable<Cell>, written: Iterable<Cell>): Bits {
  return bitsOf([read, READ], [written, WRITTEN]);
}

/** What a future must not have for such a move to be independent of it. */
export function conflictsOf(read: Iterable<Cell>, written: Iterable<Cell>): Bits {
  return bitsOf([read, WRITTEN], [written, READ | WRITTEN]);
}

export function meets({ words }: Future, bits: Bits): boolean {
  for (let index = 0; index < bits.length; index += 2) {
    const word = bits[index];
    if (word < words.length && (words[word] & bits[index + 1]) !== 0) return true;
  }
  return false;
}

function bitsOf(...groups: readonly [Iterable<Cell>, number][]): Bits {
  const words = new Map<number, number>();
  for (const [cells, bits] of groups) {
    for (const { index } of cells) {
      words.set(index >> 4, (words.get(index >> 4) ?? 0) | (bits << (2 * (index & 15))));
    }
  }
  const pairs: number[] = [];
  for (const [word, bits] of words) pairs.push(word, bits);
  return pairs;
}

function pairsOf(words: readonly number[]): Bits {
  return words.flatMap((bits, word) => (bits === 0 ? [] : [word, bits]));
}
