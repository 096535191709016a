/** Integer operations, as linear terms wherever they can be. */

import { atLeast, atMost, type Constraint, equal, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import { between, encloses, meet, NATURAL, productRange } from "../domain/numbers.js";
import type { Emitter, Flow } from "./emitter.js";

export const BY_ZERO = "divides by zero";
/** A conversion that adds one of at most this many multiples of the modulus branches on which. */
const MOST_WRAPS = 3;

export const ONE: Linear = Linear.constant(1);

/** `left + factor·right`. */
export function sum(left: Linear, right: Linear, factor: Rational | number = 1): Linear {
  return left.add(right, typeof factor === "number" ? Rational.of(factor) : factor);
}

/** 1 on the present flow and 0 on the other. */
export function truth(emit: Emitter, other: Flow | undefined): Linear {
  return emit.select(
    other,
    () => ONE,
    () => Linear.ZERO,
  );
}

/** Goes on where the value is not zero, and returns the flow where it is. */
export function nonZero(emit: Emitter, value: Linear): Flow | undefined {
  return emit.swap(emit.branch(equal(value)));
}

/** The value in `range` that is congruent to this one. */
export function wrap(emit: Emitter, value: Linear, range: Range): Linear {
  const { min, max } = range;
  const bounds = emit.bounds(value);
  if (!min || !max || encloses(range, bounds)) return value;
  const modulus = max.subtract(min).add(Rational.ONE);
  const [first, last] = [bounds.min, bounds.max].map((end) =>
    end?.subtract(min).divide(modulus).floor(),
  );
  if (!first || !last || last.subtract(first).compare(Rational.of(MOST_WRAPS)) >= 0) {
    const wraps = quotient(emit, value.shift(min.negate()), modulus);
    return emit.keep(sum(value, wraps, modulus.negate()), range);
  }
  const from = (wraps: Rational): Linear => {
    const wrapped = value.shift(modulus.multiply(wraps).negate());
    if (wraps.equals(last)) return wrapped;
    return emit.select(
      emit.branch(atMost(wrapped, Linear.constant(max))),
      () => wrapped,
      () => from(wraps.add(Rational.ONE)),
    );
  };
  return first.equals(last) ? from(first) : emit.keep(from(first), range);
}

/** Tells the engines something true of a non-linear result, which they cannot work out. */
export function state(emit: Emitter, result: Linear, { term }: Constraint): void {
  emit.within(term, { max: Rational.ZERO }, result.variables);
}

export function confine(emit: Emitter, result: Linear, range: Range): void {
  emit.within(result, range, result.variables);
}

/** Rounds down. The divisor is positive. */
export function quotient(emit: Emitter, value: Linear, divisor: Rational): Linear {
  if (divisor.equals(Rational.ONE)) return value;
  const { min, max } = emit.bounds(value);
  const range = { min: min?.divide(divisor).floor(), max: max?.divide(divisor).floor() };
  return emit.compute("quotient", value, Linear.constant(divisor), range);
}

/** Without ranges, the engines are told the sign of a product as well. */
export function multiply(emit: Emitter, left: Linear, right: Linear, isUnbounded: boolean): Linear {
  const [leftConstant, rightConstant] = [emit.constant(left), emit.constant(right)];
  if (leftConstant) return right.scale(leftConstant);
  if (rightConstant) return left.scale(rightConstant);
  const square = left.equals(right);
  const range = { ...productRange(emit.bounds(left), emit.bounds(right)), ...(square && NATURAL) };
  const product = emit.compute("multiply", left, right, range);
  confine(emit, product, range);
  if (square) {
    // (x - k)(x - k - 1) ≥ 0 for every integer k.
    for (const k of [-2, -1, 0, 1]) {
      state(emit, product, atLeast(product, sum(Linear.constant(-k * (k + 1)), left, 2 * k + 1)));
    }
  } else if (isUnbounded) stateSigns(emit, product, left, right);
  return product;
}

/** A product is zero if a factor is, and otherwise |a·b| ≥ |a| + |b| - 1. */
function stateSigns(emit: Emitter, product: Linear, left: Linear, right: Linear): void {
  const bySign = (term: Linear, next: (sign: number) => void): void =>
    emit.when(
      lessThan(term),
      () => next(-1),
      () =>
        emit.when(
          atMost(term),
          () => confine(emit, product, between(0, 0)),
          () => next(1),
        ),
    );
  bySign(left, (leftSign) =>
    bySign(right, (rightSign) => {
      const floor = sum(sum(Linear.constant(-1), left, leftSign), right, rightSign);
      state(emit, product, atLeast(sum(Linear.ZERO, product, leftSign * rightSign), floor));
    }),
  );
}

/** Truncating division, by way of the operands' magnitudes. The divisor is not zero. */
export function divide(emit: Emitter, operator: "/" | "%", left: Linear, right: Linear): Linear {
  const bySign = (value: Linear, next: (magnitude: Linear, sign: number) => Linear): Linear =>
    emit.select(
      emit.branch(atLeast(value)),
      () => next(value, 1),
      () => next(value.negate(), -1),
    );
  return bySign(right, (divisor, rightSign) =>
    bySign(left, (dividend, leftSign) => {
      const magnitude = divideMagnitudes(emit, operator, dividend, divisor);
      return sum(Linear.ZERO, magnitude, operator === "/" ? leftSign * rightSign : leftSign);
    }),
  );
}

function divideMagnitudes(
  emit: Emitter,
  operator: "/" | "%",
  dividend: Linear,
  divisor: Linear,
): Linear {
  const constant = emit.constant(divisor);
  // Intervals cannot say that a divisor is not zero, so they may leave this path open.
  if (constant?.isZero()) return emit.fail("undefined", BY_ZERO);
  const remainders = { ...NATURAL, max: emit.bounds(divisor).max?.subtract(Rational.ONE) };
  if (constant) {
    const whole = quotient(emit, dividend, constant);
    return operator === "/"
      ? whole
      : emit.keep(sum(dividend, whole, constant.negate()), remainders);
  }
  return emit.select(
    emit.branch(lessThan(dividend, divisor)),
    () => (operator === "/" ? Linear.ZERO : emit.keep(dividend, remainders)),
    () => {
      const wholes = meet(emit.bounds(dividend), { min: Rational.ONE });
      const whole = emit.compute("quotient", dividend, divisor, {
        min: Rational.ONE,
        max: wholes?.max,
      });
      confine(emit, whole, { min: Rational.ONE });
      // With a = q·b + r and q, b ≥ 1, we have a ≥ q·b ≥ q + b - 1.
      const floor = sum(sum(whole, divisor), ONE, -1);
      state(emit, whole, atLeast(dividend, floor));
      if (operator === "/") return whole;
      const product = emit.compute("multiply", whole, divisor, {});
      const remainder = sum(dividend, product, -1);
      state(emit, product, atLeast(product, floor));
      state(emit, product, atLeast(remainder));
      state(emit, product, atMost(remainder.shift(Rational.ONE), divisor));
      return emit.keep(remainder, remainders);
    },
  );
}
