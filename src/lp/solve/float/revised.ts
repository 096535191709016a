/**
 * What the floating-point primal and dual simplex share: `matrix·x = 0` with a bound on each side of
 * each variable, a factorised basis, and the values and reduced costs that go with it. Nothing here
 * is trusted. Its only product is a guess at the best basis.
 */
import type { Budget } from "../../budget.js";
import { factorise } from "../sparse/factorise.js";
import { Factors, MAX_REPLACEMENTS } from "../sparse/factors.js";
import { Field } from "../sparse/field.js";
import { SparseVectors } from "../sparse/vectors.js";
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC } from "../standard-form.js";

export const PRIMAL_TOLERANCE = 1e-9;
export const DUAL_TOLERANCE = 1e-9;
/** Factorising costs about as much as this many solves. */
const FACTORISATION_COST = 30;
/** With more products than this for each variable, a row of the tableau counts as dense. */
const DENSE_SHARE = 0.3;
const ITERATIONS_PER_VARIABLE = 20;

/** Minimise `cost·x` within the bounds, which may be infinite. */
export interface Goal {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cost: Float64Array;
}

export type Guess =
  | { readonly kind: "optimal" | "stalled" }
  /** The row of this basic variable shows it. */
  | { readonly kind: "infeasible"; readonly variable: number }
  /** This non-basic variable can move for ever. */
  | { readonly kind: "unbounded"; readonly variable: number };

export class Revised {
  readonly height: number;
  readonly width: number;
  /** Working copies of the goal, which the algorithms perturb. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cost: Float64Array;
  /** The basic variable at each position. */
  readonly basic: Int32Array;
  readonly value: Float64Array;
  readonly reduced: Float64Array;
  readonly factors: Factors;
  /** For each position, the squared length of its row of the inverse, or an estimate. */
  readonly edgeWeights: Float64Array;
  /** The leaving variable's row of the inverse. */
  readonly inverseRow: Float64Array;
  /** Its squared length. */
  inverseRowWeight = 0;
  /** Its row of the tableau: zero except for the first `rowLength` variables in `rowSupport`. */
  readonly row: Float64Array;
  readonly rowSupport: Int32Array;
  rowLength = 0;
  /** The entering variable's column of the tableau, by position. */
  readonly column: Float64Array;
  /** All zero between uses. */
  readonly work: Float64Array;
  iterationsLeft = 0;
  private readonly rows: SparseVectors;
  /** Where `inverseRow` is not zero: the first `equationCount` of these. */
  private readonly equations: Int32Array;
  private equationCount = 0;
  private readonly basisColumns = new SparseVectors();
  private readonly solution: Float64Array;
  private freshEntries = 0;
  private extraWork = 0;
  private seed = 1;
  private isFactorised = false;

  /** The last `height` columns are the slacks. `status` is shared with the caller. */
  constructor(
    readonly columns: SparseVectors,
    height: number,
    readonly status: Int8Array,
    readonly budget: Budget,
  ) {
    const width = columns.count;
    this.height = height;
    this.width = width;
    this.rows = columns.transpose(height);
    this.lower = new Float64Array(width);
    this.upper = new Float64Array(width);
    this.cost = new Float64Array(width);
    this.value = new Float64Array(width);
    this.reduced = new Float64Array(width);
    this.row = new Float64Array(width);
    this.rowSupport = new Int32Array(width);
    this.basic = Int32Array.from({ length: height }, (_, row) => width - height + row);
    this.factors = new Factors(height, Field.REALS);
    this.edgeWeights = new Float64Array(height).fill(1);
    this.inverseRow = new Float64Array(height);
    this.equations = new Int32Array(height);
    this.column = new Float64Array(height);
    this.work = new Float64Array(height);
    this.solution = new Float64Array(height);
  }

  /** Takes up the basis in `status`. Unless they must be `fresh`, the same basis keeps its factors. */
  start(fresh = true): void {
    const { basic, status } = this;
    const placed = new Uint8Array(this.width);
    for (const variable of basic) placed[variable] = 1;
    let newcomer = 0;
    for (let position = 0; position < this.height; position++) {
      if (status[basic[position]] === BASIC) continue;
      while (status[newcomer] !== BASIC || placed[newcomer] === 1) newcomer++;
      basic[position] = newcomer++;
      this.edgeWeights[position] = 1;
      this.isFactorised = false;
    }
    this.iterationsLeft = 1000 + ITERATIONS_PER_VARIABLE * this.width;
    if (fresh || !this.isFactorised) this.refactorise();
  }

  load({ lower, upper, cost }: Goal): void {
    this.lower.set(lower);
    this.upper.set(upper);
    this.cost.set(cost);
    this.computeValues();
    this.computeReducedCosts();
  }

  /** Between 0 and 1, and the same in every run. */
  random(): number {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed / 2147483647;
  }

  /** Slacks take the place of columns that turn out to depend on the others. */
  refactorise(): void {
    const { basic, basisColumns, status } = this;
    for (;;) {
      basisColumns.clear();
      for (const variable of basic) basisColumns.append(this.columns, variable);
      const { rows, columns } = factorise(basisColumns, this.factors, this.budget);
      if (rows.length === 0) break;
      for (const position of columns) status[basic[position]] = AT_LOWER;
      columns.forEach((position, index) => {
        basic[position] = this.width - this.height + rows[index];
        status[basic[position]] = BASIC;
        this.edgeWeights[position] = 1;
      });
    }
    this.freshEntries = this.factors.entries;
    this.extraWork = 0;
    this.isFactorised = true;
  }

  /** Drops the rounding errors that updates have gathered. */
  refresh(): void {
    this.refactorise();
    this.computeValues();
    this.computeReducedCosts();
  }

  /** Puts each non-basic variable on a bound that it has, and solves for the basic ones. */
  computeValues(): void {
    const { status, lower, upper, value, work, solution } = this;
    for (let variable = 0; variable < this.width; variable++) {
      if (status[variable] === BASIC) continue;
      const hasLower = lower[variable] > Number.NEGATIVE_INFINITY;
      const hasUpper = upper[variable] < Number.POSITIVE_INFINITY;
      const onUpper = hasUpper && (status[variable] === AT_UPPER || !hasLower);
      status[variable] = onUpper ? AT_UPPER : hasLower ? AT_LOWER : AT_ZERO;
      value[variable] = onUpper ? upper[variable] : hasLower ? lower[variable] : 0;
      if (value[variable] !== 0) this.columns.addTo(work, variable, -value[variable]);
    }
    this.factors.solve(work, solution);
    for (let position = 0; position < this.height; position++) {
      value[this.basic[position]] = solution[position];
    }
  }

  computeReducedCosts(): void {
    const { status, cost, work, solution } = this;
    for (let position = 0; position < this.height; position++) {
      work[position] = cost[this.basic[position]];
    }
    this.factors.solveTransposed(work, solution);
    for (let variable = 0; variable < this.width; variable++) {
      this.reduced[variable] =
        status[variable] === BASIC ? 0 : cost[variable] - this.columns.dot(variable, solution);
    }
  }

  /** How fast the cost falls if the variable moves off its bound. At most zero if it does not. */
  gain(variable: number): number {
    if (this.lower[variable] === this.upper[variable]) return 0;
    const side = this.status[variable];
    return side === AT_ZERO ? Math.abs(this.reduced[variable]) : -side * this.reduced[variable];
  }

  /** How far a variable is out of its bounds. At most zero if it is not. */
  violation(variable: number): number {
    const value = this.value[variable];
    return Math.max(this.lower[variable] - value, value - this.upper[variable]);
  }

  /** The bound that a variable which is out of bounds has passed. */
  violatedSide(variable: number): number {
    return this.value[variable] < this.lower[variable] ? AT_LOWER : AT_UPPER;
  }

  computeRow(position: number): void {
    this.clearRow();
    this.factors.inverseRow(position, this.inverseRow);
    const products = this.listEquations();
    this.rowLength = products > DENSE_SHARE * this.width ? this.denseRow() : this.sparseRow();
  }

  private clearRow(): void {
    const { row, rowSupport, rowLength } = this;
    if (8 * rowLength > row.length) row.fill(0);
    else for (let at = 0; at < rowLength; at++) row[rowSupport[at]] = 0;
  }

  /** Goes over `inverseRow`, and returns the number of entries in the equations that it uses. */
  private listEquations(): number {
    const { inverseRow, equations, rows, height } = this;
    let count = 0;
    let entries = 0;
    let weight = 0;
    for (let equation = 0; equation < height; equation++) {
      const factor = inverseRow[equation];
      if (factor === 0) continue;
      equations[count++] = equation;
      entries += rows.length(equation);
      weight += factor * factor;
    }
    this.equationCount = count;
    this.inverseRowWeight = weight;
    return entries;
  }

  /** Adds up whole equations without a test, and looks for the support afterwards. */
  private denseRow(): number {
    const { row, inverseRow, equations, equationCount, rows } = this;
    for (let at = 0; at < equationCount; at++) {
      rows.addTo(row, equations[at], inverseRow[equations[at]]);
    }
    return this.listSupport();
  }

  /** Leaves out basic variables, and fixed ones, which never enter. */
  private listSupport(): number {
    const { row, rowSupport, status, lower, upper, width } = this;
    let length = 0;
    for (let variable = 0; variable < width; variable++) {
      if (row[variable] === 0) continue;
      if (status[variable] === BASIC || lower[variable] === upper[variable]) row[variable] = 0;
      else rowSupport[length++] = variable;
    }
    return length;
  }

  private sparseRow(): number {
    const { row, rowSupport, inverseRow, status, equations, equationCount } = this;
    const { start, index, value } = this.rows;
    let length = 0;
    for (let listed = 0; listed < equationCount; listed++) {
      const equation = equations[listed];
      const factor = inverseRow[equation];
      for (let at = start[equation], end = start[equation + 1]; at < end; at++) {
        const variable = index[at];
        if (status[variable] === BASIC) continue;
        const before = row[variable];
        if (before === 0) rowSupport[length++] = variable;
        // An entry that cancels stays non-zero, so that it is listed only once.
        row[variable] = before + factor * value[at] || 1e-100;
      }
    }
    return length;
  }

  computeColumn(variable: number): void {
    this.columns.addTo(this.work, variable, 1);
    this.factors.solve(this.work, this.column, true);
  }

  /** Whether the pivot has the same value in the computed row and the computed column. */
  pivotIsSound(position: number, entering: number): boolean {
    const pivot = this.column[position];
    const tolerance = this.factors.replacements > 0 ? 1e-7 : 1e-3;
    return Math.abs(pivot - this.row[entering]) < tolerance * Math.abs(pivot);
  }

  /** Lets the basic variables follow a move of `step` along a column of the tableau. */
  follow(column: Float64Array, step: number): void {
    const { basic, value } = this;
    for (let position = 0; position < this.height; position++) {
      if (column[position] !== 0) value[basic[position]] -= step * column[position];
    }
  }

  private followDual(step: number): void {
    const { reduced, row, rowSupport, rowLength } = this;
    for (let at = 0; at < rowLength; at++) reduced[rowSupport[at]] -= step * row[rowSupport[at]];
  }

  /** Exchanges two variables, given their row and column. Returns whether it called `refresh`. */
  pivot(position: number, entering: number, side: number): boolean {
    const { value, reduced, row, factors } = this;
    const leaving = this.basic[position];
    const target = side === AT_LOWER ? this.lower[leaving] : this.upper[leaving];
    const step = (value[leaving] - target) / this.column[position];
    this.follow(this.column, step);
    value[entering] += step;
    value[leaving] = target;
    const dualStep = reduced[entering] / row[entering];
    this.followDual(dualStep);
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;
    this.basic[position] = entering;
    this.status[entering] = BASIC;
    this.status[leaving] = side;
    const accurate = factors.replace(position, this.column[position]);
    this.extraWork += factors.entries - this.freshEntries;
    const stale =
      !accurate ||
      factors.replacements >= MAX_REPLACEMENTS ||
      this.extraWork > FACTORISATION_COST * this.freshEntries;
    if (stale) this.refresh();
    return stale;
  }
}
