/** The pairs of accesses that would be a data race, each with what keeps the two apart. */

import type { Budget, Task } from "../../lp/budget.js";
import { mayOverlap } from "../../model/domain/patterns.js";
import { excludes, validClaims } from "./claims.js";
import { ENDED } from "./memory.js";
import { mayCoincide, mayInterfere } from "./order.js";
import type { Region } from "./regions.js";
import type { Place } from "./state.js";
import { type Access, assumeAway, type Claim, type Tables } from "./tables.js";

export type Reason =
  | { readonly kind: "start or join" }
  | { readonly kind: "claim"; readonly claim: Claim }
  | { readonly kind: "signal"; readonly signal: Place };

export interface Conflict {
  readonly region: Region;
  /** It writes. */
  readonly one: Access;
  readonly other: Access;
  /** Without one, they may race. */
  readonly reason: Reason | undefined;
}

const BY_START_OR_JOIN: Reason = { kind: "start or join" };

/** Of the pairs that have the same write and the same reason, only the first is listed. */
export function* conflictsIn(tables: Tables, budget: Budget): Task<Conflict[]> {
  const conflicts: Conflict[] = [];
  for (const [region, shared] of tables.shared) {
    const accesses = [...shared.accesses.values()].filter(({ use }) => use !== "end");
    for (const one of accesses.filter(({ use }) => use !== "read")) {
      const listed = new Set<unknown>();
      for (const other of accesses) {
        if ((one.isAtomic && other.isAtomic) || !mayOverlap(one.bytes, other.bytes)) continue;
        if (one.thread === other.thread && !one.thread.isMany) continue;
        const reason = reasonFor(tables, one, other);
        const key = reason?.kind === "claim" ? reason.claim : (reason?.kind ?? other);
        if (!listed.has(key)) conflicts.push({ region, one, other, reason });
        listed.add(key);
      }
      budget.check();
      if (accesses.length > 1000) yield;
    }
  }
  return conflicts;
}

function reasonFor(tables: Tables, one: Access, other: Access): Reason | undefined {
  if (!mayCoincide(one, other)) return BY_START_OR_JOIN;
  const { signals } = tables;
  const others = validClaims(tables, other);
  for (const mine of validClaims(tables, one)) {
    const theirs = others.find((each) => excludes(mine, each));
    if (theirs) return { kind: "claim", claim: mine.mode === "pending" ? theirs : mine };
  }
  // The one thread that writes the signal has not yet done so, and the other has seen that it has.
  const precedes = ({ thread, raised }: Access, { seen }: Access, index: number): boolean =>
    !thread.isMany &&
    signals[index].writers === thread.bit &&
    ((seen & ~raised) >> index) % 2 === 1;
  const signal = signals.find(
    (_, index) => precedes(one, other, index) || precedes(other, one, index),
  );
  return signal?.place && { kind: "signal", signal: signal.place };
}

/** Lists the accesses that may come after another thread has ended their object. */
export function noteEndings(tables: Tables): void {
  for (const shared of tables.shared.values()) {
    const accesses = [...shared.accesses.values()];
    for (const ending of accesses.filter(({ use }) => use === "free" || use === "end")) {
      for (const access of accesses) {
        const isApart = ending.claims.some((mine) =>
          access.claims.some(
            (theirs) => mine.mode === "alone" && "bit" in mine.by && excludes(mine, theirs),
          ),
        );
        if (access.use === "end" || isApart || !mayInterfere(ending, access)) continue;
        assumeAway({ tables, source: access.source }, ENDED);
      }
    }
  }
}
