/** The instructions that work on registers. Each tries plain numbers first. */

import { Linear } from "../lp/linear.js";
import { calculate, compare, convert, ON_NUMBERS } from "./arithmetic.js";
import type { Code } from "./code.js";
import { fail } from "./ending.js";
import { computeFloat } from "./float.js";
import type { Image } from "./image.js";
import { type Action, type Machine, NO_OVERFLOW, type Of, slotOf } from "./machine.js";
import type { Comparison, Instruction, Operand } from "./module.js";
import { inputBounds } from "./path.js";
import { homeOf } from "./pointers.js";
import { integerType } from "./scalar.js";
import { NOWHERE } from "./symbols.js";
import { narrow, type Value } from "./value.js";

const ANYWHERE = "nothing depends on the order or the alignment of objects in memory";
const FRESH = "nothing depends on whether the address of freed memory is allocated again";

export function conversion(at: Of<"convert">, image: Image, code: Code, position: number): Action {
  const { target } = at;
  const operand = slotOf(image, at.value);
  const type = image.type(at.type);
  const showsAddress = showsPointer(at) && !code.routine.library;
  const partner = showsAddress ? partnerInDifference(code, position) : undefined;
  const other = partner && slotOf(image, partner);
  return (machine) => {
    const value = machine.read(operand);
    if (
      showsAddress &&
      objectOf(machine, value) !== (other && objectOf(machine, machine.read(other)))
    ) {
      machine.assumptions.add(ANYWHERE);
    }
    if (typeof value === "number" && value >= type.low && value <= type.high) {
      machine.registers[target] = value;
    } else {
      const isTerm = value instanceof Linear;
      machine.registers[target] = isTerm ? convert(machine.path, value, type) : type.wrap(value);
    }
  };
}

function showsPointer(at: Instruction | undefined): at is Of<"convert"> {
  return at?.kind === "convert" && at.from.kind === "pointer" && at.type.kind !== "pointer";
}

/** The other pointer, if this conversion only serves to subtract the two. */
function partnerInDifference({ ops, routine }: Code, position: number): Operand | undefined {
  for (const first of [position, position - 1]) {
    const [left, right, difference] = [0, 1, 2].map((offset) => ops[first + offset]?.instruction);
    if (!showsPointer(left) || !showsPointer(right) || difference?.kind !== "arithmetic") continue;
    const isTemporary = (operand: Operand, { target }: Of<"convert">): boolean =>
      operand.kind === "register" && operand.register === target && !routine.registers[target].name;
    if (
      difference.operator === "-" &&
      isTemporary(difference.left, left) &&
      isTemporary(difference.right, right)
    ) {
      return first === position ? right.value : left.value;
    }
  }
  return undefined;
}

/** The address of the object that a pointer belongs to, or of any byte of one that has ended. */
function objectOf(machine: Machine, pointer: Value): number | undefined {
  const home = homeOf(machine, pointer);
  return home === undefined || home === NOWHERE
    ? undefined
    : (machine.memory.find(home)?.base ?? home);
}

export function arithmetic(at: Of<"arithmetic">, image: Image, { types }: Code): Action {
  const { target, operator, wraps } = at;
  const [first, second] = [slotOf(image, at.left), slotOf(image, at.right)];
  const type = types[target];
  const onNumbers = ON_NUMBERS[operator];
  const mayWrap = wraps || !type.signed || operator === "<<";
  return (machine) => {
    const left = machine.read(first);
    const right = machine.read(second);
    if (typeof left === "number" && typeof right === "number") {
      const result = onNumbers(left, right, type);
      if (result >= type.low && result <= type.high) {
        machine.registers[target] = result;
        return;
      }
      if (mayWrap && Number.isSafeInteger(result)) {
        machine.registers[target] = type.wrap(result);
        return;
      }
    }
    machine.registers[target] = calculate(machine.path, operator, [left, right], type, wraps, () =>
      machine.doubt("overflow", NO_OVERFLOW),
    );
  };
}

export function float(at: Of<"float">, image: Image, { types }: Code): Action {
  const slots = at.operands.map((operand) => slotOf(image, operand));
  const type = types[at.target];
  const isComparison = ["==", "<", "<="].includes(at.operator);
  return (machine) => {
    const { path, registers } = machine;
    const values = slots.map((slot) => path.simplify(machine.read(slot)));
    const bits = values.flatMap((value) => (value instanceof Linear ? [] : BigInt(value)));
    if (bits.length < values.length) {
      const approximate = "floating-point values that depend on an input are not tracked";
      const bounds = isComparison ? { min: 0, max: 1 } : inputBounds(type);
      registers[at.target] = path.fresh({ ...bounds, approximate });
      return;
    }
    const result = computeFloat(at.operator, at.from, type.scalar, bits);
    if (result === undefined)
      fail("undefined", "converts a floating-point value that does not fit");
    registers[at.target] = narrow(result);
  };
}

export function input(at: Of<"input">, code: Code, position: number): Action {
  const { target, approximate } = at;
  const own = inputBounds(code.types[target]);
  const min = at.min === undefined ? own.min : narrow(at.min);
  const max = at.max === undefined ? own.max : narrow(at.max);
  if (!code.liveAt(position + 1).includes(target)) return () => {};
  if (!approximate && at.min === undefined && at.max === undefined) {
    return ({ path, registers }) => {
      registers[target] = path.inputOf(code.types[target]);
    };
  }
  return ({ path, registers }) => {
    registers[target] = approximate
      ? path.fresh({ min, max, approximate })
      : path.input({ min, max });
  };
}

const ON_INTEGERS: Readonly<Record<Comparison, (left: number, right: number) => boolean>> = {
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

export function branch(at: Of<"branch">, image: Image, { starts }: Code): Action {
  const { comparison } = at;
  const [first, second] = [slotOf(image, at.left), slotOf(image, at.right)];
  const [yes, no] = [starts[at.yes], starts[at.no]];
  const onIntegers = ON_INTEGERS[comparison];
  const isNullTest = first.constant === 0 || second.constant === 0;
  const isEquality = comparison === "==" || comparison === "!=";
  const isPlain = at.type.kind !== "pointer" || (isNullTest && isEquality);
  return (machine) => {
    const left = machine.read(first);
    const right = machine.read(second);
    let holds: boolean;
    if (!isPlain) holds = comparePointers(machine, comparison, left, right);
    else if (typeof left === "number" && typeof right === "number") holds = onIntegers(left, right);
    else holds = compare(machine.path, comparison, left, right);
    jumpTo(machine, holds ? yes : no);
  };
}

export function jumpTo(machine: Machine, position: number): void {
  if (position < machine.frame.position) {
    machine.fuel--;
    machine.looped?.(position);
  }
  machine.frame.position = position;
}

function comparePointers(
  machine: Machine,
  comparison: Comparison,
  left: Value,
  right: Value,
): boolean {
  const { memory, path, image, assumptions } = machine;
  const homes = [homeOf(machine, left), homeOf(machine, right)];
  const [one, other] = homes.map((home) => (home === undefined ? undefined : memory.find(home)));
  const areAddresses = homes.every((home) => home !== undefined && home !== NOWHERE);
  if (comparison === "==" || comparison === "!=") {
    if (areAddresses && !one !== !other) assumptions.add(FRESH);
    return compare(path, comparison, left, right);
  }
  if (areAddresses && one !== other) assumptions.add(ANYWHERE);
  if (areAddresses) return compare(path, comparison, left, right);
  const unsigned = image.type(integerType(image.pointer.size, false));
  return compare(path, comparison, convert(path, left, unsigned), convert(path, right, unsigned));
}
