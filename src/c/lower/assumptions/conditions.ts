/** The model knows a condition variable by its address alone, and never looks at its memory. */

import type { Call } from "../library/call.js";
import { objectsOf } from "../objects.js";

const OPERATION = /^(?:pthread_cond|cnd)_/;

/** Lists that it exists, unless it is at one fixed place in an object that is never freed. */
export function noteConditionVariable({ translation, name, arguments: [first] }: Call): void {
  const { emit, world, lifetimes } = translation;
  if (!emit.flow || !first || !OPERATION.test(name)) return;
  lifetimes.noteAccess(first.value);
  const address = emit.constant(first.value);
  const exists = objectsOf(first.value).some((object) => {
    const offset = address?.subtract(object.address).toSafeInteger() ?? -1;
    return offset >= 0 && offset < object.largestSize && !object.freed && !object.traits.many;
  });
  if (!exists) world.assumptions.add("every condition variable that is used exists");
}
