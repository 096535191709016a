/** Whether a loop can be waiting for something. */

import { operandsOf, successorsOf } from "./code.js";
import type { Instruction, Register, Routine } from "./module.js";

/**
 * Whether a loop that starts at the block `header` has a way out, on a test of something that comes
 * from memory or from a call. An assertion inside it is no way out. Nested loops can share a header, so
 * `latches` has the blocks that jump back to it. Without them, any one such block will do.
 */
export function exitDependsOnMemory(
  routine: Routine,
  header: number,
  latches?: readonly number[],
): boolean {
  const { blocks } = routine;
  const lastOf = (block: number): Instruction => blocks[block][blocks[block].length - 1];
  if (!latches) {
    const jumpsBack = (block: number): boolean =>
      block >= header && successorsOf(lastOf(block)).includes(header);
    const all = [...blocks.keys()].filter(jumpsBack);
    return [all, ...all.map((latch) => [latch])].some((some) =>
      exitDependsOnMemory(routine, header, some),
    );
  }
  const body = new Set([header, ...latches]);
  const loaded = new Set<Register>();
  const isLoaded = (at: Instruction): boolean =>
    operandsOf(at).some((operand) => operand?.kind === "register" && loaded.has(operand.register));
  for (let size = 0; size < body.size + loaded.size; ) {
    size = body.size + loaded.size;
    for (let block = header; block < blocks.length; block++) {
      if (successorsOf(lastOf(block)).some((next) => next !== header && body.has(next)))
        body.add(block);
      for (const at of body.has(block) ? blocks[block] : []) {
        if (!("target" in at) || at.target === undefined) continue;
        if (at.kind === "load" || at.kind === "call" || isLoaded(at)) loaded.add(at.target);
      }
    }
  }
  const isAssertion = (block: number, next: number): boolean => {
    const [{ source: test }, { kind, source }] = [lastOf(block), lastOf(next)];
    return kind === "fail" && source.line === test.line && source.column === test.column;
  };
  const leaves = (block: number): boolean =>
    successorsOf(lastOf(block)).some((next) => !body.has(next) && !isAssertion(block, next));
  // The test that leaves can also be on a flag that another test has set.
  return [...body].some(leaves) && [...body].some((block) => isLoaded(lastOf(block)));
}
