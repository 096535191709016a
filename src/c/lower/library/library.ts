/** The functions without a body that Heddle knows. */

import { typeRange, wrap } from "../arithmetic.js";
import { noteConditionVariable } from "../assumptions/conditions.js";
import type { Value } from "../values.js";
import { atomicBuiltIn } from "./atomics.js";
import { bytes } from "./bytes.js";
import { c11Threads, POSIX_NAMES } from "./c11-threads.js";
import { apply, type Call, type LibraryFunction } from "./call.js";
import { heap } from "./heap.js";
import { keys } from "./keys.js";
import { locks } from "./locks.js";
import { printing } from "./printing.js";
import { scanning } from "./scanning.js";
import { signals } from "./signals.js";
import { standard } from "./standard.js";
import { threads } from "./threads.js";
import { nondeterministic, overriding, verifier } from "./verifier.js";

/** Whether the model counts even if the file gives the function a body. */
export function isOverridden(name: string): boolean {
  return Object.hasOwn(overriding, name);
}

function modelOf(name: string): LibraryFunction | undefined {
  if (Object.hasOwn(POSIX_NAMES, name)) return modelOf(POSIX_NAMES[name]);
  if (name.startsWith("__VERIFIER_nondet_")) return nondeterministic;
  const libraries = [
    overriding,
    verifier,
    threads,
    keys,
    locks,
    signals,
    c11Threads,
    heap,
    bytes,
    printing,
    scanning,
    standard,
  ];
  const named = (key: string): LibraryFunction | undefined =>
    libraries.find((library) => Object.hasOwn(library, key))?.[key];
  return (
    named(name) ?? named(name.replace(/^__(builtin|isoc99|isoc23)_/, "")) ?? atomicBuiltIn(name)
  );
}

export function callLibrary(call: Call): Value {
  const { translation, name, type } = call;
  const { emit, world } = translation;
  const model = modelOf(name);
  if (!model) return emit.unmodelled(`${name} has no body`);
  translation.calledAtomically = (emit.flow?.atomic ?? 0) > 0;
  translation.destructions.noteCall(call);
  noteConditionVariable(call);
  return wrap(emit, apply(model, call), typeRange(world, type));
}
