/**
 * Checks a proof by locks. `analyse` finds every access and every wait that a thread can come to,
 * provided that the locks work. The premises here show that they do, and then that the property holds.
 */

import { checksOf, RACES_ARE_CONSISTENT } from "../../ir/checks.js";
import { Image } from "../../ir/image.js";
import type { Module, Source } from "../../ir/module.js";
import { type Budget, complete } from "../../lp/budget.js";
import { located } from "../../lp/input-error.js";
import { type JsonObject, reject } from "../json.js";
import { analyse } from "./analyse.js";
import { type Conflict, conflictsIn, noteEndings } from "./conflicts.js";
import { ANY_MOMENT, mayCoincide } from "./order.js";
import { COUNTING_KINDS, readLockProof } from "./plan.js";
import { type Lock, Tables } from "./tables.js";
import { waitsIn } from "./waits.js";

export interface CheckedLocks {
  readonly verdict: "holds";
  readonly modular: true;
  readonly assumptions: readonly string[];
  /** What the proof rests on, to be put in words. */
  readonly discipline: {
    readonly tables: Tables;
    readonly conflicts: readonly Conflict[];
    readonly order: readonly string[];
  };
}

/** Says what the proof establishes, or throws a `Rejection`. */
export function checkLocks(
  module: Module,
  property: string,
  json: JsonObject,
  budget: Budget,
): CheckedLocks {
  if (!["no-data-race", "no-deadlock", "safety"].includes(property))
    reject(`${property} has no proof by locks`);
  const proof = readLockProof(json);
  const isMisfit = proof.locks.some(
    ({ kind, bytes }) =>
      COUNTING_KINDS.includes(kind) && (property === "no-deadlock" || bytes.size < 4),
  );
  if (isMisfit)
    reject("a word that counts is an `int` or longer, and does not serve against deadlocks");
  const tables = new Tables(new Image(module), checksOf(property), proof);
  complete(analyse(tables, budget));
  return conclude(tables, complete(conflictsIn(tables, budget)), proof.order);
}

/** The tables are complete, and `conflicts` are theirs. */
export function conclude(
  tables: Tables,
  conflicts: readonly Conflict[],
  order: readonly string[],
): CheckedLocks {
  checkPremises(tables, conflicts, order);
  noteEndings(tables);
  const discipline = { tables, conflicts, order };
  return { verdict: "holds", modular: true, assumptions: [...tables.assumptions], discipline };
}

export function checkPremises(
  tables: Tables,
  conflicts: readonly Conflict[],
  order: readonly string[],
): void {
  if (tables.obstacle) reject(tables.obstacle);
  if (tables.failure && tables.checks.failures.length > 0) reject(tables.failure);
  const forbidsRaces =
    tables.checks.races || tables.plan.locks.some(({ kind }) => COUNTING_KINDS.includes(kind));
  for (const lock of tables.locks) {
    const source = breachOf(lock);
    if (source)
      reject(located(source, "a lock can be made free by a thread that does not hold it"));
  }
  for (const { one, other, reason } of conflicts) {
    if (reason) continue;
    if (forbidsRaces || one.isBulk || other.isBulk) {
      const { file, line } = other.source;
      reject(
        located(one.source, `nothing keeps this access apart from the one at ${file}:${line}`),
      );
    }
    if (!one.isAtomic || !other.isAtomic) tables.assumptions.add(RACES_ARE_CONSISTENT);
  }
  if (tables.checks.deadlocks) checkOrder(tables, order);
}

/** Where the lock can become free while a thread holds it. */
export function breachOf({ breach, resets, holders }: Lock): Source | undefined {
  const meetsHolder = (reset: Parameters<typeof mayCoincide>[0]): boolean =>
    [...holders].some((thread) => mayCoincide(reset, { thread, moment: ANY_MOMENT }));
  return breach ?? [...resets.values()].find(meetsHolder)?.source;
}

/**
 * A thread that is blocked waits for a thread, or for a lock that a living thread holds. That thread,
 * if it is blocked too, waits for something later in the order. So the chain ends in one that is not.
 */
function checkOrder(tables: Tables, order: readonly string[]): void {
  for (const { orphaned } of tables.locks) {
    if (orphaned)
      reject(located(orphaned, "a lock can be taken although no living thread holds it"));
  }
  const ranks = new Map(order.map((name, rank) => [name, rank]));
  for (const { own, wanted, source } of waitsIn(tables)) {
    const isInOrder = (ranks.get(own) ?? Infinity) < (ranks.get(wanted) ?? -1);
    if (!isInOrder) reject(located(source, "a thread can wait against the order of locks"));
  }
}
