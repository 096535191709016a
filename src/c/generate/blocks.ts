/** Numbers a function's blocks, without those that are never reached or that only pass control on. */

import type { Instruction } from "../../ir/module.js";

type Blocks = readonly (readonly Instruction[])[];

/** `order` lists the blocks as the text has them, from the entry. The result keeps that order. */
export function arrange(blocks: Blocks, order: readonly number[]): Instruction[][] {
  const destinations = skipForwardJumps(blocks, order);
  const entries = countEntries(blocks, order[0], destinations);
  const numbers: number[] = [];
  const result: Instruction[][] = [];
  for (const block of order) {
    if (entries[block] === undefined) continue;
    const previous = result.at(-1);
    const exit = previous?.at(-1);
    if (
      previous &&
      exit?.kind === "jump" &&
      destinations[exit.block] === block &&
      entries[block] === 1
    ) {
      previous.pop();
      for (const instruction of blocks[block]) previous.push(instruction);
    } else numbers[block] = result.push([...blocks[block]]) - 1;
  }
  const renumbered = (block: number): number => numbers[destinations[block]];
  for (const block of result) {
    const exit = block[block.length - 1];
    if (exit.kind === "jump") block[block.length - 1] = { ...exit, block: renumbered(exit.block) };
    else if (exit.kind === "branch")
      block[block.length - 1] = { ...exit, yes: renumbered(exit.yes), no: renumbered(exit.no) };
  }
  return result;
}

/** Where a jump to each block ends up. A backward jump stays, since it stands for its loop. */
function skipForwardJumps(blocks: Blocks, order: readonly number[]): number[] {
  const destinations: number[] = new Array(blocks.length);
  for (const block of order.toReversed()) {
    const [first] = blocks[block];
    destinations[block] = (first.kind === "jump" ? destinations[first.block] : undefined) ?? block;
  }
  return destinations;
}

/** The number of ways into each block that can be reached. */
function countEntries(blocks: Blocks, entry: number, destinations: readonly number[]): number[] {
  const entries: number[] = new Array(blocks.length);
  entries[entry] = 1;
  const reached = [entry];
  for (const block of reached) {
    const exit = blocks[block][blocks[block].length - 1];
    const next =
      exit.kind === "jump" ? [exit.block] : exit.kind === "branch" ? [exit.yes, exit.no] : [];
    for (const successor of next.map((each) => destinations[each])) {
      entries[successor] = (entries[successor] ?? 0) + 1;
      if (entries[successor] === 1) reached.push(successor);
    }
  }
  return entries;
}
