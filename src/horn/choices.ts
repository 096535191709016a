/** Where several clauses share a head, every choice among them gives a tree of its own. */

import type { Clause } from "./clause.js";
import { makeTree, type Tree } from "./tree.js";

/** The clauses for one head, and the size of the smallest tree that they give. */
interface Alternatives {
  readonly clauses: readonly number[];
  readonly fewestNodes: number;
}

type ClausesByHead = ReadonlyMap<number | undefined, Alternatives>;

/** Leaves out each clause that needs a relation which no clause derives. */
export function usableClauses(clauses: readonly Clause[], order: readonly number[]): ClausesByHead {
  const all = new Map([...order, undefined].map((head) => [head, [] as number[]]));
  for (const [index, { head }] of clauses.entries()) all.get(head?.relation)?.push(index);
  const usable = new Map<number | undefined, Alternatives>();
  const sizeOf = (index: number): number =>
    clauses[index].body.reduce(
      (sum, { relation }) => sum + (usable.get(relation)?.fewestNodes ?? 0),
      1,
    );
  for (const [head, indices] of all) {
    const kept = indices.filter((index) =>
      clauses[index].body.every(({ relation }) => usable.has(relation)),
    );
    const fewestNodes = kept.reduce((least, index) => Math.min(least, sizeOf(index)), Infinity);
    if (kept.length > 0) usable.set(head, { clauses: kept, fewestNodes });
  }
  return usable;
}

/** Each tree in turn, counting through the choices like an odometer. Undefined means too large. */
export function* trees(
  clauses: readonly Clause[],
  usable: ClausesByHead,
  maxNodes: number,
): Generator<Tree | undefined> {
  const queries = usable.get(undefined);
  if (!queries) return;
  if (queries.fewestNodes > maxNodes) return yield undefined;
  const choices: { taken: number; among: readonly number[] }[] = [];
  let nodes = 0;
  do {
    let position = 0;
    yield makeTree(clauses, (relation) => {
      if (++nodes > maxNodes) return undefined;
      choices[position] ??= { taken: 0, among: usable.get(relation)?.clauses ?? [] };
      const { taken, among } = choices[position++];
      return among[taken];
    });
    choices.length = choices.findLastIndex(({ taken, among }) => taken + 1 < among.length) + 1;
    if (choices.length > 0) choices[choices.length - 1].taken++;
  } while (choices.length > 0);
}
