/** Reads and writes through addresses. Each becomes a choice among the cells that it can reach. */

import { atLeast, atMost, equal, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Type } from "../type/types.js";
import { convert, nonZero, select, typeRange } from "./arithmetic.js";
import type { Cell } from "./cells.js";
import { dispatch } from "./dispatch.js";
import type { Flow } from "./emitter.js";
import { type Leaf, lastOffsetOf, offsetsOf, shapeOf, widthOf } from "./layout.js";
import { MemoryObject } from "./objects.js";
import { watchAccess } from "./races.js";
import { boundOf, isSummary, type Translation } from "./translation.js";
import {
  type Abstract,
  anyIn,
  BIT,
  between,
  constantOf,
  divides,
  encloses,
  integer,
  meet,
  type Referent,
  sum,
  type Value,
  ZERO,
} from "./values.js";
import { PAGE, Restart } from "./world.js";

/** A scalar or a record in memory. */
export interface Reference {
  readonly address: Value;
  readonly type: Type;
  readonly bitOffset?: number;
  /** A part of a synchronisation object, as in `Leaf`. */
  readonly part?: string;
}

/** A cell that an access has reached. */
export interface Target {
  readonly object: MemoryObject;
  readonly leaf: Leaf;
  readonly offset: number;
  readonly address: Rational;
}

/** Memory from outside the program, which it may read: `argv`, or the text that this points to. */
export class Foreign implements Referent {
  readonly address: Rational;
  readonly pointsTo: Foreign | undefined;

  constructor(address: Rational, pointsTo: Foreign | undefined) {
    this.address = address;
    this.pointsTo = pointsTo;
  }
}

export type Use = "read" | "write" | "atomic read" | "atomic write";

/** The summary model keeps apart at most this many cells that one access can reach. */
const MOST_SEPARATE = 16;
/** The bounded model keeps apart at least this many, in an object of constant size. */
const FEWEST_MODELLED = 1024;
const MOST_OFFSETS_TRIED = 2 ** 16;
const OUT_OF_BOUNDS = "accesses memory outside the bounds of an object";

export function load(
  translation: Translation,
  reference: Reference,
  atomic = reference.type.atomic,
): Value {
  const { targets } = reference.address;
  if (targets.length === 1 && targets[0] instanceof Foreign)
    return loadForeign(translation, targets[0], reference.type);

  return access(translation, reference, atomic ? "atomic read" : "read", (cell) =>
    readAs(translation, cell, reference.type),
  );
}

function loadForeign({ emit, world }: Translation, { pointsTo }: Foreign, type: Type): Value {
  world.assumptions.add("the command line is read only within its bounds");
  const known = pointsTo
    ? anyIn({ min: Rational.ZERO }, [pointsTo])
    : anyIn(typeRange(world, type));
  return emit.approximate(known, "the command line is not modelled");
}

export function store(
  translation: Translation,
  reference: Reference,
  value: Value,
  atomic = reference.type.atomic,
): void {
  access(translation, reference, atomic ? "atomic write" : "write", (cell, { object }) => {
    if (!object.traits.perCopy) publish(value);
    writeAs(translation, cell, value, reference.type);
    return ZERO;
  });
}

/** One atomic step in which `change` gets the old value and may write a new one. */
export function modify(
  translation: Translation,
  reference: Reference,
  change: (old: Value, write: (value: Value) => void, cell: Cell) => Value,
): Value {
  const { emit } = translation;
  return access(translation, reference, "atomic write", (cell, { object }) =>
    emit.atomically(() =>
      change(
        emit.keep(readAs(translation, cell, reference.type)),
        (value) => {
          if (!object.traits.perCopy) publish(value);
          writeAs(translation, cell, value, reference.type);
        },
        cell,
      ),
    ),
  );
}

/** Other threads can now reach what the value points to, so it cannot be private to a copy. */
export function publish({ targets }: Value): void {
  for (const target of targets) {
    if (target instanceof MemoryObject && target.traits.perCopy) {
      target.site.escaped = true;
      throw new Restart();
    }
  }
}

function readAs({ emit }: Translation, cell: Cell, type: Type): Value {
  const value = cell.read(emit);
  return cell.leaf.part || cell.leaf.type === type
    ? value
    : convert(emit, value, cell.leaf.type, type);
}

function writeAs({ emit }: Translation, cell: Cell, value: Value, type: Type): void {
  cell.write(
    emit,
    cell.leaf.part || cell.leaf.type === type ? value : convert(emit, value, type, cell.leaf.type),
  );
}

/** Emits `body` for each cell that the reference can be, and an exit for when it is none. */
export function access(
  translation: Translation,
  reference: Reference,
  use: Use,
  body: (cell: Cell, target: Target) => Value,
): Value {
  const { emit, world } = translation;
  if (!emit.flow) return ZERO;
  const atomic = use.startsWith("atomic") || emit.flow.atomic > 0;
  const watched = world.options.property === "no-data-race";
  const reach = reachOf(translation, reference);
  const hit = (target: Target): Value => {
    const cell = target.object.cell(target.leaf, target.offset);
    checkAlive(translation, target, cell.isSummary ? reference.address : integer(target.address));
    if (watched && !target.object.traits.perCopy)
      watchAccess(emit, cell, use.endsWith("write"), atomic);
    return body(cell, target);
  };
  const [only] = reach.exact;
  const isDirect =
    only &&
    reference.address.term.isConstant() &&
    constantOf(only.object.size) &&
    !only.object.freed;
  if (isDirect && !watched) return hit(only);
  // The search and the checks are one step together with the access.
  return emit.atomically(() =>
    dispatch(emit, reference.address, reach.exact, hit, (pointer) =>
      inSummary(translation, pointer, reach, hit),
    ),
  );
}

interface Reach {
  readonly objects: MemoryObject[];
  readonly exact: Target[];
  readonly summaries: Target[];
  /** Cells were left out because of the bound. */
  truncated: boolean;
}

function reachOf(translation: Translation, { address, type, bitOffset, part }: Reference): Reach {
  const shape = part ?? shapeOf(type, bitOffset);
  const bounds = translation.emit.bounds(address);
  const objects = address.targets.filter((target) => target instanceof MemoryObject);
  const reach: Reach = { objects, exact: [], summaries: [], truncated: false };
  for (const object of objects) {
    object.adopt(type);
    const base = object.address;
    const inside = meet(bounds, { min: base, max: base.add(Rational.of(object.extent - 1)) });
    if (!inside) continue;
    const offsets: Abstract = {
      ...inside,
      min: inside.min?.subtract(base),
      max: inside.max?.subtract(base),
      anchor: inside.anchor.subtract(base),
    };
    for (const leaf of object.leaves) {
      if (leaf.shape !== shape || !mayCoincide(object, leaf, offsets)) continue;
      if (object.isSummarised(leaf))
        reach.summaries.push({ object, leaf, offset: 0, address: base });
      else addCells(translation, reach, object, leaf, offsets);
    }
  }
  return reach;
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

function addCells(
  { world }: Translation,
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
      reach.truncated = true;
      return;
    }
    if (matches)
      reach.exact.push({ object, leaf, offset, address: object.address.add(Rational.of(offset)) });
  }
}

function checkAlive({ emit, world }: Translation, { object, leaf }: Target, address: Value): void {
  if (object.traits.many) {
    world.assumptions.add(
      `every access to ${object.traits.name} is within its bounds and its lifetime`,
    );
    return;
  }
  if (object.freed)
    emit.unless(equal(emit.read(object.freed).term), () =>
      emit.undefined("uses memory after freeing it"),
    );
  if (constantOf(object.size)) return;
  const end = sum(address, integer(object.address.subtract(Rational.of(widthOf(leaf)))), -1);
  emit.unless(atMost(end.term, object.currentSize(emit).term), () => emit.undefined(OUT_OF_BOUNDS));
}

/** Goes on where `low ≤ pointer - base < high`, and returns the other flow. */
function inStretch(
  { emit }: Translation,
  pointer: Value,
  base: Rational,
  low: number,
  high: Value,
): Flow | undefined {
  const offset = pointer.term.shift(base.negate());
  return emit.joined(
    emit.branch(atLeast(offset, Linear.constant(low))),
    emit.branch(lessThan(offset, high.term)),
  );
}

/** For a pointer that is at no exact cell. Summaries that interleave are a free choice. */
function inSummary(
  translation: Translation,
  pointer: Value,
  reach: Reach,
  hit: (target: Target) => Value,
  index = 0,
): Value {
  const { emit } = translation;
  const target = reach.summaries.at(index);
  if (!target) return fault(translation, pointer, reach);
  const { object, leaf } = target;
  const siblings = reach.summaries.slice(index + 1).filter((later) => later.object === object);
  const end = object.traits.many
    ? object.extent
    : Math.min(lastOffsetOf(leaf) + 1, object.largestSize);
  let other = inStretch(
    translation,
    pointer,
    object.address,
    object.traits.many ? 0 : leaf.offset,
    integer(end),
  );
  if (siblings.some((later) => object.traits.many || later.leaf.offset < end)) {
    const guess = emit.approximate(
      anyIn(BIT),
      `the members of ${object.traits.name} are summarised`,
    );
    other = emit.joined(other, nonZero(emit, guess));
  }
  return select(
    emit,
    other,
    () => hit(target),
    () => inSummary(translation, pointer, reach, hit, index + 1),
  );
}

/** For a pointer that is at no cell of the right shape. */
function fault(translation: Translation, pointer: Value, { objects, truncated }: Reach): Value {
  const { emit } = translation;
  if (pointer.targets.some((target) => target instanceof Foreign))
    return emit.unmodelled("the command line is not modelled");
  for (const object of objects) {
    const size = object.traits.many ? integer(object.extent) : object.currentSize(emit);
    const outside = inStretch(translation, pointer, object.address, 0, size);
    const { name } = object.traits;
    if (truncated) emit.unmodelled(`${name} has more elements than the model`, true);
    else emit.unmodelled(`${name} is accessed as a type that it does not have`);
    emit.swap(outside);
  }
  const isNull = objects.length === 0 || encloses(between(0, PAGE), emit.bounds(pointer));
  return emit.undefined(isNull ? "dereferences a null or invalid pointer" : OUT_OF_BOUNDS);
}
