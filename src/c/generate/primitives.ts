/** The functions of `heddle.h`, each of which is one instruction. */

import type { FailureKind, Operand, Register } from "../../ir/module.js";
import { InputError } from "../../lp/input-error.js";
import { isScalar } from "../type/types.js";
import {
  argumentsOf,
  type BuiltIn,
  type BuiltInCall,
  type BuiltIns,
  literalText,
} from "./built-in-call.js";
import type { Operation } from "./code.js";
import { evaluate, evaluateAll } from "./expressions.js";
import { scalarOf } from "./shapes.js";

function operands(call: BuiltInCall, count: number): Operand[] {
  return evaluateAll(call.generation, argumentsOf(call, count));
}

function text({ arguments: given, name, position }: BuiltInCall, index: number): string {
  const literal = literalText(given[index]);
  if (literal !== undefined) return literal;
  throw new InputError(position, `argument ${index + 1} of ${name} must be a string literal`);
}

function number({ arguments: given, name, position }: BuiltInCall, index: number): bigint {
  const argument = given.at(index);
  if (argument?.kind === "constant") return argument.value;
  throw new InputError(position, `argument ${index + 1} of ${name} must be a constant`);
}

function failureKind(call: BuiltInCall): FailureKind {
  const kinds = ["assertion", "memory", "overflow", "undefined"] as const;
  const kind = kinds.find((each) => each === text(call, 0));
  if (kind !== undefined) return kind;
  throw new InputError(call.position, `the kind of a failure is one of ${kinds.join(", ")}`);
}

function effect(count: number, make: (values: Operand[]) => Operation): BuiltIn {
  return (call) => call.generation.code.emit(make(operands(call, count)));
}

function result(
  count: number,
  make: (target: Register, values: Operand[], call: BuiltInCall) => Operation,
): BuiltIn {
  return (call) => {
    const { generation, type, name, position } = call;
    if (!isScalar(type)) throw new InputError(position, `${name} is declared without its result`);
    const values = evaluateAll(generation, call.arguments.slice(0, count));
    if (values.length < count) argumentsOf(call, count);
    return generation.code.compute(scalarOf(type), (target) => make(target, values, call));
  };
}

export const primitives: BuiltIns = {
  __heddle_allocate: result(1, (target, [size], call) => {
    const contents = number(call, 2) === 0n ? "any" : "zero";
    return {
      kind: "allocate",
      target,
      storage: "heap",
      size,
      align: Number(number(call, 1)),
      contents,
    };
  }),
  __heddle_free: effect(1, ([address]) => ({ kind: "free", address })),
  __heddle_size: result(1, (target, [address]) => ({ kind: "size", target, address })),
  __heddle_copy: effect(3, ([to, from, size]) => ({ kind: "copy", to, from, size })),
  __heddle_fill: effect(3, ([to, byte, size]) => ({ kind: "fill", to, byte, size })),

  __heddle_spawn: result(2, (target, [routine, argument]) => {
    return { kind: "spawn", target, routine, argument };
  }),
  __heddle_start: effect(1, ([handle]) => ({ kind: "start", handle })),
  __heddle_join: result(1, (target, [handle]) => ({ kind: "join", target, handle })),
  __heddle_finished: result(1, (target, [handle]) => ({ kind: "finished", target, handle })),
  __heddle_self: result(0, (target) => ({ kind: "self", target })),
  __heddle_finish: (call) =>
    call.generation.code.end({ kind: "finish", result: operands(call, 1)[0] }),

  __heddle_begin: effect(0, () => ({ kind: "begin" })),
  __heddle_end: effect(0, () => ({ kind: "end" })),
  __heddle_wait: (call) => {
    const address = evaluate(call.generation, argumentsOf(call, 2)[1]);
    call.generation.code.end({ kind: "wait", what: text(call, 0), address });
  },
  __heddle_wait_for: (call) => {
    const [address, holder] = argumentsOf(call, 3)
      .slice(1)
      .map((argument) => evaluate(call.generation, argument));
    call.generation.code.end({ kind: "wait", what: text(call, 0), address, holder });
  },
  __heddle_block: (call) => call.generation.code.end({ kind: "block" }),

  __heddle_park: effect(1, ([address]) => ({ kind: "park", address })),
  __heddle_parked: result(0, (target) => ({ kind: "parked", target })),
  __heddle_wake: result(1, (target, [address], call) => {
    return { kind: "wake", target, address, all: number(call, 1) !== 0n };
  }),

  __heddle_input: result(0, (target, _, call) => {
    return { kind: "input", target, min: number(call, 0), max: number(call, 1) };
  }),
  __heddle_approximate: result(0, (target, _, call) => {
    const [min, max] = [number(call, 0), number(call, 1)];
    return { kind: "input", target, min, max, approximate: text(call, 2) };
  }),

  __heddle_fail: (call) =>
    call.generation.code.end({ kind: "fail", failure: failureKind(call), message: text(call, 1) }),
  __heddle_halt: (call) => call.generation.code.end({ kind: "halt", status: operands(call, 1)[0] }),
  __heddle_unsupported: (call) =>
    call.generation.code.end({ kind: "unsupported", reason: text(call, 0), error: false }),
  __heddle_misuse: (call) => {
    const assumption = `no run ${text(call, 0)}`;
    call.generation.code.emit({ kind: "note", assumption, failure: "undefined" });
  },
  __heddle_note: (call) => call.generation.code.emit({ kind: "note", assumption: text(call, 0) }),
};
