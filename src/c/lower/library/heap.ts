/** Allocation. `realloc` always moves the object. */

import { atMost, equal } from "../../../lp/constraint.js";
import { multiply, select } from "../arithmetic.js";
import { dispatch } from "../dispatch.js";
import { allocationsOf, type MemoryObject } from "../objects.js";
import { watchAccess } from "../races.js";
import { allocate } from "../storage.js";
import { frameOf } from "../translation.js";
import { ONE, pointerTo, type Value, ZERO } from "../values.js";
import { copyBytes } from "./bytes.js";
import type { Argument, Call, Library } from "./call.js";

const NOT_ALLOCATED = "frees what was not allocated";

function allocation(
  { translation, site, name }: Call,
  size: Value,
  contents: "zero" | "indeterminate" = "indeterminate",
): Value {
  return allocate(translation, site, `${name}@${translation.emit.source.line}`, size, contents);
}

/** That leaves out what `alloca` gave. */
function freeable(pointer: Value): MemoryObject[] {
  return allocationsOf(pointer).filter(({ endsWith }) => !endsWith);
}

function free({ translation: { emit } }: Call, { value: pointer }: Argument): void {
  const heap = freeable(pointer);
  const atomic = (emit.flow?.atomic ?? 0) > 0;
  // Freeing conflicts with every access to the object.
  const watch = (object: MemoryObject): void => {
    for (const { leaf, offset } of object.allCells()) {
      watchAccess(emit, { object, leaf, offset }, true, atomic);
    }
  };
  const release = (object: MemoryObject): Value => {
    const freed = object.freedVariable();
    emit.unless(equal(emit.read(freed).term), () => emit.undefined("frees memory twice"));
    watch(object);
    emit.assign(freed, ONE);
    return ZERO;
  };
  // A summary of many objects lives on, and says so among the assumptions.
  const other = (): Value => {
    const summaries = heap.filter(({ traits }) => traits.many);
    for (const object of summaries) watch(object);
    return summaries.length > 0 ? ZERO : emit.undefined(NOT_ALLOCATED);
  };
  emit.unless(equal(pointer.term), () =>
    emit.atomically(() =>
      dispatch(
        emit,
        pointer,
        heap.filter(({ traits }) => !traits.many),
        release,
        other,
      ),
    ),
  );
}

/** Copies from an allocation as many of its first bytes as there is room for. */
function carryOver(call: Call, old: Argument, moved: Value, room: Value): void {
  const { emit } = call.translation;
  const objects = freeable(old.value);
  const copyFrom = (object: MemoryObject): Value => {
    // An allocation that has no type is never accessed.
    if ([object, ...allocationsOf(moved)].every(({ type }) => !type)) return ZERO;
    const size = object.currentSize(emit);
    const length = select(
      emit,
      emit.branch(atMost(size.term, room.term)),
      () => size,
      () => room,
    );
    const [to, from] = [moved, pointerTo(object)].map((value) => ({ value, type: old.type }));
    copyBytes({ ...call, site: call.site.child(object.site) }, to, from, emit.keep(length));
    return ZERO;
  };
  if (objects.some(({ traits }) => traits.many)) {
    emit.unmodelled("realloc is not modelled on any number of allocations", true);
  }
  dispatch(emit, old.value, objects, copyFrom, () => emit.undefined(NOT_ALLOCATED));
}

/** As in glibc, a size of zero only frees. */
function reallocate(call: Call, old: Argument, { value: size }: Argument): Value {
  const { emit } = call.translation;
  const isNew = equal(old.value.term);
  const release = (): Value => {
    free(call, old);
    return ZERO;
  };
  const move = (): Value => {
    const moved = emit.keep(allocation(call, size));
    emit.unless(equal(moved.term), () =>
      emit.unless(isNew, () => {
        carryOver(call, old, moved, size);
        release();
      }),
    );
    return moved;
  };
  const other = emit.joined(emit.branch(equal(size.term)), emit.swap(emit.branch(isNew)));
  return select(emit, other, release, move);
}

export const heap: Library = {
  malloc: (call, size) => allocation(call, size.value),
  calloc: (call, count, size) =>
    allocation(call, multiply(call.translation.emit, count.value, size.value), "zero"),
  aligned_alloc: (call, _alignment, size) => allocation(call, size.value),
  alloca: (call, size) => {
    const { lifetimes, repeats } = call.translation;
    const { depth } = frameOf(call.translation);
    const pointer = allocation(call, size.value);
    for (const object of allocationsOf(pointer)) lifetimes.begin(object, repeats, depth);
    return pointer;
  },
  realloc: reallocate,
  free,
};
