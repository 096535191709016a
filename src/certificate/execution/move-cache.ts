/**
 * Remembers moves, so that the interpreter runs only where a thread meets values that it has not met
 * in that place before. For each value of a thread's cell there is a decision tree. An inner node
 * asks for the value of one more cell, and a leaf has asked for all that its move depends on.
 */

import type { Cell, Cells } from "./cells.js";

/** Children for ids below this are in an array. */
const DENSE = 64;

export class Node<Leaf> {
  private readonly dense: (Node<Leaf> | undefined)[] = [];
  private sparse: Map<number, Node<Leaf>> | undefined;

  constructor(
    readonly asks: Cell | undefined,
    readonly leaf: Leaf | undefined,
  ) {}

  child(id: number): Node<Leaf> | undefined {
    return id < this.dense.length ? this.dense[id] : this.sparse?.get(id);
  }

  adopt(id: number, child: Node<Leaf>): void {
    if (id < DENSE) {
      while (this.dense.length < id) this.dense.push(undefined);
      this.dense[id] = child;
    } else {
      this.sparse ??= new Map();
      this.sparse.set(id, child);
    }
  }
}

/** Of the tree that is the child `tree` of `roots`, for the state that the cells have now. */
export function leafIn<Leaf>(roots: Node<Leaf>, tree: number, cells: Cells): Leaf | undefined {
  let node = roots.child(tree);
  while (node?.asks !== undefined) node = node.child(cells.idOf(node.asks));
  return node?.leaf;
}

/** Where `leafIn` has found none. Returns the number of new nodes. */
export function addLeaf<Leaf>(
  roots: Node<Leaf>,
  tree: number,
  cells: Cells,
  { leaf, dependsOn }: { leaf: Leaf; dependsOn: Iterable<Cell> },
): number {
  const unasked = new Set(dependsOn);
  const further = unasked.values();
  for (let parent = roots, id = tree, added = 0; ; ) {
    let node = parent.child(id);
    if (!node) {
      const cell: Cell | undefined = further.next().value;
      node = new Node(cell, cell ? undefined : leaf);
      parent.adopt(id, node);
      added++;
    }
    if (!node.asks) return added;
    unasked.delete(node.asks);
    parent = node;
    id = cells.idOf(node.asks);
  }
}
