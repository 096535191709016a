/** Whether a loop can be waiting for something. */

import { operandsOf, successorsOf } from "./code.js";
import type { Instruction, Register, Routine } from "./module.js";

/**
 * Whether the loop that starts at this block has a way out, on a test of something that comes from
 * memory or from a call. A failing assertion is no way out.
 */
export function exitDependsOnMemory({ blocks }: Routine, header: number): boolean {
  const lastOf = (block: number): Instruction => blocks[block][blocks[block].length - 1];
  const body = new Set([header]);
  const loaded = new Set<Register>();
  const isLoaded = (at: Instruction): boolean =>
    operandsOf(at).some((operand) => operand?.kind === "register" && loaded.has(operand.register));
  for (let size = 0; size < body.size + loaded.size; ) {
    size = body.size + loaded.size;
    for (let block = header; block < blocks.length; block++) {
      if (successorsOf(lastOf(block)).some((next) => body.has(next))) body.add(block);
      for (const at of body.has(block) ? blocks[block] : []) {
        if (!("target" in at) || at.target === undefined) continue;
        if (at.kind === "load" || at.kind === "call" || isLoaded(at)) loaded.add(at.target);
      }
    }
  }
  const leaves = (block: number): boolean =>
    successorsOf(lastOf(block)).some((next) => !body.has(next) && lastOf(next).kind !== "fail");
  // The test that leaves can also be on a flag that another test has set.
  return [...body].some(leaves) && [...body].some((block) => isLoaded(lastOf(block)));
}
