/** Leaves the middle rounds of long loops out of a trace. */

import type { TraceStep } from "./verify-result.js";

/** The most rows that one round of a loop can have. */
const LONGEST_ROUND = 64;
/** A loop is folded if that saves at least this many rows, and this many rounds. */
const SAVING = { rows: 12, rounds: 4 };

/** Each such loop keeps its first round, whose last row says how many are `omitted`, and its last. */
export function folded(trace: readonly TraceStep[]): TraceStep[] {
  const rows: TraceStep[] = [];
  for (let start = 0; start < trace.length; ) {
    const loop = loopAt(trace, start);
    if (!loop) {
      rows.push(trace[start++]);
      continue;
    }
    const { length, rounds } = loop;
    const [first, last] = [start + length - 1, start + length * (rounds - 1)];
    let omitted = trace[first].omitted ?? 0;
    for (let index = first + 1; index < last; index++) omitted += 1 + (trace[index].omitted ?? 0);
    rows.push(...trace.slice(start, first), { ...trace[first], omitted });
    start = last;
  }
  return rows;
}

/** The loop that starts here and covers the most rows. */
function loopAt(
  trace: readonly TraceStep[],
  start: number,
): { length: number; rounds: number } | undefined {
  let best: { length: number; rounds: number } | undefined;
  for (let length = 1; length <= LONGEST_ROUND; length++) {
    if (best && length % best.length === 0 && best.length * best.rounds >= 2 * length) continue;
    let end = start + length;
    while (end < trace.length && isSameStatement(trace[end], trace[end - length])) end++;
    const rounds = Math.floor((end - start) / length);
    const isWorthIt = rounds - 2 >= SAVING.rounds && (rounds - 2) * length >= SAVING.rows;
    if (isWorthIt && (!best || length * rounds > best.length * best.rounds))
      best = { length, rounds };
  }
  return best;
}

function isSameStatement(one: TraceStep, other: TraceStep): boolean {
  return (
    one.line === other.line &&
    one.column === other.column &&
    one.thread === other.thread &&
    one.file === other.file
  );
}

/** With its loops folded, and without its middle if it still has more than `most` rows. */
export function abridged(trace: readonly TraceStep[], most: number): TraceStep[] {
  const rows = folded(trace);
  if (rows.length <= most) return rows;
  const last = Math.floor(most / 2) - 1;
  const resumed = rows.length - Math.ceil(most / 2);
  const omitted = lengthOf(rows.slice(last, resumed)) - 1;
  return [...rows.slice(0, last), { ...rows[last], omitted }, ...rows.slice(resumed)];
}

/** With the steps that are left out. */
export function lengthOf(trace: readonly TraceStep[]): number {
  return trace.reduce((total, { omitted = 0 }) => total + 1 + omitted, 0);
}
