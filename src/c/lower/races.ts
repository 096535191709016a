/**
 * Data races as reachability. Instead of making a plain access, a thread may stop for good and
 * record the access in one shared variable. It stays enabled, so a conflicting access by any other
 * thread then completes a race.
 */

import { equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Failure } from "../../program/program.js";
import type { Cell } from "./cells.js";
import type { Emitter } from "./emitter.js";
import type { Target } from "./reach.js";
import { integer } from "./values.js";
import type { World } from "./world.js";

const PLAIN_READ = 1;
const PLAIN_WRITE = 2;
const ATOMIC_READ = 4;
const ATOMIC_WRITE = 8;

/** Emitted in the same atomic region as the access itself, just before it. */
export function watchAccess(
  emit: Emitter,
  { object, leaf, offset }: Omit<Target, "address">,
  writes: boolean,
  atomic: boolean,
): void {
  if (emit.world.options.property !== "no-data-race" || object.traits.perCopy) return;
  if (!emit.flow || emit.flow.alone) return;
  const { name } = object.cell(leaf, offset);
  const cell = object.locationOf(leaf, offset);
  const kind = atomic ? (writes ? ATOMIC_WRITE : ATOMIC_READ) : writes ? PLAIN_WRITE : PLAIN_READ;
  const others = recordAccess(emit, cell, kind);
  const conflicting = others & (writes ? -1 : PLAIN_WRITE | ATOMIC_WRITE);
  if (conflicting === 0) return;
  const pending = emit.world.ghost("pending access", { min: Rational.ZERO });
  const number = numberOf(emit.world, cell);
  const code = (isWrite: boolean): number => 2 * number + (isWrite ? 2 : 1);
  const failure: Failure = {
    kind: "data-race",
    message: `${writes ? "writes" : "reads"} ${name}`,
  };
  for (const theirs of [PLAIN_READ, PLAIN_WRITE]) {
    if ((conflicting & theirs) === 0) continue;
    emit.when(equal(emit.read(pending).term, Linear.constant(code(theirs === PLAIN_WRITE))), () => {
      if (cell.isSummary) emit.inexact(`the elements of ${cell.name} are summarised`);
      emit.end({ kind: "fail", failure });
    });
  }
  if (atomic) return;
  emit.when(equal(emit.read(pending).term), () => {
    const other = emit.either();
    emit.assign(pending, integer(code(writes)));
    emit.end({ kind: "stop", announces: failure });
    emit.swap(other);
  });
}

/** The locations on which threads conflict are numbered as they are met. */
function numberOf(world: World, cell: Cell): number {
  const numbers = world.at(world.root.child("contested"), () => new Map<Cell, number>());
  const number = numbers.get(cell) ?? numbers.size;
  numbers.set(cell, number);
  return number;
}

/** Returns the kinds of access that other threads make. */
function recordAccess({ actor, world }: Emitter, cell: Cell, kind: number): number {
  const before = cell.accesses.get(actor) ?? 0;
  cell.accesses.set(actor, before | kind);
  let others = 0;
  for (const [other, kinds] of cell.accesses) {
    if (other !== actor || actor.replicated) others |= kinds;
  }
  if ((before & kind) === 0 && others !== 0) world.changed = true;
  return others;
}
