/**
 * A thread may be joined or detached once. The model lets it be joined again, and lists the
 * assumption that it is not, unless the analysis shows that.
 */

import type { Emitter } from "../emitter.js";
import { objectsOf } from "../objects.js";
import type { Slot } from "../slots.js";
import type { ThreadModel } from "../thread-table.js";
import { ONE, type Value, ZERO } from "../values.js";
import type { Site, World } from "../world.js";

const ONCE = "no thread is joined or detached after it has been joined or detached";

/** Of a thread, that it has been joined or detached. Of attributes, that they detach a thread. */
function released(world: World, { site }: { site: Site }): Slot {
  return world.flag(site.child("released"));
}

/** Set from a thread's creation until its creator has joined it. */
export function running(world: World, { site }: ThreadModel): Slot {
  return world.flag(site.child("running"));
}

export function noteDetaching(emit: Emitter, attributes: Value): void {
  for (const object of objectsOf(attributes)) emit.assign(released(emit.world, object), ONE);
}

export function noteCreation(emit: Emitter, thread: ThreadModel, attributes: Value): void {
  const { world } = emit;
  emit.assign(running(world, thread), ONE);
  if (objectsOf(attributes).some((object) => emit.maybeSet(released(world, object)))) {
    emit.assign(released(world, thread), ONE);
  }
}

export function noteDetach(emit: Emitter, thread: ThreadModel): void {
  const flag = released(emit.world, thread);
  if (emit.maybeSet(flag)) emit.world.assumptions.add(ONCE);
  emit.assign(flag, ONE);
}

export function noteJoin(emit: Emitter, thread: ThreadModel): void {
  noteDetach(emit, thread);
  if (emit.actor === thread.creator && !thread.replicated) {
    emit.assign(running(emit.world, thread), ZERO);
  }
}
