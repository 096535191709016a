/**
 * In the model, destroying a mutex or the like does nothing. The assumption that nothing is used
 * afterwards is listed, unless the analysis shows that the destroyer makes no such use and has
 * joined every other thread that could.
 */

import type { Emitter } from "../emitter.js";
import type { Call } from "../library/call.js";
import { type MemoryObject, objectsOf } from "../objects.js";
import type { Slot, Store } from "../slots.js";
import type { ThreadModel } from "../thread-table.js";
import { ONE, ZERO } from "../values.js";
import type { World } from "../world.js";
import { running } from "./joining.js";

const NOT_AFTERWARDS = "no mutex or other synchronisation object is used after it is destroyed";

const OPERATION = /^(?:pthread_(?:mutex|cond|rwlock|spin|barrier)|sem|mtx|cnd)_(\w+)$/;
const WAIT = /^(?:pthread_cond|cnd)_\w*wait$/;

/** Undefined where the analysis cannot tell. */
type Offset = number | undefined;

/** A thread's dealings with the synchronisation object at an offset in `object`. */
interface Touch {
  readonly thread: ThreadModel;
  readonly object: MemoryObject;
  readonly offset: Offset;
}

interface Destruction extends Touch {
  /** What the thread knew at that point. */
  readonly store: Store;
}

/** Lasts for one pass. */
export class Destructions {
  private readonly world: World;
  private readonly uses: Touch[] = [];
  private readonly destructions: Destruction[] = [];

  constructor(world: World) {
    this.world = world;
  }

  /** For every call of a function of the library, before its model. */
  noteCall({ translation: { emit, thread }, name, arguments: given }: Call): void {
    const operation = OPERATION.exec(name)?.[1];
    if (!operation) return;
    for (const { value: pointer } of given.slice(0, WAIT.test(name) ? 2 : 1)) {
      for (const object of objectsOf(pointer)) {
        const offset = emit.constant(pointer)?.subtract(object.address).toNumber();
        const touch = { thread, object, offset };
        if (operation === "init") this.revive(emit, touch);
        else this.use(emit, touch);
        if (operation === "destroy") this.destroy(emit, touch);
      }
    }
  }

  /** Once every thread has been translated. */
  compareThreads(): void {
    const canFollow = ({ thread, store }: Destruction, { thread: user }: Touch): boolean =>
      user === thread
        ? thread.replicated
        : user.creator !== thread || store.maybeSet(running(this.world, user));
    const isLate = (destruction: Destruction): boolean =>
      this.uses.some(
        (use) =>
          use.object === destruction.object &&
          mayCoincide(use.offset, destruction.offset) &&
          canFollow(destruction, use),
      );
    if (this.destructions.some(isLate)) this.world.assumptions.add(NOT_AFTERWARDS);
  }

  private use({ flow }: Emitter, touch: Touch): void {
    if (!flow) return;
    this.uses.push(touch);
    for (const [offset, flag] of this.flagsIn(touch.object)) {
      if (mayCoincide(offset, touch.offset) && flow.store.maybeSet(flag)) {
        this.world.assumptions.add(NOT_AFTERWARDS);
      }
    }
  }

  private destroy(emit: Emitter, touch: Touch): void {
    if (!emit.flow) return;
    const { object, offset } = touch;
    const flag = this.world.flag(object.site.child(`destroyed ${offset}`));
    this.flagsIn(object).set(offset, flag);
    this.destructions.push({ ...touch, store: emit.flow.store });
    emit.assign(flag, ONE);
  }

  private revive(emit: Emitter, { object, offset }: Touch): void {
    const flag = offset === undefined ? undefined : this.flagsIn(object).get(offset);
    if (flag) emit.assign(flag, ZERO);
  }

  /** For each offset at which any pass has destroyed something, whether that may have happened. */
  private flagsIn({ site }: MemoryObject): Map<Offset, Slot> {
    return this.world.at(site.child("destroyed"), () => new Map());
  }
}

function mayCoincide(one: Offset, other: Offset): boolean {
  return one === undefined || other === undefined || one === other;
}
