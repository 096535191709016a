/** Who can wait for what. A name stands for a lock or for a thread. */

import type { Source } from "../../ir/module.js";
import { entryOf } from "../../model/analyse/tables.js";
import { isImplied } from "./branch.js";
import { plus } from "./datum.js";
import type { Thread } from "./order.js";

import type { Hold, State, Wanted } from "./state.js";
import { type Cursor, obstruct, type Tables } from "./tables.js";

/** What a join of a handle waits for, if nothing is known of the handle. */
export const ANY_THREAD = "any thread";

export function threadName({ awaited }: Tables, thread: Thread): string {
  awaited.set(`thread ${thread.index}`, thread);
  return `thread ${thread.index}`;
}

/** Only a single object has locks with names of their own. */
function lockName({ awaited, plan }: Tables, { lock, region }: Wanted): string {
  const name = `lock ${lock}${region.kind === "single" ? ` of ${region.index}` : ""}`;
  awaited.set(name, { region, bytes: plan.locks[lock].bytes });
  return name;
}

/** The locks of one name in one object are in the order of their addresses. */
function isBelow(state: State, { lock, region, term }: Hold, wanted: Wanted): boolean {
  if (lock !== wanted.lock || region !== wanted.region || region.kind !== "single") return false;
  return (
    term !== undefined &&
    wanted.term !== undefined &&
    isImplied(state, plus(term.subtract(wanted.term), 1))
  );
}

/** For a lock, or for the thread of this name. */
export function waitFor(cursor: Cursor, state: State, what: Wanted | string): void {
  const { tables, thread, source } = cursor;
  if (!tables.checks.deadlocks) return;
  // A wait undoes its section, so the thread would hold that lock again.
  if (state.hasReleased) obstruct(cursor, "a thread waits in the section that releases a lock");
  const wanted = typeof what === "string" ? what : lockName(tables, what);
  const held = state.held
    .filter((hold) => typeof what === "string" || !isBelow(state, hold, what))
    .map((hold) => lockName(tables, hold));
  for (const own of [threadName(tables, thread), ...held]) {
    const known = entryOf(tables.waits, own, () => new Map());
    if (!known.has(wanted)) known.set(wanted, source);
  }
}

/** The thread waits or spins. That is allowed only while it finds a lock taken. */
export function block(cursor: Cursor, state: State, otherwise: string): void {
  if (!cursor.tables.checks.deadlocks) return;
  if (!state.blockedBy) obstruct(cursor, otherwise);
  else waitFor(cursor, state, state.blockedBy);
}

/** Whoever holds or is `own` can wait for `wanted`. */
export function waitsIn(tables: Tables): { own: string; wanted: string; source: Source }[] {
  return [...tables.waits].flatMap(([own, known]) =>
    [...known].flatMap(([wanted, source]) => {
      // A thread cannot join itself.
      const others = tables.threads.filter(
        (each) => each.isMany || threadName(tables, each) !== own,
      );
      const names =
        wanted === ANY_THREAD ? others.map((each) => threadName(tables, each)) : [wanted];
      return names.map((name) => ({ own, wanted: name, source }));
    }),
  );
}
