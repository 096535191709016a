/**
 * Exact fractions. A value is a pair of safe integers while it fits and a pair of BigInts when it
 * does not. A sum or product of safe integers that is itself safe was computed without rounding,
 * so testing each intermediate result is all the overflow check there is.
 */

import { bigGcd, gcd } from "./gcd.js";

const MAX = Number.MAX_SAFE_INTEGER;
const BIG_MAX = BigInt(MAX);
const SMALLEST_SHARED = -32;
const LARGEST_SHARED = 127;

function fits(value: number): boolean {
  return value <= MAX && value >= -MAX;
}

/** Callers of the library may have no type checker, and `one.equals(1)` must not just be false. */
function refuseOperand(): never {
  throw new TypeError("expected a Rational: convert the number with rational()");
}

/** An immutable fraction in lowest terms. */
export class Rational {
  // Both are numbers if both fit, else both are BigInts, so equal values have equal fields.
  private readonly top: number | bigint;
  private readonly bottom: number | bigint;

  private static readonly shared: readonly Rational[] = Array.from(
    { length: LARGEST_SHARED - SMALLEST_SHARED + 1 },
    (_, index) => new Rational(index + SMALLEST_SHARED, 1),
  );

  static readonly ZERO: Rational = Rational.integer(0);
  static readonly ONE: Rational = Rational.integer(1);
  static readonly MINUS_ONE: Rational = Rational.integer(-1);

  private constructor(top: number | bigint, bottom: number | bigint) {
    this.top = top;
    this.bottom = bottom;
  }

  /** The quotient of two integers. A `number` must be a safe integer. */
  static of(numerator: number | bigint, denominator: number | bigint = 1): Rational {
    for (let part = 0; part < 2; part++) {
      const value = part === 0 ? numerator : denominator;
      if (typeof value === "number" && !Number.isSafeInteger(value)) {
        throw new RangeError(`${value} is not a safe integer`);
      }
    }
    if (denominator === 0 || denominator === 0n) throw new RangeError("division by zero");
    return typeof numerator === "number" && typeof denominator === "number"
      ? Rational.reduce(numerator, denominator)
      : Rational.reduceBig(BigInt(numerator), BigInt(denominator));
  }

  private static integer(value: number): Rational {
    return value >= SMALLEST_SHARED && value <= LARGEST_SHARED
      ? Rational.shared[value - SMALLEST_SHARED]
      : new Rational(value, 1);
  }

  private static reduce(top: number, bottom: number): Rational {
    if (bottom === 1) return Rational.integer(top);
    const divisor = bottom < 0 ? -gcd(top, bottom) : gcd(top, bottom);
    return divisor === bottom
      ? Rational.integer(top / divisor)
      : new Rational(top / divisor, bottom / divisor);
  }

  private static reduceBig(top: bigint, bottom: bigint): Rational {
    if (bottom === 1n) return Rational.narrow(top, bottom);
    const divisor = bottom < 0n ? -bigGcd(top, bottom) : bigGcd(top, bottom);
    return Rational.narrow(top / divisor, bottom / divisor);
  }

  /** From a pair that is already in lowest terms, with a positive denominator. */
  private static narrow(top: bigint, bottom: bigint): Rational {
    if (top > BIG_MAX || top < -BIG_MAX || bottom > BIG_MAX) return new Rational(top, bottom);
    return bottom === 1n
      ? Rational.integer(Number(top))
      : new Rational(Number(top), Number(bottom));
  }

  get numerator(): bigint {
    return BigInt(this.top);
  }

  /** Always positive. */
  get denominator(): bigint {
    return BigInt(this.bottom);
  }

  /** -1, 0 or 1. */
  get sign(): number {
    return this.top > 0 ? 1 : this.top < 0 ? -1 : 0;
  }

  isZero(): boolean {
    return this.top === 0;
  }

  isInteger(): boolean {
    return this.bottom === 1 || this.bottom === 1n;
  }

  /** The exact value if it is a safe integer. */
  toSafeInteger(): number | undefined {
    return this.bottom === 1 ? (this.top as number) : undefined;
  }

  add(other: Rational): Rational {
    const { top: a, bottom: b } = this;
    const { top: c, bottom: d } = other;
    if (d === undefined) refuseOperand();
    if (c === 0) return this;
    if (a === 0) return other;
    if (typeof a === "number" && typeof c === "number") {
      if (b === d) {
        if (fits(a + c)) return Rational.reduce(a + c, b as number);
      } else {
        const left = a * (d as number);
        const right = c * (b as number);
        const bottom = (b as number) * (d as number);
        if (fits(left) && fits(right) && fits(bottom) && fits(left + right)) {
          return Rational.reduce(left + right, bottom);
        }
      }
    }
    return Rational.addBig(BigInt(a), BigInt(b), BigInt(c), BigInt(d));
  }

  // Only a common factor of the denominators can cancel, which keeps both gcds short.
  private static addBig(a: bigint, b: bigint, c: bigint, d: bigint): Rational {
    const common = bigGcd(b, d);
    if (common === 1n) return Rational.narrow(a * d + c * b, b * d);
    const top = a * (d / common) + c * (b / common);
    const divisor = bigGcd(top, common);
    return Rational.narrow(top / divisor, (b / common) * (d / divisor));
  }

  subtract(other: Rational): Rational {
    return this.add(other.negate());
  }

  multiply(other: Rational): Rational {
    const { top: a, bottom: b } = this;
    const { top: c, bottom: d } = other;
    if (d === undefined) refuseOperand();
    // Most factors in a program's constraints are 0 or 1.
    if (a === 0 || (c === 1 && d === 1)) return this;
    if (c === 0 || (a === 1 && b === 1)) return other;
    if (typeof a === "number" && typeof c === "number") {
      const top = a * c;
      const bottom = (b as number) * (d as number);
      if (fits(top) && fits(bottom)) return Rational.reduce(top, bottom);
    }
    const first = bigGcd(BigInt(a), BigInt(d));
    const second = bigGcd(BigInt(c), BigInt(b));
    return Rational.narrow(
      (BigInt(a) / first) * (BigInt(c) / second),
      (BigInt(b) / second) * (BigInt(d) / first),
    );
  }

  divide(other: Rational): Rational {
    return this.multiply(other.invert());
  }

  invert(): Rational {
    const { top, bottom } = this;
    if (top === 0) throw new RangeError("division by zero");
    if (bottom === 1 && (top === 1 || top === -1)) return this;
    return top < 0 ? new Rational(-bottom, -top) : new Rational(bottom, top);
  }

  negate(): Rational {
    return this.bottom === 1
      ? Rational.integer(-(this.top as number))
      : new Rational(-this.top, this.bottom);
  }

  abs(): Rational {
    return this.top < 0 ? this.negate() : this;
  }

  floor(): Rational {
    if (this.isInteger()) return this;
    const { top, bottom } = this;
    if (typeof top === "number") {
      const truncated = (top - (top % (bottom as number))) / (bottom as number);
      return Rational.integer(top < 0 ? truncated - 1 : truncated);
    }
    return Rational.narrow(top / (bottom as bigint) - (top < 0n ? 1n : 0n), 1n);
  }

  ceil(): Rational {
    return this.isInteger() ? this : this.floor().add(Rational.ONE);
  }

  /** The largest non-negative rational of which both are integer multiples. */
  gcd(other: Rational): Rational {
    if (typeof this.top === "number" && typeof other.top === "number") {
      const top = gcd(this.top, other.top);
      const mine = this.bottom as number;
      const bottom = (mine / gcd(mine, other.bottom as number)) * (other.bottom as number);
      if (fits(bottom)) return Rational.reduce(top, bottom);
    }
    const [b, d] = [this.denominator, other.denominator];
    return Rational.narrow(bigGcd(this.numerator, other.numerator), (b / bigGcd(b, d)) * d);
  }

  /** -1, 0 or 1 as this is less than, equal to or greater than `other`. */
  compare(other: Rational): number {
    if (other.bottom === undefined) refuseOperand();
    let left = this.top;
    let right = other.top;
    if (this.bottom !== other.bottom) {
      const small = typeof left === "number" && typeof right === "number";
      if (small) {
        left = (left as number) * (other.bottom as number);
        right = (right as number) * (this.bottom as number);
      }
      if (!small || !fits(left as number) || !fits(right as number)) {
        left = this.numerator * other.denominator;
        right = other.numerator * this.denominator;
      }
    }
    return left < right ? -1 : left > right ? 1 : 0;
  }

  equals(other: Rational): boolean {
    if (other.bottom === undefined) refuseOperand();
    return this.top === other.top && this.bottom === other.bottom;
  }

  /** A nearby double, for display and for heuristics. Nothing may be decided by it. */
  toNumber(): number {
    if (typeof this.top === "number") return this.top / (this.bottom as number);
    const excess = (value: bigint): number => Math.max(0, value.toString(16).length * 4 - 80);
    const [top, bottom] = [this.numerator, this.denominator];
    const [up, down] = [excess(top), excess(bottom)];
    return (Number(top >> BigInt(up)) / Number(bottom >> BigInt(down))) * 2 ** (up - down);
  }

  /** `"-3/4"` or `"70"`. */
  toString(): string {
    return this.isInteger() ? `${this.top}` : `${this.top}/${this.bottom}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** Without this, `value > 0` would compare the text `"1/2"` and be false. */
  [Symbol.toPrimitive](hint: string): number | string {
    return hint === "number" ? this.toNumber() : this.toString();
  }

  /** What `console.log` shows in Node. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
