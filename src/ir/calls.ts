/** Calls and returns. */

import { Linear } from "../lp/linear.js";
import { convert } from "./arithmetic.js";
import type { Code } from "./code.js";
import { fail, unsupported } from "./ending.js";
import { refuseForeign } from "./foreign.js";
import type { Image } from "./image.js";
import { endLocal } from "./lifetimes.js";
import { type Action, type Machine, type Of, slotOf } from "./machine.js";
import { homeOf } from "./pointers.js";
import { isPureCaller } from "./pure.js";
import type { Frame } from "./state.js";
import type { Type, Value } from "./value.js";

const DEEPEST_CALLS = 100_000;
/** In steps of one call, and in calls. */
const FEWEST_REMEMBERED = 400;
const MOST_REMEMBERED = 2 ** 20;
/** Steps are counted exactly. */
const MOST_STEPS = 2 ** 52;
const NO_OBJECTS: readonly number[] = [];

/** A call that is about to start. */
export function frameFor(
  machine: Machine,
  code: Code,
  values: readonly Value[],
  caller: Frame | undefined,
): Frame {
  const registers = code.zeros.slice();
  for (let index = 0; index < code.routine.parameters; index++) {
    registers[index] = received(machine, values[index], code.types[index]);
  }
  return {
    epoch: machine.memory.epoch,
    key: -1,
    code,
    position: 0,
    registers,
    objects: NO_OBJECTS,
    caller,
    depth: (caller?.depth ?? 0) + 1,
    progress: 0,
    held: undefined,
    memo: undefined,
  };
}

/** The two sides of a call need not agree on types. */
function received({ path }: Machine, value: Value | undefined, type: Type): Value {
  if (typeof value === "number" && value >= type.low && value <= type.high) return value;
  if (value === undefined) return path.inputOf(type);
  const isPointer = typeof value === "object" && type.scalar.kind === "pointer";
  return isPointer && path.symbols.baseOf(value) !== undefined ? value : convert(path, value, type);
}

export function call(at: Of<"call">, image: Image): Action {
  const callee = slotOf(image, at.callee);
  const operands = at.arguments.map((operand) => slotOf(image, operand));
  const known = typeof callee.constant === "number" ? image.codeAt(callee.constant) : undefined;
  const values: Value[] = operands.map(() => 0);
  const isPure = known !== undefined && isPureCaller(image, known);
  return (machine) => {
    const code = known ?? codeAt(machine, machine.read(callee));
    if (machine.frame.depth >= DEEPEST_CALLS) unsupported(`calls nest over ${DEEPEST_CALLS} deep`);
    for (let index = 0; index < operands.length; index++)
      values[index] = machine.read(operands[index]);
    const frame = frameFor(machine, code, values, machine.frame);
    machine.fuel--;
    if (!isPure || !leapOver(machine, at, frame)) machine.enter(frame);
  };
}

/** A pure call that has been made before counts as the steps that it took then. */
function leapOver(machine: Machine, at: Of<"call">, frame: Frame): boolean {
  const { thread } = machine;
  const given = frame.registers.slice(0, frame.code.routine.parameters);
  if (given.some((value) => value instanceof Linear)) return false;
  const key = `${frame.code.firstId} ${given}`;
  const before = machine.remembered.get(key);
  if (!before || before.steps > Math.min(machine.leap, MOST_STEPS - thread.steps)) {
    frame.memo = { key, steps: thread.steps };
    return false;
  }
  thread.steps += before.steps;
  deliver(machine, at, before.result);
  return true;
}

function codeAt(machine: Machine, pointer: Value): Code {
  const { path, image } = machine;
  const address = path.simplify(pointer);
  const doubt = path.doubtAbout(address);
  if (doubt) unsupported(doubt);
  const code = typeof address === "number" ? image.codeAt(address) : undefined;
  if (code) return code;
  if (!homeOf(machine, pointer)) refuseForeign(machine, pointer);
  return fail("memory", "calls a null or invalid function pointer");
}

export function returnFrom(at: Of<"return">, image: Image): Action {
  const operand = at.value && slotOf(image, at.value);
  return (machine) => {
    const value = operand && machine.read(operand);
    const { objects, caller, memo } = machine.frame;
    const steps = memo ? machine.thread.steps - memo.steps : 0;
    const isWorthIt = steps >= FEWEST_REMEMBERED && machine.remembered.size < MOST_REMEMBERED;
    if (memo && isWorthIt && value !== undefined && !(value instanceof Linear)) {
      machine.remembered.set(memo.key, { result: value, steps });
    }
    for (let index = objects.length - 1; index >= 0; index--) {
      endLocal(machine, objects[index], value === undefined ? [] : [value]);
    }
    machine.enter(caller as Frame);
    const { code, position } = machine.frame;
    deliver(machine, code.ops[position - 1].instruction as Of<"call">, value);
  };
}

function deliver(machine: Machine, at: Of<"call">, value: Value | undefined): void {
  const { registers, frame, observer } = machine;
  if (at.target === undefined) {
    observer?.returned(at, value);
  } else {
    registers[at.target] = received(machine, value, frame.code.types[at.target]);
    observer?.returned(at, registers[at.target]);
  }
}
