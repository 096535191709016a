/** Assertions, assumptions, inputs and atomic sections, as verification tasks write them. */

import type { Terminator } from "../../ir/module.js";
import { isScalar } from "../type/types.js";
import {
  alike,
  argumentsOf,
  type BuiltIn,
  type BuiltInCall,
  type BuiltIns,
  literalText,
} from "./built-in-call.js";
import { constant } from "./code.js";
import { perform, test } from "./expressions.js";
import { forgetting, pointerTo } from "./memory.js";
import { scalarOf } from "./shapes.js";

/** What a shell reports of a process that called `abort`. */
const ABORTED = constant(134);

function performArguments({ generation, arguments: given }: BuiltInCall): void {
  for (const argument of given) if (!literalText(argument)) perform(generation, argument);
}

/** With `errorCalls`, the other ways to fail an assertion only abort. `__VERIFIER_assert` makes the call. */
export function abortingBeside(errorCalls: readonly string[] | undefined): Set<string> {
  const failing = ["assert", "__assert_fail", "reach_error", "__VERIFIER_error"];
  return new Set(failing.filter((name) => errorCalls && !errorCalls.includes(name)));
}

function failure({ generation, name }: BuiltInCall, message: string): Terminator {
  if (generation.linkage.aborting.has(name)) return { kind: "halt", status: ABORTED };
  return { kind: "fail", failure: "assertion", message };
}

function fail(call: BuiltInCall, message: string): void {
  performArguments(call);
  call.generation.code.end(failure(call, message));
}

function mark(kind: "begin" | "end"): BuiltIn {
  return (call) => {
    performArguments(call);
    call.generation.code.emit({ kind });
  };
}

function unlessTrue(ending: (call: BuiltInCall) => Terminator): BuiltIn {
  return (call) => {
    const { generation } = call;
    const [condition] = argumentsOf(call, 1);
    generation.code.either(
      (fails, holds) => test(generation, condition, holds, fails),
      () => generation.code.end(ending(call)),
    );
  };
}

export const overriding: BuiltIns = {
  ...alike("reach_error __VERIFIER_error", (call) => fail(call, `${call.name}() is called`)),
  __assert_fail: (call) => {
    const text = literalText(call.arguments[0]);
    fail(call, text ? `assertion ${text} failed` : "an assertion failed");
  },
  __VERIFIER_atomic_begin: mark("begin"),
  __VERIFIER_atomic_end: mark("end"),
};

export const conditions: BuiltIns = {
  ...alike(
    "assert __VERIFIER_assert",
    unlessTrue((call) => failure(call, "an assertion failed")),
  ),
  __VERIFIER_assume: unlessTrue(() => ({ kind: "block" })),
  assume_abort_if_not: unlessTrue(() => ({ kind: "halt", status: ABORTED })),
};

export const nondeterministic: BuiltIn = (call) => {
  const { generation, name, type, result } = call;
  performArguments(call);
  if (result)
    for (const operation of forgetting(
      generation.code,
      generation.linkage.pointer,
      pointerTo(generation, result),
      type,
    ))
      generation.code.emit(operation);
  if (!isScalar(type)) return undefined;
  const range = name.endsWith("_bool") && type.kind === "integer" ? { min: 0n, max: 1n } : {};
  return generation.code.compute(scalarOf(type), (target) => ({ kind: "input", target, ...range }));
};
