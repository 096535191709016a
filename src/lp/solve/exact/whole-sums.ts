/**
 * Sums of rows under weights that floating point proposes. Any weights give a valid sum, so they are
 * rounded to integers, small enough that doubles add them up without error. The bounds of the
 * variables then absorb what does not cancel (Neumaier and Shcherbina).
 */
import type { SparseVectors } from "../sparse/vectors.js";

/** Callers add a few more terms of this size, and all of it must stay below 2⁵³. */
const LARGEST_SUM = 2 ** 48;

export class WholeSums {
  /** For each row, the size of its largest coefficient. */
  private readonly sizes: Float64Array;

  constructor(
    readonly rows: SparseVectors,
    readonly variableCount: number,
  ) {
    this.sizes = new Float64Array(rows.count).map((_, row) =>
      largest(rows.value.subarray(rows.start[row], rows.start[row + 1])),
    );
  }

  /** The greatest power of two by which the prices, and other numbers up to `size`, can be scaled. */
  scaleFor(prices: Float64Array, size: number): number {
    let total = size;
    for (let row = 0; row < prices.length; row++) total += Math.abs(prices[row]) * this.sizes[row];
    return 2 ** Math.floor(Math.log2(LARGEST_SUM / Math.max(total, 2 ** -20)));
  }

  /**
   * `Σ priceᵢ·(slackᵢ − rowᵢ)`, which is zero at every point, as a coefficient for each variable and
   * slack. The prices are scaled and rounded first. Undefined if doubles cannot hold the sum.
   */
  zero(prices: Float64Array, scale: number): Float64Array | undefined {
    const { rows, variableCount, sizes } = this;
    const sum = new Float64Array(variableCount + rows.count);
    let total = 0;
    for (let row = 0; row < rows.count; row++) {
      const price = Math.round(prices[row] * scale);
      if (price === 0) continue;
      total += Math.abs(price) * sizes[row];
      sum[variableCount + row] = price;
      rows.addTo(sum, row, -price);
    }
    return total <= 2 * LARGEST_SUM ? sum : undefined;
  }
}

export function largest(values: Float64Array): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}
