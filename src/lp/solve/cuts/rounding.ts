/**
 * Mixed-integer rounding, in floating point. A sum of rows is an equation in the distances of the
 * variables from their bounds. Rounding its integer part gives a split, and the fractional point lies
 * between the two cases. Nothing here is trusted: `certify.ts` makes the cut and its proof.
 */

/** A solved relaxation. Each list has the variables, and then the slacks. */
export interface Fractional {
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isInteger: readonly boolean[];
}

/** A term of an equation whose right side is zero. */
export interface Entry {
  readonly variable: number;
  readonly coefficient: number;
  /** 1 if the variable is measured upwards from its lower bound, -1 if downwards from its upper. */
  readonly side: number;
}

/** With d for the distances, `Σ whole·d + Σ rest·d` is `floor + fraction`. */
export interface Rounding {
  readonly parts: readonly {
    readonly variable: number;
    readonly side: number;
    readonly origin: number;
    readonly whole: number;
    readonly rest: number;
  }[];
  readonly floor: number;
  readonly fraction: number;
  /** How far the cut lies from the point, in the space of the distances. */
  readonly depth: number;
}

/** A right side that is nearly an integer gives a cut with huge coefficients. */
const LEAST_FRACTION = 0.01;
const LEAST_DEPTH = 1e-6;
const MOST_DIVISORS = 6;

export function nearerSide({ value, lower, upper }: Fractional, variable: number): number {
  return upper[variable] - value[variable] < value[variable] - lower[variable] ? -1 : 1;
}

/** The distance to the nearer bound. */
export function roomOf({ value, lower, upper }: Fractional, variable: number): number {
  return Math.min(value[variable] - lower[variable], upper[variable] - value[variable]);
}

/** Undefined if the equation, divided by `divisor`, does not cut the point off. */
export function round(
  point: Fractional,
  entries: readonly Entry[],
  divisor: number,
): Rounding | undefined {
  const originOf = ({ variable, side }: Entry): number => {
    const bound = (side > 0 ? point.lower : point.upper)[variable];
    return Number.isFinite(bound) ? bound : 0;
  };
  const right = entries.reduce((sum, each) => sum - each.coefficient * originOf(each), 0) / divisor;
  const floor = Math.floor(right);
  const fraction = right - floor;
  if (!(fraction > LEAST_FRACTION && fraction < 1 - LEAST_FRACTION)) return undefined;
  let violation = fraction * (1 - fraction);
  let squares = 0;
  const parts = entries.map((entry) => {
    const { variable, side } = entry;
    const origin = originOf(entry);
    const coefficient = (side * entry.coefficient) / divisor;
    const whole = point.isInteger[variable] ? Math.ceil(coefficient - fraction) : 0;
    const rest = coefficient - whole;
    const inCut = Math.max(rest * (1 - fraction), -rest * fraction);
    violation -= inCut * Math.abs(point.value[variable] - origin);
    if (point.lower[variable] < point.upper[variable]) squares += inCut * inCut;
    return { variable, side, origin, whole, rest };
  });
  const depth = violation / Math.sqrt(squares);
  return violation > LEAST_DEPTH ? { parts, floor, fraction, depth } : undefined;
}

/** Tries the coefficient of each integer that is off its bound as the divisor (Marchand and Wolsey). */
export function deepestRounding(
  point: Fractional,
  entries: readonly Entry[],
): Rounding | undefined {
  const divisors = new Set<number>();
  for (const { variable, coefficient } of entries) {
    if (point.isInteger[variable] && roomOf(point, variable) > LEAST_DEPTH)
      divisors.add(Math.abs(coefficient));
  }
  let best: Rounding | undefined;
  for (const divisor of [...divisors].slice(0, MOST_DIVISORS)) {
    for (const share of [1, 2, 4]) {
      const rounding = round(point, entries, divisor / share);
      if (rounding && rounding.depth > (best?.depth ?? 0)) best = rounding;
    }
  }
  return best;
}
