import type { Variable } from "../lp/linear.js";
import { childrenOf, type Graph, nodesBeneath, nodesIn, type Term } from "./formula.js";

/** The variables that terms depend on, as sets of bits. */
export class Support {
  private readonly masks = new Map<number, bigint>();
  private next = 1n;

  constructor(private readonly graph: Graph) {}

  ofVariable(variable: Variable): bigint {
    let mask = this.masks.get(variable);
    if (mask === undefined) {
      mask = this.next;
      this.next <<= 1n;
      this.masks.set(variable, mask);
    }
    return mask;
  }

  of(term: Term): bigint {
    const roots = nodesIn(term);
    if (roots.every((root) => this.masks.has(root))) return this.union(roots);
    for (const index of nodesBeneath(this.graph, [term], this.masks)) {
      const node = this.graph.nodes[index];
      if (node.kind === "variable") this.ofVariable(index);
      else this.masks.set(index, this.union(childrenOf(node)));
    }
    return this.union(roots);
  }

  private union(nodes: readonly number[]): bigint {
    let mask = 0n;
    for (const index of nodes) mask |= this.masks.get(index) as bigint;
    return mask;
  }
}
