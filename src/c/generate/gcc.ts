/** GCC's built-ins that cannot be written in C, because they take any type or act on the caller. */

import type { Comparison, Operand, Operator, Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { InputError } from "../../lp/input-error.js";
import { infinity, signBit, smallestNormal } from "../type/floats.js";
import { type IntegerType, rangeOf, type Type } from "../type/types.js";
import { changeBits, compare, convert, float, moved, operate } from "./arithmetic.js";
import {
  alike,
  argumentsOf,
  type BuiltIn,
  type BuiltInCall,
  type BuiltIns,
} from "./built-in-call.js";
import { type Code, constant, inRegister, ZERO } from "./code.js";
import { evaluate, evaluateAll, perform } from "./expressions.js";
import { allocation, at, store } from "./memory.js";
import { BOOL, bitsOf, INT, scalarOf } from "./shapes.js";

function stackMemory(call: BuiltInCall): Operand {
  const { generation } = call;
  const size = evaluate(generation, argumentsOf(call, 1)[0]);
  const object = allocation(generation, size, 16);
  generation.lifetimes.pin();
  generation.code.emit(object);
  return inRegister(object.target);
}

/** The exact result is computed in a type that holds it, and then compared with the target's range. */
function overflows(operator: Operator, stores: boolean): BuiltIn {
  return (call) => {
    const { generation, name, position } = call;
    const { code, linkage } = generation;
    const given = argumentsOf(call, 3);
    const last = given[2].type;
    const types = [
      given[0].type,
      given[1].type,
      stores && last.kind === "pointer" ? last.target : last,
    ];
    const [one, other, target] = types.map((type): IntegerType => {
      if (type.kind === "integer" && type.size <= 8) return type;
      throw new InputError(position, `${name} is supported for integers of up to 64 bits`);
    });
    const signed = operator !== "*" || one.signed || other.signed;
    const size = Math.max(one.size, other.size) <= 4 ? 8 : 16;
    const wide: Type = { ...one, size, bits: 8 * size, signed, rank: 6 };
    const exact = integerType(size, signed);
    const [left, right, pointer] = evaluateAll(generation, given);
    const value = operate(code, operator, exact, left, right);
    if (stores)
      store(generation, at(pointer), scalarOf(target), convert(generation, value, wide, target));
    if (linkage.unbounded) return ZERO;
    const [range, possible] = [rangeOf(target), rangeOf(wide)];
    return code.choose(BOOL, (yes, no) => {
      const next = code.newBlock();
      if (range.min > possible.min) code.branch("<", exact, value, constant(range.min), yes, next);
      code.start(next);
      if (range.max < possible.max) code.branch(">", exact, value, constant(range.max), yes, no);
      code.jump(no);
    });
  };
}

/** A built-in whose arguments all have one floating-point type. */
function onFloats(
  count: number,
  body: (code: Code, type: Scalar, ...values: Operand[]) => Operand,
): BuiltIn {
  return (call) => {
    const given = argumentsOf(call, count);
    const values = evaluateAll(call.generation, given);
    return body(call.generation.code, scalarOf(given[count - 1].type), ...values);
  };
}

function magnitude(code: Code, type: Scalar, value: Operand): Operand {
  return changeBits(code, "&", type, value, signBit(type) - 1n);
}

function holds(
  code: Code,
  comparison: Comparison,
  type: Scalar,
  left: Operand,
  right: Operand,
): Operand {
  return code.choose(INT, (yes, no) => compare(code, comparison, type, left, right, yes, no));
}

function isNegative(code: Code, type: Scalar, value: Operand): Operand {
  const bits = bitsOf(type);
  return holds(code, ">=", bits, moved(code, bits, value), constant(signBit(type)));
}

/** One of five values: for not a number, infinite, normal, subnormal and zero. */
function classify(code: Code, type: Scalar, value: Operand, answers: readonly Operand[]): Operand {
  const size = magnitude(code, type, value);
  const tests: [Comparison, Operand][] = [
    ["!=", size],
    ["==", constant(infinity(type))],
    [">=", constant(smallestNormal(type))],
    ["!=", ZERO],
  ];
  const from = (index: number): Operand => {
    if (index === tests.length) return answers[index];
    const [comparison, bound] = tests[index];
    const test = (yes: number, no: number): void =>
      compare(code, comparison, type, size, bound, yes, no);
    return code.choose(
      INT,
      test,
      () => answers[index],
      () => from(index + 1),
    );
  };
  return from(0);
}

function inClasses(...answers: number[]): BuiltIn {
  return onFloats(1, (code, type, value) => classify(code, type, value, answers.map(constant)));
}

function ordered(comparison: Comparison): BuiltIn {
  return onFloats(2, (code, type, left, right) => holds(code, comparison, type, left, right));
}

const builtIns: BuiltIns = {
  alloca: stackMemory,
  trap: ({ generation }) => generation.code.end({ kind: "halt", status: constant(132) }),
  unreachable: ({ generation }) =>
    generation.code.end({
      kind: "fail",
      failure: "undefined",
      message: "reaches __builtin_unreachable",
    }),
  ...alike("prefetch ia32_pause ia32_lfence ia32_sfence", ({ generation, arguments: given }) => {
    for (const argument of given) perform(generation, argument);
  }),
  ia32_mfence: ({ generation }) => generation.code.emit({ kind: "fence", order: constant(5) }),
  ...alike("fabs fabsf fabsl", onFloats(1, magnitude)),
  ...alike(
    "sqrt sqrtf sqrtl",
    onFloats(1, (code, type, value) => float(code, "sqrt", type, type, [value])),
  ),
  ...alike("signbit signbitf signbitl", onFloats(1, isNegative)),
  isnan: onFloats(1, (code, type, value) => holds(code, "!=", type, value, value)),
  isfinite: inClasses(0, 0, 1, 1, 1),
  isnormal: inClasses(0, 0, 1, 0, 0),
  ...alike(
    "isinf isinf_sign",
    onFloats(1, (code, type, value) => {
      const positive = infinity(type);
      const [above, below] = [positive, positive | signBit(type)].map((bound) =>
        holds(code, "==", type, value, constant(bound)),
      );
      return operate(code, "-", INT, above, below);
    }),
  ),
  fpclassify: onFloats(6, (code, type, ...values) => classify(code, type, values[5], values)),
  isgreater: ordered(">"),
  isgreaterequal: ordered(">="),
  isless: ordered("<"),
  islessequal: ordered("<="),
  islessgreater: onFloats(2, (code, type, left, right) =>
    operate(
      code,
      "+",
      INT,
      holds(code, "<", type, left, right),
      holds(code, ">", type, left, right),
    ),
  ),
  isunordered: onFloats(2, (code, type, left, right) =>
    operate(
      code,
      "|",
      INT,
      holds(code, "!=", type, left, left),
      holds(code, "!=", type, right, right),
    ),
  ),
};

const operators: Record<string, Operator> = { add: "+", sub: "-", mul: "*" };

export function gccBuiltIn(name: string): BuiltIn | undefined {
  if (name === "alloca") return stackMemory;
  if (!name.startsWith("__builtin_")) return undefined;
  const plain = name.slice("__builtin_".length);
  const [, operation, asks] = /^[su]?(add|sub|mul)l{0,2}_overflow(_p)?$/.exec(plain) ?? [];
  if (operation !== undefined) return overflows(operators[operation], asks === undefined);
  return Object.hasOwn(builtIns, plain) ? builtIns[plain] : undefined;
}
