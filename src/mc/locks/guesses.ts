/** Which words look like locks, counters and signals. */

import type { Conflict } from "../../certificate/locks/conflicts.js";
import type { Datum } from "../../certificate/locks/datum.js";
import { areOverlapping, type LockWord, type Word } from "../../certificate/locks/plan.js";
import type { Region } from "../../certificate/locks/regions.js";
import type { Access, Cursor, Tables } from "../../certificate/locks/tables.js";
import { mayOverlap } from "../../model/domain/patterns.js";
import { plainConstant } from "../../model/domain/values.js";

/** By the file of the library that works on it. */
const LIBRARY_LOCKS: Readonly<Record<string, LockWord["kind"]>> = {
  "mutex.c": "flag",
  "spin.c": "flag",
  "once.c": "flag",
  "semaphore.c": "permit",
  "rwlock.c": "readers",
};

/** For a store in an atomic section. The first such store to a lock of the user's would take it. */
export function kindOfLock({ code, op }: Cursor, { value }: Datum): LockWord["kind"] | undefined {
  const { instruction: at } = op;
  if (!code.routine.library) {
    const constant = plainConstant(value);
    return constant && (constant.sign > 0 ? "flag" : "permit");
  }
  const isFirstMember =
    at.kind === "store" &&
    at.offset === 0 &&
    at.address.kind === "register" &&
    at.address.register < code.routine.parameters;
  return isFirstMember ? LIBRARY_LOCKS[at.source.file.replace(/.*\//, "")] : undefined;
}

/** What a store of the user's seems to add to its word, if that is -1 or positive. Otherwise 0. */
export function stepOf({ code, op }: Cursor, { term }: Datum): number {
  if (code.routine.library) return 0;
  const position = op.id - code.firstId;
  const before = code.ops.slice(Math.max(position - 3, 0), position);
  const steps = before.flatMap(({ instruction: at }) => {
    if (at.kind !== "arithmetic" || at.right.kind !== "constant") return [];
    return Number(at.right.value) * (at.operator === "+" ? 1 : at.operator === "-" ? -1 : 0);
  });
  return (
    [...steps, term?.variables.length === 1 ? term.constant.toNumber() : 0].find(
      (step) => step === -1 || step > 0,
    ) ?? 0
  );
}

/**
 * The words to which one of two threads that may race writes a constant other than 0, and which the
 * other touches. Those in the object of a race come first.
 */
export function signalsFor({ shared }: Tables, racing: readonly Conflict[]): Word[] {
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
