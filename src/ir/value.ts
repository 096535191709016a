/** What registers and memory hold while a program runs. */

import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Scalar } from "./module.js";
import { isSigned, limitsOf } from "./scalar.js";

/** A safe integer is always a `number`, so equal integers are `===`. */
export type Integer = number | bigint;

/** An integer, or a term over symbols that is not constant. */
export type Value = Integer | Linear;

export function narrow(value: bigint): Integer {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

export function integerOf(value: Rational): Integer {
  return value.toSafeInteger() ?? value.numerator;
}

export function termOf(value: Value): Linear {
  return value instanceof Linear ? value : Linear.constant(value);
}

export function fromTerm(term: Linear): Value {
  return term.isConstant() ? integerOf(term.constant) : term;
}

/** `left + factor·right`, without wrapping. */
export function sum(left: Value, right: Value, factor: Integer = 1): Value {
  if (typeof left === "number" && typeof right === "number" && typeof factor === "number") {
    const product = right * factor;
    const total = left + product;
    if (Number.isSafeInteger(product) && Number.isSafeInteger(total)) return total;
  }
  if (left instanceof Linear || right instanceof Linear) {
    return factor === 0 ? left : fromTerm(termOf(left).add(termOf(right), Rational.of(factor)));
  }
  return narrow(BigInt(left) + BigInt(right) * BigInt(factor));
}

export function power(exponent: number): Integer {
  return narrow(1n << BigInt(exponent));
}

/** A scalar type, with its range at hand. */
export class Type {
  readonly size: number;
  readonly bits: number;
  readonly signed: boolean;
  /** Of the bits. */
  readonly min: Integer;
  readonly max: Integer;
  /** No value wraps, so one can lie outside `min` and `max`. */
  readonly unbounded: boolean;
  /** A safe integer from `low` to `high` is a value of the type. */
  readonly low: number;
  readonly high: number;

  constructor(
    readonly scalar: Scalar,
    unbounded: boolean,
  ) {
    const { min, max } = limitsOf(scalar);
    this.size = scalar.size;
    this.bits = scalar.bits;
    this.signed = isSigned(scalar);
    this.min = narrow(min);
    this.max = narrow(max);
    this.unbounded = unbounded && scalar.kind !== "float" && scalar.bits > 1;
    this.low = Math.max(this.unbounded ? -Infinity : Number(min), Number.MIN_SAFE_INTEGER);
    this.high = Math.min(this.unbounded ? Infinity : Number(max), Number.MAX_SAFE_INTEGER);
  }

  /** The value of the type that is congruent to this one. */
  wrap(value: Integer): Integer {
    if (this.unbounded) return value;
    if (typeof value === "number" && this.bits <= 32) {
      const spare = 32 - this.bits;
      return this.signed ? (value << spare) >> spare : (value << spare) >>> spare;
    }
    if (value >= this.min && value <= this.max) return value;
    const { asIntN, asUintN } = BigInt;
    return narrow((this.signed ? asIntN : asUintN)(this.bits, BigInt(value)));
  }
}
