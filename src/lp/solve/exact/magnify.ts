/**
 * Iterative refinement, after Gleixner, Steffy and Wolter. A basis that is right within tolerance
 * can be wrong by a hair. With the origin moved to its exact vertex and the hair magnified to unit
 * size, floating point sees the fault and repairs it.
 */
import type { Bound } from "../../bounds.js";
import type { Goal } from "../float/revised.js";
import { bitLength, type Fractions } from "./fractions.js";
import type { Vertex } from "./vertex.js";

/** A bound farther away than this cannot matter, and a larger cost says no more than this one. */
const FAR = 1e9;
const COSTLY = 1e4;

/** Division by `denominator`, to the precision of a double. */
function dividing(denominator: bigint): (numerator: bigint) => number {
  const shift = BigInt(Math.max(0, bitLength(denominator) - 600));
  const divisor = Number(denominator >> shift);
  return (numerator) => Number(numerator / (1n << shift)) / divisor;
}

/** The goal around a vertex, in the given units. */
export function magnify(vertex: Vertex, reduced: Fractions, units: Float64Array): Goal {
  const { box } = vertex;
  const primal = dividing(vertex.values.denominator);
  const distance = (variable: number, bound: Bound | undefined, none: number): number =>
    bound === undefined
      ? none
      : primal(vertex.gap(variable, bound)) /
        Number(bound.value.real.denominator) /
        units[variable];
  const lower = units.map((_, each) => distance(each, box.lower[each], Number.NEGATIVE_INFINITY));
  const upper = units.map((_, each) => distance(each, box.upper[each], Number.POSITIVE_INFINITY));
  const dual = dividing(reduced.denominator);
  const cost = units.map((unit, variable) => dual(reduced.numerators[variable]) * unit);
  let [violation, gain] = [0, 0];
  units.forEach((_, variable) => {
    violation = Math.max(violation, lower[variable], -upper[variable]);
    if (vertex.improves(variable, reduced.numerators[variable])) {
      gain = Math.max(gain, Math.abs(cost[variable]));
    }
  });
  const enlarge = (gap: number): number => {
    const enlarged = gap / (violation || 1);
    return Math.abs(enlarged) > FAR ? enlarged * Number.POSITIVE_INFINITY : enlarged;
  };
  return {
    lower: lower.map(enlarge),
    upper: upper.map(enlarge),
    cost: cost.map((each) => Math.max(-COSTLY, Math.min(COSTLY, each / (gain || 1)))),
  };
}
