/**
 * Waiting, and deadlock as reachability. A thread that cannot go on may announce so and stop, which
 * freezes every ordinary step (see `steps/guards.ts`). The last running thread to do so fails.
 */

import { type Constraint, equal } from "../../../lp/constraint.js";
import { Linear } from "../../../lp/linear.js";
import type { Failure } from "../../../program/program.js";
import type { Flow } from "../emitter.js";
import type { Slot } from "../slots.js";
import { DEADLOCKED, RUNNING } from "../thread-table.js";
import type { Translation } from "../translation.js";
import { BIT, integer, ONE, sum } from "../values.js";
import type { World } from "../world.js";

/** 1 once some thread has announced that it is stuck. */
export function frozen(world: World): Slot {
  return world.ghost("frozen", BIT, { shown: true });
}

/** Under `no-deadlock`, counts the copies of replicated threads that are not finished or stuck. */
export function countCopies({ emit, world }: Translation, change: number): void {
  if (world.options.property !== "no-deadlock") return;
  const copies = runningCopies(world);
  emit.assign(copies, sum(emit.read(copies), integer(change)));
}

function runningCopies(world: World): Slot {
  return world.ghost("running copies", {});
}

/** It must come before any write of its atomic region. `what` completes "waits for …". */
export function waitUntil(translation: Translation, condition: Constraint, what: string): void {
  const { emit, world } = translation;
  emit.unless(condition, () => {
    if (world.options.property === "no-deadlock") announceStuck(translation, what);
    else emit.end({ kind: "block" });
  });
}

/** For a wait whose end the model cannot tell. Safety never depends on a thread that waits on. */
export function mayWaitForEver(translation: Translation, what: string): void {
  const { emit, world } = translation;
  const { property } = world.options;
  if (property !== "no-deadlock" && property !== "termination") return;
  emit.arms(emit.either(), () => {
    emit.inexact(`the wait for ${what} is summarised`);
    if (property === "no-deadlock") announceStuck(translation, what);
    else emit.end({ kind: "stop" });
  });
}

function announceStuck(translation: Translation, what: string): void {
  const { emit, world, thread, threads } = translation;
  if (translation.calledAtomically) {
    emit.unmodelled(`a thread waits for ${what} inside an atomic block`);
    return;
  }
  const failure: Failure = { kind: "deadlock", message: `waits for ${what}` };
  if (thread.replicated) countCopies(translation, -1);
  let someoneRuns: Flow | undefined;
  for (const other of threads.all) {
    if (other === thread || other.replicated) continue;
    const runs = emit.swap(
      emit.branch(equal(emit.read(other.status).term, Linear.constant(RUNNING))),
    );
    someoneRuns = emit.joined(someoneRuns, runs);
  }
  if (threads.all.some(({ replicated }) => replicated)) {
    someoneRuns = emit.joined(
      someoneRuns,
      emit.branch(equal(emit.read(runningCopies(world)).term)),
    );
  }
  emit.end({ kind: "fail", failure });
  emit.swap(someoneRuns);
  emit.assign(frozen(world), ONE);
  if (!thread.replicated) emit.assign(thread.status, integer(DEADLOCKED));
  emit.end({ kind: "stop", announces: failure });
}
