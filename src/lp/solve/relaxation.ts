/**
 * Linear programs over the rationals. Floating point guesses the final basis, and exact arithmetic
 * judges and repairs it. Strict bounds count as non-strict here.
 */
import type { Budget } from "../budget.js";
import type { FarkasCertificate } from "../constraint.js";
import type { Linear } from "../linear.js";
import type { Point } from "../problem.js";
import { Rational } from "../rational.js";
import { ExactBasis } from "./exact/basis.js";
import { type Fractions, overOneDenominator } from "./exact/fractions.js";
import { type Least, leastOver } from "./exact/least.js";
import { Repair } from "./exact/repair.js";
import { largest, WholeSums } from "./exact/whole-sums.js";
import type { Goal, Guess } from "./float/revised.js";
import { approximateRows, FloatSolver, moderate } from "./float/solver.js";
import { type Box, type StandardForm, slackBasis } from "./standard-form.js";

export type Relaxed =
  /** The bounds in `dual` add up to `scale·(least cost − cost) ≤ 0`. */
  | { status: "optimal"; point: Point; dual: FarkasCertificate; scale: Rational }
  | { status: "infeasible"; certificate: FarkasCertificate }
  | { status: "unbounded"; point: Point; ray: readonly Rational[] };

/** The certificate adds up to `scale·(value − cost) ≤ 0`. */
type ScaledLeast = Least & { readonly scale: Rational };

const REFINEMENTS = 30;
/** For costs near 1. A margin must exceed the error of the rounded prices, but it lowers the bound. */
const MARGINS = [1e-7, 1e-5, 1e-3];

export class Relaxation {
  /** The basis. Callers may save it and put it back, to start near a solution. */
  readonly status: Int8Array;
  readonly sums: WholeSums;
  private readonly float: FloatSolver;
  private basis: ExactBasis | undefined;
  private readonly cost: Fractions;
  /** The numerators of the cost. A large one is not exact. */
  private readonly wholeCost: Float64Array;
  /** What the scaled cost is multiplied by to give `wholeCost`. */
  private readonly costUnit: number;
  private readonly goal: Goal;
  /** The bounds that `goal` has now. */
  private readonly box: Box;
  private started: boolean;

  constructor(
    private readonly form: StandardForm,
    private readonly term: Linear,
    private readonly budget: Budget,
    start?: Int8Array,
  ) {
    const costs = form.box.lower.map(() => Rational.ZERO);
    term.variables.forEach((variable, at) => {
      costs[variable] = term.coefficients[at];
    });
    this.cost = overOneDenominator(costs);
    this.wholeCost = Float64Array.from(this.cost.numerators, Number);
    this.status = start?.slice() ?? slackBasis(costs.length, form.rows.length);
    this.started = start !== undefined;
    const rows = approximateRows(form);
    this.sums = new WholeSums(rows, form.variableCount);
    this.float = new FloatSolver(rows, this.status, budget);
    const { units } = this.float;
    const scaled = units.map((unit, variable) => moderate(costs[variable].toNumber()) * unit);
    const size = typicalSize(scaled);
    this.costUnit = size * Number(this.cost.denominator);
    this.box = { lower: costs.map(() => undefined), upper: costs.map(() => undefined) };
    this.goal = {
      lower: units.map(() => Number.NEGATIVE_INFINITY),
      upper: units.map(() => Number.POSITIVE_INFINITY),
      cost: scaled.map((value) => value / size),
    };
  }

  /** Solves in floating point. No bound of the box may cross another. */
  guess(box: Box): Guess {
    const goal = this.goalFor(box);
    if (this.started) return this.float.solve(goal);
    this.started = true;
    return this.float.solveAfresh(goal);
  }

  /** A variable's approximate value after `guess`. */
  estimate(variable: number): number {
    return this.float.valueOf(variable);
  }

  estimatedCost(): number {
    const { variables, constant } = this.term;
    let sum = 0;
    for (const variable of variables) sum += this.wholeCost[variable] * this.estimate(variable);
    return sum / Number(this.cost.denominator) + constant.toNumber();
  }

  /** About how far a few pivots raise the cost in a narrower box. The basis is put back. */
  trial(box: Box, pivots: number): number {
    const basis = this.status.slice();
    const { kind } = this.float.advance(this.goalFor(box), pivots);
    this.status.set(basis);
    return kind === "infeasible" ? Number.POSITIVE_INFINITY : this.estimatedCost();
  }

  /** The approximate equation that gives a basic variable by the non-basic ones, after `guess`. */
  tableauRow(basic: number): Float64Array {
    const { rows, variableCount } = this.sums;
    const unit = this.float.units[basic];
    const sum = new Float64Array(this.status.length);
    this.float
      .prices((each) => (each === basic ? unit : 0), 0)
      .forEach((price, row) => {
        if (price !== 0) rows.addTo(sum, row, price);
        sum[variableCount + row] = -price;
      });
    return sum;
  }

  /**
   * An exact bound just below the least cost, from the rounded prices of an optimal guess. It is far
   * cheaper than `settle`, but fails where a variable lacks the bound that would absorb the rounding.
   */
  bound(box: Box): ScaledLeast | undefined {
    const { goal, costUnit } = this;
    for (const margin of MARGINS) {
      const least = this.boundBy(
        box,
        this.pricesFor(box, (each) => goal.cost[each], costUnit, margin),
      );
      if (least) return least;
    }
    return undefined;
  }

  /** As `bound`, after a guess that this basic variable cannot get within its bounds. */
  refute(box: Box, basic: number): FarkasCertificate | undefined {
    const side = this.float.violatedSide(basic);
    const prices = this.pricesFor(
      box,
      (variable) => (variable === basic ? -side : 0),
      1,
      MARGINS[1],
    );
    const zero = this.sums.zero(prices, this.sums.scaleFor(prices, 0));
    const least = zero && leastOver(box, zero);
    return least && least.value.sign > 0 ? least.certificate() : undefined;
  }

  /** The exact answer, starting from the last guess. */
  settle(box: Box, guess: Guess, refinements: number = REFINEMENTS): Relaxed {
    this.basis ??= new ExactBasis(this.form, this.budget);
    const repair = new Repair(this.basis, this.status, this.float, refinements, this.budget);
    const outcome = repair.minimise(box, this.cost, guess);
    if (outcome.status === "infeasible") return outcome;
    const point = this.pointOf(outcome.vertex.values);
    if (outcome.status === "unbounded") {
      const ray = this.pointOf({ numerators: outcome.ray, denominator: 1n }).numerators;
      return { status: "unbounded", point, ray };
    }
    const { numerators, denominator } = outcome.reduced;
    const dual = leastOver(box, numerators)?.certificate() as FarkasCertificate;
    return { status: "optimal", point, dual, scale: Rational.of(denominator) };
  }

  private boundBy(box: Box, prices: Float64Array): ScaledLeast | undefined {
    const { wholeCost, sums } = this;
    const factor = sums.scaleFor(prices, largest(wholeCost) + 1);
    const zero = sums.zero(prices, factor);
    if (zero === undefined || !Number.isFinite(1 / factor)) return undefined;
    const { numerators, denominator } = this.cost;
    let reduced: Float64Array | bigint[] = zero;
    if (factor >= 1) {
      for (const variable of this.term.variables) zero[variable] += factor * wholeCost[variable];
    } else {
      // Costs with many digits leave no room in a double, so the rows are scaled up to them instead.
      reduced = numerators.map((each, at) => each + BigInt(zero[at]) * BigInt(1 / factor));
    }
    const least = leastOver(box, reduced);
    const scale = Rational.of(BigInt(Math.max(factor, 1)) * denominator);
    return least && { ...least, value: least.value.divide(scale).add(this.term.constant), scale };
  }

  /** A price that would need a bound which its row lacks is noise, and is dropped. */
  private pricesFor(
    box: Box,
    costOf: (variable: number) => number,
    unit: number,
    margin: number,
  ): Float64Array {
    const prices = this.float.prices(costOf, margin);
    for (let row = 0; row < prices.length; row++) {
      const bounds = prices[row] > 0 ? box.lower : box.upper;
      prices[row] *= bounds[this.form.variableCount + row] ? unit : 0;
    }
    return prices;
  }

  /** From one node to the next few bounds change, and only those are converted. */
  private goalFor(box: Box): Goal {
    const convert = (side: keyof Box, none: number): void => {
      const [wanted, present] = [box[side], this.box[side]];
      for (let variable = 0; variable < wanted.length; variable++) {
        const bound = wanted[variable];
        if (bound === present[variable]) continue;
        present[variable] = bound;
        this.goal[side][variable] = bound
          ? moderate(bound.value.real.toNumber() / this.float.units[variable])
          : none;
      }
    };
    convert("lower", Number.NEGATIVE_INFINITY);
    convert("upper", Number.POSITIVE_INFINITY);
    return this.goal;
  }

  private pointOf({ numerators, denominator }: Fractions): Point {
    return {
      numerators: numerators.slice(0, this.form.variableCount).map((each) => Rational.of(each)),
      denominator: Rational.of(denominator),
    };
  }
}

/** The power of two nearest to the geometric mean of the non-zero sizes. */
function typicalSize(values: Float64Array): number {
  const sizes = values.filter((value) => value !== 0).map((value) => Math.log2(Math.abs(value)));
  return 2 ** Math.round(sizes.reduce((sum, size) => sum + size, 0) / Math.max(1, sizes.length));
}
