/** How objects begin and end. */

import { Linear } from "../lp/linear.js";
import { writeScalar } from "./bytes.js";
import { fail } from "./ending.js";
import { refuseForeign } from "./foreign.js";
import type { Image } from "./image.js";
import { type Action, type Machine, type Of, slotOf } from "./machine.js";
import { CONSTANTS, STATICS } from "./memory.js";
import type { Global } from "./module.js";
import { homeOf, touch } from "./pointers.js";
import { watch } from "./races.js";
import { type MemoryObject, UNWRITTEN } from "./state.js";
import type { Value } from "./value.js";

export function placeGlobals(machine: Machine): void {
  const { image, memory } = machine;
  for (const [arena, list] of [image.constants, image.statics].entries()) {
    for (const { global, base } of list) {
      const fixed = typeof global.contents === "string" ? "constant" : "outside";
      const storage = arena === 0 ? fixed : "static";
      const traits = { storage, blank: blankOf(global.contents) } as const;
      initialise(
        machine,
        memory.place(arena === 0 ? CONSTANTS : STATICS, base, global.size, traits),
        global,
      );
    }
  }
}

/** Returns their addresses. */
export function placeThreadLocals(machine: Machine, thread: number): number[] {
  return machine.image.threadLocals.map(([, global]) => {
    const traits = { storage: "thread", blank: blankOf(global.contents) } as const;
    const object = machine.memory.allocate(thread, global.size, global.align, traits);
    initialise(machine, object, global);
    return object.base;
  });
}

function blankOf(contents: Global["contents"]): number {
  return contents === "zero" ? 0 : UNWRITTEN;
}

function initialise(machine: Machine, object: MemoryObject, global: Global): void {
  const { image, memory } = machine;
  for (const { offset, type, value } of global.initial) {
    writeScalar(memory, object, offset, image.type(type), slotOf(image, value).constant as Value);
  }
  if (!global.library) machine.observer?.allocated(object, global);
}

export function allocate(at: Of<"allocate">, image: Image): Action {
  const { target, storage, align } = at;
  const operand = slotOf(image, at.size);
  const traits = { storage, blank: blankOf(at.contents) };
  return (machine) => {
    const { memory, path, frame, thread } = machine;
    const size = path.size(machine.read(operand));
    const object = memory.allocate(machine.index, size, align, traits);
    if (storage === "stack") frame.objects = [...frame.objects, object.base];
    if (storage === "thread") thread.objects = [...thread.objects, object.base];
    machine.registers[target] = object.base;
    machine.observer?.allocated(object, at);
  };
}

export function release(at: Of<"release">, image: Image): Action {
  const address = slotOf(image, at.address);
  return (machine) => {
    const { frame, registers } = machine;
    const base = machine.read(address) as number;
    frame.objects = frame.objects.filter((other) => other !== base);
    const live = frame.code.liveAt(frame.position).map((register) => registers[register]);
    endLocal(machine, base, live);
  };
}

/** `kept` has the values that outlast it in its own thread, which may be dangling pointers. */
export function endLocal(machine: Machine, base: number, kept: readonly Value[]): void {
  const object = machine.memory.find(base) as MemoryObject;
  const pointsInto = (value: Value): boolean => {
    const home = value instanceof Linear ? homeOf(machine, value) : value;
    return home !== undefined && home >= base && home <= base + object.size;
  };
  touch(machine, object, 0, object.size + 1, "end", false);
  machine.observer?.ended(object);
  machine.memory.remove(object, object.private && !kept.some(pointsInto));
}

export function free(at: Of<"free">, image: Image): Action {
  const address = slotOf(image, at.address);
  return (machine) => {
    const object = allocationAt(machine, machine.read(address));
    touch(machine, object, 0, object.size + 1, "write", false);
    machine.observer?.ended(object);
    machine.memory.remove(object, false);
  };
}

export function size(at: Of<"size">, image: Image): Action {
  const address = slotOf(image, at.address);
  return (machine) => {
    const object = allocationAt(machine, machine.read(address));
    touch(machine, object, object.size, 1, "read", false);
    machine.registers[at.target] = object.size;
  };
}

function allocationAt(machine: Machine, pointer: Value): MemoryObject {
  const { memory, path } = machine;
  const home = homeOf(machine, pointer);
  const object = home === undefined ? undefined : memory.find(home);
  if (object?.storage === "heap" && path.isEqual(pointer, object.base)) return object;
  if (!home) refuseForeign(machine, pointer);
  if (object || !home || memory.stackOwner(home) >= 0) {
    fail("memory", "frees what was not allocated", home);
  }
  watch(machine, home, home + 1, "write", false);
  return fail("memory", "frees memory twice", home);
}
