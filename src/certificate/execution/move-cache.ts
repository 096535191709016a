/**
 * Remembers moves, so that the interpreter runs only where a thread meets values that it has not met
 * in that place before. For each value of a thread's cell there is a decision tree. An inner node
 * asks for the value of one more cell, and a leaf has asked for all that its move depends on.
 */

import type { Cell, Cells } from "./cells.js";

export class MoveCache<Leaf> {
  /** By node: the cell that it asks for, or for a leaf what it holds. Node 0 is not used. */
  private asks: (Cell | undefined)[] = [undefined];
  private leaves: (Leaf | undefined)[] = [undefined];
  /** Triples of a node, an answer and the child. A root is the child of a negative number. */
  private edges = new Int32Array(3 * 256);
  private mask = 255;

  constructor(private readonly cells: Cells) {}

  get size(): number {
    return this.asks.length;
  }

  /** `tree` is negative, and `id` is that of the thread's cell. */
  find(tree: number, id: number): Leaf | undefined {
    const { cells, asks, edges } = this;
    let node = edges[this.slotOf(tree, id) + 2];
    for (let cell = asks[node]; cell !== undefined; cell = asks[node]) {
      node = edges[this.slotOf(node, cells.idOf(cell)) + 2];
    }
    return this.leaves[node];
  }

  /** After `find` has found nothing. `fetched` has the other cells that the leaf depends on. */
  add(tree: number, id: number, fetched: Iterable<Cell>, leaf: Leaf): void {
    const unasked = new Set(fetched);
    const further = unasked.values();
    for (let parent = tree, answer = id; ; ) {
      const slot = this.slotOf(parent, answer);
      let node = this.edges[slot + 2];
      if (node === 0) {
        const cell: Cell | undefined = further.next().value;
        node = this.asks.push(cell) - 1;
        this.leaves.push(cell ? undefined : leaf);
        this.link(slot, parent, answer, node);
        if (2 * node > this.mask) this.grow();
      }
      const cell = this.asks[node];
      if (!cell) return;
      unasked.delete(cell);
      parent = node;
      answer = this.cells.idOf(cell);
    }
  }

  /** Of this edge, or the free one where it belongs. */
  private slotOf(node: number, answer: number): number {
    const { edges, mask } = this;
    const hash = Math.imul(Math.imul(node, 0x9e3779b1) + answer, 0x85ebca6b);
    for (let index = (hash ^ (hash >>> 16)) & mask; ; index = (index + 1) & mask) {
      const slot = 3 * index;
      if (edges[slot] === node ? edges[slot + 1] === answer : edges[slot] === 0) return slot;
    }
  }

  private link(slot: number, parent: number, answer: number, node: number): void {
    this.edges[slot] = parent;
    this.edges[slot + 1] = answer;
    this.edges[slot + 2] = node;
  }

  private grow(): void {
    const old = this.edges;
    this.edges = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    for (let slot = 0; slot < old.length; slot += 3) {
      const [parent, answer] = [old[slot], old[slot + 1]];
      if (parent !== 0) this.link(this.slotOf(parent, answer), parent, answer, old[slot + 2]);
    }
  }
}
