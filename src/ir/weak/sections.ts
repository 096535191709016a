/**
 * How atomic sections synchronise. A section passes a gate: it acquires what the last section there
 * has released, and releases at its end.
 */

import type { Machine } from "../machine.js";
import type { Use } from "../state.js";

/** Of the C library. An operation passes the gate of each word that it writes, so a failed one none. */
const MAY_FAIL = ["mutex", "spin", "rwlock", "semaphore"];
const WRITE_GATES = [...MAY_FAIL, "barrier", "atexit", "once"];
/** These use sections for their own tables, and POSIX does not say that they synchronise. */
const NO_GATES = "cancel condition detach futex holders keys seed setenv signals sleep".split(" ");

/** The program's own sections are ordered as if by one lock. */
const COMMON_GATE = 0;

function memberOf({ frame }: Machine): string {
  const { library, source } = frame.code.routine;
  return library ? source.file.slice(source.file.lastIndexOf("/") + 1, -".c".length) : "";
}

/** For a plain access in a section. */
export function gateOf(
  machine: Machine,
  address: number,
  use: Use,
): { gate: number; releases: boolean } | undefined {
  const member = memberOf(machine);
  if (NO_GATES.includes(member)) return undefined;
  if (!WRITE_GATES.includes(member)) return { gate: COMMON_GATE, releases: true };
  const releases = use !== "read";
  return releases || member === "once" ? { gate: address, releases } : undefined;
}

/** The running section, if it has released nothing, is a failed attempt. */
export function isAttempt(machine: Machine): boolean {
  return [...MAY_FAIL, "futex"].includes(memberOf(machine));
}
