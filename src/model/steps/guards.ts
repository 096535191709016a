/** Conditions under which whole steps are disabled. */

import { equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { isLocation, locationsFrom, type Node, successorsFirst } from "../graph.js";

/** Leads on to `node` only while the variable is zero. */
function whileZero(id: Variable, { source, site, mode }: Node, node: Node): Node {
  const blocked: Node = { operation: { kind: "block" }, source, site, mode, next: [] };
  return {
    operation: { kind: "branch", condition: equal(Linear.variable(id)) },
    source,
    site,
    mode,
    next: [node, blocked],
  };
}

/** No step starts while another thread is in the middle of an atomic region. */
export function respectAtomicRegions(entry: Node, insideAtomic: Variable): void {
  for (const location of locationsFrom(entry)) {
    if (location.operation.kind === "location" && location.operation.exclusive) continue;
    location.next[0] = whileZero(insideAtomic, location, location.next[0]);
  }
}

/** Once a thread has announced that it is stuck, the only steps left are those that do the same. */
export function respectFreeze(entry: Node, frozen: Variable): void {
  const guards = new Map<Node, Node>();
  for (const node of successorsFirst(entry)) {
    for (const [index, next] of node.next.entries()) {
      const { operation } = next;
      const isExempt =
        operation.kind === "block" ||
        operation.kind === "fail" ||
        (operation.kind === "stop" && operation.announces);
      if (isExempt || (next.next.length > 0 && !isLocation(next))) continue;
      const guard = guards.get(next) ?? whileZero(frozen, node, next);
      guards.set(next, guard);
      node.next[index] = guard;
    }
  }
}
