/** Improves a plan from what the threads do under it. A wrong guess costs time, never soundness. */

import { breachOf, checkPremises } from "../../certificate/locks/check.js";
import { type Conflict, conflictsIn } from "../../certificate/locks/conflicts.js";
import {
  areOverlapping,
  type LockWord,
  MOST_SIGNALS,
  type Plan,
  type Word,
} from "../../certificate/locks/plan.js";
import type { Lock, Tables, Watcher } from "../../certificate/locks/tables.js";
import type { Budget, Task } from "../../lp/budget.js";
import { joinPatterns, mayOverlap } from "../../model/domain/patterns.js";
import { kindOfLock, signalsFor, stepOf } from "./guesses.js";
import { orderOf } from "./order.js";

export class Planner {
  /** Of the last analysis, if it came to its end. */
  conflicts: readonly Conflict[] = [];
  private locks: LockWord[] = [];
  private readonly refuted: LockWord[] = [];
  private signals: Word[] = [];
  private readonly tried: Word[] = [];
  private readonly loops = new Set<string>();
  private readonly decremented: Word[] = [];
  private readonly incremented: Word[] = [];
  private splits = false;
  private hasTriedTurn = false;
  private isChanged = false;
  /** A loop with a known count has become one thread with copies, so another planner may do better. */
  hasMerged = false;

  /** A loop that starts this many threads is summarised. */
  constructor(private readonly mostCopies: number) {}

  plan(): Plan {
    this.isChanged = false;
    this.conflicts = [];
    return {
      locks: this.locks,
      signals: this.signals,
      loops: [...this.loops],
      splits: this.splits,
    };
  }

  watch(tables: Tables, budget: Budget): Watcher {
    return {
      stored: (cursor, { region: { origin }, bytes }, datum, isInSection) => {
        if (bytes.stride > 0 && bytes.stride < bytes.size) return;
        const step = bytes.size === 4 || bytes.size === 8 ? stepOf(cursor, datum) : 0;
        const kind = isInSection && step === 0 && kindOfLock(cursor, datum);
        if (kind && bytes.size <= 8) this.add({ origin, bytes, kind });
        if (step === 0) return;
        const [word, words] = [{ origin, bytes }, step > 0 ? this.incremented : this.decremented];
        if (!words.some((each) => areOverlapping(each, word))) words.push(word);
      },
      unrolled: (loop, rounds) => {
        if (rounds < this.mostCopies || this.loops.has(loop)) return;
        this.hasMerged ||= rounds < Infinity;
        this.loops.add(loop);
        this.isChanged = true;
      },
      isCurrent: () => this.loops.size === tables.plan.loops.length,
      isWorthGoingOn: () => this.isWorthGoingOn(tables, budget),
    };
  }

  /** The tables only grow, so a premise that fails after one pass also fails after the last. */
  private *isWorthGoingOn(tables: Tables, budget: Budget): Task<boolean> {
    if (this.dropBreached(tables)) return false;
    this.conflicts = yield* conflictsIn(tables, budget);
    checkPremises(tables, this.conflicts, orderOf(tables));
    return true;
  }

  /** After a failure. False if there is nothing else to try. */
  improve(tables: Tables): boolean {
    if (this.dropBreached(tables)) return true;
    if (tables.obstacle) return false;
    if (!this.splits && this.locks.some(({ bytes }) => bytes.stride > 0)) {
      this.splits = true;
      return true;
    }
    const { races, deadlocks } = tables.checks;
    return (races && this.addSignals(tables)) || (!deadlocks && this.addCounting(tables));
  }

  private add(lock: LockWord): void {
    if (this.refuted.some((word) => word.kind === lock.kind && areOverlapping(word, lock))) return;
    const old = this.locks.find((each) => areOverlapping(each, lock));
    const bytes = old ? joinPatterns(old.bytes, lock.bytes) : lock.bytes;
    if (old && (old.kind !== lock.kind || bytes === old.bytes || bytes.stride < bytes.size)) return;
    this.isChanged = true;
    this.locks = this.locks.filter((each) => each !== old);
    if (old) this.add({ ...old, bytes });
    else this.locks.push(lock);
  }

  /** Whether the plan has changed. A breach counts only once every lock is in the plan. */
  private dropBreached(tables: Tables): boolean {
    const isBroken = (lock: Lock) => breachOf(lock) ?? (tables.checks.deadlocks && lock.orphaned);
    for (const lock of this.isChanged ? [] : tables.locks.filter(isBroken)) {
      this.refuted.push(lock.word);
      this.locks = this.locks.filter((each) => each !== lock.word);
      this.isChanged = true;
    }
    return this.isChanged;
  }

  /**
   * A shared word that goes down can be a counter, and one that only goes up can give tickets. If that
   * does not help, the last word that goes up may say whose turn it is.
   */
  private addCounting({ shared }: Tables): boolean {
    const isShared = ({ origin, bytes }: Word): boolean =>
      [...shared].some(
        ([region, { writes }]) =>
          region.origin === origin && [...writes].some((write) => mayOverlap(write.bytes, bytes)),
      );
    const tickets = this.locks.filter(({ kind }) => kind === "ticket");
    for (const word of this.decremented.filter(isShared)) this.add({ ...word, kind: "counter" });
    const rising = this.incremented.filter(
      (word) => isShared(word) && !this.decremented.some((each) => areOverlapping(each, word)),
    );
    for (const word of rising) this.add({ ...word, kind: "ticket" });
    const turn = this.incremented.at(-1);
    if (
      !this.isChanged &&
      turn &&
      tickets.some((lock) => !areOverlapping(lock, turn)) &&
      !this.hasTriedTurn
    ) {
      this.hasTriedTurn = true;
      this.locks = this.locks.filter((lock) => !areOverlapping(lock, turn));
      this.add({ ...turn, kind: "turn" });
    }
    return this.isChanged;
  }

  /** Keeps the signals that have helped, and adds the likeliest of those that have not been tried. */
  private addSignals(tables: Tables): boolean {
    const helpers = this.conflicts.flatMap(({ reason }) =>
      reason?.kind === "signal" ? reason.signal : [],
    );
    const kept = this.signals.filter((word) =>
      helpers.some(({ region, bytes }) => areOverlapping(word, { origin: region.origin, bytes })),
    );
    const racing = this.conflicts.filter(({ reason }) => !reason);
    const isNew = (word: Word): boolean => !this.tried.some((each) => areOverlapping(each, word));
    const added = signalsFor(tables, racing)
      .filter(isNew)
      .slice(0, MOST_SIGNALS - kept.length);
    // A signal that does not help is a sign of a true race.
    if (added.length === 0 || (this.tried.length > 0 && kept.length === 0)) return false;
    this.tried.push(...added);
    this.signals = [...kept, ...added];
    return true;
  }
}
