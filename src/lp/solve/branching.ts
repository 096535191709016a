/** The heuristics of branch and bound: which node next, and which variable to split. */
import { boundsOf } from "../bounds.js";
import { splitAround } from "../integer/split.js";
import { Linear, type Variable } from "../linear.js";
import { Rational } from "../rational.js";
import type { Relaxation } from "./relaxation.js";
import { type Box, narrow } from "./standard-form.js";

export const INTEGRALITY = 1e-6;
/** Pseudocosts are trusted after this many records for each direction. */
const RELIABLE = 2;
/** Trials at a node end after this many in a row have found nothing better. */
const LOOKAHEAD = 4;
const PIVOTS_PER_TRIAL = 30;

interface Choice {
  readonly variable: Variable;
  readonly floor: Rational;
  readonly fraction: number;
}

/**
 * Reliability branching (Achterberg, Koch and Martin), on the solution that the relaxation has just
 * guessed. Where little is known of a variable, a few pivots in each of its cases tell more.
 */
export function chooseSplit(
  relaxation: Relaxation,
  box: Box,
  integers: ReadonlySet<Variable>,
  pseudocosts: Pseudocosts,
  cutoff: number,
): Choice | undefined {
  const candidates: (Choice & { score: number })[] = [];
  for (const variable of integers) {
    const value = relaxation.estimate(variable);
    const fraction = value - Math.floor(value);
    if (!(fraction > INTEGRALITY && fraction < 1 - INTEGRALITY)) continue;
    const floor = Rational.of(Math.floor(value));
    if (box.lower[variable]?.value.real.compare(floor) === 1) continue;
    if ((box.upper[variable]?.value.real.compare(floor) ?? 1) < 1) continue;
    candidates.push({ variable, floor, fraction, score: pseudocosts.score(variable, fraction) });
  }
  const before = relaxation.estimatedCost();
  let best: (typeof candidates)[number] | undefined;
  let idle = 0;
  for (const candidate of candidates.sort((a, b) => b.score - a.score)) {
    const { variable, fraction } = candidate;
    if (candidates.length > 1 && !pseudocosts.isReliable(variable)) {
      const [down, up] = tryCases(relaxation, box, candidate);
      pseudocosts.record(variable, -fraction, down - before);
      pseudocosts.record(variable, 1 - fraction, up - before);
      if (!(Math.max(down, up) < cutoff)) return candidate;
      candidate.score = Math.max(down - before, 1e-6) * Math.max(up - before, 1e-6);
    }
    if (!best || candidate.score > best.score) [best, idle] = [candidate, 0];
    else if (++idle === LOOKAHEAD) break;
  }
  return best;
}

function tryCases(relaxation: Relaxation, box: Box, { variable, floor }: Choice): number[] {
  const { below, above } = splitAround(Linear.variable(variable), floor);
  return [below, above].map(boundsOf).map(({ lower, upper }) => {
    const narrowed = { lower: box.lower.slice(), upper: box.upper.slice() };
    narrow(narrowed, variable, lower, upper);
    return relaxation.trial(narrowed, PIVOTS_PER_TRIAL);
  });
}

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

  isReliable(variable: Variable): boolean {
    return [0, 1].every((up) => (this.records.get(2 * variable + up)?.count ?? 0) >= RELIABLE);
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
