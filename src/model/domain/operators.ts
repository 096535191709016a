/** The computations of the intermediate form on sets of values. On constants they are exact. */

import type { Comparison, Operator, Scalar } from "../../ir/module.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import {
  addScaled,
  anyIn,
  between,
  congruent,
  constantOf,
  encloses,
  exactly,
  greatest,
  least,
  meet,
  NATURAL,
  type Numbers,
  possibleBits,
  power,
  productRange,
  wrapped,
} from "./numbers.js";
import { type Arithmetic, limits, typeRange, wrapRange } from "./types.js";
import {
  hull,
  joinValues,
  mapNumbers,
  NO_VALUE,
  PLAIN,
  type Target,
  type Value,
} from "./values.js";

const NOUGHT = exactly(0);

export function convertValue(machine: Arithmetic, value: Value, type: Scalar): Value {
  const range = wrapRange(machine, type);
  const isWide = type.size >= machine.pointerSize;
  return mapNumbers(value, (numbers, target) => {
    const isKept = type.kind === "pointer" || (isWide && isBeyond(machine, numbers));
    return target >= 0 && isKept ? numbers : wrapped(numbers, range);
  });
}

/** Whether these are addresses in an object that the model has put beyond 32 bits. */
export function isBeyond({ pointerSize }: Arithmetic, { anchor }: Numbers): boolean {
  return pointerSize === 4 && anchor.compare(power(40)) >= 0;
}

/** The result is derived from whatever an operand is, unless it is a distance within one object. */
function pairwise(
  left: Value,
  right: Value,
  isDifference: boolean,
  apply: (one: Numbers, other: Numbers, target: Target) => Numbers | undefined,
): Value {
  let result = NO_VALUE;
  const add = (target: Target, one: Numbers, other: Numbers): void => {
    const numbers = apply(one, other, target);
    if (numbers) result = joinValues(result, [{ target, numbers }]);
  };
  for (const one of left) {
    for (const other of right) {
      if (isDifference && one.target === other.target) add(PLAIN, one.numbers, other.numbers);
      else {
        if (one.target !== PLAIN || other.target === PLAIN) {
          add(one.target, one.numbers, other.numbers);
        }
        if (other.target !== PLAIN) add(other.target, one.numbers, other.numbers);
      }
    }
  }
  return result;
}

export function offsetValue(machine: Arithmetic, base: Value, index: Value, scale: number): Value {
  const factor = Rational.of(scale);
  const distance = hull(index);
  const addresses = limits({
    kind: "pointer",
    size: machine.pointerSize,
    bits: 8 * machine.pointerSize,
  });
  const moved = mapNumbers(base, (numbers) => addScaled(numbers, distance, factor));
  if (base.some(({ target }) => target !== PLAIN)) return moved;
  // Added to a mere number, an address that has become an integer points into its object again.
  return pairwise(base, index, false, (one, other, target) => {
    const total = addScaled(one, other, factor);
    return target === PLAIN && !machine.unbounded ? wrapped(total, addresses) : total;
  });
}

/** Leaves out the runs in which the operation fails. */
export function arithmeticValue(
  machine: Arithmetic,
  operator: Operator,
  wraps: boolean,
  type: Scalar,
  left: Value,
  right: Value,
): Value {
  const range = type.kind === "pointer" ? wrapRange(machine, type) : typeRange(machine, type);
  const isModular = wraps || operator === "<<" || type.kind !== "signed";
  return pairwise(left, right, operator === "-", (one, other) => {
    const exact = apply(operator, one, other, type.bits);
    return exact && (isModular ? wrapped(exact, range) : meet(exact, range));
  });
}

function apply(
  operator: Operator,
  left: Numbers,
  right: Numbers,
  bits: number,
): Numbers | undefined {
  switch (operator) {
    case "+":
      return addScaled(left, right, Rational.ONE);
    case "-":
      return addScaled(left, right, Rational.MINUS_ONE);
    case "*":
      return multiply(left, right);
    case "/":
    case "%":
      return constantOf(right)?.isZero() ? undefined : divide(operator, left, right);
    case "<<":
    case ">>": {
      const count = meet(right, between(0, bits - 1));
      return count && shift(operator, left, count);
    }
    default:
      return bitwise(operator, left, right);
  }
}

function multiply(left: Numbers, right: Numbers): Numbers {
  if (constantOf(left)) return addScaled(NOUGHT, right, left.anchor);
  if (constantOf(right)) return addScaled(NOUGHT, left, right.anchor);
  return anyIn(productRange(left, right));
}

function truncated(value: Rational): Rational {
  return value.sign < 0 ? value.ceil() : value.floor();
}

function magnitude({ min, max }: Range): Rational | undefined {
  return min && max && greatest(min.abs(), max.abs());
}

function divide(operator: "/" | "%", left: Numbers, right: Numbers): Numbers {
  const divisor = constantOf(right);
  const ends = divisor && [left.min, left.max].map((end) => end && truncated(end.divide(divisor)));
  if (operator === "/") {
    if (ends)
      return anyIn(
        divisor.sign > 0 ? { min: ends[0], max: ends[1] } : { min: ends[1], max: ends[0] },
      );
    if (encloses(NATURAL, left) && encloses(NATURAL, right))
      return anyIn({ ...NATURAL, max: left.max });
    return anyIn({ min: magnitude(left)?.negate(), max: magnitude(left) });
  }
  if (ends?.[0] && ends[1]?.equals(ends[0])) return addScaled(left, right, ends[0].negate());
  const most = magnitude(right)?.subtract(Rational.ONE);
  const low = left.min && least(left.min, Rational.ZERO);
  const high = left.max && greatest(left.max, Rational.ZERO);
  const range = {
    min: low && most ? greatest(low, most.negate()) : (low ?? most?.negate()),
    max: high && most ? least(high, most) : (high ?? most),
  };
  return (divisor && congruent(left.anchor, left.stride.gcd(divisor), range)) ?? anyIn(range);
}

function shift(operator: "<<" | ">>", value: Numbers, count: Numbers): Numbers {
  const [small, large] = [count.min, count.max].map((end) => power(end?.toNumber() ?? 0));
  if (operator === "<<") return multiply(value, anyIn({ min: small, max: large }));
  const { min, max } = value;
  return anyIn({
    min: min?.divide(min.sign < 0 ? small : large).floor(),
    max: max?.divide(max.sign < 0 ? large : small).floor(),
  });
}

function bitwise(operator: "&" | "|" | "^", left: Numbers, right: Numbers): Numbers {
  if (constantOf(left) && constantOf(right)) {
    const [one, other] = [left.anchor.numerator, right.anchor.numerator];
    return exactly(operator === "&" ? one & other : operator === "|" ? one | other : one ^ other);
  }
  const common = and(left, right);
  if (operator === "&") return common;
  const factor = Rational.of(operator === "|" ? -1 : -2);
  const result = addScaled(addScaled(left, right, Rational.ONE), common, factor);
  if (!encloses(NATURAL, left) || !encloses(NATURAL, right)) return result;
  const most = left.max && right.max && greatest(left.max, right.max);
  const max = most && power(most.numerator.toString(2).length).subtract(Rational.ONE);
  return meet(result, { ...NATURAL, max }) ?? result;
}

function and(left: Numbers, right: Numbers): Numbers {
  const [mask, value] = constantOf(left) ? [left, right] : [right, left];
  const bits = constantOf(mask)?.numerator;
  const possible = possibleBits(left) & possibleBits(right);
  // The bits below the stride are the anchor's in every member.
  const known = (value.stride.numerator & -value.stride.numerator) - 1n;
  const open = bits === undefined ? possible : possible & ~known;
  const fixed = possible & ~open;
  if (open === 0n) return exactly(fixed);
  let range: Range = {};
  // A negative mask clears at most the bits of its complement.
  if (bits !== undefined && bits < 0n) {
    range = { min: value.min?.subtract(Rational.of(~bits)), max: value.max };
  }
  for (const operand of [left, right]) {
    if (!encloses(NATURAL, operand)) continue;
    const max =
      range.max && operand.max ? least(range.max, operand.max) : (range.max ?? operand.max);
    range = { min: greatest(range.min ?? Rational.ZERO, Rational.ZERO), max };
  }
  const numbers = congruent(Rational.of(fixed), Rational.of(open & -open), range) ?? anyIn(range);
  return constantOf(numbers) ? numbers : { ...numbers, mask: possible };
}

export const NEGATION: Readonly<Record<Comparison, Comparison>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

export const CONVERSE: Readonly<Record<Comparison, Comparison>> = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** The part of `left` that can stand in this relation to `right`. */
export function restrict(left: Value, comparison: Comparison, right: Value): Value {
  const other = hull(right);
  const { min, max } = other;
  return mapNumbers(left, (numbers) => {
    switch (comparison) {
      case "==":
        return right.some((each) => meet(numbers, each.numbers) && meet(each.numbers, numbers))
          ? meet(numbers, other)
          : undefined;
      case "!=": {
        if (!constantOf(other)) return numbers;
        const below = meet(numbers, { max: other.anchor.subtract(Rational.ONE) });
        const above = meet(numbers, { min: other.anchor.add(Rational.ONE) });
        return below && above ? numbers : (below ?? above);
      }
      case "<":
        return meet(numbers, { max: max?.subtract(Rational.ONE) });
      case "<=":
        return meet(numbers, { max });
      case ">":
        return meet(numbers, { min: min?.add(Rational.ONE) });
      default:
        return meet(numbers, { min });
    }
  });
}

/** Pointers are ordered as if unsigned, which matters only for one that is made from a number. */
export function isOrderedUnsigned(
  comparison: Comparison,
  type: Scalar,
  operands: readonly Value[],
): boolean {
  if (type.kind !== "pointer" || comparison === "==" || comparison === "!=") return false;
  return operands.some((value) =>
    value.some(({ target, numbers }) => target === PLAIN && !encloses(NATURAL, numbers)),
  );
}
