/** What the intermediate form promises of a function, checked on every path through it. */

import type { Instruction, Routine } from "../../../src/ir/module.js";

function readsOf(instruction: Instruction): number[] {
  return Object.values(instruction)
    .flat()
    .flatMap((field) => (field?.kind === "register" ? [field.register] : []));
}

/** The registers that can be read before they are assigned. */
export function unassignedReads({ blocks, parameters }: Routine): number[] {
  const entries = new Map([[0, (1n << BigInt(parameters)) - 1n]]);
  const found = new Set<number>();
  for (const work = [0]; work.length > 0; ) {
    const block = work.shift();
    let assigned = entries.get(block);
    for (const instruction of blocks[block]) {
      for (const read of readsOf(instruction))
        if (!((assigned >> BigInt(read)) & 1n)) found.add(read);
      if ("target" in instruction && instruction.target !== undefined)
        assigned |= 1n << BigInt(instruction.target);
    }
    const exit = blocks[block].at(-1);
    const successors =
      exit.kind === "jump" ? [exit.block] : exit.kind === "branch" ? [exit.yes, exit.no] : [];
    for (const next of successors) {
      const common = (entries.get(next) ?? assigned) & assigned;
      if (common !== entries.get(next)) work.push(next);
      entries.set(next, common);
    }
  }
  return [...found];
}
