/**
 * Linear programs over the rationals. Floating point guesses the final basis, and exact arithmetic
 * judges and repairs it. Strict bounds count as non-strict here.
 */
import type { Bound } from "../bounds.js";
import type { Budget } from "../budget.js";
import type { FarkasCertificate } from "../constraint.js";
import type { Linear } from "../linear.js";
import type { Point } from "../problem.js";
import { Rational } from "../rational.js";
import { ExactBasis } from "./exact/basis.js";
import { type Fractions, overOneDenominator } from "./exact/fractions.js";
import { leastOver, Repair } from "./exact/repair.js";
import type { Guess } from "./float/revised.js";
import { approximateRows, FloatSolver, moderate } from "./float/solver.js";
import { type Box, type StandardForm, slackBasis } from "./standard-form.js";

export type Relaxed =
  /** The bounds in `dual` add up to `scale·(least cost − cost) ≤ 0`. */
  | { status: "optimal"; point: Point; dual: FarkasCertificate; scale: Rational }
  | { status: "infeasible"; certificate: FarkasCertificate }
  | { status: "unbounded"; point: Point; ray: readonly Rational[] };

const REFINEMENTS = 30;

export class Relaxation {
  /** The basis. Callers may save it and put it back, to start near a solution. */
  readonly status: Int8Array;
  private readonly float: FloatSolver;
  private readonly basis: ExactBasis;
  private readonly cost: Fractions;
  private readonly scaledCost: Float64Array;
  private started = false;

  constructor(
    private readonly form: StandardForm,
    cost: Linear,
    private readonly budget: Budget,
  ) {
    const costs = form.box.lower.map(() => Rational.ZERO);
    cost.variables.forEach((variable, at) => {
      costs[variable] = cost.coefficients[at];
    });
    this.cost = overOneDenominator(costs);
    this.status = slackBasis(costs.length, form.rows.length);
    this.basis = new ExactBasis(form, budget);
    this.float = new FloatSolver(approximateRows(form), this.status, budget);
    this.scaledCost = nearOne(
      this.float.units.map((unit, variable) => moderate(costs[variable].toNumber()) * unit),
    );
  }

  /** Solves in floating point. No bound of the box may cross another. */
  guess({ lower, upper }: Box): Guess {
    const scaled = (bounds: readonly (Bound | undefined)[], none: number): Float64Array =>
      this.float.units.map((unit, variable) => {
        const bound = bounds[variable];
        return bound === undefined ? none : moderate(bound.value.real.toNumber() / unit);
      });
    const goal = {
      lower: scaled(lower, Number.NEGATIVE_INFINITY),
      upper: scaled(upper, Number.POSITIVE_INFINITY),
      cost: this.scaledCost,
    };
    if (this.started) return this.float.solve(goal);
    this.started = true;
    return this.float.solveAfresh(goal);
  }

  /** A variable's approximate value after `guess`. */
  estimate(variable: number): number {
    return this.float.valueOf(variable);
  }

  /** The exact answer, starting from the last guess. */
  settle(box: Box, guess: Guess, refinements: number = REFINEMENTS): Relaxed {
    const repair = new Repair(this.basis, this.status, this.float, refinements, this.budget);
    const outcome = repair.minimise(box, this.cost, guess);
    if (outcome.status === "infeasible") return outcome;
    const point = this.pointOf(outcome.vertex.values);
    if (outcome.status === "unbounded") {
      const ray = this.pointOf({ numerators: outcome.ray, denominator: 1n }).numerators;
      return { status: "unbounded", point, ray };
    }
    const { numerators, denominator } = outcome.reduced;
    const dual = leastOver(box, numerators)?.certificate as FarkasCertificate;
    return { status: "optimal", point, dual, scale: Rational.of(denominator) };
  }

  private pointOf({ numerators, denominator }: Fractions): Point {
    return {
      numerators: numerators.slice(0, this.form.variableCount).map((each) => Rational.of(each)),
      denominator: Rational.of(denominator),
    };
  }
}

/** Scales so that the geometric mean of the non-zero sizes is 1. */
function nearOne(values: Float64Array): Float64Array {
  const sizes = values.filter((value) => value !== 0).map((value) => Math.log2(Math.abs(value)));
  const mean = sizes.reduce((sum, size) => sum + size, 0) / Math.max(1, sizes.length);
  return values.map((value) => value / 2 ** Math.round(mean));
}
