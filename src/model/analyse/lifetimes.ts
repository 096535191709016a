/** Whether an object can be used after it has been freed or has ended. */

import { ONE, objectsIn, type Value } from "../domain/values.js";
import { isMany, type SiteFacts } from "./facts.js";
import type { Memory } from "./memory.js";
import type { State } from "./state.js";

function mayBeFreed(memory: Memory, state: State, object: number): boolean {
  return (
    memory.unfolded.objects[object].storage === "heap" &&
    memory.maybeSet(state, memory.flag("freed", object))
  );
}

function mayHaveEnded(memory: Memory, state: State, object: number): boolean {
  const { storage } = memory.unfolded.objects[object];
  return (
    (storage === "stack" || storage === "thread") &&
    memory.maybeSet(state, memory.flag("ended", object))
  );
}

export function end(memory: Memory, state: State, object: number): State {
  return memory.write(state, memory.flag("ended", object), ONE, false);
}

/** For a site that uses the memory at this address. */
export function touch(memory: Memory, state: State, facts: SiteFacts, address: Value): void {
  const objects = objectsIn(address);
  facts.freed = objects.filter((object) => mayBeFreed(memory, state, object));
  if (objects.some((object) => mayHaveEnded(memory, state, object))) facts.hazard = "late use";
}

/** One object serves every round of a loop, so a pointer that outlasts it may be to an earlier life. */
export function noteKept(
  { unfolded: { objects } }: Memory,
  facts: SiteFacts,
  holder: Value,
  value: Value,
): void {
  for (const object of objectsIn(value)) {
    const outlasts = (other: number): boolean =>
      other < object || objects[other].storage !== "stack";
    if (objects[object].lives === "again" && objectsIn(holder).some(outlasts))
      facts.hazard = "late use";
  }
}

/** The same, for a value that goes round a loop. */
export function isStale(memory: Memory, state: State, value: Value): boolean {
  return objectsIn(value).some(
    (object) =>
      memory.unfolded.objects[object].lives === "again" && mayHaveEnded(memory, state, object),
  );
}

/** A pointer to freed memory may equal one to a later allocation: the ABA problem. */
export function noteComparison(
  memory: Memory,
  state: State,
  facts: SiteFacts,
  left: Value,
  right: Value,
): void {
  const isOther = (object: number, later: number): boolean =>
    memory.unfolded.objects[later].storage === "heap" &&
    (later !== object || isMany(memory, later));
  const isFreed = (one: Value, other: Value): boolean =>
    objectsIn(one).some(
      (object) =>
        objectsIn(other).some((later) => isOther(object, later)) &&
        mayBeFreed(memory, state, object),
    );
  if (isFreed(left, right) || isFreed(right, left)) facts.hazard = "address reuse";
}
