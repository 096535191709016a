export interface Arc {
  readonly from: number;
  readonly to: number;
}

export function outgoing<Edge extends Arc>(edges: readonly Edge[]): Map<number, Edge[]> {
  const byNode = new Map<number, Edge[]>();
  for (const edge of edges) {
    const list = byNode.get(edge.from);
    if (list) list.push(edge);
    else byNode.set(edge.from, [edge]);
  }
  return byNode;
}

/** Strongly connected components, by Tarjan's method. No arc leads to a later component. */
export function components(nodes: readonly number[], arcs: readonly Arc[]): number[][] {
  const unvisited = outgoing(arcs);
  const found: number[][] = [];
  const open: number[] = [];
  /** The lowest place in `open` that a node is known to reach; infinite once it is in `found`. */
  const lowest = new Map<number, number>();
  const enter = (node: number): { node: number; place: number } => {
    lowest.set(node, open.length);
    return { node, place: open.push(node) - 1 };
  };
  for (const root of nodes) {
    const path = lowest.has(root) ? [] : [enter(root)];
    while (path.length > 0) {
      const { node, place } = path[path.length - 1];
      const arc = unvisited.get(node)?.at(-1);
      const reached = arc && lowest.get(arc.to);
      if (!arc) {
        path.pop();
        if (lowest.get(node) !== place) continue;
        found.push(open.splice(place));
        for (const member of found[found.length - 1]) lowest.set(member, Infinity);
      } else if (reached === undefined) {
        path.push(enter(arc.to));
      } else {
        unvisited.get(node)?.pop();
        lowest.set(node, Math.min(lowest.get(node) as number, reached));
      }
    }
  }
  return found;
}
