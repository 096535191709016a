/**
 * Sparse LU factorisation. Most of a basis is triangular, and is peeled off by counting alone.
 * What remains, the nucleus, is eliminated in the order of Markowitz.
 */
import type { Budget } from "../../budget.js";
import type { Factors } from "./factors.js";
import { Nucleus } from "./nucleus.js";
import type { SparseVectors } from "./vectors.js";

/** The rows and columns that got no pivot. There are none unless the matrix is singular. */
export interface Deficiency {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

const DONE = -1;

export function factorise(columns: SparseVectors, factors: Factors, budget: Budget): Deficiency {
  const { size } = factors;
  const rows = columns.transpose(size);
  const rowCounts = new Int32Array(size);
  const columnCounts = new Int32Array(size);
  for (let line = 0; line < size; line++) {
    rowCounts[line] = rows.length(line);
    columnCounts[line] = columns.length(line);
  }
  const pivot = (row: number, column: number, value: number): void => {
    const inverse = factors.field.invert(value);
    for (let at = columns.start[column]; at < columns.start[column + 1]; at++) {
      const other = columns.index[at];
      if (rowCounts[other] === DONE) factors.upper.push(other, columns.value[at]);
      else if (other !== row) {
        factors.lower.push(other, factors.field.settle(columns.value[at] * inverse));
      }
    }
    factors.addPivot(row, column, inverse);
  };
  factors.clear();
  const byColumns = { vectors: columns, counts: columnCounts };
  const byRows = { vectors: rows, counts: rowCounts };
  peelSingletons(byColumns, byRows, factors, (column, row, value) => pivot(row, column, value));
  peelSingletons(byRows, byColumns, factors, pivot);
  const nucleus = new Nucleus(columns, unfinished(rowCounts), unfinished(columnCounts), factors);
  while (nucleus.eliminateOne()) budget.check();
  const pivots = factors.upper.count;
  if (pivots === size) return { rows: [], columns: [] };
  for (const row of factors.pivotRow.subarray(0, pivots)) rowCounts[row] = DONE;
  for (const column of factors.pivotColumn.subarray(0, pivots)) columnCounts[column] = DONE;
  return { rows: unfinished(rowCounts), columns: unfinished(columnCounts) };
}

/** The rows or the columns, each with its number of entries in unfinished lines across it. */
interface Lines {
  readonly vectors: SparseVectors;
  readonly counts: Int32Array;
}

function unfinished(counts: Int32Array): number[] {
  const lines: number[] = [];
  for (let line = 0; line < counts.length; line++) if (counts[line] !== DONE) lines.push(line);
  return lines;
}

/** Pivots on each line with one entry left. That changes no other entry. */
function peelSingletons(
  { vectors, counts }: Lines,
  across: Lines,
  { field }: Factors,
  pivot: (line: number, crossing: number, value: number) => void,
): void {
  const queue: number[] = [];
  for (let line = 0; line < counts.length; line++) if (counts[line] === 1) queue.push(line);
  for (let next = 0; next < queue.length; next++) {
    const line = queue[next];
    if (counts[line] !== 1) continue;
    let at = vectors.start[line];
    while (across.counts[vectors.index[at]] === DONE) at++;
    if (field.strength(vectors.value[at]) === 0) continue;
    const crossing = vectors.index[at];
    pivot(line, crossing, vectors.value[at]);
    counts[line] = DONE;
    across.counts[crossing] = DONE;
    const { start, index } = across.vectors;
    for (let entry = start[crossing]; entry < start[crossing + 1]; entry++) {
      const other = index[entry];
      if (counts[other] !== DONE && --counts[other] === 1) queue.push(other);
    }
  }
}
