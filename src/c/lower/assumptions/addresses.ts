/** Objects lie at fixed addresses, and none is used twice. A program can tell only in these ways. */

import { sizeOf, type Type } from "../../type/types.js";
import type { Emitter } from "../emitter.js";
import { allocationsOf } from "../objects.js";
import { union, type Value } from "../values.js";

const ANYWHERE = "nothing depends on the order or the alignment of objects in memory";
const FRESH = "nothing depends on whether the address of freed memory is allocated again";

/** For an operation that looks at the bits of these values. */
export function noteBits({ world }: Emitter, ...values: Value[]): void {
  if (values.some(({ targets }) => targets.length > 0)) world.assumptions.add(ANYWHERE);
}

export function noteNarrowing(emit: Emitter, value: Value, from: Type, to: Type): void {
  if (to.kind === "integer" && to.bits > 1 && to.size < (sizeOf(from) ?? 0)) noteBits(emit, value);
}

/** For an order or a difference, which means something only within one object. */
export function noteDistance({ world }: Emitter, left: Value, right: Value): void {
  const isWithinOne =
    left.targets.length === right.targets.length && union(left.targets, right.targets).length <= 1;
  if (!isWithinOne) world.assumptions.add(ANYWHERE);
}

/** A pointer to freed memory may equal one to a later allocation: the ABA problem. */
export function noteEquality(emit: Emitter, left: Value, right: Value): void {
  const isStale = (one: Value, other: Value): boolean =>
    allocationsOf(one).some(
      (object) =>
        object.freed &&
        emit.maybeSet(object.freed) &&
        allocationsOf(other).some((later) => later !== object),
    );
  if (isStale(left, right) || isStale(right, left)) emit.world.assumptions.add(FRESH);
}
