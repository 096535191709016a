/** `memset`, `memcpy` and `memmove`. Memory has no bytes here, so they work element by element. */

import { lessThan } from "../../../lp/constraint.js";
import { Rational } from "../../../lp/rational.js";
import { sizeOf, type Type, wrap } from "../../type/types.js";
import { noteMove } from "../assumptions/inner-arrays.js";
import type { Emitter, Flow } from "../emitter.js";
import { elementOf } from "../layout.js";
import { LoopHead } from "../loop-head.js";
import { store } from "../memory.js";
import { objectsOf } from "../objects.js";
import { checkPadding, copy, eachScalar } from "../records.js";
import { anyIn, divides, integer, ONE, sum, type Value, ZERO } from "../values.js";
import { type Argument, type Call, type Library, uncast } from "./call.js";

const MOST_UNROLLED = 64;

/** The type of element that a length is a whole number of: as the pointer, or its object, has it. */
function elementType(
  { translation }: Call,
  pointers: readonly Argument[],
  length: Value,
): Type | undefined {
  const { stride, anchor } = translation.emit.bounds(length);
  const written = pointers.map(writtenTarget);
  const held = pointers.flatMap(({ value }) => objectsOf(value).map(({ type }) => type));
  // A pointer to bytes says least about what is there, so it is tried last.
  const candidates = [...written.filter((type) => type && sizeOf(type) !== 1), ...held, ...written];
  return candidates.map(elementOf).find((type) => {
    const size = Rational.of(type && type.kind !== "void" ? (sizeOf(type) ?? 0) : 0);
    return !size.isZero() && divides(size, stride) && divides(size, anchor);
  });
}

/** What an argument points to before it is converted to `void *`. */
function writtenTarget(pointer: Argument): Type | undefined {
  const type = uncast(pointer)?.type;
  return type?.kind === "pointer" ? type.target : undefined;
}

/** Emits `body` for each element within the length, with its offset and its size. */
function eachElement(
  call: Call,
  pointers: readonly Argument[],
  length: Value,
  body: (offset: Value, type: Type, size: number) => void,
): void {
  const { emit } = call.translation;
  if (emit.constant(length)?.isZero()) return;
  const type = elementType(call, pointers, length);
  const size = type && sizeOf(type);
  if (!type || !size) {
    if (awaitsType(call)) return;
    emit.unmodelled(`${call.name} is modelled only on whole elements of a known type`);
    return;
  }
  const span = anyIn({ min: Rational.ZERO, max: emit.bounds(sum(length, ONE, -1)).max });
  for (const pointer of pointers) {
    for (const object of objectsOf(pointer.value)) object.adopt(type);
    const written = writtenTarget(pointer);
    if (written) noteMove(emit, pointer.value, written, span);
  }
  eachOffset(call, length, size, (offset) => body(offset, type, size));
}

/** `xmalloc` clears memory before its caller gives it a type, so the first pass goes on regardless. */
function awaitsType({ translation: { world }, site }: Call): boolean {
  const isFirst = world.at(site.child("untyped"), () => world.pass) === world.pass;
  if (isFirst) world.changed = true;
  return isFirst;
}

function eachOffset(
  { translation: { emit, world }, site, name }: Call,
  length: Value,
  size: number,
  body: (offset: Value) => void,
): void {
  const bytes = emit.constant(length)?.toNumber();
  if (bytes !== undefined && bytes <= MOST_UNROLLED * size) {
    for (let offset = 0; offset < bytes; offset += size) body(integer(offset));
    return;
  }
  const offset = world.at(site, () =>
    world.slot(`${name}@${emit.source.line}`, {}, { perCopy: true, scoped: true }),
  );
  emit.assign(offset, ZERO);
  const head = new LoopHead(emit, site.child("loop"));
  const done = emit.branch(lessThan(emit.read(offset).term, length.term));
  body(emit.read(offset));
  emit.assign(offset, sum(emit.read(offset), integer(size)));
  if (!head.close()) world.changed = true;
  emit.swap(done);
}

function set(call: Call, destination: Argument, fill: Value, length: Argument): Value {
  const { translation } = call;
  const byte = translation.emit.constant(fill);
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

/** From the first element to the last. */
export function copyBytes(call: Call, to: Argument, from: Argument, length: Value): void {
  eachElement(call, [to, from], length, (offset, type) =>
    copy(call.translation, sum(to.value, offset), sum(from.value, offset), type),
  );
}

function copyBackwards(call: Call, to: Argument, from: Argument, length: Value): void {
  eachElement(
    { ...call, site: call.site.child("back") },
    [to, from],
    length,
    (done, type, size) => {
      const offset = sum(sum(length, done, -1), integer(-size));
      copy(call.translation, sum(to.value, offset), sum(from.value, offset), type);
    },
  );
}

/** Goes on where `inner` lies after `start` by less than the length, and returns the other flow. */
function overlaps(emit: Emitter, start: Value, inner: Value, length: Value): Flow | undefined {
  if (!start.targets.some((target) => inner.targets.includes(target))) return emit.swap(undefined);
  return emit.joined(
    emit.branch(lessThan(start.term, inner.term)),
    emit.branch(lessThan(inner.term, sum(start, length).term)),
  );
}

export const bytes: Library = {
  memset: (call, to, fill, length) => set(call, to, fill.value, length),
  bzero: (call, to, length) => set(call, to, ZERO, length),
  memcpy: (call, to, from, { value: length }) => {
    const { emit } = call.translation;
    const refuse = (): Value => emit.undefined("gives memcpy regions that overlap");
    emit.arms(overlaps(emit, from.value, to.value, length), refuse);
    emit.arms(overlaps(emit, to.value, from.value, length), refuse);
    copyBytes(call, to, from, length);
    return to.value;
  },
  memmove: (call, to, from, { value: length }) => {
    const { emit } = call.translation;
    emit.arms(
      overlaps(emit, from.value, to.value, length),
      () => copyBackwards(call, to, from, length),
      () => copyBytes(call, to, from, length),
    );
    return to.value;
  },
};
