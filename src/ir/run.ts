/** One run on numbers, an instruction at a time. A violation counts only if it happens here. */

import type { Budget } from "../lp/budget.js";
import { Linear } from "../lp/linear.js";
import { type Checks, checksOf } from "./checks.js";
import { type Ending, unsupported } from "./ending.js";
import { Image } from "./image.js";
import type { Machine, Observer } from "./machine.js";
import type { Module, Register, Routine } from "./module.js";
import type { InputRequest } from "./path.js";
import type { Frame } from "./state.js";
import { boot, caught, step } from "./step.js";
import { narrow } from "./value.js";

export type { InputRequest };

/** One thread runs this many instructions, and takes these inputs. Thread 0 is the first. */
export interface Turn {
  readonly thread: number;
  readonly steps: number;
  readonly inputs: readonly bigint[];
}

export type Run = readonly Turn[];

/** An input that is undefined or out of range makes the run invalid. */
export type Inputs = (request: InputRequest) => bigint | undefined;

/** In steps, between two looks at the budget. */
const LONGEST_STRETCH = 256;

export class Runner {
  readonly machine: Machine;
  /** Set once the run is over. A run that the program cannot have is `unsupported`. */
  ending: Ending | undefined;
  /** The threads whose last step ran into a wait. Each is back at the start of its section. */
  readonly waiting = new Map<number, Ending & { kind: "wait" }>();
  readonly run: { thread: number; steps: number; inputs: bigint[] }[] = [];
  private inputs: Inputs = () => undefined;
  /** The running thread's call as it was when its atomic section began. */
  private section: Frame | undefined;

  constructor(module: Module | Image, property: string | Checks, observer?: Observer) {
    const image = module instanceof Image ? module : new Image(module);
    const checks = typeof property === "string" ? checksOf(property) : property;
    const input = (request: InputRequest): number | bigint => {
      const value = this.inputs(request);
      const { min = value, max = value } = request;
      if (value === undefined || value < (min as bigint) || value > (max as bigint)) {
        unsupported("an input is missing or out of range");
      }
      this.run[this.run.length - 1].inputs.push(value);
      return narrow(value);
    };
    this.machine = boot(
      image,
      checks,
      { input, decide: (_, { term }) => unsupported(this.machine.path.doubtAbout(term) ?? "") },
      observer,
    );
    this.machine.watches = checks.races;
  }

  /** The open calls, outermost first. The last entry is the instruction that is about to run. */
  stack(thread: number): { routine: Routine; block: number; index: number }[] {
    const calls = [];
    const innermost = this.machine.threads[thread]?.frame;
    for (let frame: Frame | undefined = innermost; frame; frame = frame.caller) {
      const { code } = frame;
      const position = frame === innermost ? frame.position : frame.position - 1;
      const block = code.blockAt(position);
      calls.push({ routine: code.routine, block, index: position - code.starts[block] });
    }
    return calls.reverse();
  }

  /** Of the innermost call. Undefined if it is approximate. */
  register(thread: number, register: Register): bigint | undefined {
    const value = this.machine.path.simplify(
      this.machine.threads[thread].frame?.registers[register] ?? 0,
    );
    return value instanceof Linear ? undefined : BigInt(value);
  }

  /** It may pass over a whole pure call of up to `leap` more steps. Returns the steps taken. */
  step(thread: number, inputs: Inputs, leap = 0): number {
    const { machine, run } = this;
    if (this.ending) return 0;
    const refusal = this.refusal(thread);
    if (refusal) {
      const { source } = (machine.op ?? machine.next()).instruction;
      this.ending = { kind: "unsupported", reason: refusal, error: false, source };
      return 0;
    }
    if (run.at(-1)?.thread !== thread) {
      run.push({ thread, steps: 0, inputs: [] });
      machine.switchTo(thread);
    }
    const before = machine.thread.steps;
    machine.leap = leap;
    this.inputs = inputs;
    this.waiting.delete(thread);
    if (machine.checks.deadlocks && machine.thread.atomic === 0 && machine.next().synchronises) {
      this.section = machine.frame;
      machine.resume(machine.save(true));
      machine.switchTo(thread);
      machine.hasWritten = false;
    }
    try {
      step(machine);
    } catch (error) {
      caught(machine, error);
    }
    return this.settle(before);
  }

  /** Notes how the steps since the thread had taken `before` have ended, and returns their number. */
  private settle(before: number): number {
    const { machine, run } = this;
    if (machine.path.inputs.length > 0) machine.path.inputs = [];
    if (machine.path.added.length > 0) machine.path.added = [];
    const { ending } = machine;
    machine.ending = undefined;
    if (ending?.kind === "wait" && machine.checks.deadlocks && !machine.hasWritten) {
      machine.thread.atomic = 0;
      machine.enter(this.section as Frame);
      this.waiting.set(machine.index, ending);
    } else if (ending) {
      this.ending = ending;
    } else if (machine.running === 0) {
      this.ending = { kind: "halt", status: 0n, source: machine.source() };
    }
    const steps = machine.thread.steps - before;
    run[run.length - 1].steps += steps;
    return steps;
  }

  /**
   * The same as more calls of `step` for the thread that took the last, but faster. It takes at most
   * this many steps, and stops before any that synchronises. Returns the steps taken.
   */
  goOn(most: number, visit?: (left: number) => void): number {
    const { machine } = this;
    const { thread } = machine;
    const before = thread.steps;
    if (this.ending || this.waiting.has(machine.index)) return 0;
    if (thread.status === "running") machine.sprint?.(machine);
    try {
      for (let round = 0; round < LONGEST_STRETCH && thread.steps - before < most; round++) {
        if (machine.ending || thread.status !== "running" || machine.next().synchronises) break;
        const left = most - (thread.steps - before);
        visit?.(left);
        machine.leap = left - 1;
        step(machine);
      }
    } catch (error) {
      caught(machine, error);
    }
    return this.settle(before);
  }

  private refusal(index: number): string | undefined {
    const { threads, thread, index: present } = this.machine;
    if (threads[index]?.status !== "running") return `thread ${index} is not running`;
    if (index !== present && thread.atomic > 0 && thread.status === "running") {
      return "a thread is in the middle of an atomic section";
    }
    return undefined;
  }
}

/** Is called before each instruction, with the steps that its turn has taken and has left. */
export type Visit = (thread: number, done: number, left: number) => void;

/** Follows a run as far as it goes. */
export function follow(runner: Runner, run: Run, budget: Budget, visit?: Visit): void {
  for (const { thread, steps, inputs } of run) {
    let used = 0;
    const next = (): bigint | undefined => inputs[used++];
    const visitWith = visit && ((left: number) => visit(thread, steps - left, left));
    for (let left = steps, round = 0; left > 0 && !runner.ending; round++) {
      if ((round & 15) === 0) budget.check();
      if (runner.machine.threads[thread]?.status === "running") visitWith?.(left);
      left -= runner.step(thread, next, left - 1);
      left -= runner.goOn(left, visitWith);
    }
  }
}
