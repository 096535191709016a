/** The cells that an access can reach, given what is known about its address. */

import { Rational } from "../../lp/rational.js";
import { alignOf } from "../type/types.js";
import { indicesAt, type Leaf, lastOffsetOf, offsetsOf, widthOf } from "./layout.js";
import { MemoryObject } from "./objects.js";
import { boundOf, isSummary } from "./translation.js";
import {
  type Abstract,
  between,
  constantOf,
  divides,
  meet,
  shifted,
  type Value,
} from "./values.js";
import { PAGE, type World } from "./world.js";

/** A cell that an access has reached. */
export interface Target {
  readonly object: MemoryObject;
  readonly leaf: Leaf;
  readonly offset: number;
  readonly address: Rational;
}

export interface Reach {
  readonly exact: Target[];
  readonly summaries: Target[];
  /** The objects in which the address can be at none of these, because of the bound or of a type. */
  readonly gaps: Map<MemoryObject, "bound" | "type">;
}

/** The summary model keeps apart at most this many cells that one access can reach. */
const MOST_SEPARATE = 16;
/** The bounded model keeps apart at least this many, in an object of constant size. */
const FEWEST_MODELLED = 1024;
const MOST_OFFSETS_TRIED = 2 ** 16;

/** The usual case: a constant address, at a cell of its own in an object of constant size. */
export function fixedTarget({ term, targets }: Value, shape: string): Target | undefined {
  const object = targets[0];
  if (targets.length !== 1 || !term.isConstant() || !(object instanceof MemoryObject)) {
    return undefined;
  }
  const offset = term.constant.subtract(object.address).toNumber();
  const leaf = object.leaves.find((leaf) => leaf.shape === shape && indicesAt(leaf, offset));
  if (!leaf || object.isSummarised(leaf) || !constantOf(object.size)) return undefined;
  return offset + widthOf(leaf) <= object.largestSize
    ? { object, leaf, offset, address: term.constant }
    : undefined;
}

export function reachOf(
  world: World,
  objects: readonly MemoryObject[],
  address: Abstract,
  shape: string,
): Reach {
  const reach: Reach = { exact: [], summaries: [], gaps: new Map() };
  for (const object of objects) {
    const base = object.address;
    const size = object.traits.many ? object.extent : object.largestSize;
    const offsets = meet(shifted(address, base.negate()), between(0, size - 1));
    if (!offsets) continue;
    const leaves = object.leaves.filter(
      (leaf) => leaf.shape === shape && mayCoincide(object, leaf, offsets),
    );
    const before = reach.exact.length;
    for (const leaf of leaves) {
      if (object.isSummarised(leaf)) {
        reach.summaries.push({ object, leaf, offset: 0, address: base });
      } else addCells(world, reach, object, leaf, offsets);
    }
    const isCovered =
      reach.exact.length - before === countOf(offsets) ||
      leaves.some((leaf) => object.isSummarised(leaf) && spans(leaf, offsets));
    if (isCovered) continue;
    if (!reach.gaps.has(object)) reach.gaps.set(object, "type");
    if (leaves.some((leaf) => object.isSummarised(leaf) && mayStray(object, leaf, offsets))) {
      world.assumptions.add(`${object.traits.name} is accessed only as the type that it has`);
    }
  }
  return reach;
}

function countOf({ min, max, stride }: Abstract): number | undefined {
  return stride.isZero()
    ? 1
    : min && max?.subtract(min).divide(stride).add(Rational.ONE).toSafeInteger();
}

/** Whether the offsets run along one dimension of the leaf, so that it lies at each of them. */
function spans(leaf: Leaf, { min, max, stride }: Abstract): boolean {
  const [first, last] = [min, max].map((end) => end && indicesAt(leaf, end.toNumber()));
  if (!first || !last) return false;
  const varying = leaf.dimensions.filter((_, depth) => first[depth] !== last[depth]);
  return (
    varying.length === 0 ||
    (varying.length === 1 && divides(Rational.of(varying[0].stride), stride))
  );
}

/** A quick test by congruence and range. It never misses an occurrence of the leaf. */
function mayCoincide(object: MemoryObject, leaf: Leaf, offsets: Abstract): boolean {
  const { many } = object.traits;
  let period = many ? offsets.stride.gcd(Rational.of(PAGE)) : offsets.stride;
  for (const { stride } of leaf.dimensions) {
    if (leaf.offset + stride < object.largestSize) period = period.gcd(Rational.of(stride));
  }
  const span = between(leaf.offset, Math.min(lastOffsetOf(leaf), object.extent));
  return (
    divides(period, offsets.anchor.subtract(Rational.of(leaf.offset))) &&
    (many || meet(offsets, span) !== undefined)
  );
}

/** A summary takes every address between its ends, even one that is not at one of its elements. */
function mayStray(object: MemoryObject, leaf: Leaf, offsets: Abstract): boolean {
  const alignment = Rational.of(leaf.bitOffset === undefined ? alignOf(leaf.type) : 1);
  return (
    !divides(alignment, offsets.stride) ||
    object.leaves.some(
      (other) =>
        other.shape !== leaf.shape &&
        other.offset !== leaf.offset &&
        mayCoincide(object, other, offsets),
    )
  );
}

function addCells(
  world: World,
  reach: Reach,
  object: MemoryObject,
  leaf: Leaf,
  offsets: Abstract,
): void {
  const bound = boundOf(world);
  const modelled = constantOf(object.size)
    ? Math.max(FEWEST_MODELLED, 16 * bound)
    : Math.max(8, 2 * bound);
  const limit = isSummary(world) ? MOST_SEPARATE : modelled;
  const high = Math.min(offsets.max?.toNumber() ?? Infinity, object.largestSize - widthOf(leaf));
  let found = 0;
  let tried = 0;
  for (const offset of offsetsOf(leaf, offsets.min?.toNumber() ?? 0, high)) {
    const matches = divides(offsets.stride, Rational.of(offset).subtract(offsets.anchor));
    if (++tried > MOST_OFFSETS_TRIED || (matches && ++found > limit)) {
      if (isSummary(world)) object.summarise(leaf);
      reach.gaps.set(object, "bound");
      return;
    }
    if (matches) {
      reach.exact.push({ object, leaf, offset, address: object.address.add(Rational.of(offset)) });
    }
  }
}
