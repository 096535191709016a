/** The loops in which a thread can count as stuck. */

import { exitDependsOnMemory } from "../../ir/loops.js";
import type { Instruction, Routine } from "../../ir/module.js";
import { targetOf } from "./operands.js";
import { type Loop, successorsOf } from "./structure.js";

export function canSpin(routine: Routine, loop: Loop): boolean {
  const headers = loop.body.filter((region) => typeof region === "number");
  return headers.some((header) => exitDependsOnMemory(routine, header)) && !counts(routine, loop);
}

/** Whether every round moves some register on by a constant, which is a change. */
function counts(routine: Routine, loop: Loop): boolean {
  const instructions = [...loop.blocks].flatMap((block) => routine.blocks[block]);
  const isCounter = (at: Instruction): boolean =>
    isStep(at) && instructions.every((other) => other === at || targetOf(other) !== targetOf(at));
  return [...loop.blocks].some(
    (block) => routine.blocks[block].some(isCounter) && isInEveryRound(routine, loop, block),
  );
}

function isStep(at: Instruction): boolean {
  if (at.kind !== "offset" && (at.kind !== "arithmetic" || !"+-".includes(at.operator)))
    return false;
  const [old, amount] = at.kind === "offset" ? [at.base, at.index] : [at.left, at.right];
  const isSmall =
    amount.kind === "constant" && amount.value !== 0n && amount.value ** 2n < 2n ** 32n;
  return (
    isSmall &&
    old.kind === "register" &&
    old.register === at.target &&
    (at.kind !== "offset" || at.scale !== 0)
  );
}

function isInEveryRound(routine: Routine, { head, blocks }: Loop, block: number): boolean {
  if (block === head) return true;
  const reached = new Set(successorsOf(routine, head));
  for (const each of reached) {
    if (each !== block && blocks.has(each))
      for (const next of successorsOf(routine, each)) reached.add(next);
  }
  return !reached.has(head);
}
