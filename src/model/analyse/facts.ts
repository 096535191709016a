/** What the analysis knows of every run. */

import type { Scalar } from "../../ir/module.js";
import { Rational } from "../../lp/rational.js";
import { anyIn, between, encloses, INT, meet, type Numbers } from "../domain/numbers.js";
import { restrict } from "../domain/operators.js";
import type { Pattern } from "../domain/patterns.js";
import {
  derived,
  joinValues,
  PLAIN,
  plain,
  plainConstant,
  type Target,
  threadOf,
  type Value,
} from "../domain/values.js";
import { MOST_THREADS, type Site, type Unfolded } from "../unfold/unfolded.js";

export interface Facts extends Extents {
  /** For each thread and site. What no run gets to has none. */
  readonly sites: readonly (readonly (SiteFacts | undefined)[] | undefined)[];
  /** For each object, the reads that may find bytes that were never written. */
  readonly unsetReads: ReadonlyMap<number, readonly Pattern[]>;
}

/** As much as it takes to tell which bytes an address can be. */
export interface Extents {
  readonly unfolded: Unfolded;
  /** In bytes. */
  sizeOf(object: number): Numbers;
  /** The objects of a replicated thread that another thread or copy can reach. */
  readonly escaped: ReadonlySet<number>;
}

/** Behaviour that the model lets go on, though it is undefined or depends on the allocator. */
export type Hazard = "late use" | "address reuse" | "second join";

/** The places in which the library has put the thread's own handle, as it does to take a lock. */
export interface Locks {
  readonly surely: readonly string[];
  readonly possibly: readonly string[];
}

export interface SiteFacts {
  readonly operands: readonly Value[];
  /** No thread has been started yet. */
  readonly isAlone: boolean;
  /** In `main`, the threads that it may have started and not joined. In any other, not empty. */
  readonly running: readonly number[];
  readonly locks: Locks;
  hazard?: Hazard;
  /** Whether each edge can be taken. */
  readonly taken: boolean[];
  /** What the target gets. For a `_Bool` that is loaded, it is the whole byte. */
  result?: Value;
  /** Of a load or a store. */
  access?: Access;
  /** A load may find bytes that were never written. */
  isUnset?: boolean;
  /** Those of the objects that it touches that may have been freed. */
  freed?: readonly number[];
}

export interface Access {
  readonly reaches: readonly Reach[];
  /** The objects from outside the program that the address can be in. */
  readonly outside: readonly number[];
  /** The address can be in no object, or too near the end of one. */
  readonly strays: boolean;
}

export interface Reach {
  readonly object: number;
  readonly lanes: readonly Pattern[];
  /** The address can be elsewhere in the object, where the model does not follow it. */
  readonly hasGap: boolean;
}

/** Whether one address or handle of the model stands for any number of real ones. */
export function isMany({ unfolded, escaped }: Extents, target: Target): boolean {
  if (target < 0) return unfolded.threads[threadOf(target) ?? -1]?.replicated === true;
  return unfolded.objects[target].lives === "many" || escaped.has(target);
}

/** Whether each copy of a replicated thread has such an object to itself. */
export function isPerCopy(extents: Extents, object: number): boolean {
  const { objects, threads } = extents.unfolded;
  const { thread, storage } = objects[object];
  return (
    thread !== undefined &&
    threads[thread].replicated &&
    storage !== "heap" &&
    !isMany(extents, object)
  );
}

/** The targets for which equal numbers in the model can be different in the program. */
export function ambiguities(extents: Extents, left: Value, right: Value): Value {
  return left.filter(
    ({ target }) => isMany(extents, target) && right.some((other) => other.target === target),
  );
}

/** All copies of a thread have one handle in the model, so nothing may be computed from it. */
export function blurred(extents: Extents, value: Value): Value {
  const clear = value.filter(({ target }) => target >= 0 || !isMany(extents, target));
  return clear.length === value.length
    ? value
    : joinValues(clear, plain(anyIn({ ...INT, min: Rational.ONE })));
}

export function handleOf(thread: number): Rational {
  return Rational.of(thread + 1);
}

/** The threads that a handle can name. A number that could be anything is taken to name none. */
export function threadsNamed({ threads }: Unfolded, handle: Value): number[] {
  return [...threads.keys()].filter((thread) =>
    handle.some(
      ({ target, numbers }) =>
        (threadOf(target) === thread ||
          (target === PLAIN && encloses(between(0, MOST_THREADS), numbers))) &&
        meet(numbers, { min: handleOf(thread), max: handleOf(thread) }),
    ),
  );
}

/** A value that is about to be converted. A real handle need not fit where the model's does. */
export function narrowed(extents: Extents, value: Value, type: Scalar): Value {
  return type.bits < 31 ? blurred(extents, value) : value;
}

/** The operands as a computation or a branch must take them. */
export function computedFrom(
  extents: Extents,
  { operation: at }: Site,
  operands: readonly Value[],
): readonly Value[] {
  if (at.kind === "move") return operands;
  if (at.kind === "convert") return [narrowed(extents, operands[0], at.type)];
  // Every handle is positive.
  const isSafe =
    at.kind === "branch" &&
    (at.comparison === "==" ||
      at.comparison === "!=" ||
      operands.some((value) => (plainConstant(value)?.sign ?? 1) <= 0));
  return isSafe ? operands : operands.map((value) => blurred(extents, value));
}

/** Whether a pointer can be this function. */
export function mayBe({ objects }: Unfolded, pointer: Value, routine: number): boolean {
  const own = pointer.filter(({ target }) => target === routine);
  return restrict(own, "==", derived(routine, objects[routine].address)).length > 0;
}
