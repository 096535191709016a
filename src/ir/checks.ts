/** What a property forbids. Whatever else goes wrong ends the run, and is assumed not to happen. */

import type { Cause } from "./ending.js";
import type { FailureKind } from "./module.js";

export interface Checks {
  readonly failures: readonly FailureKind[];
  readonly races: boolean;
  readonly deadlocks: boolean;
  /** A halt with a status other than 0. A failing assertion is one too, as it calls `abort`. */
  readonly aborts: boolean;
}

/** C gives a race no meaning, so a proof that covers one lists this assumption. */
export const RACES_ARE_CONSISTENT = "racing plain accesses are sequentially consistent";

export const WEAK_ORDER =
  "atomic operations with a weaker memory order are sequentially consistent (--memory-model rc11 checks them)";

/** The property that forbids each kind of failure. */
export const FORBIDDEN_BY = {
  assertion: "safety",
  memory: "memory-safety",
  overflow: "no-overflow",
  undefined: "no-undefined",
} as const satisfies Record<FailureKind, string>;

/** `property` is one name, or several with commas between them, which all have to hold. */
export function checksOf(property: string): Checks {
  const names = property.split(",");
  const aborts = names.includes("no-abort");
  const kinds = Object.keys(FORBIDDEN_BY) as FailureKind[];
  return {
    failures: kinds.filter(
      (kind) => names.includes(FORBIDDEN_BY[kind]) || (aborts && kind === "assertion"),
    ),
    races: names.includes("no-data-race"),
    deadlocks: names.includes("no-deadlock"),
    aborts,
  };
}

export function violates(cause: Cause, checks: Checks): boolean {
  if (cause.kind === "fail") return checks.failures.includes(cause.failure);
  if (cause.kind === "halt") return checks.aborts && isAbnormal(cause.status);
  return cause.kind === "race" || (cause.kind === "deadlock" && checks.deadlocks);
}

/** Those of the properties that a run with this end violates. */
export function violatedBy(cause: Cause, property: string): string[] {
  return property.split(",").filter((name) => {
    const checks = checksOf(name);
    return cause.kind === "race" ? checks.races : violates(cause, checks);
  });
}

/** Only the lowest byte of a status reaches the parent process. Undefined is "not known". */
function isAbnormal(status: bigint | undefined): boolean {
  return status === undefined || (status & 255n) !== 0n;
}
