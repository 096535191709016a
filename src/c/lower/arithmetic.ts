/** C's integer operations, as linear terms wherever they can be. */

import { atLeast, atMost, type Constraint, equal, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import type { ArithmeticOperator } from "../type/tree.js";
import { type IntegerType, isBool, rangeOf, type Type } from "../type/types.js";
import { bitwise, shift } from "./bits.js";
import type { Emitter, Flow } from "./emitter.js";
import {
  anyIn,
  BIT,
  between,
  encloses,
  greatest,
  INT,
  integer,
  least,
  meet,
  ONE,
  plain,
  sum,
  union,
  type Value,
  ZERO,
} from "./values.js";
import type { World } from "./world.js";

export const FLOATING = "floating-point values are not tracked";
const BY_ZERO = "divides by zero";
const NO_OVERFLOW = "signed arithmetic does not overflow";
export const NATURAL: Range = { min: Rational.ZERO };
/** A conversion that adds one of at most this many multiples of the modulus branches on which. */
const MOST_WRAPS = 3;

/** The values of a scalar type. Pointers are signed, and have no range so that they never wrap. */
export function typeRange(world: World, type: Type): Range {
  if (isBool(type)) return BIT;
  if (type.kind !== "integer" || world.options.integers === "math") return {};
  if (type.bits === 32 && type.signed) return INT;
  const { min, max } = rangeOf(type);
  return between(min, max);
}

/** The values that an input or an uninitialised variable of the type can have. */
export function inputRange(world: World, type: Type): Range {
  if (type.kind === "pointer") return pointerRange(type.size);
  const range = typeRange(world, type);
  return type.kind === "integer" && !type.signed ? { ...range, ...NATURAL } : range;
}

function pointerRange(size: number): Range {
  const limit = 1n << BigInt(8 * size - 1);
  return between(-limit, limit - 1n);
}

/** The value of whichever arm is taken after a fork that has returned `other`. */
export function select(
  emit: Emitter,
  other: Flow | undefined,
  yes: () => Value,
  no: () => Value,
): Value {
  if (!other) return yes();
  if (!emit.flow) {
    emit.swap(other);
    return no();
  }
  const result = emit.temporary("value");
  emit.arms(
    other,
    () => emit.assign(result, yes()),
    () => emit.assign(result, no()),
  );
  return emit.read(result);
}

/** 1 on the present flow and 0 on the other. */
export function truth(emit: Emitter, other: Flow | undefined): Value {
  return select(
    emit,
    other,
    () => ONE,
    () => ZERO,
  );
}

/** Goes on where the value is not zero, and returns the flow where it is. */
export function nonZero(emit: Emitter, value: Value): Flow | undefined {
  return emit.swap(emit.branch(equal(value.term)));
}

export function convert(emit: Emitter, value: Value, from: Type, to: Type): Value {
  const { world } = emit;
  if (to.kind !== "integer" && to.kind !== "pointer") return to.kind === "record" ? value : ZERO;
  if (from.kind === "float") return emit.approximate(anyIn(typeRange(world, to)), FLOATING);
  if (isBool(to)) {
    return encloses(BIT, emit.bounds(value)) ? value : truth(emit, nonZero(emit, value));
  }
  if (world.options.integers === "math" || (from.kind === "pointer" && to.kind === "pointer")) {
    return value;
  }
  const range = to.kind === "pointer" ? pointerRange(to.size) : typeRange(world, to);
  if (from.kind === "pointer" && to.size >= from.size) {
    const addresses = pointerRange(from.size);
    if (value.targets.some(({ address }) => !encloses(addresses, { min: address, max: address }))) {
      return emit.unmodelled("the address of an object of unknown size is used as an integer");
    }
  }
  return wrap(emit, value, range, typeRange(world, from));
}

/** The value in `range` that is congruent to this one, which is known to lie in `known`. */
export function wrap(emit: Emitter, value: Value, range: Range, known: Range = {}): Value {
  const { min, max } = range;
  if (!min || !max || encloses(range, known)) return value;
  const modulus = max.subtract(min).add(Rational.ONE);
  const bounds = meet(emit.bounds(value), known) ?? known;
  const [first, last] = [bounds.min, bounds.max].map((end) =>
    end?.subtract(min).divide(modulus).floor(),
  );
  if (!first || !last || last.subtract(first).compare(Rational.of(MOST_WRAPS)) >= 0) {
    const wraps = quotient(emit, sum(value, integer(min), -1), modulus);
    return emit.keep(sum(value, plain(wraps.term), modulus.negate()), range);
  }
  const from = (wraps: Rational): Value => {
    const wrapped = sum(value, integer(modulus), wraps.negate());
    if (wraps.equals(last)) return wrapped;
    const other = emit.branch(atMost(wrapped.term, Linear.constant(max)));
    return select(
      emit,
      other,
      () => wrapped,
      () => from(wraps.add(Rational.ONE)),
    );
  };
  return first.equals(last) ? from(first) : emit.keep(from(first), range);
}

/** The result of an operation whose exact value is `value`. */
function fit(emit: Emitter, value: Value, type: IntegerType): Value {
  const range = typeRange(emit.world, type);
  if (!type.signed) return wrap(emit, value, range);
  const bounds = emit.bounds(value);
  if (encloses(range, bounds)) return value;
  if (meet(bounds, range)) {
    emit.world.assumptions.add(NO_OVERFLOW);
    emit.within(value.term, range);
  } else {
    emit.undefined("overflows a signed integer");
  }
  return value;
}

export function arithmetic(
  emit: Emitter,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  type: IntegerType,
): Value {
  switch (operator) {
    case "+":
    case "-":
      return fit(emit, sum(left, right, operator === "+" ? 1 : -1), type);
    case "*":
      return fit(emit, multiply(emit, left, right), type);
    case "/":
    case "%": {
      emit.when(equal(right.term), () => emit.undefined(BY_ZERO));
      // Only the least number divided by -1 leaves the type. Its remainder is undefined too.
      const canOverflow = type.signed && meet(emit.bounds(right), between(-1, -1));
      if (canOverflow) {
        emit.when(equal(right.term, Linear.constant(-1)), () =>
          fit(emit, sum(ZERO, left, -1), type),
        );
      }
      return emit.keep(divide(emit, operator, left, right), typeRange(emit.world, type));
    }
    case "<<":
    case ">>":
      return shift(emit, operator, left, right, type);
    default:
      return bitwise(emit, operator, left, right, typeRange(emit.world, type));
  }
}

export function complement(emit: Emitter, value: Value, type: Type): Value {
  const { min, max } = typeRange(emit.world, type);
  return sum(integer(min?.isZero() && max ? max : -1), value, -1);
}

/** Tells the engines something true of a non-linear result, which they cannot work out. */
export function state(emit: Emitter, result: Value, { term }: Constraint): void {
  emit.within(term, { max: Rational.ZERO }, result.term.variables);
}

export function confine(emit: Emitter, result: Value, range: Range): void {
  emit.within(result.term, range, result.term.variables);
}

/** Rounds down. The divisor is positive. */
export function quotient(emit: Emitter, value: Value, divisor: Rational): Value {
  if (divisor.equals(Rational.ONE)) return value;
  const { min, max } = emit.bounds(value);
  const range = { min: min?.divide(divisor).floor(), max: max?.divide(divisor).floor() };
  return emit.compute("quotient", value.term, Linear.constant(divisor), range, value.targets);
}

export function multiply(emit: Emitter, left: Value, right: Value): Value {
  const [leftConstant, rightConstant] = [emit.constant(left), emit.constant(right)];
  const targets = union(left.targets, right.targets);
  if (leftConstant) return { term: right.term.scale(leftConstant), targets };
  if (rightConstant) return { term: left.term.scale(rightConstant), targets };
  const square = left.term.equals(right.term);
  const range = { ...productRange(emit.bounds(left), emit.bounds(right)), ...(square && NATURAL) };
  const product = emit.compute("multiply", left.term, right.term, range, targets);
  confine(emit, product, range);
  if (square) {
    // (x - k)(x - k - 1) ≥ 0 for every integer k.
    for (const k of [-2, -1, 0, 1]) {
      state(emit, product, atLeast(product.term, sum(integer(-k * (k + 1)), left, 2 * k + 1).term));
    }
  } else if (emit.world.options.integers === "math") {
    stateSigns(emit, product, left, right);
  }
  return product;
}

function productRange(left: Range, right: Range): Range {
  if (!left.min || !left.max || !right.min || !right.max) {
    return encloses(NATURAL, left) && encloses(NATURAL, right) ? NATURAL : {};
  }
  const corners = [
    left.min.multiply(right.min),
    left.min.multiply(right.max),
    left.max.multiply(right.min),
    left.max.multiply(right.max),
  ];
  return { min: corners.reduce(least), max: corners.reduce(greatest) };
}

/** A product is zero if a factor is, and otherwise |a·b| ≥ |a| + |b| - 1. */
function stateSigns(emit: Emitter, product: Value, left: Value, right: Value): void {
  const bySign = ({ term }: Value, next: (sign: number) => void): void =>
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
      const floor = sum(sum(integer(-1), left, leftSign), right, rightSign);
      state(emit, product, atLeast(sum(ZERO, product, leftSign * rightSign).term, floor.term));
    }),
  );
}

/** Truncating division, by way of the operands' magnitudes. The divisor is not zero. */
function divide(emit: Emitter, operator: "/" | "%", left: Value, right: Value): Value {
  const bySign = (value: Value, next: (magnitude: Value, sign: number) => Value): Value =>
    select(
      emit,
      emit.branch(atLeast(value.term)),
      () => next(value, 1),
      () => next(sum(ZERO, value, -1), -1),
    );
  return bySign(right, (divisor, rightSign) =>
    bySign(left, (dividend, leftSign) => {
      const magnitude = divideMagnitudes(emit, operator, dividend, divisor);
      return sum(ZERO, magnitude, operator === "/" ? leftSign * rightSign : leftSign);
    }),
  );
}

function divideMagnitudes(
  emit: Emitter,
  operator: "/" | "%",
  dividend: Value,
  divisor: Value,
): Value {
  if (!emit.flow) return ZERO;
  const constant = emit.constant(divisor);
  // Intervals cannot say that a divisor is not zero, so they may leave this path open.
  if (constant?.isZero()) return emit.undefined(BY_ZERO);
  const remainders = { ...NATURAL, max: emit.bounds(divisor).max?.subtract(Rational.ONE) };
  if (constant) {
    const whole = quotient(emit, dividend, constant);
    return operator === "/"
      ? whole
      : emit.keep(sum(dividend, whole, constant.negate()), remainders);
  }
  return select(
    emit,
    emit.branch(lessThan(dividend.term, divisor.term)),
    () => (operator === "/" ? ZERO : emit.keep(dividend, remainders)),
    () => {
      const wholes = { min: Rational.ONE, max: emit.bounds(dividend).max };
      const whole = emit.compute("quotient", dividend.term, divisor.term, wholes, dividend.targets);
      confine(emit, whole, { min: Rational.ONE });
      // With a = q·b + r and q, b ≥ 1, we have a ≥ q·b ≥ q + b - 1.
      const floor = sum(sum(whole, divisor), ONE, -1).term;
      state(emit, whole, atLeast(dividend.term, floor));
      if (operator === "/") return whole;
      const product = emit.compute("multiply", whole.term, divisor.term, {});
      const remainder = sum(dividend, product, -1);
      state(emit, product, atLeast(product.term, floor));
      state(emit, product, atLeast(remainder.term));
      state(emit, product, atMost(remainder.term.shift(Rational.ONE), divisor.term));
      return emit.keep(remainder, remainders);
    },
  );
}
