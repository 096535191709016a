/** Records are assigned scalar by scalar. */

import { sizeOf, type Type } from "../type/types.js";
import { dispatch } from "./dispatch.js";
import type { Emitter } from "./emitter.js";
import { elementOf, leavesOf, offsetsOf, widthOf } from "./layout.js";
import { load, type Reference, store } from "./memory.js";
import { type MemoryObject, objectsOf } from "./objects.js";
import { reachOf } from "./reach.js";
import type { Translation } from "./translation.js";
import { integer, sum, type Value, ZERO } from "./values.js";

const MOST_CELLS_COPIED = 4096;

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
 * Copies and fills pass over padding, which is right only if the object has nothing there. This
 * refuses the runs in which a record at this address has its padding over a scalar.
 */
export function checkPadding(emit: Emitter, address: Value, type: Type): void {
  if (type.kind !== "record" || !emit.flow) return;
  for (const object of objectsOf(address)) {
    const own = elementOf(object.type);
    if (own?.kind === "record" && own.record === type.record) continue;
    for (const offset of paddingOf(type)) checkVacant(emit, object, sum(address, integer(offset)));
  }
}

function checkVacant(emit: Emitter, object: MemoryObject, address: Value): void {
  const refuse = (): Value =>
    emit.unmodelled(`${object.traits.name} is accessed as a type that it does not have`);
  for (const shape of new Set(object.leaves.map((leaf) => leaf.shape))) {
    if (!emit.flow) return;
    const { exact, summaries } = reachOf(emit.world, [object], emit.bounds(address), shape);
    if (summaries.length > 0) refuse();
    dispatch(emit, address, exact, refuse, () => ZERO);
  }
}

/** The offsets of the bytes that belong to no scalar. */
function* paddingOf(type: Type): Generator<number> {
  const size = sizeOf(type) ?? 0;
  const ends = new Map<number, number>();
  for (const leaf of leavesOf(type)) {
    for (const offset of offsetsOf(leaf, 0, size - 1)) ends.set(offset, offset + widthOf(leaf));
  }
  for (let offset = 0; offset < size; offset = ends.get(offset) ?? offset + 1) {
    if (!ends.has(offset)) yield offset;
  }
}
