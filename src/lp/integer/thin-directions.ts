/**
 * Chooses the coordinates to branch on. Branching ends soon across a direction in which the region
 * is thin, and may never end along one in which it is long. So a step along a coordinate is measured
 * by how much of each constraint's range it crosses, and the longest steps are branched on first.
 */
import type { Budget } from "../budget.js";
import { Linear, type Variable } from "../linear.js";
import { Rational } from "../rational.js";
import type { Unknown } from "../simplex/tableau.js";
import type { Lattice } from "./lattice.js";

/** How much wider than all others a range with one end counts, and again one with no end. */
const OPEN_RANGE = Rational.of(1 << 12);

interface Step {
  readonly coordinate: Variable;
  /** The change of each unknown, in units that make all ranges equally wide. Integers. */
  crossing: Linear;
}

function steps(lattice: Lattice, unknowns: readonly Unknown[]): Step[] {
  const widths = unknowns.map(
    ({ lower, upper }) =>
      lower && upper?.value.real.subtract(lower.value.real).floor().add(Rational.ONE),
  );
  let widest = Rational.ONE;
  for (const width of widths) if (width && width.compare(widest) > 0) widest = width;
  const unit = widest.multiply(OPEN_RANGE).multiply(OPEN_RANGE);
  const columns = new Map(lattice.coordinates().map((each) => [each, [] as [number, Rational][]]));
  unknowns.forEach(({ term, lower, upper }, index) => {
    const width = widths[index];
    const weight = width ? unit.divide(width).ceil() : lower || upper ? OPEN_RANGE : Rational.ONE;
    const { variables, coefficients } = lattice.toCoordinates(term);
    variables.forEach((coordinate, position) => {
      columns.get(coordinate)?.push([index, coefficients[position].multiply(weight)]);
    });
  });
  return [...columns].map(([coordinate, column]) => ({ coordinate, crossing: Linear.of(column) }));
}

function dot(left: Linear, right: Linear): bigint {
  return left.evaluate((index) => right.coefficient(index)).numerator;
}

/** The coordinates as they are, thinnest first. */
export function thinFirst(lattice: Lattice, unknowns: readonly Unknown[]): Variable[] {
  const length = ({ coefficients }: Linear): number =>
    coefficients.reduce((sum, each) => sum + Math.abs(each.toNumber()), 0);
  return steps(lattice, unknowns)
    .map(({ coordinate, crossing }) => ({ coordinate, length: length(crossing) }))
    .sort((a, b) => b.length - a.length)
    .map(({ coordinate }) => coordinate);
}

/**
 * Changes to nearly orthogonal coordinates by the LLL algorithm, and lists them thinnest first. In
 * this integral form, `volume[k]` is the Gram determinant of the first k steps and `overlap[k][j]`
 * is the Gram–Schmidt coefficient of step k on step j, times `volume[j + 1]`.
 */
export function reduceBasis(
  lattice: Lattice,
  unknowns: readonly Unknown[],
  budget: Budget,
): Variable[] {
  const basis = steps(lattice, unknowns);
  const volume = [1n];
  const overlap: bigint[][] = [];
  const orthogonalise = (k: number): void => {
    overlap[k] = [];
    for (let j = 0; j <= k; j++) {
      let product = dot(basis[k].crossing, basis[j].crossing);
      for (let i = 0; i < j; i++) {
        product = (volume[i + 1] * product - overlap[k][i] * overlap[j][i]) / volume[i];
      }
      if (j < k) overlap[k][j] = product;
      else volume[k + 1] = product;
    }
  };
  const shorten = (k: number, j: number): void => {
    const sign = overlap[k][j] < 0n ? -1n : 1n;
    const quotient = (2n * overlap[k][j] + sign * volume[j + 1]) / (2n * volume[j + 1]);
    if (quotient === 0n) return;
    basis[k].crossing = basis[k].crossing.add(basis[j].crossing, Rational.of(-quotient));
    lattice.shear(basis[j].coordinate, Linear.variable(basis[k].coordinate, Rational.of(quotient)));
    overlap[k][j] -= quotient * volume[j + 1];
    for (let i = 0; i < j; i++) overlap[k][i] -= quotient * overlap[j][i];
  };
  for (let k = 0; k < basis.length; ) {
    budget.check();
    orthogonalise(k);
    for (let j = k - 1; j >= 0; j--) shorten(k, j);
    // Lovász's condition, with the factor 3/4.
    const swap =
      k > 0 &&
      4n * (volume[k + 1] * volume[k - 1] + overlap[k][k - 1] ** 2n) < 3n * volume[k] ** 2n;
    if (swap) [basis[k - 1], basis[k]] = [basis[k], basis[k - 1]];
    k += swap ? -1 : 1;
  }
  return basis.map(({ coordinate }) => coordinate).reverse();
}
