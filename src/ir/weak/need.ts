/** Which programs need RC11's own search, and which keep their sequentially consistent proofs. */

import { checksOf } from "../checks.js";
import type { Instruction, Module, Routine } from "../module.js";

const NO_RACE = "no run has a data race, which under rc11 only no-data-race looks for";

/** Calls of the library that tell a thread about another without synchronising with it. */
const UNORDERED =
  /(try|timed|clock)(rd|wr)?(lock|join)|^sem_(try|timed|clock|get)|^(pthread_cancel|syscall)$/;

/**
 * A program with no weaker order has a race under RC11 only if it has one under sequential
 * consistency, and without one it has the same runs. With a race it has no meaning.
 */
export function forRc11(module: Module, property: string): Module {
  const isWeak = [...module.functions.values()].some(
    ({ library, name, blocks }) =>
      (library && UNORDERED.test(name)) || blocks.some((block) => block.some(mayBeWeak)),
  );
  const marked = { ...module, isWeak };
  if (checksOf(property).races || module.threadEntry === undefined) return marked;
  const entry = module.functions.get(module.entry) as Routine;
  const note = { kind: "note", assumption: NO_RACE, source: entry.source } as const;
  const blocks = entry.blocks.with(0, [note, ...entry.blocks[0]]);
  return {
    ...marked,
    functions: new Map(module.functions).set(module.entry, { ...entry, blocks }),
  };
}

function mayBeWeak(at: Instruction): boolean {
  const order = at.kind === "load" || at.kind === "store" ? at.order : undefined;
  return order !== undefined && (order.kind !== "constant" || order.value !== 5n);
}
