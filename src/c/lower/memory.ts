/** Reads and writes through addresses. Each becomes a choice among the cells that it can reach. */

import { atLeast, atMost, equal, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { isBool, type Type } from "../type/types.js";
import { convert, nonZero, select, typeRange } from "./arithmetic.js";
import type { Cell } from "./cells.js";
import { dispatch } from "./dispatch.js";
import type { Emitter, Flow } from "./emitter.js";
import { elementOf, type Leaf, lastOffsetOf, shapeOf, widthOf } from "./layout.js";
import { MemoryObject, objectsOf } from "./objects.js";
import { watchAccess } from "./races.js";
import { fixedTarget, type Reach, reachOf, type Target } from "./reach.js";
import type { Translation } from "./translation.js";
import {
  anyIn,
  BIT,
  between,
  constantOf,
  encloses,
  integer,
  ONE,
  type Referent,
  sum,
  type Value,
  ZERO,
} from "./values.js";
import { PAGE, Restart, VAST, type World } from "./world.js";

/** A scalar or a record in memory. */
export interface Reference {
  readonly address: Value;
  readonly type: Type;
  readonly bitOffset?: number;
  /** A part of a synchronisation object, as in `Leaf`. */
  readonly part?: string;
}

/** Memory from outside the program, which it may read: `argv`, or a text. */
export class Foreign implements Referent {
  readonly address: Rational;
  readonly name: string;
  readonly pointsTo: Foreign | undefined;

  constructor(world: World, name: string, pointsTo?: Foreign) {
    this.address = world.reserve(VAST, () => name).address;
    this.name = name;
    this.pointsTo = pointsTo;
  }
}

export type Use = "read" | "write" | "atomic read" | "atomic write";

const OUT_OF_BOUNDS = "accesses memory outside the bounds of an object";

export function load(
  translation: Translation,
  reference: Reference,
  atomic = reference.type.atomic,
): Value {
  const { targets } = reference.address;
  if (targets.length === 1 && targets[0] instanceof Foreign) {
    return loadForeign(translation, targets[0], reference.type);
  }

  return access(translation, reference, atomic ? "atomic read" : "read", (cell) =>
    readAs(translation, cell, reference.type),
  );
}

function loadForeign({ emit, world }: Translation, { name, pointsTo }: Foreign, type: Type): Value {
  world.assumptions.add(`${name} is read only within its bounds`);
  const known = pointsTo
    ? anyIn({ min: Rational.ZERO }, [pointsTo])
    : anyIn(typeRange(world, type));
  return emit.approximate(known, `what ${name} holds is not modelled`);
}

export function store(
  translation: Translation,
  reference: Reference,
  value: Value,
  atomic = reference.type.atomic,
): void {
  access(translation, reference, atomic ? "atomic write" : "write", (cell, { object }) => {
    writeAs(translation, object, cell, value, reference.type);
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
  return access(translation, reference, "atomic read", (cell, target) =>
    emit.atomically(() =>
      change(
        emit.keep(readAs(translation, cell, reference.type)),
        (value) => {
          watchAccess(emit, target, true, true);
          writeAs(translation, target.object, cell, value, reference.type);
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

function writeAs(
  { emit, lifetimes }: Translation,
  object: MemoryObject,
  cell: Cell,
  value: Value,
  type: Type,
): void {
  const { storage, perCopy } = object.traits;
  if (storage === "literal") emit.undefined("writes to a string literal");
  if (storage === "static" && elementOf(object.type)?.const) emit.undefined("writes to a constant");
  if (!perCopy) publish(value);
  lifetimes.noteStore(value, object);
  cell.write(emit, heldAs(emit, cell.leaf, value, type));
}

/** What a leaf holds when a value of another type of its shape is stored in it. */
export function heldAs(emit: Emitter, leaf: Leaf, value: Value, type: Type): Value {
  if (leaf.part || leaf.type === type) return value;
  if (isBool(leaf.type) && !isBool(type) && leaf.bitOffset === undefined) {
    emit.arms(
      emit.joined(emit.branch(atLeast(value.term)), emit.branch(atMost(value.term, ONE.term))),
      () => {},
      () => emit.unmodelled("a _Bool is given a byte other than 0 or 1"),
    );
  }
  return convert(emit, value, type, leaf.type);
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
  const { address, type, bitOffset, part } = reference;
  translation.lifetimes.noteAccess(address);
  // The initialisers of two objects can refer to each other, and so get past `staticAddress`.
  for (const target of address.targets) {
    if (target instanceof MemoryObject && target.defect) return emit.unmodelled(target.defect);
  }
  const shape = part ?? shapeOf(type, bitOffset);
  const watched = world.options.property === "no-data-race";
  const only = watched ? undefined : fixedTarget(address, shape);
  if (only && !only.object.freed) return body(only.object.cell(only.leaf, only.offset), only);

  const atomic = use.startsWith("atomic") || emit.flow.atomic > 0;
  const objects = objectsOf(address);
  for (const object of objects) object.adopt(type);
  const reach = reachOf(world, objects, emit.bounds(address), shape);
  const hit = (target: Target): Value => {
    const cell = target.object.cell(target.leaf, target.offset);
    checkAlive(translation, target, cell.isSummary ? address : integer(target.address));
    watchAccess(emit, target, use.endsWith("write"), atomic);
    return body(cell, target);
  };
  // The search and the checks are one step together with the access.
  return emit.atomically(() =>
    dispatch(emit, address, reach.exact, hit, (pointer) =>
      inSummary(translation, pointer, reach, hit),
    ),
  );
}

function checkAlive({ emit, world }: Translation, { object, leaf }: Target, address: Value): void {
  if (object.traits.many) {
    world.assumptions.add(
      `every access to ${object.traits.name} is within its bounds and its lifetime`,
    );
    return;
  }
  if (object.freed) {
    emit.unless(equal(emit.read(object.freed).term), () =>
      emit.undefined("uses memory after freeing it"),
    );
  }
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
function fault(translation: Translation, pointer: Value, { gaps }: Reach): Value {
  const { emit } = translation;
  const foreign = pointer.targets.find((target) => target instanceof Foreign);
  if (foreign) return emit.unmodelled(`what ${foreign.name} holds is not modelled`);
  for (const [object, cause] of gaps) {
    const size = object.traits.many ? integer(object.extent) : object.currentSize(emit);
    const outside = inStretch(translation, pointer, object.address, 0, size);
    const { name } = object.traits;
    if (cause === "bound") emit.unmodelled(`${name} has more elements than the model`, true);
    else emit.unmodelled(`${name} is accessed as a type that it does not have`);
    emit.swap(outside);
  }
  const isNull = pointer.targets.length === 0 || encloses(between(0, PAGE), emit.bounds(pointer));
  return emit.undefined(isNull ? "dereferences a null or invalid pointer" : OUT_OF_BOUNDS);
}
