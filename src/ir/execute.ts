/** Runs a program to its end as a machine would, with the threads taking turns. */

import { checksOf } from "./checks.js";
import { type Ending, unsupported } from "./ending.js";
import { Image } from "./image.js";
import type { Machine } from "./machine.js";
import type { Module } from "./module.js";
import type { InputRequest, Oracle } from "./path.js";
import { boot, caught, step } from "./step.js";
import { narrow } from "./value.js";

export interface ExecuteOptions {
  /** By default an input is the value of its range that is nearest to zero. */
  readonly input?: (request: InputRequest) => bigint;
  /** After this many instructions the ending is `unsupported`. */
  readonly steps?: number;
}

/** A turn ends at this many calls and rounds of loops, or where the thread next synchronises. */
const TURN = 1000;

export function nearestToZero({ min = 0n, max = 0n }: InputRequest): bigint {
  return min > 0n ? min : max < 0n ? max : 0n;
}

export function execute(module: Module, options: ExecuteOptions = {}): Ending {
  const { input = nearestToZero, steps = Infinity } = options;
  const oracle: Oracle = {
    input: (request) => narrow(input(request)),
    decide: (_, { term }) => unsupported(machine.path.doubtAbout(term) ?? ""),
  };
  const machine = boot(new Image(module), checksOf("safety"), oracle);
  machine.watches = false;
  const left = { steps };
  let state = machine.save();
  let waiting = 0;
  for (let thread = 0; ; thread = (thread + 1) % state.threads.length) {
    if (state.threads[thread].status !== "running") continue;
    machine.resume(state);
    machine.switchTo(thread);
    takeTurn(machine, left);
    const { ending, running } = machine;
    if (ending?.kind === "wait") {
      if (++waiting >= running) return { kind: "deadlock", stuck: [], source: ending.source };
    } else if (ending || running === 0) {
      return ending ?? { kind: "halt", status: 0n, source: machine.source() };
    } else {
      waiting = 0;
      state = machine.save();
    }
  }
}

function takeTurn(machine: Machine, left: { steps: number }): void {
  const { thread, path } = machine;
  machine.fuel = TURN;
  path.inputs = [];
  path.added = [];
  try {
    do {
      step(machine);
      if (--left.steps < 0) unsupported("the run is too long");
      if (machine.ending || thread.status !== "running") return;
    } while (thread.atomic > 0 || (machine.fuel > 0 && !machine.next().synchronises));
  } catch (error) {
    caught(machine, error);
  }
}
