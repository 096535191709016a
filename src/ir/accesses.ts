/** The instructions that read and write memory. */

import { bytesAt, readPlain, readScalar, writeBytes, writeScalar } from "./bytes.js";
import { WEAK_ORDER } from "./checks.js";
import type { Code } from "./code.js";
import type { Image } from "./image.js";
import { type Action, type Machine, type Of, type Slot, slotOf } from "./machine.js";
import { FIRST_ADDRESS } from "./memory.js";
import type { Operand } from "./module.js";
import { loadOutside, outsideAt } from "./outside.js";
import { advance, locate, noteEscape, type Place, pointersIn } from "./pointers.js";
import { integerType } from "./scalar.js";
import { type Byte, UNKNOWN, UNWRITTEN } from "./state.js";
import { sum, type Value } from "./value.js";

const SEQUENTIALLY_CONSISTENT = 5;
/** A copy or a fill goes this many bytes at a time where they are aligned, and else one by one. */
const GRANULE = 4;
const TORN = `a copy of memory that races goes ${GRANULE} bytes at a time, in order`;

function orderOf(image: Image, order: Operand | undefined): Slot | undefined {
  return order && slotOf(image, order);
}

function noteOrder(machine: Machine, order: Slot): void {
  if (!machine.weak && machine.read(order) !== SEQUENTIALLY_CONSISTENT)
    machine.assumptions.add(WEAK_ORDER);
}

export function load(at: Of<"load">, image: Image, { types }: Code): Action {
  const { target, offset: skip } = at;
  const type = types[target];
  const address = slotOf(image, at.address);
  const order = orderOf(image, at.order);
  const hasOutside = image.constants.some(({ global }) => typeof global.contents !== "string");
  return (machine) => {
    const pointer = machine.read(address);
    const outside = hasOutside && outsideAt(machine, pointer);
    if (outside) {
      machine.registers[target] = loadOutside(machine, outside, sum(pointer, skip), type);
      return;
    }
    if (order) noteOrder(machine, order);
    const { object, offset } = locate(
      machine,
      pointer,
      skip,
      type.size,
      "read",
      order !== undefined,
    );
    if (order && machine.weak) {
      machine.registers[target] = machine.weak.load({ object, offset }, type, machine.read(order));
      return;
    }
    const value = readScalar(machine.memory, machine.path, object, offset, type);
    machine.registers[target] = value;
    machine.observer?.accessed(object, offset, type, value, false);
  };
}

export function store(at: Of<"store">, image: Image): Action {
  const type = image.type(at.type);
  const [address, operand] = [slotOf(image, at.address), slotOf(image, at.value)];
  const order = orderOf(image, at.order);
  const canBePointer = type.size >= image.pointer.size;
  return (machine) => {
    const pointer = machine.read(address);
    const value = machine.read(operand);
    const { hasChanged } = machine;
    if (order) noteOrder(machine, order);
    const { object, offset } = locate(
      machine,
      pointer,
      at.offset,
      type.size,
      "write",
      order !== undefined,
    );
    if (!hasChanged && readPlain(machine.memory, object, offset, type) === value)
      machine.hasChanged = false;
    if (order && machine.weak)
      machine.weak.store({ object, offset }, type, value, machine.read(order));
    else writeScalar(machine.memory, object, offset, type, value);
    if (canBePointer && (typeof value !== "number" || value >= FIRST_ADDRESS)) {
      noteEscape(machine, value, (offset & (image.pointer.size - 1)) === 0 ? object : undefined);
    }
    machine.observer?.accessed(object, offset, type, value, true);
  };
}

/** It runs again until it is done, and each time either reads a few bytes or writes them. */
export function copy(at: Of<"copy">, image: Image): Action {
  const [to, from, size] = [at.to, at.from, at.size].map((operand) => slotOf(image, operand));
  return (machine) => {
    const { frame, path, memory } = machine;
    const total = machine.path.size(machine.read(size));
    if (total === 0) return;
    const [target, source] = [machine.read(to), machine.read(from)];
    if (outsideAt(machine, source)) {
      machine.assumptions.add("text from outside the program is read only within its bounds");
      fillNext(machine, target, total, UNKNOWN);
      return;
    }
    const [first, second] = [path.simplify(target), path.simplify(source)];
    const isAligned = [first, second, total].every((value) => isMultiple(value));
    const count = isAligned ? GRANULE : 1;
    const gap = path.simplify(sum(first, second, -1));
    const backwards = path.isAtMost(1, gap) && path.isAtMost(gap, total - 1);
    const skip = backwards ? total - frame.progress - count : frame.progress;
    if (machine.switches.has(machine.op.id)) machine.assumptions.add(TORN);
    if (frame.held) {
      const place = locate(machine, target, skip, count, "write", false);
      writeBytes(memory, place.object, place.offset, frame.held);
      frame.held = undefined;
      proceed(machine, place, count, total);
      return;
    }
    const { object, offset } = locate(machine, source, skip, count, "read", false);
    frame.held = bytesAt(memory, object, offset, count).map((byte) =>
      byte === UNWRITTEN ? UNKNOWN : byte,
    );
    frame.position--;
    if (frame.progress > 0 || !object.holdsPrivate) return;
    const start = backwards ? offset + count - total : offset;
    const holder =
      typeof first === "number" && typeof gap === "number" ? memory.find(first) : undefined;
    const keepsAlignment = typeof gap === "number" && gap % image.pointer.size === 0;
    for (const pointer of pointersIn(machine, object, Math.max(start, 0), start + total)) {
      noteEscape(machine, pointer, keepsAlignment ? holder : undefined);
    }
  };
}

export function fill(at: Of<"fill">, image: Image): Action {
  const [to, byte, size] = [at.to, at.byte, at.size].map((operand) => slotOf(image, operand));
  const type = image.type(integerType(1, false));
  return (machine) => {
    const total = machine.path.size(machine.read(size));
    const value = machine.path.simplify(machine.read(byte));
    const piece = typeof value === "number" ? value & 255 : { value, type, index: 0 };
    if (total > 0) fillNext(machine, machine.read(to), total, piece);
  };
}

function fillNext(machine: Machine, target: Value, total: number, byte: Byte): void {
  const { progress } = machine.frame;
  const isAligned = isMultiple(machine.path.simplify(target)) && progress % GRANULE === 0;
  const count = isAligned && progress + GRANULE <= total ? GRANULE : 1;
  const place = locate(machine, target, progress, count, "write", false);
  writeBytes(machine.memory, place.object, place.offset, Array(count).fill(byte));
  proceed(machine, place, count, total);
}

function proceed(machine: Machine, { object, offset }: Place, count: number, total: number): void {
  const { frame } = machine;
  machine.observer?.changed(object, offset, count);
  frame.progress = frame.progress + count < total ? frame.progress + count : 0;
  if (frame.progress > 0) frame.position--;
  machine.fuel--;
}

function isMultiple(value: Value): boolean {
  return typeof value === "number" && (value & (GRANULE - 1)) === 0;
}

export function offset(at: Of<"offset">, image: Image): Action {
  const { target, scale } = at;
  const [base, index] = [slotOf(image, at.base), slotOf(image, at.index)];
  return (machine) => {
    const pointer = machine.read(base);
    const steps = machine.read(index);
    if (typeof pointer === "number" && typeof steps === "number") {
      const address = pointer + steps * scale;
      const object = machine.memory.find(pointer);
      if (object && address >= object.base && address <= object.base + object.size) {
        machine.registers[target] = address;
        return;
      }
    }
    machine.registers[target] = advance(machine, pointer, sum(0, steps, scale));
  };
}
