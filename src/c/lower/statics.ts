/** What exists from the start of a run: functions, static variables and string literals. */

import { Rational } from "../../lp/rational.js";
import type { FunctionSymbol, InitialPart, ObjectSymbol } from "../type/tree.js";
import { sizeOf, type Type } from "../type/types.js";
import { evaluate } from "./expressions.js";
import { indicesAt, type Leaf, offsetsOf, shapeOf, widthOf } from "./layout.js";
import { heldAs } from "./memory.js";
import { MemoryObject, type ObjectTraits } from "./objects.js";
import type { Translation } from "./translation.js";
import { exactly, integer, pointerTo, type Referent, type Value } from "./values.js";
import type { Site, World } from "./world.js";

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
export function leafFor(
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
