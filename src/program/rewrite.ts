/** Going over the instructions of steps, and making changed copies of them. */

import type { Constraint } from "../lp/constraint.js";
import type { Linear, Variable } from "../lp/linear.js";
import type { Instruction, Program } from "./program.js";

export function successorsOf(at: Instruction): Instruction[] {
  return "next" in at ? [at.next] : "yes" in at ? [at.yes, at.no] : [];
}

/** The instructions of the given steps, each once and after all that can follow it. */
export function instructionsFrom(steps: readonly Instruction[]): Instruction[] {
  const done = new Set<Instruction>();
  const pending = steps.toReversed();
  for (let top = pending.at(-1); top; top = pending.at(-1)) {
    const open = successorsOf(top).filter((successor) => !done.has(successor));
    if (open.length > 0) pending.push(...open);
    else done.add(pending.pop() as Instruction);
  }
  return [...done];
}

/** `change` is given each instruction with its successors already rewritten, and as it was. */
export function rewrite(
  step: Instruction,
  change: (at: Instruction, original: Instruction) => Instruction,
): Instruction {
  const copies = new Map<Instruction, Instruction>();
  const copy = (at: Instruction): Instruction => copies.get(at) as Instruction;
  const relinked = (at: Instruction): Instruction => {
    if ("next" in at) return { ...at, next: copy(at.next) };
    return "yes" in at ? { ...at, yes: copy(at.yes), no: copy(at.no) } : at;
  };
  for (const at of instructionsFrom([step])) copies.set(at, change(relinked(at), at));
  return copy(step);
}

export function withSteps(
  program: Program,
  change: (step: Instruction, thread: number, location: number) => Instruction,
): Program {
  const threads = program.threads.map((thread, index) => ({
    ...thread,
    locations: thread.locations.map((location, at) => ({
      ...location,
      step: change(location.step, index, at),
    })),
  }));
  return { ...program, threads };
}

export type Assignment = readonly [target: Variable, value: Linear];

export function assignAll(assignments: readonly Assignment[], last: Instruction): Instruction {
  return assignments.reduceRight<Instruction>(
    (next, [target, value]) => ({ kind: "assign", source: last.source, target, value, next }),
    last,
  );
}

export function ifAll(
  conditions: readonly Constraint[],
  then: Instruction,
  no: Instruction,
): Instruction {
  return conditions.reduceRight<Instruction>(
    (yes, condition) => ({ kind: "branch", source: then.source, condition, yes, no }),
    then,
  );
}
