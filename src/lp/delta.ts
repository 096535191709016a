import { Rational } from "./rational.js";

/** `real + infinitesimal·δ` for a tiny δ > 0, which turns `x < 3` into `x ≤ 3 − δ`. */
export class Delta {
  static readonly ZERO: Delta = new Delta(Rational.ZERO, Rational.ZERO);

  constructor(
    readonly real: Rational,
    readonly infinitesimal: Rational,
  ) {}

  /** `this + factor·other`. */
  add(other: Delta, factor: Rational): Delta {
    return new Delta(
      other.real.isZero() ? this.real : this.real.add(other.real.multiply(factor)),
      other.infinitesimal.isZero()
        ? this.infinitesimal
        : this.infinitesimal.add(other.infinitesimal.multiply(factor)),
    );
  }

  subtract(other: Delta): Delta {
    return this.add(other, Rational.MINUS_ONE);
  }

  scale(factor: Rational): Delta {
    return Delta.ZERO.add(this, factor);
  }

  compare(other: Delta): number {
    return this.real.compare(other.real) || this.infinitesimal.compare(other.infinitesimal);
  }

  /** The value for a chosen δ. */
  at(delta: Rational): Rational {
    return this.real.add(this.infinitesimal.multiply(delta));
  }

  /** `"3"`, `"3 - δ"` or `"1/2 + 2δ"`. */
  toString(): string {
    const { real, infinitesimal } = this;
    if (infinitesimal.isZero()) return `${real}`;
    const size = infinitesimal.abs();
    const factor = size.equals(Rational.ONE) ? "" : size.isInteger() ? `${size}` : `${size} `;
    if (real.isZero()) return `${infinitesimal.sign < 0 ? "-" : ""}${factor}δ`;
    return `${real} ${infinitesimal.sign < 0 ? "-" : "+"} ${factor}δ`;
  }
}
