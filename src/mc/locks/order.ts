import type { Tables } from "../../certificate/locks/tables.js";
import { waitsIn } from "../../certificate/locks/waits.js";
import { entryOf } from "../../model/analyse/tables.js";

/** A topological order of the waits, if they have no cycle. */
export function orderOf(tables: Tables): string[] {
  const later = new Map<string, string[]>();
  for (const { own, wanted } of waitsIn(tables)) entryOf(later, own, () => []).push(wanted);
  const visited = new Set<string>();
  const order: string[] = [];
  const visit = (name: string): void => {
    if (visited.has(name)) return;
    visited.add(name);
    for (const next of later.get(name) ?? []) visit(next);
    order.push(name);
  };
  for (const name of [...later.keys()].reverse()) visit(name);
  return order.reverse();
}
