/** What the model takes for granted wherever the analysis cannot rule out the opposite. */

import { RACES_ARE_CONSISTENT, WEAK_ORDER } from "../ir/checks.js";
import type { Shape } from "../ir/module.js";
import { sizeOfShape } from "../ir/names.js";
import { Rational } from "../lp/rational.js";
import { mayRace } from "./accesses.js";
import type { Facts, SiteFacts } from "./analyse/facts.js";
import {
  addScaled,
  between,
  congruent,
  encloses,
  meet,
  NATURAL,
  type Numbers,
  shifted,
} from "./domain/numbers.js";
import { hull, isDerived, objectsIn, plainConstant, type Value } from "./domain/values.js";
import type { ModelOptions } from "./options.js";
import type { Site } from "./unfold/unfolded.js";

const ANYWHERE = "nothing depends on the order or the alignment of objects in memory";
const STAYS_INSIDE = "no index or pointer leaves an array that lies inside another object";
const SEQUENTIALLY_CONSISTENT = 5;

export function assumptionsOf(facts: Facts, { property }: ModelOptions): Set<string> {
  const assumptions = new Set<string>();
  if (property !== "no-data-race" && mayRace(facts)) assumptions.add(RACES_ARE_CONSISTENT);
  for (const [thread, { sites }] of facts.unfolded.threads.entries()) {
    for (const [index, site] of sites.entries()) {
      const known = facts.sites[thread]?.[index];
      if (!known) continue;
      if (hasWeakerOrder(site, known)) assumptions.add(WEAK_ORDER);
      if (!site.library && looksAtAddresses(facts, site, known.operands)) assumptions.add(ANYWHERE);
      if (leavesInnerArray(facts, site, known.operands)) assumptions.add(STAYS_INSIDE);
    }
  }
  return assumptions;
}

function hasWeakerOrder({ operation: at }: Site, { operands }: SiteFacts): boolean {
  return (
    "order" in at &&
    at.order !== undefined &&
    plainConstant(operands[operands.length - 1])?.toNumber() !== SEQUENTIALLY_CONSISTENT
  );
}

/** Objects lie at fixed addresses, and threads have fixed handles. A program can tell only in these ways. */
function looksAtAddresses(
  { unfolded }: Facts,
  { operation: at }: Site,
  operands: readonly Value[],
): boolean {
  if (!operands.some(isDerived)) return false;
  const [left, right] = operands.map(objectsIn);
  // An order or a difference means something only within one object.
  const isWithinOne = (): boolean =>
    left.length === 1 && right.length === 1 && left[0] === right[0];
  switch (at.kind) {
    case "convert":
      return left.length > 0 && at.type.size < unfolded.module.pointerSize;
    case "arithmetic":
      if (at.operator === "-") return isDerived(operands[1]) && !isWithinOne();
      return at.operator !== "+";
    case "branch":
      return at.comparison !== "==" && at.comparison !== "!=" && !isWithinOne();
    default:
      return at.kind === "float";
  }
}

/** An access is checked against its whole object, and so not against an array inside one. */
function leavesInnerArray(
  { unfolded }: Facts,
  { operation: at }: Site,
  [base, index]: readonly Value[],
): boolean {
  // A constant number of bytes is how a member is selected.
  if (at.kind !== "offset" || (at.scale === 1 && at.index.kind === "constant")) return false;
  const move = { element: Math.abs(at.scale), scale: Rational.of(at.scale), index: hull(index) };
  return base.some(({ target, numbers }) => {
    const object = unfolded.objects[target];
    return (
      object?.shape !== undefined &&
      leavesPart(object.shape, shifted(numbers, object.address.negate()), move)
    );
  });
}

interface Move {
  /** The size of what the pointer points to. */
  readonly element: number;
  readonly scale: Rational;
  readonly index: Numbers;
}

/** Whether a move from these offsets in a value of the shape can leave an array that is part of it. */
function leavesPart(shape: Shape, offsets: Numbers, move: Move): boolean {
  if (shape.kind === "record")
    return shape.fields.some((field) => leaves(field.shape, shifted(offsets, -field.offset), move));
  const size = shape.kind === "array" ? sizeOfShape(shape.element) : 0;
  return shape.kind === "array" && size > 0 && leaves(shape.element, modulo(offsets, size), move);
}

/** The same, counting the value itself. */
function leaves(shape: Shape, offsets: Numbers, move: Move): boolean {
  if (shape.kind !== "array" && shape.kind !== "record") return false;
  const size = sizeOfShape(shape);
  const extent = size > 0 ? between(0, size - 1) : NATURAL;
  const inside = meet(offsets, extent);
  if (!inside) return false;
  const walksIt = shape.kind === "array" && size > 0 && sizeOfShape(shape.element) === move.element;
  return (
    (walksIt && !encloses(extent, addScaled(inside, move.index, move.scale))) ||
    leavesPart(shape, inside, move)
  );
}

/** The remainders of the offsets on division by a size. */
function modulo(offsets: Numbers, size: number): Numbers {
  const modulus = Rational.of(size);
  const remainders = between(0, size - 1);
  const start = offsets.min?.divide(modulus).floor().multiply(modulus) ?? Rational.ZERO;
  const first = shifted(offsets, start.negate());
  return encloses(remainders, first)
    ? first
    : (congruent(offsets.anchor, offsets.stride.gcd(modulus), remainders) ?? first);
}
