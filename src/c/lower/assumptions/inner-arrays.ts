/**
 * An access is checked against its whole object, and so not against an array inside one. Wherever
 * a pointer that may be in such an array may be moved out of it, that is listed as an assumption.
 */

import { Rational } from "../../../lp/rational.js";
import { sizeOf, type Type } from "../../type/types.js";
import type { Emitter } from "../emitter.js";
import { type MemoryObject, objectsOf } from "../objects.js";
import {
  type Abstract,
  addScaled,
  anyIn,
  between,
  encloses,
  meet,
  shifted,
  type Value,
} from "../values.js";
import { PAGE } from "../world.js";

const STAYS_INSIDE = "no index or pointer leaves an array that lies inside another object";

interface Move {
  /** What the pointer points to. */
  readonly element: Type;
  readonly bytes: Abstract;
}

export function noteMove(emit: Emitter, pointer: Value, element: Type, bytes: Abstract): void {
  if (!emit.flow || emit.world.assumptions.has(STAYS_INSIDE)) return;
  const leavesIn = ({ type, address, traits, largestSize }: MemoryObject): boolean => {
    const offsets = shifted(emit.bounds(pointer), address.negate());
    const inOne = traits.many && largestSize <= PAGE ? modulo(offsets, PAGE) : offsets;
    return type !== undefined && leavesPart(type, inOne, { element, bytes });
  };
  if (objectsOf(pointer).some(leavesIn)) emit.world.assumptions.add(STAYS_INSIDE);
}

/** Whether a move from these offsets in a value of the type can leave an array that is part of it. */
function leavesPart(type: Type, offsets: Abstract, move: Move): boolean {
  if (type.kind === "array") {
    const size = sizeOf(type.element);
    return !!size && leaves(type.element, modulo(offsets, size), move);
  }
  if (type.kind !== "record" || type.library) return false;
  return (type.record.layout?.fields ?? []).some((field) =>
    leaves(field.type, shifted(offsets, Rational.of(-field.offset)), move),
  );
}

/** The same, counting the value itself. */
function leaves(type: Type, offsets: Abstract, move: Move): boolean {
  if (type.kind !== "array" && type.kind !== "record") return false;
  const size = sizeOf(type);
  const extent = size ? between(0, size - 1) : { min: Rational.ZERO };
  const inside = meet(offsets, extent);
  if (!inside) return false;
  const walksIt =
    type.kind === "array" &&
    type.element.kind === move.element.kind &&
    sizeOf(type.element) === sizeOf(move.element);
  if (walksIt && size && !encloses(extent, addScaled(inside, move.bytes, Rational.ONE)))
    return true;
  return leavesPart(type, inside, move);
}

/** The remainders of the offsets on division by a size. */
function modulo(offsets: Abstract, size: number): Abstract {
  const modulus = Rational.of(size);
  const remainders = between(0, size - 1);
  const start = offsets.min?.divide(modulus).floor().multiply(modulus) ?? Rational.ZERO;
  const first = shifted(offsets, start.negate());
  if (encloses(remainders, first)) return first;
  const congruent = { ...anyIn({}), stride: offsets.stride.gcd(modulus), anchor: offsets.anchor };
  return meet(congruent, remainders) ?? anyIn(remainders);
}
