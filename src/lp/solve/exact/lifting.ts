/**
 * Solves a square integer system exactly by Dixon's p-adic lifting. The matrix is factorised once,
 * modulo a prime p, in doubles. Each solve with those factors gives the next base-p digit of the
 * solution, and the fractions are recovered from enough digits. No long gcd is needed on the way.
 */
import type { Budget } from "../../budget.js";
import { type Deficiency, factorise } from "../sparse/factorise.js";
import { Factors } from "../sparse/factors.js";
import { Field } from "../sparse/field.js";
import { SparseVectors } from "../sparse/vectors.js";
import { dot, type Fractions, type IntegerVector, recoverAll, recoverOne } from "./fractions.js";

const GROWTH_BETWEEN_ATTEMPTS = 1.25;

/** The `skip`-th prime, downwards, for which `size` products of residues add up without rounding. */
function primeFor(size: number, skip: number): number {
  let left = skip;
  for (let odd = Math.floor(2 ** 26 / Math.sqrt(size + 16)) | 1; ; odd -= 2) {
    let divisor = 3;
    while (divisor * divisor <= odd && odd % divisor !== 0) divisor += 2;
    if (divisor * divisor > odd && left-- === 0) return odd;
  }
}

export class IntegerSystem {
  /** Not empty if the matrix is singular modulo the prime. Nothing can be solved then. */
  readonly deficiency: Deficiency;
  private readonly field: Field;
  private readonly factors: Factors;
  /** The matrix is the sum of `layers[k]·pᵏ`, by columns. */
  private readonly layers: SparseVectors[] = [new SparseVectors()];

  /** Each value of `attempt` uses another prime. */
  constructor(
    private readonly columns: readonly IntegerVector[],
    attempt: number,
    private readonly budget: Budget,
  ) {
    this.field = new Field(primeFor(columns.length, attempt));
    columns.forEach(({ indices, values }, column) => {
      for (let at = 0; at < indices.length; at++) {
        this.eachDigit(values[at], (place, digit) => {
          while (this.layers.length <= place) this.layers.push(new SparseVectors());
          const layer = this.layers[place];
          while (layer.count < column) layer.close();
          layer.push(indices[at], digit);
        });
      }
    });
    for (const layer of this.layers) while (layer.count < columns.length) layer.close();
    this.factors = new Factors(columns.length, this.field);
    this.deficiency = factorise(this.layers[0], this.factors, budget);
  }

  /** Solves `matrix·x = right`, or `x·matrix = right` if `transposed`. */
  solve(right: readonly bigint[], transposed: boolean): Fractions {
    const size = right.length;
    if (right.every((value) => value === 0n)) return { numerators: right, denominator: 1n };
    const layers = transposed ? this.layers : this.layers.map((layer) => layer.transpose(size));
    const residual: Float64Array[] = [];
    right.forEach((value, row) => {
      this.eachDigit(value, (place, digit) => {
        while (residual.length <= place) residual.push(new Float64Array(size));
        residual[place][row] = digit;
      });
    });
    const prime = BigInt(this.field.prime);
    const digits: Int32Array[] = [];
    // A mix of all entries nearly always has their common denominator, and shows when to stop.
    let mix = 0n;
    let modulus = 1n;
    for (let nextAttempt = 5; ; ) {
      this.budget.check();
      const digit = this.nextDigit(residual, layers, transposed);
      digits.push(Int32Array.from(digit));
      let sum = 0;
      for (let row = 0; row < size; row++) sum += digit[row] * (1 + ((row * row + 7 * row) % 61));
      mix += BigInt(sum) * modulus;
      modulus *= prime;
      if (digits.length < nextAttempt) continue;
      nextAttempt = digits.length * GROWTH_BETWEEN_ATTEMPTS + 2;
      const typical = recoverOne(mix, modulus, this.budget);
      if (typical === undefined) continue;
      const solution = recoverAll(digits, this.field.prime, typical, this.budget);
      if (solution !== undefined && this.confirms(solution, right, transposed)) return solution;
    }
  }

  /** Reports the non-zero digits of a number in base p, each the residue nearest to zero. */
  private eachDigit(value: bigint, report: (place: number, digit: number) => void): void {
    const { field } = this;
    let rest = value;
    let place = 0;
    while (Math.abs(Number(rest)) > 2 ** 50) {
      const digit = field.settle(Number(rest % BigInt(field.prime)));
      if (digit !== 0) report(place, digit);
      rest = (rest - BigInt(digit)) / BigInt(field.prime);
      place++;
    }
    for (let small = Number(rest); small !== 0; place++) {
      const digit = field.settle(small);
      if (digit !== 0) report(place, digit);
      small = (small - digit) / field.prime;
    }
  }

  /** Solves for the lowest digit, and makes `residual` into `(residual − matrix·digit) / p`. */
  private nextDigit(
    residual: Float64Array[],
    equations: readonly SparseVectors[],
    transposed: boolean,
  ): Float64Array {
    const { field, factors } = this;
    const { size } = factors;
    while (residual.length <= equations.length) residual.push(new Float64Array(size));
    const digit = new Float64Array(size);
    if (transposed) factors.solveTransposed(residual[0].slice(), digit);
    else factors.solve(residual[0].slice(), digit);
    for (let place = 0; place < equations.length; place++) {
      const [here, above] = [residual[place], residual[place + 1]];
      const layer = equations[place];
      for (let row = 0; row < size; row++) {
        const value = here[row] - layer.dot(row, digit);
        here[row] = field.settle(value);
        above[row] += (value - here[row]) / field.prime;
      }
    }
    residual.shift();
    return digit;
  }

  private confirms(
    { numerators, denominator }: Fractions,
    right: readonly bigint[],
    transposed: boolean,
  ): boolean {
    const rest = right.map((value) => value * denominator);
    this.columns.forEach((column, index) => {
      this.budget.check();
      if (transposed) {
        rest[index] -= dot(column, numerators);
      } else {
        column.indices.forEach((row, at) => {
          rest[row] -= column.values[at] * numerators[index];
        });
      }
    });
    return rest.every((value) => value === 0n);
  }
}
