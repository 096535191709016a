/** `memset` and `memcpy`. Memory has no bytes here, so they work element by element. */

import { lessThan } from "../../../lp/constraint.js";
import { Rational } from "../../../lp/rational.js";
import { sizeOf, type Type, wrap } from "../../type/types.js";
import { noteMove } from "../assumptions/inner-arrays.js";
import { LoopHead } from "../loop-head.js";
import { store } from "../memory.js";
import { objectsOf } from "../objects.js";
import { checkPadding } from "../padding.js";
import { copy, eachScalar } from "../storage.js";
import { anyIn, divides, integer, ONE, sum, type Value, ZERO } from "../values.js";
import { type Argument, alike, type Call, type Library, uncast } from "./call.js";

const MOST_UNROLLED = 64;

/** The type of element that a length is a whole number of: as the pointer, or its object, has it. */
function elementType(
  { translation }: Call,
  pointers: readonly Argument[],
  length: Value,
): Type | undefined {
  const { stride, anchor } = translation.emit.bounds(length);
  const written = pointers
    .map(uncast)
    .flatMap((syntax) => (syntax?.type.kind === "pointer" ? [syntax.type.target] : []));
  const objects = pointers.flatMap(({ value }) => objectsOf(value));
  // A pointer to bytes says least about what is there, so it is tried last.
  for (let type of [
    ...written.filter((type) => sizeOf(type) !== 1),
    ...objects.map((object) => object.type),
    ...written,
  ]) {
    while (type?.kind === "array") type = type.element;
    const size = type && type.kind !== "void" ? Rational.of(sizeOf(type) ?? 0) : Rational.ZERO;
    if (!size.isZero() && divides(size, stride) && divides(size, anchor)) return type;
  }
  return undefined;
}

/** Emits `body` for the offset of each element within the length. */
function eachElement(
  call: Call,
  pointers: readonly Argument[],
  length: Value,
  body: (offset: Value, type: Type) => void,
): void {
  const { emit, world } = call.translation;
  const type = elementType(call, pointers, length);
  const size = type && sizeOf(type);
  if (!type || !size) {
    emit.unmodelled(`${call.name} is modelled only on whole elements of a known type`);
    return;
  }
  for (const pointer of pointers) {
    for (const object of objectsOf(pointer.value)) object.adopt(type);
    const written = uncast(pointer)?.type;
    if (written?.kind !== "pointer") continue;
    const last = emit.bounds(sum(length, ONE, -1)).max;
    noteMove(emit, pointer.value, written.target, anyIn({ min: Rational.ZERO, max: last }));
  }
  const bytes = emit.constant(length)?.toNumber();
  if (bytes !== undefined && bytes <= MOST_UNROLLED * size) {
    for (let offset = 0; offset < bytes; offset += size) body(integer(offset), type);
    return;
  }
  const offset = world.at(call.site, () =>
    world.slot(`${call.name}@${emit.source.line}`, {}, { perCopy: true, scoped: true }),
  );
  emit.assign(offset, ZERO);
  const head = new LoopHead(emit, call.site.child("loop"));
  const done = emit.branch(lessThan(emit.read(offset).term, length.term));
  body(emit.read(offset), type);
  emit.assign(offset, sum(emit.read(offset), integer(size)));
  if (!head.close()) world.changed = true;
  emit.swap(done);
}

function set(call: Call, destination: Argument, fill: Argument, length: Argument): Value {
  const { translation } = call;
  const byte = translation.emit.constant(fill.value);
  if (!byte) return translation.emit.unmodelled("memset is modelled only for a constant byte");
  const pattern = BigInt.asUintN(8, byte.numerator) * ((1n << 128n) / 255n);
  eachElement(call, [destination], length.value, (offset, element) => {
    eachScalar(translation, element, (at) => {
      const reference = at(sum(destination.value, offset));
      const { type, bitOffset } = reference;
      const isPlainInteger =
        type.kind === "integer" && type.bits === 8 * type.size && bitOffset === undefined;
      if (pattern === 0n || type.kind === "float") store(translation, reference, ZERO, false);
      else if (isPlainInteger) store(translation, reference, integer(wrap(pattern, type)), false);
      else {
        translation.emit.unmodelled(
          "memset with a byte other than zero is modelled only on integers",
        );
      }
    });
    checkPadding(translation.emit, sum(destination.value, offset), element);
  });
  return destination.value;
}

function move(call: Call, destination: Argument, source: Argument, length: Argument): Value {
  const { translation } = call;
  if (
    call.name.endsWith("memmove") &&
    source.value.targets.some((target) => destination.value.targets.includes(target))
  ) {
    return translation.emit.unmodelled("memmove is modelled only between different objects");
  }
  eachElement(call, [destination, source], length.value, (offset, type) =>
    copy(translation, sum(destination.value, offset), sum(source.value, offset), type),
  );
  return destination.value;
}

export const bytes: Library = { memset: set, ...alike("memcpy memmove", move) };
