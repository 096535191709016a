/** Copies and fills pass over padding, which is right only if the object has nothing there. */

import { sizeOf, type Type } from "../type/types.js";
import { dispatch } from "./dispatch.js";
import type { Emitter } from "./emitter.js";
import { elementOf, leavesOf, offsetsOf, widthOf } from "./layout.js";
import { type MemoryObject, objectsOf } from "./objects.js";
import { reachOf } from "./reach.js";
import { integer, sum, type Value, ZERO } from "./values.js";

/** Refuses the runs in which a record at this address has its padding over a scalar of an object. */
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
