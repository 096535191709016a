/**
 * The same program, with each product split into cases that linear reasoning can use. A factor of
 * -1, 0 or 1 gives a linear term. For a, b ≥ 2, ab = 2a + 2b − 4 + (a − 2)(b − 2), and the last
 * product is not negative. Negative factors are mirrored.
 */

import { atLeast } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program, Range } from "../../program/program.js";
import { ifAll, rewrite, withSteps } from "../../program/rewrite.js";

/** A `within` that has this very range states a law of arithmetic, not an assumption. */
export const NOT_NEGATIVE: Range = { min: Rational.ZERO };

export function splitProducts(program: Program): Program {
  const rest = program.variables.length;
  const split = (at: Instruction): Instruction => {
    if (at.kind !== "compute" || at.operator !== "multiply") return at;
    const { source, target, left, right } = at;
    const result = (value: Linear): Instruction => {
      const next: Instruction = {
        kind: "assign",
        source,
        target: rest,
        value: Linear.ZERO,
        next: at.next,
      };
      return { kind: "assign", source, target, value, next };
    };
    const cases = (
      factor: Linear,
      other: Linear,
      large: (sign: Rational) => Instruction,
    ): Instruction =>
      [-1, 0, 1, 2].reduce((smaller, least) => {
        const own = least === 2 ? large(Rational.ONE) : result(other.scale(Rational.of(least)));
        return ifAll(source, [atLeast(factor, Linear.constant(least))], own, smaller);
      }, large(Rational.MINUS_ONE));
    const bothLarge = (leftSign: Rational, rightSign: Rational): Instruction => {
      const a = left.scale(leftSign).shift(Rational.of(-2));
      const b = right.scale(rightSign).shift(Rational.of(-2));
      const value = Linear.variable(rest);
      const size = value.add(a.add(b), Rational.of(2)).shift(Rational.of(4));
      const next = result(size.scale(leftSign.multiply(rightSign)));
      const law: Instruction = { kind: "within", source, value, range: NOT_NEGATIVE, next };
      return { ...at, target: rest, left: a, right: b, next: law };
    };
    return cases(left, right, (first) => cases(right, left, (second) => bothLarge(first, second)));
  };
  const scratch = { name: "product", owner: undefined, initial: Rational.ZERO, range: {} };
  return {
    ...withSteps(program, (step) => rewrite(step, split)),
    variables: [...program.variables, { ...scratch, role: "internal" }],
  };
}
