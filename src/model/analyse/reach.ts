/** The bytes that an access can reach, given what is known about its address. */

import type { Shape } from "../../ir/module.js";
import { sizeOfShape } from "../../ir/names.js";
import { Rational } from "../../lp/rational.js";
import { addScaled, between, congruent, meet, type Numbers, shifted } from "../domain/numbers.js";
import {
  countOf,
  mayOverlap,
  numbersOf,
  type Pattern,
  patternOf,
  single,
} from "../domain/patterns.js";
import { hull, mapNumbers, NO_VALUE, type Value } from "../domain/values.js";
import type { MemoryObject } from "../unfold/unfolded.js";
import type { Access, Extents, Reach } from "./facts.js";

/** An access that can be at more offsets than this is not followed offset by offset. */
export const FEW_OFFSETS = 16;

export function isOutside({ contents }: MemoryObject): boolean {
  return contents.kind === "text" || contents.kind === "arguments";
}

export function largestSize(extents: Extents, object: number): number {
  const room = extents.unfolded.objects[object].extent - 1;
  return Math.min(extents.sizeOf(object).max?.toNumber() ?? room, room);
}

/** Who makes an access. The program and the library are each expected to keep to their own types. */
export type Accessor = "program" | "library" | "copy";

export function accessOf(
  extents: Extents,
  address: Value,
  size: number,
  accessor: Accessor,
): Access {
  const reaches: Reach[] = [];
  const outside: number[] = [];
  let strays = false;
  for (const { target, numbers } of address) {
    const object = extents.unfolded.objects[target];
    if (object && isOutside(object)) {
      outside.push(target);
      continue;
    }
    const all = object && shifted(numbers, object.address.negate());
    const room = object ? largestSize(extents, target) - size : -1;
    const offsets = room < 0 ? undefined : meet(all, between(0, room));
    strays ||= !offsets || offsets !== all;
    if (!offsets) continue;
    const whole = patternOf(offsets, size);
    const isLoose = whole.stride > 0 && (offsets !== all || countOf(whole) > FEW_OFFSETS);
    reaches.push(
      isLoose && accessor !== "copy"
        ? plausible(target, object.shape, whole, accessor)
        : { object: target, lanes: [whole], hasGap: false },
    );
  }
  return { reaches, outside, strays };
}

/**
 * An index of which little is known would reach every member of a structure, and cut all of them
 * into pieces. So it is followed only to members of its own size. To get elsewhere is unmodelled.
 */
function plausible(
  object: number,
  shape: Shape | undefined,
  whole: Pattern,
  accessor: Accessor,
): Reach {
  const { size } = whole;
  const lanesIn = (part: Shape, start: number, end: number): Pattern[] => {
    const inside =
      end - start >= size ? meet(numbersOf(whole), between(start, end - size)) : undefined;
    if (!inside) return [];
    if (part.kind === "record" && !isUnion(part)) {
      return part.fields.flatMap(({ offset, shape: field }) =>
        lanesIn(
          field,
          start + offset,
          sizeOfShape(field) ? start + offset + sizeOfShape(field) : end,
        ),
      );
    }
    if (part.kind === "array" && part.element.kind === "record" && part.length <= FEW_OFFSETS) {
      const stride = part.element.size;
      if (part.length > 0 && whole.stride % stride !== 0) {
        return Array.from({ length: part.length }, (_, index) => start + index * stride).flatMap(
          (at) => lanesIn(part.element, at, at + stride),
        );
      }
    }
    let leaf: Shape = part;
    while (leaf.kind === "array") leaf = leaf.element;
    const fits =
      leaf.kind === "scalar"
        ? leaf.type.size === size
        : leaf.kind === "record" || accessor === "library";
    return fits ? [patternOf(inside, size)] : [];
  };
  const typed = shape ? lanesIn(shape, 0, whole.last + size) : [];
  const lanes = (typed.length > 0 ? typed : [whole]).flatMap(aligned);
  const count = lanes.reduce((sum, lane) => sum + countOf(lane), 0);
  return { object, lanes, hasGap: count < countOf(whole) };
}

function isUnion({ fields }: Shape & { kind: "record" }): boolean {
  return fields.some(
    ({ offset }, index) =>
      index > 0 && offset < fields[index - 1].offset + sizeOfShape(fields[index - 1].shape),
  );
}

/** Of accesses that would overlap each other, keeps those at a multiple of their size. */
function aligned(lane: Pattern): Pattern[] {
  const { first, last, stride, size } = lane;
  if (stride === 0 || stride >= size || size % stride !== 0 || first % stride !== 0) return [lane];
  const offsets = congruent(Rational.ZERO, Rational.of(size), between(first, last));
  return offsets ? [patternOf(offsets, size)] : [];
}

/** Where in one object a `copy` or a `fill` can be. */
export interface Stretch {
  readonly object: number;
  /** The offsets of its first byte, and of the byte after its last. */
  readonly starts: Pattern;
  readonly ends: Pattern;
  /** All that it can touch, as one access. */
  readonly bytes: Pattern;
}

export function stretchesOf(extents: Extents, address: Value, size: Value): Stretch[] {
  return address.flatMap(({ target, numbers }) => {
    const object = extents.unfolded.objects[target];
    if (!object || isOutside(object)) return [];
    const room = between(0, largestSize(extents, target));
    const starts = meet(shifted(numbers, object.address.negate()), room);
    const ends = starts && meet(addScaled(starts, hull(size), Rational.ONE), room);
    if (!starts || !ends) return [];
    const [from, to] = [patternOf(starts, 1), patternOf(ends, 1)];
    if (to.last <= from.first) return [];
    return [
      { object: target, starts: from, ends: to, bytes: single(from.first, to.last - from.first) },
    ];
  });
}

export function isFixed({ starts, ends }: Stretch): boolean {
  return starts.stride === 0 && ends.stride === 0;
}

/** Whether the stretch can start or end in the middle of one of these accesses. */
export function mayCut({ starts, ends }: Stretch, { first, last, stride, size }: Pattern): boolean {
  const inner = { first: first + 1, last: last + 1, stride, size: size - 1 };
  return size > 1 && (mayOverlap(starts, inner) || mayOverlap(ends, inner));
}

/** The addresses from which a copy can fill these bytes of its destination. */
export function sourceOf(from: Value, size: Value, { starts }: Stretch, part: Pattern): Value {
  const distances = addScaled(numbersOf(part), numbersOf(starts), Rational.MINUS_ONE);
  const max = hull(size).max?.subtract(Rational.of(part.size));
  const distance: Numbers | undefined =
    max && max.sign < 0 ? undefined : meet(distances, { min: Rational.ZERO, max });
  return distance
    ? mapNumbers(from, (numbers) => addScaled(numbers, distance, Rational.ONE))
    : NO_VALUE;
}
