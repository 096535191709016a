/** How threads begin, wait for each other and end. A handle is a thread's index plus one. */

import { frameFor } from "./calls.js";
import type { Code } from "./code.js";
import { fail, unsupported } from "./ending.js";
import type { Image } from "./image.js";
import { endLocal, placeThreadLocals } from "./lifetimes.js";
import { type Action, type Machine, type Of, slotOf } from "./machine.js";
import { noteEscape } from "./pointers.js";
import type { Frame, Thread } from "./state.js";
import type { Value } from "./value.js";

export const MOST_THREADS = 4096;

/** Returns its index. */
export function addThread(machine: Machine, entry: string, values: readonly Value[]): number {
  const { threads, memory, image } = machine;
  const index = machine.threadCount();
  if (index >= MOST_THREADS) unsupported(`there are more than ${MOST_THREADS} threads`);
  threads.push({
    epoch: memory.epoch,
    key: -1,
    status: "spawned",
    frame: frameFor(machine, image.codeAt(image.addressOf(entry)) as Code, values, undefined),
    atomic: 0,
    result: 0,
    objects: placeThreadLocals(machine, index),
    footprint: [],
    steps: 0,
    eager: false,
  });
  return index;
}

export function startThread(machine: Machine, index: number): void {
  const thread = machine.ownThread(index);
  thread.status = "running";
  thread.eager = true;
  machine.running++;
  machine.hasWritten = true;
  machine.hasChanged = true;
}

export function spawn(at: Of<"spawn">, image: Image): Action {
  const slots = [slotOf(image, at.routine), slotOf(image, at.argument)];
  return (machine) => {
    const values = slots.map((slot) => machine.read(slot));
    noteEscape(machine, values[1]);
    const index = addThread(machine, image.module.threadEntry as string, values);
    machine.registers[at.target] = index + 1;
    machine.observer?.spawned(index, values[0]);
  };
}

export function start(at: Of<"start">, image: Image): Action {
  const handle = slotOf(image, at.handle);
  return (machine) => {
    const index = (machine.read(handle) as number) - 1;
    startThread(machine, index);
    machine.weak?.signal(index);
  };
}

function indexOf(machine: Machine, handle: Value): number {
  // A handle that is not known at all was never given by `spawn`.
  const known = machine.path.simplify(handle);
  const asked = typeof known === "number" ? known - 1 : -1;
  const index = machine.standInFor?.(asked) ?? asked;
  if (index >= 0 && index < MOST_THREADS && machine.other(index)) return index;
  return fail("undefined", "joins a thread that was not created");
}

function hasFinished({ status }: Thread): boolean {
  return status === "finished" || status === "joined";
}

export function join(at: Of<"join">, image: Image): Action {
  const handle = slotOf(image, at.handle);
  return (machine) => {
    const index = indexOf(machine, machine.read(handle));
    if (index === machine.index) fail("undefined", "makes a thread join itself");
    if (!hasFinished(machine.threads[index])) {
      machine.end({ kind: "wait", what: "thread", object: index + 1, holder: index + 1 });
      return;
    }
    const other = machine.ownThread(index);
    if (other.status === "joined") machine.tolerate("undefined", "joins a thread twice");
    other.status = "joined";
    other.footprint = [];
    machine.weak?.join(index);
    machine.hasChanged = true;
    machine.registers[at.target] = other.result;
  };
}

export function finished(at: Of<"finished">, image: Image): Action {
  const handle = slotOf(image, at.handle);
  return (machine) => {
    const other = machine.threads[indexOf(machine, machine.read(handle))];
    machine.hasRead = true;
    machine.registers[at.target] = Number(hasFinished(other));
  };
}

/** The footprint stays until the thread is joined, since nothing else comes after its accesses. */
export function finish(at: Of<"finish">, image: Image): Action {
  const result = slotOf(image, at.result);
  return (machine) => {
    const { thread } = machine;
    thread.result = machine.read(result);
    noteEscape(machine, thread.result);
    for (let frame: Frame | undefined = machine.frame; frame; frame = frame.caller) {
      for (const base of frame.objects.toReversed()) endLocal(machine, base, []);
    }
    for (const base of thread.objects.toReversed()) endLocal(machine, base, []);
    if (thread.atomic > 0) machine.weak?.endSection();
    machine.stop();
    thread.status = "finished";
    thread.frame = undefined;
    thread.objects = [];
    thread.atomic = 0;
  };
}

export function wake(at: Of<"wake">, image: Image): Action {
  const slot = slotOf(image, at.address);
  return (machine) => {
    const { path } = machine;
    const address = machine.read(slot);
    const parked = machine.parkings();
    let woken = [...parked.keys()].filter(
      (index) => parked[index] !== 0 && path.isEqual(parked[index], address),
    );
    if (!at.all && woken.length > 1) {
      woken = [woken[Number(path.resolve(path.input({ min: 0, max: woken.length - 1 })))]];
    }
    for (const index of woken) {
      machine.park(index, 0);
      machine.weak?.signal(index);
    }
    machine.hasWritten = true;
    machine.hasChanged ||= woken.length > 0;
    machine.registers[at.target] = woken.length;
  };
}
