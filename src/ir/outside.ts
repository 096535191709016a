/** Loads from memory that belongs to the world outside the program, such as `argv`. */

import { readScalar } from "./bytes.js";
import { fail, unsupported } from "./ending.js";
import type { Machine } from "./machine.js";
import { FIRST_GLOBAL, STATICS } from "./memory.js";
import { ARGUMENT_SPAN, DISTINCT_ARGUMENTS } from "./module.js";
import { homeOf } from "./pointers.js";
import { integerType } from "./scalar.js";
import type { MemoryObject } from "./state.js";
import { sum, type Type, type Value } from "./value.js";

export function outsideAt(machine: Machine, pointer: Value): MemoryObject | undefined {
  const end = machine.image.starts[STATICS];
  if (typeof pointer === "number" && (pointer < FIRST_GLOBAL || pointer >= end)) return undefined;
  const home = homeOf(machine, pointer);
  const object = home === undefined ? undefined : machine.memory.find(home);
  return object?.storage === "outside" ? object : undefined;
}

export function loadOutside(
  machine: Machine,
  { base }: MemoryObject,
  address: Value,
  type: Type,
): Value {
  const { image, memory, path } = machine;
  const contents = image.constants.find((placed) => placed.base === base)?.global.contents;
  if (typeof contents !== "object" || contents.kind === "text") {
    machine.assumptions.add("text from outside the program is read only within its bounds");
    return path.approximate(type, "text from outside the program is not modelled");
  }
  if (type.size !== image.pointer.size) unsupported("argv is read as another type");
  const counter = memory.find(image.addressOf(contents.count)) as MemoryObject;
  const count = readScalar(memory, path, counter, 0, image.type(integerType(4, true)));
  const index = path.quotient(sum(address, -base), type.size);
  if (!path.isAtMost(0, index) || !path.isAtMost(index, count)) {
    fail("memory", "accesses memory outside the bounds of an object");
  }
  if (path.isAtMost(count, index)) return 0;
  const texts = image.addressOf(contents.texts);
  if (path.isAtMost(index, DISTINCT_ARGUMENTS - 1)) {
    return sum(texts, path.resolve(index, { min: 0, max: DISTINCT_ARGUMENTS - 1 }), ARGUMENT_SPAN);
  }
  const approximate = `only ${DISTINCT_ARGUMENTS} arguments are told apart`;
  const within = path.fresh({ min: 0, max: ARGUMENT_SPAN - 1, approximate });
  return sum(sum(path.symbols.base(texts), within), DISTINCT_ARGUMENTS * ARGUMENT_SPAN);
}
