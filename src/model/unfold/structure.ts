/**
 * The blocks of a routine in an order in which every edge leads forwards, or back to the head of a
 * loop around it (Bourdoncle's weak topological order). A jump may enter a loop anywhere.
 */

import type { Routine } from "../../ir/module.js";

export type Region = number | Loop;

export interface Loop {
  readonly head: number;
  /** The head comes first. */
  readonly body: readonly Region[];
  readonly blocks: ReadonlySet<number>;
}

export function successorsOf({ blocks }: Routine, block: number): number[] {
  const last = blocks[block][blocks[block].length - 1];
  if (last.kind === "jump") return [last.block];
  return last.kind === "branch" ? [last.yes, last.no] : [];
}

export function structureOf(routine: Routine): Region[] {
  const successors = routine.blocks.map((_, block) => successorsOf(routine, block));
  return decompose(successors, 0, new Set(routine.blocks.keys()), false);
}

/** Kosaraju's algorithm. In a loop, the edges back to `start` are left out. */
function decompose(
  successors: readonly (readonly number[])[],
  start: number,
  blocks: ReadonlySet<number>,
  isLoop: boolean,
): Region[] {
  const following = (block: number): number[] =>
    successors[block].filter((next) => blocks.has(next) && !(isLoop && next === start));
  const order = reversePostorder(start, following);
  const predecessors = new Map(order.map((block) => [block, [] as number[]]));
  for (const block of order)
    for (const next of following(block)) predecessors.get(next)?.push(block);
  const placed = new Set<number>();
  const regions: Region[] = [];
  for (const head of order) {
    if (placed.has(head)) continue;
    const component = new Set([head]);
    for (const block of component) {
      placed.add(block);
      for (const before of predecessors.get(block) ?? [])
        if (!placed.has(before)) component.add(before);
    }
    if (component.size === 1 && !following(head).includes(head)) regions.push(head);
    else
      regions.push({ head, body: decompose(successors, head, component, true), blocks: component });
  }
  return regions;
}

/** The last successor is searched first, so that the first comes earlier in the order. */
function reversePostorder(start: number, following: (block: number) => number[]): number[] {
  const order: number[] = [];
  const seen = new Set([start]);
  const path = [{ block: start, pending: following(start) }];
  while (path.length > 0) {
    const { block, pending } = path[path.length - 1];
    const next = pending.pop();
    if (next === undefined) {
      order.push(block);
      path.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ block: next, pending: following(next) });
    }
  }
  return order.reverse();
}
