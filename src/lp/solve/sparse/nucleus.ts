import type { Factors } from "./factors.js";
import type { SparseVectors } from "./vectors.js";

/** A pivot is at least this share of the strongest entry of its column. */
const THRESHOLD = 0.1;
const LINES_SEARCHED = 4;
const NONE = -1;

/** Lines in doubly linked lists, one list for each number of entries. */
class Buckets {
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly count: Int32Array;
  private readonly previous: Int32Array;

  constructor(size: number) {
    this.first = new Int32Array(size + 1).fill(NONE);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
    this.count = new Int32Array(size);
  }

  insert(line: number): void {
    const head = this.first[this.count[line]];
    this.next[line] = head;
    this.previous[line] = NONE;
    if (head !== NONE) this.previous[head] = line;
    this.first[this.count[line]] = line;
  }

  remove(line: number): void {
    const before = this.previous[line];
    const after = this.next[line];
    if (before === NONE) this.first[this.count[line]] = after;
    else this.next[before] = after;
    if (after !== NONE) this.previous[after] = before;
  }
}

interface Column {
  /** Its number in the whole matrix. */
  readonly original: number;
  /** The entries in rows without a pivot, by their number in the nucleus. */
  readonly rows: number[];
  readonly values: number[];
  /** The other entries, as row and value in turn, by their number in the whole matrix. */
  readonly finished: number[];
  done: boolean;
}

/** Gaussian elimination that picks each pivot to cause little fill-in. */
export class Nucleus {
  private readonly columns: Column[] = [];
  /** For each row, the columns with an entry in it. Finished ones are not removed. */
  private readonly patterns: number[][] = [];
  private readonly rowBuckets: Buckets;
  private readonly columnBuckets: Buckets;
  /** The pivot column divided by the pivot, and zero elsewhere. */
  private readonly multipliers: Float64Array;
  private readonly visited: Int32Array;
  private visits = 0;
  private readonly best = { row: NONE, column: NONE, cost: 0, share: 0 };

  constructor(
    matrix: SparseVectors,
    private readonly originalRows: readonly number[],
    originalColumns: readonly number[],
    private readonly factors: Factors,
  ) {
    const size = originalRows.length;
    this.rowBuckets = new Buckets(size);
    this.columnBuckets = new Buckets(size);
    this.multipliers = new Float64Array(size);
    this.visited = new Int32Array(size);
    const renumbered = new Int32Array(factors.size).fill(NONE);
    for (const row of originalRows) renumbered[row] = this.patterns.push([]) - 1;
    for (const original of originalColumns) {
      const column: Column = { original, rows: [], values: [], finished: [], done: false };
      const number = this.columns.push(column) - 1;
      for (let at = matrix.start[original]; at < matrix.start[original + 1]; at++) {
        const row = renumbered[matrix.index[at]];
        if (row === NONE) column.finished.push(matrix.index[at], matrix.value[at]);
        else this.addEntry(row, number, matrix.value[at]);
      }
      this.columnBuckets.count[number] = column.rows.length;
    }
    for (let line = 0; line < size; line++) {
      this.rowBuckets.insert(line);
      this.columnBuckets.insert(line);
    }
  }

  /** Returns false when no pivot is left. */
  eliminateOne(): boolean {
    this.choosePivot();
    const { row, column } = this.best;
    if (row === NONE) return false;
    const { factors, multipliers, rowBuckets } = this;
    const pivotColumn = this.columns[column];
    const { rows, values, finished } = pivotColumn;
    const inverse = factors.field.invert(takeEntry(pivotColumn, row));
    pivotColumn.done = true;
    this.columnBuckets.remove(column);
    rowBuckets.remove(row);
    for (let at = 0; at < rows.length; at++) {
      const multiplier = factors.field.settle(values[at] * inverse);
      multipliers[rows[at]] = multiplier;
      if (multiplier !== 0) factors.lower.push(this.originalRows[rows[at]], multiplier);
      rowBuckets.remove(rows[at]);
      rowBuckets.count[rows[at]]--;
    }
    for (let at = 0; at < finished.length; at += 2) {
      factors.upper.push(finished[at], finished[at + 1]);
    }
    factors.addPivot(this.originalRows[row], pivotColumn.original, inverse);
    for (const other of this.patterns[row]) {
      if (!this.columns[other].done) this.updateColumn(other, row, rows);
    }
    for (const other of rows) {
      multipliers[other] = 0;
      rowBuckets.insert(other);
    }
    return true;
  }

  private addEntry(row: number, column: number, value: number): void {
    this.columns[column].rows.push(row);
    this.columns[column].values.push(value);
    this.patterns[row].push(column);
    this.rowBuckets.count[row]++;
  }

  /** Subtracts multiples of the column's entry in the pivot row from its entries in `changed`. */
  private updateColumn(number: number, pivotRow: number, changed: readonly number[]): void {
    const { multipliers, visited, columnBuckets } = this;
    const { field } = this.factors;
    const column = this.columns[number];
    const { rows, values } = column;
    const factor = takeEntry(column, pivotRow);
    if (factor !== 0) {
      column.finished.push(this.originalRows[pivotRow], factor);
      const visit = ++this.visits;
      for (let at = 0; at < rows.length; at++) {
        const multiplier = multipliers[rows[at]];
        if (multiplier === 0) continue;
        values[at] = field.settle(values[at] - multiplier * factor);
        visited[rows[at]] = visit;
      }
      for (let at = 0; at < changed.length; at++) {
        const row = changed[at];
        if (visited[row] === visit || multipliers[row] === 0) continue;
        this.addEntry(row, number, field.settle(-multipliers[row] * factor));
      }
    }
    columnBuckets.remove(number);
    columnBuckets.count[number] = rows.length;
    columnBuckets.insert(number);
  }

  /** Looks at the shortest few columns and rows that have an acceptable entry. */
  private choosePivot(): void {
    const { best, columnBuckets, rowBuckets } = this;
    best.row = NONE;
    best.cost = Number.POSITIVE_INFINITY;
    let searched = 0;
    for (let count = 1; count <= this.columns.length; count++) {
      const unbeatable = (count - 1) * (count - 1);
      for (let line = columnBuckets.first[count]; line !== NONE; line = columnBuckets.next[line]) {
        this.consider(line, NONE);
        if (best.row !== NONE && (++searched >= LINES_SEARCHED || best.cost <= unbeatable)) return;
      }
      for (let line = rowBuckets.first[count]; line !== NONE; line = rowBuckets.next[line]) {
        for (const column of this.patterns[line]) this.consider(column, line);
        if (best.row !== NONE && (++searched >= LINES_SEARCHED || best.cost <= unbeatable)) return;
      }
    }
  }

  /** Weighs the column's entries as pivots: all of them, or the one in `onlyRow`. */
  private consider(column: number, onlyRow: number): void {
    const { rows, values, done } = this.columns[column];
    const { best } = this;
    const { count } = this.rowBuckets;
    if (done || (onlyRow !== NONE && (rows.length - 1) * (count[onlyRow] - 1) > best.cost)) return;
    const { field } = this.factors;
    let strongest = 0;
    for (let at = 0; at < rows.length; at++) {
      strongest = Math.max(strongest, field.strength(values[at]));
    }
    if (strongest === 0) return;
    for (let at = 0; at < rows.length; at++) {
      if (onlyRow !== NONE && rows[at] !== onlyRow) continue;
      const share = field.strength(values[at]) / strongest;
      const cost = (rows.length - 1) * (count[rows[at]] - 1);
      if (share < THRESHOLD || cost > best.cost) continue;
      if (cost === best.cost && share <= best.share) continue;
      best.row = rows[at];
      best.column = column;
      best.cost = cost;
      best.share = share;
    }
  }
}

function takeEntry({ rows, values }: Column, row: number): number {
  const at = rows.indexOf(row);
  const value = values[at];
  rows[at] = rows[rows.length - 1];
  values[at] = values[values.length - 1];
  rows.pop();
  values.pop();
  return value;
}
