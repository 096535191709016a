/** What a property forbids. Whatever else goes wrong ends the run, and is assumed not to happen. */

import type { Cause } from "./ending.js";
import type { FailureKind } from "./module.js";

export interface Checks {
  readonly failures: readonly FailureKind[];
  readonly races: boolean;
  readonly deadlocks: boolean;
}

export function checksOf(property: string): Checks {
  return {
    failures: property === "safety" ? ["assertion"] : [],
    races: property === "no-data-race",
    deadlocks: property === "no-deadlock",
  };
}

export function violates(cause: Cause, checks: Checks): boolean {
  if (cause.kind === "fail") return checks.failures.includes(cause.failure);
  return cause.kind === "race" || (cause.kind === "deadlock" && checks.deadlocks);
}
