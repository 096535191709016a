/**
 * Shrinks a large problem before the simplex sees it, and carries a basis of the small problem back.
 * That basis is only where the simplex starts on the whole problem, so a slip here costs time alone.
 */
import type { Budget } from "../../budget.js";
import { SparseVectors } from "../sparse/vectors.js";
import { AT_LOWER, AT_UPPER, BASIC } from "../standard-form.js";
import type { Goal } from "./revised.js";

const TOLERANCE = 1e-9;
const NOISE = 1e-12;
const MAX_ROUNDS = 12;
/** A pivot is at least this share of the largest entry of its row. */
const THRESHOLD = 0.01;
/** The most entries that a substitution may add. */
const MAX_FILL = 4;

/** What is left of a problem. `variables` gives the old number of each variable and slack. */
export interface Remainder {
  readonly rows: SparseVectors;
  readonly variables: readonly number[];
  readonly goal: Goal;
}

/** The least or the greatest value of a row: its finite terms, and how many others there are. */
interface Extreme {
  sum: number;
  infinite: number;
}

/** Rows go by the numbers of their slacks. The bounds of a slack are those of its row. */
export class Presolve {
  private readonly rows = new Map<number, Map<number, number>>();
  private readonly columns = new Map<number, Set<number>>();
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly cost: Float64Array;
  /** For each reduction, how it changes a basis of the problem after it into one before it. */
  private readonly undo: ((status: Int8Array) => void)[] = [];

  /** The last `height` columns of the matrix are the slacks. */
  constructor(
    matrix: SparseVectors,
    height: number,
    goal: Goal,
    private readonly budget: Budget,
  ) {
    this.lower = goal.lower.slice();
    this.upper = goal.upper.slice();
    this.cost = goal.cost.slice();
    const firstSlack = matrix.count - height;
    for (let row = firstSlack; row < matrix.count; row++) this.rows.set(row, new Map());
    for (let variable = 0; variable < firstSlack; variable++) {
      this.columns.set(variable, new Set());
      for (let at = matrix.start[variable]; at < matrix.start[variable + 1]; at++) {
        this.setEntry(firstSlack + matrix.index[at], variable, matrix.value[at]);
      }
    }
  }

  reduce(): Remainder {
    for (let round = 0, done = -1; round < MAX_ROUNDS && done < this.undo.length; round++) {
      done = this.undo.length;
      for (const variable of this.columns.keys()) this.reduceColumn(variable);
      for (const row of this.rows.keys()) this.reduceRow(row);
    }
    return this.remainder();
  }

  /** Completes `status`, in which the variables of the remainder have been set. */
  restore(status: Int8Array): void {
    for (const step of this.undo.toReversed()) step(status);
  }

  /** The variable or slack of the whole problem from which a bound of the remainder stems. */
  ownerOfBound(variable: number, side: number): number {
    const [onBound, inBasis] = [side, BASIC].map((given) => {
      const status = new Int8Array(this.cost.length).fill(BASIC);
      status[variable] = given;
      this.restore(status);
      return status;
    });
    return onBound.findIndex((status, each) => status !== BASIC && inBasis[each] === BASIC);
  }

  /** Fixes a variable that has no choice, or that neither its cost nor a row keeps from a bound. */
  private reduceColumn(variable: number): void {
    const { lower, upper, cost } = this;
    let falls = cost[variable] >= 0 && Number.isFinite(lower[variable]);
    let rises = cost[variable] <= 0 && Number.isFinite(upper[variable]);
    for (const row of this.columnOf(variable)) {
      if (!falls && !rises) break;
      const positive = this.entry(row, variable) > 0;
      falls &&= !Number.isFinite((positive ? lower : upper)[row]);
      rises &&= !Number.isFinite((positive ? upper : lower)[row]);
    }
    if (falls || rises || lower[variable] === upper[variable]) {
      this.fix(variable, rises ? AT_UPPER : AT_LOWER);
    }
  }

  private reduceRow(row: number): void {
    this.budget.check();
    const { lower, upper } = this;
    const entries = this.rowOf(row);
    const [least, most] = [this.extreme(row, AT_LOWER), this.extreme(row, AT_UPPER)];
    const low = least.infinite > 0 ? Number.NEGATIVE_INFINITY : least.sum;
    const high = most.infinite > 0 ? Number.POSITIVE_INFINITY : most.sum;
    if (low >= lower[row] - TOLERANCE && high <= upper[row] + TOLERANCE) this.drop(row);
    else if (entries.size === 1) this.makeBound(row);
    else if (Math.abs(low - upper[row]) <= TOLERANCE) this.force(row, AT_LOWER);
    else if (Math.abs(high - lower[row]) <= TOLERANCE) this.force(row, AT_UPPER);
    else if (lower[row] === upper[row]) {
      const variable = this.choosePivot(row, least, most);
      if (variable === undefined) return;
      this.substitute(row, variable);
      this.reduceRow(row);
    }
  }

  private extreme(row: number, side: number): Extreme {
    const extreme = { sum: 0, infinite: 0 };
    this.rowOf(row).forEach((entry, variable) => {
      const term = entry * this.bound(variable, side * entry);
      if (Number.isFinite(term)) extreme.sum += term;
      else extreme.infinite++;
    });
    return extreme;
  }

  /** The rarest variable of an equation whose substitution makes the row a bound or redundant. */
  private choosePivot(row: number, least: Extreme, most: Extreme): number | undefined {
    const entries = this.rowOf(row);
    let largest = 0;
    for (const entry of entries.values()) largest = Math.max(largest, Math.abs(entry));
    let best: number | undefined;
    let shortest = Number.POSITIVE_INFINITY;
    entries.forEach((entry, variable) => {
      const { size } = this.columnOf(variable);
      const fill = (entries.size - 2) * (size - 2) - 2;
      if (size >= shortest || fill > MAX_FILL || Math.abs(entry) < THRESHOLD * largest) return;
      const vanishes =
        entries.size === 2 ||
        (this.impliesBound(row, variable, AT_LOWER, most) &&
          this.impliesBound(row, variable, AT_UPPER, least));
      if (vanishes) [best, shortest] = [variable, size];
    });
    return best;
  }

  /** Whether an equation keeps a term within its bound on `side`, with the rest at the far extreme. */
  private impliesBound(row: number, variable: number, side: number, far: Extreme): boolean {
    const entry = this.entry(row, variable);
    const limit = entry * this.bound(variable, side * entry);
    if (!Number.isFinite(limit)) return true;
    const own = entry * this.bound(variable, -side * entry);
    if (far.infinite > Number(!Number.isFinite(own))) return false;
    const rest = Number.isFinite(own) ? far.sum - own : far.sum;
    return side * (this.lower[row] - rest - limit) >= -TOLERANCE;
  }

  /** Eliminates a variable by an equation, whose row then expresses the bounds of the variable. */
  private substitute(row: number, variable: number): void {
    const { lower, upper, cost } = this;
    const [pivot, right] = [this.entry(row, variable), lower[row]];
    const entries = this.rowOf(row);
    this.setEntry(row, variable, 0);
    for (const other of this.columnOf(variable)) {
      const factor = this.entry(other, variable) / pivot;
      this.setEntry(other, variable, 0);
      entries.forEach((entry, each) => {
        this.setEntry(other, each, this.entry(other, each) - factor * entry);
      });
      this.shift(other, factor * right);
    }
    for (const [each, entry] of entries) cost[each] -= (cost[variable] * entry) / pivot;
    lower[row] = right - pivot * this.bound(variable, -pivot);
    upper[row] = right - pivot * this.bound(variable, pivot);
    this.columns.delete(variable);
    this.undo.push((status) => {
      status[variable] = -Math.sign(pivot) * status[row];
      status[row] = AT_LOWER;
    });
  }

  /** Turns a row with one entry into bounds. If the variable ends on one, the row is what is tight. */
  private makeBound(row: number): void {
    const { lower, upper } = this;
    const [[variable, entry]] = this.rowOf(row);
    const [from, to] = [this.bound(row, entry) / entry, this.bound(row, -entry) / entry];
    const [raises, lowers] = [from >= lower[variable], to <= upper[variable]];
    const [low, high] = [raises ? from : lower[variable], lowers ? to : upper[variable]];
    // A contradiction is left for the simplex to find.
    if (low > high + TOLERANCE) return;
    lower[variable] = Math.min(low, high);
    upper[variable] = high;
    this.undo.push((status) => {
      const side = status[variable];
      if (!(side === AT_LOWER ? raises : side === AT_UPPER && lowers)) return;
      status[variable] = BASIC;
      status[row] = side * Math.sign(entry);
    });
    this.drop(row);
  }

  /** The row holds only with each of its terms at this extreme. */
  private force(row: number, side: number): void {
    for (const [variable, entry] of this.rowOf(row)) this.fix(variable, side * Math.sign(entry));
    this.drop(row);
  }

  private fix(variable: number, side: number): void {
    for (const row of this.columnOf(variable)) {
      this.shift(row, this.entry(row, variable) * this.bound(variable, side));
      this.setEntry(row, variable, 0);
    }
    this.columns.delete(variable);
    this.undo.push((status) => {
      status[variable] = side;
    });
  }

  private drop(row: number): void {
    for (const variable of this.rowOf(row).keys()) this.columnOf(variable).delete(row);
    this.rows.delete(row);
    this.undo.push((status) => {
      status[row] = BASIC;
    });
  }

  /** Takes a constant out of a row. */
  private shift(row: number, constant: number): void {
    this.lower[row] -= constant;
    this.upper[row] -= constant;
  }

  /** The lower bound for a positive side such as `AT_LOWER`, else the upper one. */
  private bound(variable: number, side: number): number {
    return side > 0 ? this.lower[variable] : this.upper[variable];
  }

  private rowOf(row: number): Map<number, number> {
    return this.rows.get(row) as Map<number, number>;
  }

  private columnOf(variable: number): Set<number> {
    return this.columns.get(variable) as Set<number>;
  }

  private entry(row: number, variable: number): number {
    return this.rowOf(row).get(variable) ?? 0;
  }

  private setEntry(row: number, variable: number, value: number): void {
    if (Math.abs(value) > NOISE) {
      this.rowOf(row).set(variable, value);
      this.columnOf(variable).add(row);
    } else {
      this.rowOf(row).delete(variable);
      this.columnOf(variable).delete(row);
    }
  }

  private remainder(): Remainder {
    const variables = [...this.columns.keys(), ...this.rows.keys()];
    const places = new Int32Array(this.cost.length);
    variables.forEach((variable, place) => {
      places[variable] = place;
    });
    const rows = new SparseVectors();
    for (const entries of this.rows.values()) {
      entries.forEach((entry, variable) => {
        rows.push(places[variable], entry);
      });
      rows.close();
    }
    const [lower, upper, cost] = [this.lower, this.upper, this.cost].map((values) =>
      Float64Array.from(variables, (variable) => values[variable]),
    );
    return { rows, variables, goal: { lower, upper, cost } };
  }
}
