/**
 * A transaction is one synchronisation of a thread, with the plain work after it up to the next.
 * Switching threads only between transactions loses no run, provided that no plain accesses
 * conflict. `ir/races.ts` notices when they do, and those accesses then become `switches`.
 */

import type { Machine } from "../../ir/machine.js";
import type { State } from "../../ir/state.js";
import { caught, step } from "../../ir/step.js";
import type { Value } from "../../ir/value.js";
import type { Constraint } from "../../lp/constraint.js";

/** The transactions that led to a state, latest first. */
export interface History {
  readonly earlier: History | undefined;
  readonly thread: number;
  readonly steps: number;
  readonly inputs: readonly Value[];
  /** What its branches took to be true of the symbols. */
  readonly facts: readonly Constraint[];
}

/** About what a transaction costs, in instructions. Pure calls that it leapt over cost nothing. */
export function costOf({ steps, facts }: History): number {
  return Math.min(steps, 64 * FUEL) + 20 + 200 * facts.length;
}

/** After this many calls and rounds of loops a transaction pauses, so that a cycle can be seen. */
const FUEL = 4096;
/** Before this many, it is too short for compiled code to pay. */
const WARM_UP = 16;
const NONE: readonly never[] = [];

/**
 * Afterwards the machine has the next state, and its `ending` if the thread could not go on. One that
 * `hurries` runs through the switches, which only a single run may do.
 */
export function transact(
  machine: Machine,
  state: State,
  index: number,
  earlier: History | undefined,
  hurries = false,
): History {
  machine.resume(state);
  machine.switchTo(index);
  const { thread, path, switches, checks, image } = machine;
  let isFirst = !thread.eager;
  const before = thread.steps;
  thread.eager = false;
  machine.fuel = FUEL;
  machine.filled = false;
  machine.hasRead = false;
  machine.hasChanged = false;
  machine.hasWritten = thread.atomic > 0;
  try {
    for (;;) {
      const op = machine.next();
      const isSwitch =
        op.synchronises ||
        (switches.size > 0 && switches.has(op.id)) ||
        (image.polls && op.instruction.kind === "finish");
      if (isSwitch && thread.atomic === 0) {
        const isChoice = machine.standInFor !== undefined && op.instruction.kind === "join";
        const mayYield = machine.running > 1 || checks.deadlocks || isChoice;
        if (!isFirst && !hurries && mayYield && !machine.weak?.goesFirst()) break;
        if (!checks.races) thread.footprint = NONE;
        machine.hasWritten = false;
      }
      isFirst = false;
      step(machine);
      if (machine.ending || machine.filled || thread.status !== "running") break;
      if (machine.fuel < FUEL - WARM_UP) machine.sprint?.(machine);
      if (machine.fuel <= 0) {
        thread.eager = true;
        break;
      }
    }
  } catch (error) {
    caught(machine, error);
  }
  const inputs = path.inputs.length > 0 ? path.inputs.splice(0) : NONE;
  const facts = path.added.length > 0 ? path.added.splice(0) : NONE;
  return { earlier, thread: index, steps: thread.steps - before, inputs, facts };
}

/**
 * After an ending that is neither a violation nor a wait. The run may end at any later time, so the
 * others go on while this thread stands still. Returns the history up to there, or undefined if
 * they cannot go on, as the thread is in a section.
 */
export function standStill(machine: Machine, history: History): History | undefined {
  const { ending, thread } = machine;
  if (ending?.kind === "fail") machine.assumeAway(ending.failure, ending.message);
  if (thread.atomic > 0) return undefined;
  machine.stop();
  return { ...history, steps: history.steps - 1 };
}
