/** Instructions that touch only registers. */

import type { Instruction, Scalar } from "../../ir/module.js";
import { atLeast, atMost, equal, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { narrowed } from "../analyse/facts.js";
import { type Pure, rangeOfInput } from "../domain/evaluate.js";
import { between, encloses, meet, power } from "../domain/numbers.js";
import { isOrderedUnsigned } from "../domain/operators.js";
import { inputRange, typeRange, wrapRange } from "../domain/types.js";
import { constantIn, hull, isDerived, type Value } from "../domain/values.js";
import { BY_ZERO, divide, multiply, sum, wrap } from "./arithmetic.js";
import { bitwise, shift } from "./bits.js";
import { BEYOND, type Context, convert, same, suspect } from "./context.js";
import type { Flow } from "./emitter.js";

const NO_OVERFLOW = "signed arithmetic does not overflow";
export const COPIES = "the handles of any number of threads are not told apart";

/** `type` is that of the target. */
export function compute(context: Context, at: Pure, type: Scalar): Linear {
  const { emit, facts, known, terms, variables } = context;
  const { module } = facts.unfolded;
  const [first, second] = terms;
  switch (at.kind) {
    case "move":
      return first;
    case "convert":
      if (at.from.kind === "pointer" && at.type.kind === "pointer") return first;
      return convert(
        context,
        first,
        at.type,
        variables.isBeyond(known.operands[0]) ? "kept" : undefined,
      );
    case "offset": {
      const moved = sum(first, second, at.scale);
      return known.operands.some(isDerived) ? moved : wrap(emit, moved, wrapRange(module, type));
    }
    case "input": {
      const range = rangeOfInput(module, at, type);
      return at.approximate ? emit.approximate(range, at.approximate) : emit.input(range);
    }
    case "float":
      if (known.result?.length === 0) return emit.fail("undefined", DOES_NOT_FIT);
      if (at.operator === "convert" && type.kind !== "float" && !constantIn(known.result ?? [])) {
        suspect(
          context,
          "undefined",
          `no run ${DOES_NOT_FIT} (${context.site.source.file}:${context.site.source.line})`,
        );
      }
      return emit.approximate(hull(known.result ?? []), "floating-point values are not tracked");
    case "arithmetic":
      return arithmetic(context, at, type);
  }
}

const DOES_NOT_FIT = "converts a floating-point value that does not fit";

function arithmetic(
  context: Context,
  { operator, wraps }: Pure & { kind: "arithmetic" },
  type: Scalar,
): Linear {
  const { emit, facts, known, terms, variables, assumptions } = context;
  const { module } = facts.unfolded;
  const [left, right] = terms;
  if (known.operands.some((value) => variables.isBeyond(value)) && isDerived(known.result ?? [])) {
    const isDistance =
      operator === "-" && known.operands.every((value) => variables.isBeyond(value));
    if (!isDistance) return emit.unmodelled(BEYOND);
    // A distance within one object is the same wherever that object lies.
    const [near, far] = [-(2 ** 39), 2 ** 39].map((end) => Linear.constant(end));
    emit.arms(
      emit.all(atLeast(sum(left, right, -1), near), atMost(sum(left, right, -1), far)),
      () => {},
      () => emit.unmodelled(BEYOND),
    );
  }
  const range = type.kind === "pointer" ? wrapRange(module, type) : typeRange(module, type);
  const fit = (value: Linear): Linear => {
    if (wraps || type.kind !== "signed") return wrap(emit, value, range);
    const bounds = emit.bounds(value);
    if (encloses(range, bounds)) return value;
    if (emit.forbids("overflow") || !meet(bounds, range)) {
      const [min, max] = [range.min, range.max].map((end) => (end ? Linear.constant(end) : value));
      emit.arms(
        emit.all(atLeast(value, min), atMost(value, max)),
        () => {},
        () => emit.fail("overflow", "overflows a signed integer"),
      );
    } else {
      assumptions.add(NO_OVERFLOW);
      emit.within(value, range);
    }
    return value;
  };
  switch (operator) {
    case "+":
    case "-":
      return fit(sum(left, right, operator === "+" ? 1 : -1));
    case "*":
      return fit(multiply(emit, left, right, module.unbounded));
    case "/":
    case "%": {
      emit.when(equal(right), () => emit.fail("undefined", BY_ZERO));
      if (wraps) return wrap(emit, divide(emit, operator, left, right), range);
      // Only the least number divided by -1 leaves the type. Its remainder is undefined too.
      if (type.kind === "signed" && meet(emit.bounds(right), between(-1, -1))) {
        emit.when(equal(right, Linear.constant(-1)), () => fit(left.negate()));
      }
      return emit.keep(divide(emit, operator, left, right), range);
    }
    case "<<":
    case ">>":
      return shift(emit, operator, left, right, type.bits, range);
    default:
      return bitwise(emit, operator, left, right, range);
  }
}

/** An argument or a result as it arrives in a register. One that is missing is an input. */
export function pass(context: Context, index: number, register: number): Linear {
  const { emit, facts, known, site, terms, variables } = context;
  const { module, registers } = facts.unfolded;
  const { type } = registers[register];
  const given: Value | undefined = known.operands[index];
  if (!given) return emit.input(inputRange(module, type));
  const term = site.operands[index];
  if (
    type.kind === "pointer" &&
    typeof term === "number" &&
    registers[term].type.kind === "pointer"
  )
    return terms[index];
  const taken = narrowed(facts, given, type);
  const value = taken === given ? terms[index] : emit.approximate(hull(taken), COPIES);
  return convert(context, value, type, variables.isBeyond(given) ? "kept" : undefined);
}

/** Goes on where the comparison holds, and returns the flow where it does not. */
export function compare(
  context: Context,
  { comparison, type }: Instruction & { kind: "branch" },
): Flow | undefined {
  const { emit, known, terms } = context;
  const unsigned = (term: Linear): Linear =>
    emit.select(
      emit.branch(lessThan(term, Linear.constant(Rational.ZERO))),
      () => term.shift(power(type.bits)),
      () => term,
    );
  const [left, right] = isOrderedUnsigned(comparison, type, known.operands)
    ? terms.map(unsigned)
    : terms;
  switch (comparison) {
    case "==":
      return same(context, left, right, known.operands);
    case "!=":
      return emit.swap(same(context, left, right, known.operands));
    case "<":
      return emit.branch(lessThan(left, right));
    case "<=":
      return emit.branch(atMost(left, right));
    case ">":
      return emit.branch(lessThan(right, left));
    default:
      return emit.branch(atMost(right, left));
  }
}
