import type { Field } from "./field.js";
import { SparseVectors } from "./vectors.js";

/** After this many replacements, the matrix must be factorised anew. */
export const MAX_REPLACEMENTS = 150;
const RETIRED = -1;
const UPDATE_TOLERANCE = 1e-7;

/**
 * A square matrix as a product of triangular factors, which solves systems with it and with its
 * transpose. `factorise` fills it, pivot by pivot.
 */
export class Factors {
  /** Column k holds the multiples of row `lowerRow[k]` that elimination took from other rows. */
  readonly lower = new SparseVectors();
  /** Column k holds what stands above pivot k. */
  readonly upper = new SparseVectors();
  /** There are `upper.count` pivots. */
  readonly pivotRow: Int32Array;
  readonly pivotColumn: Int32Array;
  private readonly pivotInverse: Float64Array;
  private readonly lowerRow: Int32Array;
  private readonly pivotOfColumn: Int32Array;
  /** Replacement k added multiples of other rows to the row of pivot `size + k`. */
  private readonly rowOperations = new SparseVectors();
  private readonly spike: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    readonly size: number,
    readonly field: Field,
  ) {
    this.pivotRow = new Int32Array(size + MAX_REPLACEMENTS);
    this.pivotColumn = new Int32Array(size + MAX_REPLACEMENTS);
    this.pivotInverse = new Float64Array(size + MAX_REPLACEMENTS);
    this.lowerRow = new Int32Array(size);
    this.pivotOfColumn = new Int32Array(size);
    this.spike = new Float64Array(size);
    this.scratch = new Float64Array(size);
  }

  get replacements(): number {
    return this.rowOperations.count;
  }

  /** The work of one solve. */
  get entries(): number {
    return this.size + this.lower.entries + this.upper.entries + this.rowOperations.entries;
  }

  clear(): void {
    for (const vectors of [this.lower, this.upper, this.rowOperations]) vectors.clear();
  }

  /** Ends a pivot whose entries have been pushed to `lower` and `upper`. */
  addPivot(row: number, column: number, inverse: number): void {
    if (this.lower.entries > this.lower.start[this.lower.count]) {
      this.lowerRow[this.lower.count] = row;
      this.lower.close();
    }
    const k = this.upper.count;
    this.upper.close();
    this.pivotOfColumn[column] = k;
    this.pivotRow[k] = row;
    this.pivotColumn[k] = column;
    this.pivotInverse[k] = inverse;
  }

  /** Solves `matrix·solution = right` and zeroes `right`. `entering` prepares for `replace`. */
  solve(right: Float64Array, solution: Float64Array, entering = false): void {
    this.solveLower(right);
    this.applyRowOperations(right);
    if (entering) this.spike.set(right);
    this.solveUpper(right, solution);
    right.fill(0);
  }

  /** Solves `solution·matrix = right` and zeroes `right`. */
  solveTransposed(right: Float64Array, solution: Float64Array): void {
    this.solveUpperTransposed(right, solution, 0);
    this.applyRowOperationsTransposed(solution);
    this.solveLowerTransposed(solution);
    right.fill(0);
  }

  /** The row of the inverse that belongs to a column. It also prepares `replace` for that column. */
  inverseRow(column: number, solution: Float64Array): void {
    solution.fill(0);
    solution[column] = 1;
    this.solveUpperTransposed(solution, this.scratch, this.pivotOfColumn[column]);
    solution.set(this.scratch);
    this.applyRowOperationsTransposed(solution);
    this.solveLowerTransposed(solution);
  }

  /**
   * Forrest and Tomlin's update: puts the last entering column in the place of `column`, where its
   * solution had the value `pivot`. The old pivot's row moves to the end. Its entries in older columns
   * can stay: one solve writes to them too late to matter, and the other reads them while still zero.
   * Returns false if too much accuracy has been lost to go on without factorising anew.
   */
  replace(column: number, pivot: number): boolean {
    const { field, scratch, spike, rowOperations, upper } = this;
    const old = this.pivotOfColumn[column];
    const row = this.pivotRow[old];
    const oldDiagonal = 1 / this.pivotInverse[old];
    let diagonal = spike[row];
    for (let other = 0; other < this.size; other++) {
      if (other === row) continue;
      if (scratch[other] !== 0) {
        rowOperations.push(other, scratch[other] * oldDiagonal);
        diagonal += scratch[other] * oldDiagonal * spike[other];
      }
      if (spike[other] !== 0 && field.settle(spike[other]) !== 0) upper.push(other, spike[other]);
    }
    rowOperations.close();
    this.pivotColumn[old] = RETIRED;
    this.addPivot(row, column, 1 / diagonal);
    return Math.abs(diagonal - pivot * oldDiagonal) < UPDATE_TOLERANCE * Math.abs(diagonal);
  }

  private solveLower(right: Float64Array): void {
    const { field, lower, lowerRow } = this;
    for (let k = 0, { count } = lower; k < count; k++) {
      const value = right[lowerRow[k]];
      if (value !== 0) lower.addTo(right, k, -field.settle(value));
    }
  }

  private applyRowOperations(right: Float64Array): void {
    const { rowOperations, pivotRow, size } = this;
    for (let k = 0; k < rowOperations.count; k++) {
      right[pivotRow[size + k]] += rowOperations.dot(k, right);
    }
  }

  private solveUpper(right: Float64Array, solution: Float64Array): void {
    const { field, upper, pivotRow, pivotColumn, pivotInverse } = this;
    solution.fill(0);
    for (let k = upper.count - 1; k >= 0; k--) {
      const rest = right[pivotRow[k]];
      if (rest === 0 || pivotColumn[k] === RETIRED) continue;
      const value = field.settle(field.settle(rest) * pivotInverse[k]);
      solution[pivotColumn[k]] = value;
      if (value !== 0) upper.addTo(right, k, -value);
    }
  }

  private solveUpperTransposed(right: Float64Array, solution: Float64Array, first: number): void {
    const { field, upper, pivotRow, pivotColumn, pivotInverse } = this;
    solution.fill(0);
    for (let k = first, { count } = upper; k < count; k++) {
      if (pivotColumn[k] === RETIRED) continue;
      const rest = right[pivotColumn[k]] - upper.dot(k, solution);
      if (rest !== 0) solution[pivotRow[k]] = field.settle(field.settle(rest) * pivotInverse[k]);
    }
  }

  private applyRowOperationsTransposed(solution: Float64Array): void {
    const { rowOperations, pivotRow, size } = this;
    for (let k = rowOperations.count - 1; k >= 0; k--) {
      const value = solution[pivotRow[size + k]];
      if (value !== 0) rowOperations.addTo(solution, k, value);
    }
  }

  private solveLowerTransposed(solution: Float64Array): void {
    const { field, lower, lowerRow } = this;
    for (let k = lower.count - 1; k >= 0; k--) {
      solution[lowerRow[k]] = field.settle(solution[lowerRow[k]] - lower.dot(k, solution));
    }
  }
}
