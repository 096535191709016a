/** What each instruction does. This is the meaning of a C program. */

import { Linear } from "../lp/linear.js";
import { copy, fill, load, offset, store } from "./accesses.js";
import { call, returnFrom } from "./calls.js";
import type { Checks } from "./checks.js";
import type { Code } from "./code.js";
import { arithmetic, branch, conversion, float, input, jumpTo } from "./computations.js";
import { Stop, unsupported } from "./ending.js";
import type { Image } from "./image.js";
import { allocate, free, placeGlobals, release, size } from "./lifetimes.js";
import { type Action, Machine, type Observer, slotOf } from "./machine.js";
import type { Oracle } from "./path.js";
import type { Touch } from "./state.js";
import { addThread, finish, finished, join, spawn, start, startThread, wake } from "./threads.js";
import { sum, type Value } from "./value.js";

const NOTHING: readonly Touch[] = [];

/** A machine whose first thread is about to start. */
export function boot(image: Image, checks: Checks, oracle: Oracle, observer?: Observer): Machine {
  const machine = new Machine(image, checks, oracle);
  machine.observer = observer;
  placeGlobals(machine);
  startThread(machine, addThread(machine, image.module.entry, []));
  machine.switchTo(0);
  return machine;
}

/** Runs the next instruction. The caller hands any exception to `caught`. */
export function step(machine: Machine): void {
  const { frame } = machine;
  const op = machine.next();
  op.run ??= actionAt(machine.image, frame.code, frame.position);
  machine.op = op;
  frame.position++;
  machine.thread.steps++;
  if (op.synchronises) machine.thread.footprint = NOTHING;
  op.run(machine);
}

export function caught(machine: Machine, error: unknown): void {
  if (!(error instanceof Stop)) throw error;
  machine.end(error.cause);
}

function actionAt(image: Image, code: Code, position: number): Action {
  const at = code.ops[position].instruction;
  switch (at.kind) {
    case "move": {
      const { target } = at;
      const value = slotOf(image, at.value);
      return (machine) => {
        machine.registers[target] = machine.read(value);
      };
    }
    case "convert":
      return conversion(at, image, code, position);
    case "arithmetic":
      return arithmetic(at, image, code);
    case "float":
      return float(at, image, code);
    case "offset":
      return offset(at, image);
    case "input":
      return input(at, code, position);
    case "call":
      return call(at, image);
    case "note":
      return (machine) => {
        if (at.failure) machine.tolerate(at.failure, at.assumption.replace("no run ", ""));
        else machine.assumptions.add(at.assumption);
      };
    case "load":
      return load(at, image, code);
    case "store":
      return store(at, image);
    case "copy":
      return copy(at, image);
    case "fill":
      return fill(at, image);
    case "allocate":
      return allocate(at, image);
    case "release":
      return release(at, image);
    case "free":
      return free(at, image);
    case "size":
      return size(at, image);
    case "spawn":
      return spawn(at, image);
    case "start":
      return start(at, image);
    case "join":
      return join(at, image);
    case "finished":
      return finished(at, image);
    case "finish":
      return finish(at, image);
    case "self":
      return ({ registers, index }) => {
        registers[at.target] = index + 1;
      };
    case "begin":
      return ({ thread }) => thread.atomic++;
    case "end":
      return ({ thread, weak }) => {
        if (thread.atomic === 0) unsupported("an atomic block ends that has not begun");
        if (thread.atomic === 1) weak?.endSection();
        thread.atomic--;
      };
    case "fence": {
      const order = slotOf(image, at.order);
      return (machine) => machine.weak?.fence(machine.read(order));
    }
    case "park": {
      const address = slotOf(image, at.address);
      return (machine) => {
        machine.park(machine.index, machine.read(address));
        machine.hasWritten = true;
        machine.hasChanged = true;
      };
    }
    case "parked":
      return (machine) => {
        machine.registers[at.target] = machine.parkings()[machine.index] ?? 0;
      };
    case "wake":
      return wake(at, image);
    case "jump": {
      const target = code.starts[at.block];
      return (machine) => jumpTo(machine, target);
    }
    case "branch":
      return branch(at, image, code);
    case "return":
      return returnFrom(at, image);
    case "wait": {
      const address = slotOf(image, at.address);
      const holder = at.holder && slotOf(image, at.holder);
      return (machine) => {
        const object = machine.read(address);
        machine.end({
          kind: "wait",
          what: at.what,
          object,
          holder: holder && machine.read(holder),
        });
      };
    }
    case "block":
      return (machine) => machine.end({ kind: "block" });
    case "halt": {
      const slot = slotOf(image, at.status);
      return (machine) =>
        machine.end({ kind: "halt", status: statusOf(machine, machine.read(slot)) });
    }
    case "fail":
      return (machine) => machine.end({ kind: "fail", failure: at.failure, message: at.message });
    case "unsupported":
      return (machine) => {
        const { reason, error, source } = at;
        machine.end({ kind: "unsupported", reason, error });
        if (error) machine.ending = { kind: "unsupported", reason, error, source };
      };
  }
}

/** Undefined for a symbol. Where the status matters, that is only so if its lowest byte is not 0. */
function statusOf({ path, checks }: Machine, given: Value): bigint | undefined {
  const value = path.simplify(given);
  if (!(value instanceof Linear)) return BigInt(value);
  const isZero = checks.aborts && path.isEqual(value, sum(0, path.quotient(value, 256), 256));
  return isZero ? 0n : undefined;
}
