/** Scales a problem for floating point, and lets the dual and the primal simplex take turns on it. */
import type { Budget } from "../../budget.js";
import { SparseVectors } from "../sparse/vectors.js";
import { type StandardForm, slackBasis } from "../standard-form.js";
import { DualSimplex } from "./dual.js";
import { Presolve } from "./presolve.js";
import { primalSimplex } from "./primal.js";
import { DUAL_TOLERANCE, type Goal, type Guess, PRIMAL_TOLERANCE, Revised } from "./revised.js";

const SCALING_PASSES = 4;
const TURNS = 4;
const FREE_RANGE = 1000;
/** With fewer rows, presolving takes longer than the pivots that it saves. */
const MANY_ROWS = 500;

export class FloatSolver {
  /** What one unit of each scaled variable is in the standard form. */
  readonly units: Float64Array;
  private readonly lp: Revised;
  private readonly dual: DualSimplex;

  /** `status` is the basis to start from, and each `solve` leaves its result there. */
  constructor(rows: SparseVectors, status: Int8Array, budget: Budget) {
    const columns = rows.transpose(status.length - rows.count);
    const [columnUnits, rowFactors] = balance(rows, columns);
    const scaled = new SparseVectors();
    for (let column = 0; column < columns.count; column++) {
      for (let at = columns.start[column]; at < columns.start[column + 1]; at++) {
        const row = columns.index[at];
        scaled.push(row, columns.value[at] * rowFactors[row] * columnUnits[column]);
      }
      scaled.close();
    }
    this.units = new Float64Array(status.length);
    this.units.set(columnUnits);
    rowFactors.forEach((factor, row) => {
      this.units[columns.count + row] = 1 / factor;
      scaled.push(row, -1);
      scaled.close();
    });
    this.lp = new Revised(scaled, rows.count, status, budget);
    this.dual = new DualSimplex(this.lp);
  }

  /** A variable's value after the last `solve`, in the units of the standard form. */
  valueOf(variable: number): number {
    return this.lp.value[variable] * this.units[variable];
  }

  /** A goal that is given in the units of the rows, in scaled units. */
  scaled({ lower, upper, cost }: Goal): Goal {
    const { units } = this;
    return {
      lower: lower.map((bound, variable) => bound / units[variable]),
      upper: upper.map((bound, variable) => bound / units[variable]),
      cost: cost.map((each, variable) => each * units[variable]),
    };
  }

  /** The goal is in scaled units. */
  solve(goal: Goal): Guess {
    const { lp, dual } = this;
    lp.start(false);
    lp.load(goal);
    if (this.lacksBoundsForOptimality()) {
      lp.load(directionsOnly(goal));
      dual.perturbCosts();
      dual.run();
      lp.load(goal);
    }
    return this.takeTurns(goal, true);
  }

  /** A few pivots of the dual simplex, from a basis whose reduced costs are optimal. */
  advance(goal: Goal, pivots: number): Guess {
    const { lp } = this;
    lp.start(false);
    lp.load(goal);
    lp.iterationsLeft = pivots;
    return this.dual.run();
  }

  /**
   * The weights of the unscaled rows that make up the cost on the basic variables. With a `margin`
   * they fall short of it where a variable has one bound only, on the side where that bound is of use.
   */
  prices(costOf: (variable: number) => number, margin: number): Float64Array {
    const { basic, work, lower, upper, factors, width, height } = this.lp;
    basic.forEach((variable, position) => {
      const side =
        Number(Number.isFinite(lower[variable])) - Number(Number.isFinite(upper[variable]));
      work[position] = costOf(variable) - (variable < width - height ? side * margin : 0);
    });
    const prices = new Float64Array(height);
    factors.solveTransposed(work, prices);
    for (let row = 0; row < height; row++) prices[row] /= this.units[width - height + row];
    return prices;
  }

  /** 1 if the variable is below its bounds after the last `solve`, else -1. */
  violatedSide(variable: number): number {
    return this.lp.violatedSide(variable);
  }

  /** As `solve`, where no basis is known yet: a presolved problem provides one. */
  solveAfresh(goal: Goal): Guess {
    const { columns, height, status, budget } = this.lp;
    if (height < MANY_ROWS) return this.solve(goal);
    const presolve = new Presolve(columns, height, goal, budget);
    const { rows, variables, goal: rest } = presolve.reduce();
    const basis = slackBasis(variables.length, rows.count);
    const small = new FloatSolver(rows, basis, budget);
    const guess = small.solve(small.scaled(rest));
    variables.forEach((variable, at) => {
      status[variable] = basis[at];
    });
    presolve.restore(status);
    if (guess.kind === "infeasible") {
      const side = small.lp.violatedSide(guess.variable);
      const variable = presolve.ownerOfBound(variables[guess.variable], side);
      if (this.cannotReachBounds(variable, goal)) return { kind: "infeasible", variable };
    }
    return this.refine(goal);
  }

  /** As `solve`, for a basis that is nearly right and should be changed little. */
  refine(goal: Goal): Guess {
    this.lp.start();
    this.lp.load(goal);
    return this.takeTurns(goal, false);
  }

  /** Pushes a basic variable towards its bounds, with no regard for others that are out of theirs. */
  private cannotReachBounds(suspect: number, goal: Goal): boolean {
    const { lp } = this;
    lp.start();
    lp.load(goal);
    const side = lp.violatedSide(suspect);
    for (const variable of lp.basic) {
      if (lp.violation(variable) <= PRIMAL_TOLERANCE) continue;
      lp.lower[variable] = Number.NEGATIVE_INFINITY;
      lp.upper[variable] = Number.POSITIVE_INFINITY;
    }
    lp.cost.fill(0)[suspect] = -side;
    lp.computeReducedCosts();
    const { kind } = primalSimplex(lp);
    lp.load(goal);
    return kind === "optimal" && lp.violation(suspect) > PRIMAL_TOLERANCE;
  }

  private takeTurns(goal: Goal, dualFirst: boolean): Guess {
    const { lp, dual } = this;
    for (let turn = 0; turn < TURNS; turn++) {
      if ((dualFirst && turn === 0) || !dual.hasArrived()) {
        dual.perturbCosts();
        const feasible = dual.run();
        if (feasible.kind !== "optimal") return feasible;
        lp.load(goal);
      }
      const before = lp.iterationsLeft;
      const best = primalSimplex(lp);
      if (best.kind !== "optimal" || lp.iterationsLeft === before - 1) return best;
      lp.load(goal);
    }
    return { kind: "optimal" };
  }

  private lacksBoundsForOptimality(): boolean {
    const { lp } = this;
    return lp.status.some(
      (_, variable) =>
        lp.gain(variable) > DUAL_TOLERANCE &&
        lp.upper[variable] - lp.lower[variable] === Number.POSITIVE_INFINITY,
    );
  }
}

/**
 * The dual phase 1. Every variable of this goal has two bounds, so the dual simplex can start on it,
 * and its optimal basis has reduced costs fit for the real goal if any basis has.
 */
function directionsOnly({ lower, upper, cost }: Goal): Goal {
  const reach = (near: number, far: number): number =>
    Number.isFinite(near) ? 0 : Number.isFinite(far) ? 1 : FREE_RANGE;
  return {
    lower: lower.map((bound, variable) => -reach(bound, upper[variable])),
    upper: upper.map((bound, variable) => reach(bound, lower[variable])),
    cost,
  };
}

export function approximateRows(form: StandardForm): SparseVectors {
  const rows = new SparseVectors();
  for (const { variables, coefficients } of form.rows) {
    variables.forEach((variable, at) => {
      rows.push(variable, moderate(coefficients[at].toNumber()));
    });
    rows.close();
  }
  return rows;
}

/** Keeps a number far from overflow. The exact phase corrects what this distorts. */
export function moderate(value: number): number {
  return Math.max(-1e100, Math.min(1e100, value));
}

/** Powers of two for the columns and the rows that bring all entries near to 1. */
function balance(rows: SparseVectors, columns: SparseVectors): [Float64Array, Float64Array] {
  const rowFactors = new Float64Array(rows.count);
  const columnFactors = new Float64Array(columns.count).fill(1);
  const geometric = (least: number, most: number): number => Math.sqrt(least * most);
  for (let pass = 0; pass < SCALING_PASSES; pass++) {
    rescale(rows, rowFactors, columnFactors, geometric);
    rescale(columns, columnFactors, rowFactors, geometric);
  }
  rescale(rows, rowFactors, columnFactors, (_, most) => most);
  return [columnFactors, rowFactors];
}

function rescale(
  { count, start, index, value }: SparseVectors,
  factors: Float64Array,
  across: Float64Array,
  typical: (least: number, most: number) => number,
): void {
  for (let line = 0; line < count; line++) {
    let least = Number.POSITIVE_INFINITY;
    let most = 0;
    for (let at = start[line]; at < start[line + 1]; at++) {
      const size = Math.abs(value[at]) * across[index[at]];
      least = Math.min(least, size);
      most = Math.max(most, size);
    }
    factors[line] = most === 0 ? 1 : 2 ** -Math.round(Math.log2(typical(least, most)));
  }
}
