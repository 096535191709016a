/** Assertions, assumptions, inputs and atomic blocks. */

import { equal } from "../../../lp/constraint.js";
import { isBool } from "../../type/types.js";
import { inputRange, truth } from "../arithmetic.js";
import type { Ending } from "../graph.js";
import { type Value, ZERO } from "../values.js";
import { type Argument, alike, type Call, type Library, literalText } from "./call.js";

/** Under any property but safety, a failing assertion just ends the run. */
function failure({ translation }: Call, message: string): Ending {
  if (translation.world.options.property !== "safety") return { kind: "halt" };
  return { kind: "fail", failure: { kind: "assertion", message } };
}

function endIfZero(
  { translation: { emit } }: Call,
  { value, type }: Argument,
  ending: Ending,
): void {
  if (type.kind === "float") emit.unmodelled("a floating-point value is used as a condition");
  emit.when(equal(value.term), () => emit.end(ending));
}

export const overriding: Library = {
  ...alike("reach_error __VERIFIER_error", (call) =>
    call.translation.emit.end(failure(call, `${call.name}() is called`)),
  ),
  __assert_fail: (call) => {
    const text = literalText(call.arguments[0]);
    call.translation.emit.end(
      failure(call, text ? `assertion ${text} failed` : "an assertion failed"),
    );
  },
  __VERIFIER_atomic_begin: ({ translation }) => translation.emit.beginAtomic(),
  __VERIFIER_atomic_end: ({ translation }) => translation.emit.endAtomic(),
};

export const verifier: Library = {
  ...alike("assert __VERIFIER_assert", (call, condition) =>
    endIfZero(call, condition, failure(call, "an assertion failed")),
  ),
  __VERIFIER_assume: (call, condition) => endIfZero(call, condition, { kind: "block" }),
  assume_abort_if_not: (call, condition) => endIfZero(call, condition, { kind: "halt" }),
};

export function nondeterministic({ translation: { emit, world }, name, type }: Call): Value {
  if (isBool(type) || name.endsWith("_bool")) return truth(emit, emit.either());
  if (type.kind === "record") return emit.unmodelled(`${name} returns a record`);
  return type.kind === "integer" || type.kind === "pointer"
    ? emit.input(inputRange(world, type))
    : ZERO;
}
