import type { Bound } from "../../bounds.js";
import { Rational } from "../../rational.js";
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC, type Box } from "../standard-form.js";
import type { ExactBasis } from "./basis.js";
import { type Fractions, overOneDenominator } from "./fractions.js";

export function signOf(value: bigint): number {
  return value > 0n ? 1 : value < 0n ? -1 : 0;
}

/** The exact point of a basis, and where it stands in relation to the bounds. */
export class Vertex {
  readonly values: Fractions;
  /** For each variable: 1 if it is above its upper bound, -1 if below its lower one, else 0. */
  readonly excess: readonly number[];
  readonly feasible: boolean;

  /** `basis` is factorised for `status`. A variable on a bound that it lacks is put on another. */
  constructor(
    private readonly basis: ExactBasis,
    private readonly status: Int8Array,
    readonly box: Box,
  ) {
    const resting = box.lower.map((lower, variable) => {
      if (status[variable] === BASIC) return Rational.ZERO;
      const upper = box.upper[variable];
      const onUpper = upper && (status[variable] === AT_UPPER || !lower);
      status[variable] = onUpper ? AT_UPPER : lower ? AT_LOWER : AT_ZERO;
      return (onUpper ? upper : lower)?.value.real ?? Rational.ZERO;
    });
    this.values = basis.complete(overOneDenominator(resting));
    this.excess = box.lower.map((lower, variable) => {
      if (status[variable] !== BASIC) return 0;
      const upper = box.upper[variable];
      if (lower && this.gap(variable, lower) > 0n) return -1;
      return upper && this.gap(variable, upper) < 0n ? 1 : 0;
    });
    this.feasible = this.excess.every((sign) => sign === 0);
  }

  /** `bound − value`, times the denominators of both. */
  gap(variable: number, { value: { real } }: Bound): bigint {
    const { numerators, denominator } = this.values;
    return real.numerator * denominator - numerators[variable] * real.denominator;
  }

  /** Whether the variable is non-basic and free to move so that the cost falls. */
  improves(variable: number, reducedCost: bigint): boolean {
    const side = this.status[variable];
    if (reducedCost === 0n || side === signOf(reducedCost)) return false;
    const [lower, upper] = [this.box.lower[variable], this.box.upper[variable]];
    return !lower || !upper || !lower.value.real.equals(upper.value.real);
  }

  /** How all variables change as a non-basic one moves in a direction, up to a positive factor. */
  edge(entering: number, direction: number): readonly bigint[] {
    const numerators = this.excess.map((_, each) => (each === entering ? BigInt(direction) : 0n));
    return this.basis.complete({ numerators, denominator: 1n }).numerators;
  }

  /** The first variable to meet a bound along an edge, the lowest of them in a tie, and the side. */
  blocker(edge: readonly bigint[]): { variable: number; side: number } | undefined {
    let best: { variable: number; side: number; gap: bigint; rate: bigint } | undefined;
    edge.forEach((change, variable) => {
      const direction = signOf(change);
      if (direction === 0) return;
      const side = -direction;
      const bound = (side === AT_LOWER ? this.box.lower : this.box.upper)[variable];
      if (bound === undefined) return;
      const gap = this.gap(variable, bound) * BigInt(direction);
      const rate = change * bound.value.real.denominator * BigInt(direction);
      if (!best || gap * best.rate < best.gap * rate) best = { variable, side, gap, rate };
    });
    return best;
  }
}
