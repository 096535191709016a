/** A proof by locks, in words. */

import type { CheckedLocks } from "../certificate/locks/check.js";
import type { Conflict } from "../certificate/locks/conflicts.js";
import type { Place } from "../certificate/locks/state.js";
import type { Tables } from "../certificate/locks/tables.js";
import { nameAt, shapeOfAllocation } from "../ir/names.js";
import { entryOf } from "../model/analyse/tables.js";
import type { ProofSection } from "./verify-result.js";

const UNREACHED =
  "No thread comes to a failing assertion, whatever the others can write where it reads.";

type Discipline = CheckedLocks["discipline"];

export function sizeOfDiscipline({ tables, conflicts }: Discipline): Record<string, number> {
  const replicated = tables.threads.filter(({ isMany }) => isMany).length;
  return {
    threads: tables.threads.length,
    ...(replicated > 0 && { replicated }),
    proofLocks: tables.locks.length,
    proofObjects: new Set(conflicts.map(({ region }) => region)).size,
  };
}

export function describeDiscipline(discipline: Discipline): ProofSection[] {
  const { races, deadlocks } = discipline.tables.checks;
  return [
    ...(races ? [{ title: "Shared memory", lines: guardLines(discipline) }] : []),
    ...(!races && !deadlocks ? [{ title: "Assertions", lines: [UNREACHED] }] : []),
    ...(deadlocks ? [{ title: "Order of locks", lines: orderLines(discipline) }] : []),
  ];
}

/** Starting and joining is named only for memory that nothing else protects. */
function guardLines({ tables, conflicts }: Discipline): string[] {
  const protections = new Map<string, Set<string>>();
  for (const conflict of conflicts) {
    const { region, one } = conflict;
    const name =
      one.use === "free" ? `\`${region.name}\`` : nameOf(tables, { region, bytes: one.bytes });
    const phrases = entryOf(protections, name, () => new Set());
    if (conflict.reason?.kind !== "start or join") phrases.add(phraseOf(tables, conflict));
  }
  // The elements of an array that are protected alike get one line.
  const lines = new Map<string, string>();
  for (const [name, phrases] of protections) {
    const how =
      [...phrases].join(", and ") || "is handed over only by starting and joining threads";
    const general = `${withOpenIndices(name)} ${how}.`;
    lines.set(general, lines.has(general) ? general : `${name} ${how}.`);
  }
  return [...lines.values(), "All other memory is only read, is atomic, or belongs to one thread."];
}

function phraseOf(tables: Tables, { reason }: Conflict): string {
  if (reason?.kind === "signal")
    return `is handed over by the write to ${nameOf(tables, reason.signal)}`;
  if (reason?.kind !== "claim") return "may race";
  const { by, window, mode } = reason.claim;
  if (!("region" in by))
    return `belongs to just one of the threads started at line ${by.source?.line}`;
  const name = nameOf(tables, by);
  if (mode === "complete") return `is handed over once every thread has added to ${name}`;
  if (mode === "ticket") return `belongs to the thread that has drawn its index from ${name}`;
  if (tables.locks[by.lock].word.kind === "counter")
    return `is shared only while ${name} counts references to it`;
  if (window) return `is guarded by ${withOpenIndices(name)} of the same index`;
  return `is guarded by ${name}${by.region.kind === "summary" ? " of the same object" : ""}`;
}

function orderLines({ tables, order }: Discipline): string[] {
  const locks = order.flatMap((name) => {
    const awaited = tables.awaited.get(name);
    return awaited && "region" in awaited
      ? nameOf(tables, awaited) + (awaited.bytes.stride > 0 ? " by address" : "")
      : [];
  });
  const rule =
    "A thread waits only for later locks than those it holds, and never ends holding one:";
  const lines = locks.length > 0 ? [rule, locks.join(", ")] : ["No thread waits for a lock."];
  return [...lines, "No join closes a cycle, and no thread waits or spins for anything else."];
}

function nameOf({ shared }: Tables, { region, bytes }: Place): string {
  const { name, shape, storage } = region;
  const size = shared.get(region)?.published?.size.max?.toNumber();
  const whole = shape && storage === "heap" ? shapeOfAllocation(shape, size) : shape;
  const text = `\`${nameAt(name, whole, bytes.first, bytes.size)}\``;
  return bytes.stride > 0 ? withOpenIndices(text) : text;
}

function withOpenIndices(name: string): string {
  return name.replace(/\[\d+\]/g, "[…]");
}
