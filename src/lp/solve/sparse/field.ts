const NOISE = 1e-14;
const SMALLEST_PIVOT = 1e-11;
/** Adding and subtracting this rounds a double to the nearest integer. */
const ROUNDER = 2 ** 52 + 2 ** 51;

/**
 * The numbers that a factorisation works with, held in doubles: approximate reals, or the integers
 * modulo a prime. Sums of products are left unreduced until `settle`, so the prime must be small
 * enough for them to stay below 2⁵³.
 */
export class Field {
  static readonly REALS: Field = new Field(0);

  private readonly reciprocal: number;

  constructor(readonly prime: number) {
    this.reciprocal = 1 / prime;
  }

  /** The residue nearest to zero, or the real with rounding noise taken for zero. */
  settle(value: number): number {
    if (this.prime === 0) return Math.abs(value) < NOISE ? 0 : value;
    return value - this.prime * (value * this.reciprocal + ROUNDER - ROUNDER);
  }

  invert(value: number): number {
    if (this.prime === 0) return 1 / value;
    let [rest, next, factor, nextFactor] = [this.prime, value, 0, 1];
    while (next !== 0) {
      const quotient = Math.round(rest / next);
      [rest, next] = [next, rest - quotient * next];
      [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
    }
    return this.settle(factor * rest);
  }

  /** How safe it is to divide by the value; zero if it cannot be a pivot. */
  strength(value: number): number {
    if (this.prime !== 0) return value === 0 ? 0 : 1;
    return Math.abs(value) >= SMALLEST_PIVOT ? Math.abs(value) : 0;
  }
}
