/** Guesses which words are locks and which are signals. A wrong guess costs time, never soundness. */

import { breachOf, checkPremises } from "../../certificate/locks/check.js";
import { type Conflict, conflictsIn } from "../../certificate/locks/conflicts.js";
import type { Datum } from "../../certificate/locks/datum.js";
import {
  areOverlapping,
  type LockWord,
  MOST_SIGNALS,
  type Plan,
  type Word,
} from "../../certificate/locks/plan.js";
import type { Region } from "../../certificate/locks/regions.js";
import type { Place } from "../../certificate/locks/state.js";
import type { Access, Cursor, Lock, Tables, Watcher } from "../../certificate/locks/tables.js";
import type { Budget, Task } from "../../lp/budget.js";

import { joinPatterns, mayOverlap } from "../../model/domain/patterns.js";
import { plainConstant } from "../../model/domain/values.js";

import { orderOf } from "./order.js";

/** By the file of the library that works on it. */
const LIBRARY_LOCKS: Readonly<Record<string, LockWord["kind"]>> = {
  "mutex.c": "flag",
  "spin.c": "flag",
  "once.c": "flag",
  "semaphore.c": "permit",
  "rwlock.c": "readers",
};

export class Planner {
  /** Of the last analysis, if it came to its end. */
  conflicts: readonly Conflict[] = [];
  private locks: LockWord[] = [];
  private readonly refuted: Word[] = [];
  private signals: Word[] = [];
  private readonly tried: Word[] = [];
  private readonly loops = new Set<string>();
  private isChanged = false;

  plan(): Plan {
    this.isChanged = false;
    this.conflicts = [];
    return { locks: this.locks, signals: this.signals, loops: [...this.loops] };
  }

  watch(tables: Tables, budget: Budget): Watcher {
    return {
      stored: (cursor, place, datum) => this.consider(cursor, place, datum),
      summarised: (loop) => {
        this.loops.add(loop);
        this.isChanged = true;
      },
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
    return (
      this.dropBreached(tables) ||
      (tables.checks.races && !tables.obstacle && this.addSignals(tables))
    );
  }

  /** A word that is stored in an atomic section can be a lock. Its first store would take it. */
  private consider({ code, op }: Cursor, { region, bytes }: Place, { value }: Datum): void {
    const { instruction: at } = op;
    const constant = plainConstant(value);
    const own = constant && (constant.sign > 0 ? "flag" : "permit");
    const isFirstMember =
      at.kind === "store" &&
      at.offset === 0 &&
      at.address.kind === "register" &&
      at.address.register < code.routine.parameters;
    const known = isFirstMember ? LIBRARY_LOCKS[at.source.file.replace(/.*\//, "")] : undefined;
    const kind = code.routine.library ? known : own;
    const isWord = bytes.stride === 0 || bytes.stride >= bytes.size;
    if (kind && isWord) this.add({ origin: region.origin, bytes, kind });
  }

  private add(lock: LockWord): void {
    if (this.refuted.some((word) => areOverlapping(word, lock))) return;
    const old = this.locks.find((each) => areOverlapping(each, lock));
    const bytes = old ? joinPatterns(old.bytes, lock.bytes) : lock.bytes;
    if (old && (bytes === old.bytes || bytes.stride < bytes.size)) return;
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

/**
 * The words to which one of two threads that may race writes a constant other than 0, and which the
 * other touches. Those in the object of a race come first.
 */
function signalsFor({ shared }: Tables, racing: readonly Conflict[]): Word[] {
  const threads = new Set(racing.flatMap(({ one, other }) => [one.thread, other.thread]));
  const isNear = (region: Region): number => Number(racing.some((race) => race.region === region));
  const signals: Word[] = [];
  for (const [region, { writes, accesses }] of [...shared].sort(
    ([one], [other]) => isNear(other) - isNear(one),
  )) {
    for (const { thread, bytes, written } of writes) {
      const isMark = plainConstant(written.value)?.isZero() === false;
      if (thread.isMany || !threads.has(thread) || bytes.stride !== 0 || !isMark) continue;
      const touches = (access: Access): boolean => mayOverlap(bytes, access.bytes);
      const isRead = [...accesses.values()].some(
        (other) => other.thread !== thread && threads.has(other.thread) && touches(other),
      );
      const isRacing = racing.some((race) => race.region === region && touches(race.one));
      const word = { origin: region.origin, bytes };
      if (isRead && !isRacing && !signals.some((each) => areOverlapping(each, word)))
        signals.push(word);
    }
  }
  return signals;
}
