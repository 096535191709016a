/** Where objects come from: declarations, literals and allocations, with their first values. */

import { atMost, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { FunctionSymbol, Initialiser, InitialPart, ObjectSymbol } from "../type/tree.js";
import { sizeOf, type Type } from "../type/types.js";
import { select } from "./arithmetic.js";
import { dispatch } from "./dispatch.js";
import { evaluate } from "./expressions.js";
import { indicesAt, type Leaf, leavesOf, offsetsOf, shapeOf, widthOf } from "./layout.js";
import { heldAs, load, type Reference, store } from "./memory.js";
import { MemoryObject, type ObjectTraits } from "./objects.js";
import { checkPadding } from "./padding.js";
import { boundOf, isSummary, type Translation } from "./translation.js";
import {
  anyIn,
  constantOf,
  exactly,
  integer,
  ONE,
  pointerTo,
  type Referent,
  sum,
  type Value,
  ZERO,
} from "./values.js";
import { PAGE, type Site, VAST, type World } from "./world.js";

const MOST_CELLS_COPIED = 4096;
const STREAMS = ["stdin", "stdout", "stderr"];

export class FunctionReferent implements Referent {
  readonly symbol: FunctionSymbol;
  readonly address: Rational;

  constructor(world: World, symbol: FunctionSymbol) {
    this.symbol = symbol;
    this.address = world.reserve(1, () => `&${symbol.name}`).address;
  }
}

export function functionAddress({ world }: Translation, symbol: FunctionSymbol): Value {
  return pointerTo(world.at(world.root.child(symbol), () => new FunctionReferent(world, symbol)));
}

export function staticObject(
  { world, threads }: Translation,
  site: Site,
  name: string,
  type: Type,
  traits: Pick<ObjectTraits, "storage" | "perCopy">,
): MemoryObject {
  return world.at(site, () => {
    const size = exactly(Rational.of(sizeOf(type) ?? 0));
    const object = new MemoryObject(threads, site, { ...traits, name, many: false }, size);
    object.setType(type);
    return object;
  });
}

/** Of a variable that is not automatic. Its initialiser is read when it is first met. */
export function staticAddress(translation: Translation, symbol: ObjectSymbol): Value {
  const { emit, world, thread } = translation;
  const isOwn = symbol.storage === "thread-local";
  const site = (isOwn ? thread.site : world.root).child(symbol);
  if (site.escaped) {
    return emit.unmodelled(`any number of threads share the address of their ${symbol.name}`);
  }
  const isNew = !world.has(site);
  const object = staticObject(translation, site, symbol.name, symbol.type, {
    storage: "static",
    perCopy: isOwn && thread.replicated,
  });
  if (isOwn) translation.lifetimes.beginThreadLocal(object);
  if (isNew) object.defect = setInitialValues(translation, object, symbol);
  return object.defect ? emit.unmodelled(object.defect) : pointerTo(object);
}

function setInitial(object: MemoryObject, leaf: Leaf, offset: number, value: Value): void {
  const values = object.initial.get(leaf) ?? new Map();
  object.initial.set(leaf, values.set(offset, exactly(value.term.constant, value.targets)));
}

/** Returns what is wrong, if the values cannot be modelled. */
function setInitialValues(
  translation: Translation,
  object: MemoryObject,
  symbol: ObjectSymbol,
): string | undefined {
  const { emit, world } = translation;
  if (symbol.storage === "extern") {
    if (!STREAMS.includes(symbol.name)) return `${symbol.name} is declared but not defined`;
    setInitial(object, object.leaves[0], 0, pointerTo(world.reserve(1, () => symbol.name)));
    return undefined;
  }
  for (const part of symbol.initialiser()) {
    const found = leafFor(object.leaves, part);
    const given = evaluate(translation, part.value);
    const value = found ? heldAs(emit, found.leaf, given, part.type) : given;
    if (!found || !emit.flow || !value.term.isConstant()) {
      return `the initial value of ${symbol.name} is not modelled`;
    }
    setInitial(object, found.leaf, found.offset, value);
  }
  return undefined;
}

/** The leaf that a scalar of an initialiser sets. In a mutex, that can only be its kind. */
function leafFor(
  leaves: readonly Leaf[],
  { offset, type, bitOffset }: InitialPart,
): { leaf: Leaf; offset: number } | undefined {
  const shape = shapeOf(type, bitOffset);
  for (const leaf of leaves) {
    if (type.kind !== "record" && leaf.shape === shape && indicesAt(leaf, offset)) {
      return { leaf, offset };
    }
    if (leaf.part !== "kind" || type.kind === "record") continue;
    for (const start of offsetsOf(leaf, offset - widthOf(leaf) + 1, offset)) {
      return { leaf, offset: start };
    }
  }
  return undefined;
}

export function stringAddress(
  translation: Translation,
  type: Type,
  elements: readonly number[],
): Value {
  const site = translation.world.root.child(elements);
  const isNew = !translation.world.has(site);
  const text = String.fromCharCode(...elements.slice(0, Math.min(20, elements.length - 1)));
  const object = staticObject(translation, site, JSON.stringify(text), type, {
    storage: "literal",
    perCopy: false,
  });
  const [leaf] = object.leaves;
  if (isNew) {
    for (const [index, element] of elements.entries()) {
      setInitial(object, leaf, index * widthOf(leaf), integer(element));
    }
  }
  return pointerTo(object);
}

/** An object that starts its life here, with its address this time. */
export interface Instance {
  readonly object: MemoryObject;
  readonly address: Value;
}

function instantiate(
  { emit, world, threads }: Translation,
  site: Site,
  traits: ObjectTraits,
  size: Value,
  type?: Type,
): Instance {
  const object = world.at(site, () => new MemoryObject(threads, site, traits, emit.bounds(size)));
  if (type && !object.type) object.setType(type);
  object.setSize(emit, size);
  if (!traits.many) return { object, address: pointerTo(object) };
  world.summarised = true;
  const pages = { min: Rational.ZERO, max: Rational.of(VAST / PAGE / 2) };
  const page = emit.approximate(
    anyIn(pages),
    `any number of objects are summarised as ${traits.name}`,
  );
  return { object, address: sum(pointerTo(object), page, PAGE) };
}

/** Its cells are still to be written or filled. */
export function automatic(
  translation: Translation,
  site: Site,
  name: string,
  type: Type,
  storage: "automatic" | "compound" | "parameter" | "value" = "automatic",
): Instance {
  const { emit, thread } = translation;
  let size = integer(sizeOf(type) ?? 0);
  if (type.kind === "array" && type.variableLength) {
    const length = evaluate(translation, type.variableLength);
    emit.when(lessThan(length.term), () => emit.undefined("declares an array of negative length"));
    size = sum(ZERO, length, sizeOf(type.element) ?? 1);
  }
  const traits = {
    name,
    storage,
    perCopy: thread.replicated && !site.escaped,
    many: site.escaped,
  };
  return instantiate(translation, site, traits, size, type);
}

export function initialise(
  translation: Translation,
  { object, address }: Instance,
  initialiser: Initialiser | undefined,
): void {
  const { emit } = translation;
  const [first] = initialiser ?? [];
  const isWhole =
    first &&
    first.bitOffset === undefined &&
    constantOf(object.size)?.toNumber() === sizeOf(first.type);
  if (!isWhole) object.fill(emit, initialiser ? "zero" : "indeterminate");
  for (const part of initialiser ?? []) {
    const found = leafFor(object.leaves, part);
    const value = evaluate(translation, part.value);
    const reference = found?.leaf.part
      ? {
          address: sum(address, integer(found.offset)),
          type: found.leaf.type,
          part: found.leaf.part,
        }
      : { address: sum(address, integer(part.offset)), type: part.type, bitOffset: part.bitOffset };
    assign(translation, reference, value);
  }
}

/** The value of a record is the address of a copy that nothing else refers to. */
export function assign(translation: Translation, reference: Reference, value: Value): void {
  if (reference.type.kind === "record" && !reference.part) {
    copyRecord(translation, reference.address, value, reference.type);
  } else store(translation, reference, value);
}

/** Reads or assigns a record as a whole, which is one step if its type is atomic. */
export function copyRecord(translation: Translation, to: Value, from: Value, type: Type): void {
  if (type.atomic) translation.emit.atomically(() => copy(translation, to, from, type));
  else copy(translation, to, from, type);
}

/** Visits the scalars of an object of this type, each with a way to refer to it from any address. */
export function eachScalar(
  { emit }: Translation,
  type: Type,
  visit: (at: (base: Value) => Reference) => void,
): void {
  let count = 0;
  for (const leaf of leavesOf(type)) {
    for (const offset of offsetsOf(leaf, 0, (sizeOf(type) ?? 0) - widthOf(leaf))) {
      if (++count > MOST_CELLS_COPIED) {
        emit.unmodelled(`a value has more than ${MOST_CELLS_COPIED} scalars`);
      }
      if (!emit.flow) return;
      visit((base) => ({
        address: sum(base, integer(offset)),
        type: leaf.type,
        bitOffset: leaf.bitOffset,
        part: leaf.part,
      }));
    }
  }
}

/** Its accesses are plain, even those to atomic members. */
export function copy(translation: Translation, to: Value, from: Value, type: Type): void {
  const [target, source] = [to, from].map((address) => translation.emit.keep(address));
  eachScalar(translation, type, (at) =>
    store(translation, at(target), load(translation, at(source), false), false),
  );
  checkPadding(translation.emit, target, type);
}

/**
 * Emits `use` once for a site that runs once. A site that repeats gets a pool of `bound` sites,
 * which it takes in turn.
 */
export function fromPool(
  translation: Translation,
  site: Site,
  what: string,
  use: (site: Site, index: number) => Value,
): Value {
  const { emit, world } = translation;
  if (!translation.repeats) return use(site, 0);
  const bound = boundOf(world);
  const range = { min: Rational.ZERO, max: Rational.of(bound) };
  const taken = world.at(site.child("taken"), () =>
    world.slot(`${what}@${emit.source.line}`, range),
  );
  const members = Array.from({ length: bound }, (_, index) => ({
    index,
    address: Rational.of(index),
  }));
  return dispatch(
    emit,
    emit.read(taken),
    members,
    ({ index }) => {
      emit.assign(taken, sum(integer(index), ONE));
      return use(site.child(index), index);
    },
    () => emit.unmodelled(`line ${emit.source.line} makes more than ${bound} ${what}`, true),
  );
}

/** Allocation fails only for sizes that no address space holds. */
export function allocate(
  translation: Translation,
  site: Site,
  name: string,
  size: Value,
  contents: "zero" | "indeterminate",
): Value {
  const { emit, world, unit, thread } = translation;
  const many = isSummary(world) && (translation.repeats || thread.replicated);
  const create = (member: Site, index: number): Value => {
    const traits: ObjectTraits = {
      name: index > 0 ? `${name}#${index + 1}` : name,
      storage: "heap",
      perCopy: false,
      many,
    };
    const { object, address } = instantiate(translation, member, traits, size);
    object.fill(emit, contents);
    return address;
  };
  world.assumptions.add("allocation does not fail");
  const largest = Linear.constant(unit.dataModel === "ILP32" ? 2 ** 31 - 1 : VAST - 1);
  const tooLarge = emit.joined(
    emit.branch(atMost(size.term.negate())),
    emit.branch(atMost(size.term, largest)),
  );
  return select(
    emit,
    tooLarge,
    () => (many ? create(site, 0) : fromPool(translation, site, "allocations", create)),
    () => ZERO,
  );
}
