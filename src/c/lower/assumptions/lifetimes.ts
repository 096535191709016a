/**
 * The model does not end the life of a local. It lists the assumption that none is used too late,
 * unless each access is plainly within the block, in the thread that runs it.
 */

import { MemoryObject } from "../objects.js";
import type { ThreadModel, ThreadTable } from "../thread-table.js";
import type { Value } from "../values.js";

const IN_TIME = "no local variable is used after its block, function or thread has ended";

/** The depth of what lasts as long as the thread. Its parameters and its body's locals come next. */
const WHOLE_THREAD = 0;
const OUTERMOST_LOCALS = 2;

/** The blocks that one thread is inside, through all its calls, and the objects that live in them. */
export class Lifetimes {
  private readonly threads: ThreadTable;
  private readonly thread: ThreadModel;
  private readonly blocks: MemoryObject[][] = [[]];
  /** The depth of the block of each object that is alive. */
  private readonly depths = new Map<MemoryObject, number>();
  private readonly ended = new Set<MemoryObject>();
  /** One object serves every round of a loop, so a pointer that is kept may be to an earlier life. */
  private readonly reborn = new Set<MemoryObject>();
  private readonly kept = new Set<MemoryObject>();

  constructor(threads: ThreadTable, thread: ThreadModel) {
    this.threads = threads;
    this.thread = thread;
  }

  /** Returns the depth of the new block. */
  enter(): number {
    return this.blocks.push([]) - 1;
  }

  leave(): void {
    for (const object of this.blocks.pop() ?? []) {
      this.depths.delete(object);
      this.ended.add(object);
    }
  }

  isAlive(object: MemoryObject): boolean {
    return this.depths.has(object);
  }

  /** The object lives until the block at this depth ends. `repeats` is as in `Translation`. */
  begin(object: MemoryObject, repeats: boolean, depth = this.blocks.length - 1): void {
    if (this.isAlive(object)) return;
    this.depths.set(object, depth);
    this.blocks[depth].push(object);
    object.endsWith = !this.thread.creator && depth <= OUTERMOST_LOCALS ? "main" : "block";
    if (repeats || this.ended.has(object)) this.reborn.add(object);
    this.compareLives(object);
  }

  beginThreadLocal(object: MemoryObject): void {
    this.begin(object, false, WHOLE_THREAD);
  }

  noteAccess({ targets }: Value): void {
    for (const target of targets) {
      if (!(target instanceof MemoryObject) || !target.endsWith || this.isAlive(target)) continue;
      if (target.endsWith === "block" || this.threads.mainExits) this.assume();
    }
  }

  /** A value is put in this object, or without one in a place that outlasts every block. */
  noteStore({ targets }: Value, holder?: MemoryObject): void {
    if (holder?.traits.storage === "value") return;
    const holderDepth = (holder && this.depths.get(holder)) ?? WHOLE_THREAD;
    for (const target of targets) {
      if (!(target instanceof MemoryObject) || !target.endsWith) continue;
      if ((this.depths.get(target) ?? Infinity) <= holderDepth) continue;
      this.kept.add(target);
      this.compareLives(target);
    }
  }

  private compareLives(object: MemoryObject): void {
    if (this.kept.has(object) && this.reborn.has(object)) this.assume();
  }

  private assume(): void {
    this.threads.world.assumptions.add(IN_TIME);
  }
}
