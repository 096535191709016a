/**
 * Linear programs over the rationals. Floating point guesses the final basis, and exact arithmetic
 * judges it. A wrong guess is repaired: first by floating point on the magnified error, and in the
 * end by exact pivots under Bland's rule. Strict bounds count as non-strict here.
 */
import { type Bound, summand } from "./bounds.js";
import type { Budget } from "./budget.js";
import type { FarkasCertificate } from "./constraint.js";
import { ExactBasis } from "./exact/basis.js";
import { type Fractions, overOneDenominator } from "./exact/fractions.js";
import { magnify } from "./exact/magnify.js";
import { signOf, Vertex } from "./exact/vertex.js";
import type { Guess } from "./float/revised.js";
import { FloatSolver, moderate } from "./float/solver.js";
import type { Linear } from "./linear.js";
import type { Point } from "./problem.js";
import { Rational } from "./rational.js";
import { AT_LOWER, BASIC, type Box, type StandardForm } from "./standard-form.js";

export type Relaxed =
  /** The bounds in `dual` add up to `scale·(least cost − cost) ≤ 0`. */
  | { status: "optimal"; point: Point; dual: FarkasCertificate; scale: Rational }
  | { status: "infeasible"; certificate: FarkasCertificate }
  | { status: "unbounded"; point: Point; ray: readonly Rational[] };

const REFINEMENTS = 12;

export class Relaxation {
  /** The basis. Callers may save it and put it back, to start near a solution. */
  readonly status: Int8Array;
  private readonly float: FloatSolver;
  private readonly basis: ExactBasis;
  private readonly cost: Fractions;
  private readonly scaledCost: Float64Array;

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
    this.status = new Int8Array(costs.length).fill(BASIC).fill(AT_LOWER, 0, form.variableCount);
    this.basis = new ExactBasis(form, budget);
    this.float = new FloatSolver(form, this.status, budget);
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
    return this.float.solve({
      lower: scaled(lower, Number.NEGATIVE_INFINITY),
      upper: scaled(upper, Number.POSITIVE_INFINITY),
      cost: this.scaledCost,
    });
  }

  /** A variable's approximate value after `guess`. */
  estimate(variable: number): number {
    return this.float.valueOf(variable);
  }

  /** The exact answer, starting from the last guess. */
  settle(box: Box, firstGuess: Guess, refinements: number = REFINEMENTS): Relaxed {
    const { basis, status } = this;
    let guess: Guess | undefined = firstGuess;
    for (let round = 0; ; round++) {
      this.budget.check();
      basis.factorise(status);
      const refuted = guess?.kind === "infeasible" && this.refuteByRow(box, guess.variable);
      if (refuted) return refuted;
      const vertex = new Vertex(basis, status, box);
      const refining = round < refinements;
      // Phase 1 minimises the sum of the violations. A mere hair is left to the dual simplex.
      const phaseOne: boolean = !vertex.feasible && (!refining || guess?.kind !== "optimal");
      const cost = phaseOne
        ? { numerators: vertex.excess.map(BigInt), denominator: 1n }
        : this.cost;
      const reduced = basis.reduce(cost);
      let entering = reduced.numerators.findIndex((each, at) => vertex.improves(at, each));
      if (entering < 0 && phaseOne) return this.refute(box, cost, reduced) as Relaxed;
      if (entering < 0 && vertex.feasible) return this.optimum(vertex, reduced);
      const suspect = guess?.kind === "unbounded" && vertex.feasible ? guess.variable : -1;
      if (suspect >= 0 && vertex.improves(suspect, reduced.numerators[suspect])) {
        entering = suspect;
      } else if (refining) {
        guess = this.float.solve(magnify(vertex, reduced, this.float.units, phaseOne));
        if (phaseOne) guess = undefined;
        continue;
      }
      guess = undefined;
      const unbounded = this.pivot(vertex, entering, -signOf(reduced.numerators[entering]));
      if (unbounded) return unbounded;
    }
  }

  /** One exact step of the primal simplex, unless nothing stops the entering variable. */
  private pivot(vertex: Vertex, entering: number, direction: number): Relaxed | undefined {
    const edge = vertex.edge(entering, direction);
    const blocker = vertex.blocker(edge);
    if (blocker === undefined) {
      const ray = this.pointOf({ numerators: edge, denominator: 1n }).numerators;
      return { status: "unbounded", point: this.pointOf(vertex.values), ray };
    }
    this.status[entering] = BASIC;
    this.status[blocker.variable] = blocker.side;
    return undefined;
  }

  private optimum({ box, values }: Vertex, { numerators, denominator }: Fractions): Relaxed {
    const { certificate } = leastOver(box, numerators) as Least;
    const scale = Rational.of(denominator);
    return { status: "optimal", point: this.pointOf(values), dual: certificate, scale };
  }

  private refuteByRow(box: Box, variable: number): Relaxed | undefined {
    const unit = { numerators: box.lower.map((_, at) => BigInt(at === variable)), denominator: 1n };
    const reduced = this.basis.reduce(unit);
    const negated = ({ numerators, denominator }: Fractions): Fractions => {
      return { numerators: numerators.map((each) => -each), denominator };
    };
    return this.refute(box, unit, reduced) ?? this.refute(box, negated(unit), negated(reduced));
  }

  /**
   * An integer cost and its reduced form differ by a sum that is zero wherever the rows hold. If the
   * bounds keep that sum positive, there is no solution.
   */
  private refute(box: Box, cost: Fractions, reduced: Fractions): Relaxed | undefined {
    const zero = reduced.numerators.map(
      (each, variable) => each - cost.numerators[variable] * reduced.denominator,
    );
    const least = leastOver(box, zero);
    return least && least.value.sign > 0
      ? { status: "infeasible", certificate: least.certificate }
      : undefined;
  }

  private pointOf({ numerators, denominator }: Fractions): Point {
    return {
      numerators: numerators.slice(0, this.form.variableCount).map((each) => Rational.of(each)),
      denominator: Rational.of(denominator),
    };
  }
}

interface Least {
  readonly value: Rational;
  readonly certificate: FarkasCertificate;
}

/** The least value of a sum over a box and the bounds that show it, if there is one. */
function leastOver({ lower, upper }: Box, coefficients: readonly bigint[]): Least | undefined {
  const certificate: FarkasCertificate[number][] = [];
  let value = Rational.ZERO;
  for (let variable = 0; variable < coefficients.length; variable++) {
    if (coefficients[variable] === 0n) continue;
    const coefficient = Rational.of(coefficients[variable]);
    const bound = (coefficient.sign > 0 ? lower : upper)[variable];
    if (bound === undefined) return undefined;
    certificate.push(summand(bound, coefficient.abs()));
    value = value.add(coefficient.multiply(bound.value.real));
  }
  return { value, certificate };
}

/** Scales so that the geometric mean of the non-zero sizes is 1. */
function nearOne(values: Float64Array): Float64Array {
  const sizes = values.filter((value) => value !== 0).map((value) => Math.log2(Math.abs(value)));
  const mean = sizes.reduce((sum, size) => sum + size, 0) / Math.max(1, sizes.length);
  return values.map((value) => value / 2 ** Math.round(mean));
}
