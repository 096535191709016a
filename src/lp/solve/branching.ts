/** The heuristics of branch and bound: which node next, and which variable to split. */
import type { Variable } from "../linear.js";

/** A binary heap that gives back the item with the least key. */
export class Queue<Item> {
  private readonly heap: { key: number; item: Item }[] = [];

  add(key: number, item: Item): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1].key > key; at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = { key, item };
  }

  take(): Item | undefined {
    const { heap } = this;
    const [least] = heap;
    const last = heap.pop();
    if (last === undefined || heap.length === 0) return last?.item;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].key < heap[child].key) child++;
      if (heap[child].key > last.key) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return least.item;
  }
}

/** How much the cost has risen, on average, for each unit that a variable was pushed down or up. */
export class Pseudocosts {
  private readonly records = new Map<number, { sum: number; count: number }>();
  private readonly overall = { sum: 1, count: 1 };

  /** `distance` is negative if the variable was pushed down. */
  record(variable: Variable, distance: number, rise: number): void {
    const rate = Math.max(0, rise / Math.abs(distance));
    if (!Number.isFinite(rate)) return;
    const key = 2 * variable + Number(distance > 0);
    const record = this.records.get(key) ?? { sum: 0, count: 0 };
    this.records.set(key, record);
    for (const each of [record, this.overall]) {
      each.sum += rate;
      each.count++;
    }
  }

  /** High if both cases are likely to raise the cost. */
  score(variable: Variable, fraction: number): number {
    const rate = (key: number): number => {
      const { sum, count } = this.records.get(key) ?? this.overall;
      return sum / count + 1e-6;
    };
    return fraction * rate(2 * variable) * (1 - fraction) * rate(2 * variable + 1);
  }
}
