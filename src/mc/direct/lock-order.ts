/**
 * Finds locks that threads of one run take in a cyclic order, even if they never meet. Another run
 * can then hold each of them back before its second lock. A lock is a word that a thread has set to
 * its own handle in an atomic step, as a mutex's first is.
 */

import { readPlain } from "../../ir/bytes.js";
import type { Machine } from "../../ir/machine.js";
import { integerType } from "../../ir/scalar.js";
import type { Type } from "../../ir/value.js";

/** A thread takes the lock `wanted` while it has the lock `held`. */
export interface Nesting {
  readonly thread: number;
  readonly held: number;
  readonly wanted: number;
}

/** The search for one cycle follows at most this many nestings. */
const MOST_FOLLOWED = 2000;

export class LockOrder {
  private readonly held: number[][] = [];
  private readonly byHeld = new Map<number, Map<string, Nesting>>();
  private readonly word: Type;

  constructor(
    private readonly machine: Machine,
    private readonly found: (cycle: readonly Nesting[]) => void,
  ) {
    this.word = machine.image.type(integerType(4, true));
  }

  /** Those of the transaction that has just written these addresses atomically. */
  nestingsOf(thread: number, written: readonly number[]): Nesting[] {
    const before = this.held[thread] ?? [];
    if (before.length === 0) return [];
    return written
      .filter((lock) => !before.includes(lock) && this.holds(thread, lock))
      .flatMap((wanted) => before.map((held) => ({ thread, held, wanted })));
  }

  commit(thread: number, written: readonly number[]): void {
    if (written.length === 0) return;
    for (const nesting of this.nestingsOf(thread, written)) this.add(nesting);
    const locks = new Set([...(this.held[thread] ?? []), ...written]);
    this.held[thread] = [...locks].filter((lock) => this.holds(thread, lock));
  }

  private holds(thread: number, lock: number): boolean {
    const { memory } = this.machine;
    const object = memory.find(lock);
    if (!object || lock + this.word.size > object.base + object.size) return false;
    return readPlain(memory, object, lock - object.base, this.word) === thread + 1;
  }

  private add(nesting: Nesting): void {
    const { thread, held, wanted } = nesting;
    const known = this.byHeld.get(held) ?? new Map<string, Nesting>();
    if (known.has(`${thread} ${wanted}`)) return;
    this.byHeld.set(held, known.set(`${thread} ${wanted}`, nesting));
    const paths = [[nesting]];
    const reached = new Set([wanted]);
    for (const path of paths) {
      for (const next of this.byHeld.get(path[path.length - 1].wanted)?.values() ?? []) {
        if (path.some((earlier) => earlier.thread === next.thread)) continue;
        if (next.wanted === held) {
          this.found([...path, next]);
          return;
        }
        if (!reached.has(next.wanted) && paths.length < MOST_FOLLOWED) paths.push([...path, next]);
        reached.add(next.wanted);
      }
    }
  }
}
