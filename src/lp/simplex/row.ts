import { bigGcd, gcd } from "../gcd.js";
import { Linear } from "../linear.js";
import { Rational } from "../rational.js";

const SAFE = Number.MAX_SAFE_INTEGER;

/**
 * An immutable row of the tableau: integer numerators over one positive denominator.
 * Eliminating a variable then costs one gcd for the row, where fractions would cost two for
 * each entry. All are numbers if all are safe integers, else all are BigInts.
 */
export class Row {
  private fractions: readonly Rational[] | undefined = undefined;
  private floats: readonly number[] | undefined = undefined;

  private constructor(
    /** Ascending indices of unknowns. */
    readonly variables: readonly number[],
    private readonly numerators: readonly number[] | readonly bigint[],
    private readonly denominator: number | bigint,
    /** At least the size of each numerator and of the denominator. Infinite for BigInts. */
    private readonly largest: number,
  ) {}

  /** From distinct variables in any order, with integer coefficients. */
  static of(variables: readonly number[], coefficients: readonly Rational[]): Row {
    if (variables.some((each, at) => at > 0 && each < variables[at - 1])) {
      const order = variables.map((_, at) => at).sort((a, b) => variables[a] - variables[b]);
      return Row.of(
        order.map((at) => variables[at]),
        order.map((at) => coefficients[at]),
      );
    }
    const small: number[] = [];
    for (const coefficient of coefficients) {
      const value = coefficient.toSafeInteger();
      if (value === undefined)
        return Row.reducedBig(
          variables,
          coefficients.map((each) => each.numerator),
          1n,
        );
      small.push(value);
    }
    return Row.reduced(variables, small, 1);
  }

  private static reduced(
    variables: readonly number[],
    numerators: number[],
    denominator: number,
  ): Row {
    let divisor = denominator;
    let largest = denominator;
    for (let at = 0; at < numerators.length; at++) {
      largest = Math.max(largest, Math.abs(numerators[at]));
      if (divisor !== 1) divisor = gcd(numerators[at], divisor);
    }
    if (divisor !== 1) for (let at = 0; at < numerators.length; at++) numerators[at] /= divisor;
    return new Row(variables, numerators, denominator / divisor, largest / divisor);
  }

  /** Cancels what the numerators have in common with `factor`, a divisor of the denominator. */
  private static reducedBig(
    variables: readonly number[],
    numerators: bigint[],
    denominator: bigint,
    factor = 1n,
  ): Row {
    let divisor = factor;
    for (let at = 0; at < numerators.length && divisor !== 1n; at++) {
      if (numerators[at] % divisor !== 0n) divisor = bigGcd(numerators[at], divisor);
    }
    const tops = divisor === 1n ? numerators : numerators.map((each) => each / divisor);
    const bottom = denominator / divisor;
    return bottom <= SAFE && tops.every((each) => each <= SAFE && each >= -SAFE)
      ? Row.reduced(variables, tops.map(Number), Number(bottom))
      : new Row(variables, tops, bottom, Number.POSITIVE_INFINITY);
  }

  get coefficients(): readonly Rational[] {
    this.fractions ??= this.variables.map((_, at) => this.coefficientAt(at));
    return this.fractions;
  }

  /** The coefficients in floating point, for heuristics. */
  get estimates(): readonly number[] {
    if (this.floats === undefined) {
      const denominator = Number(this.denominator);
      this.floats =
        denominator < 1e200
          ? this.numerators.map((each) => Number(each) / denominator)
          : this.numerators.map(
              (each) => Number((BigInt(each) << 64n) / BigInt(this.denominator)) / 2 ** 64,
            );
    }
    return this.floats;
  }

  /** The place of a variable in the row, or -1. */
  find(variable: number): number {
    const { variables } = this;
    let low = 0;
    for (let high = variables.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (variables[middle] < variable) low = middle + 1;
      else high = middle;
    }
    return low < variables.length && variables[low] === variable ? low : -1;
  }

  coefficientAt(at: number): Rational {
    return Rational.of(this.numerators[at], this.denominator);
  }

  signAt(at: number): number {
    return this.numerators[at] > 0 ? 1 : -1;
  }

  /** This being the row of `basic`, the row of the variable at `at`. */
  solvedFor(at: number, basic: number): Row {
    const pivot = this.numerators[at];
    const rest = (this.numerators as readonly (number | bigint)[]).toSpliced(at, 1);
    const others = this.variables.toSpliced(at, 1);
    const place = others.findLastIndex((each) => each < basic) + 1;
    const tops = rest.toSpliced(place, 0, -this.denominator);
    const signed = (pivot > 0 ? tops.map((each) => -each) : tops) as number[] | bigint[];
    return new Row(
      others.toSpliced(place, 0, basic),
      signed,
      pivot > 0 ? pivot : -pivot,
      this.largest,
    );
  }

  /** The row with `other` in the place of the variable at `at`, which `other` must not mention. */
  substitute(at: number, other: Row): Row {
    if (this.largest * other.largest * 2 > SAFE) return this.substituteBig(at, other);
    const [left, right] = [this.numerators as number[], other.numerators as number[]];
    const mine = other.denominator as number;
    const theirs = left[at];
    const variables: number[] = [];
    const numerators: number[] = [];
    for (let i = 0, j = 0; i < left.length || j < right.length; ) {
      const order = this.order(i, other, j);
      const variable = order <= 0 ? this.variables[i] : other.variables[j];
      const skipped = order < 0 && i === at;
      const sum = (order <= 0 ? mine * left[i++] : 0) + (order >= 0 ? theirs * right[j++] : 0);
      if (sum === 0 || skipped) continue;
      variables.push(variable);
      numerators.push(sum);
    }
    return Row.reduced(variables, numerators, (this.denominator as number) * mine);
  }

  toLinear(): Linear {
    return new Linear(this.variables, this.coefficients, Rational.ZERO);
  }

  private substituteBig(at: number, other: Row): Row {
    const [left, right] = [this.numerators, other.numerators];
    const [mine, theirs] = [BigInt(other.denominator), BigInt(left[at])];
    const variables: number[] = [];
    const numerators: bigint[] = [];
    for (let i = 0, j = 0; i < left.length || j < right.length; ) {
      const order = this.order(i, other, j);
      const variable = order <= 0 ? this.variables[i] : other.variables[j];
      const skipped = order < 0 && i === at;
      let sum = order <= 0 ? mine * BigInt(left[i++]) : 0n;
      if (order >= 0) sum += theirs * BigInt(right[j++]);
      if (sum === 0n || skipped) continue;
      variables.push(variable);
      numerators.push(sum);
    }
    // As in Bareiss's elimination, the old denominator mostly cancels, which makes its gcd a quick
    // one. Whatever else could cancel does so at the next substitution.
    const old = BigInt(this.denominator);
    return Row.reducedBig(variables, numerators, old * mine, old);
  }

  /** Compares two places while merging. The end of a row comes after every variable. */
  private order(mine: number, other: Row, theirs: number): number {
    if (theirs === other.variables.length) return -1;
    return mine === this.variables.length ? 1 : this.variables[mine] - other.variables[theirs];
  }
}
