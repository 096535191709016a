/**
 * A program in the middle of a run, with one thread at work. `step.ts` runs its next instruction.
 * `save` gives a state that never changes, and `resume` goes on from any such state.
 */

import type { Checks } from "./checks.js";
import type { Op } from "./code.js";
import { type Cause, type Ending, fail, unsupported } from "./ending.js";
import type { Image } from "./image.js";
import { Memory } from "./memory.js";
import type { Sight, WeakMemory } from "./memory-model.js";
import type { FailureKind, Instruction, Operand, Register, Source } from "./module.js";
import { type Oracle, Path } from "./path.js";
import type { Frame, MemoryObject, State, Thread, Use } from "./state.js";
import { Symbols } from "./symbols.js";
import { narrow, type Type, type Value } from "./value.js";

export const NO_OVERFLOW = "signed arithmetic does not overflow";

/** An instruction's work. It depends on the image alone, so any machine can do it. */
export type Action = (machine: Machine) => void;

export type Of<Kind extends Instruction["kind"]> = Instruction & { readonly kind: Kind };

/** An operand that is ready to be read. */
export interface Slot {
  /** -1 unless it is one. */
  readonly register: Register;
  /** Undefined for a register, and for the address of a thread-local. */
  readonly constant: Value | undefined;
  readonly threadLocal: number;
  readonly offset: number;
}

/** Is told what a run does, in order to show it. */
export interface Observer {
  allocated(object: MemoryObject, origin: Pick<Of<"allocate">, "name" | "shape">): void;
  accessed(object: MemoryObject, offset: number, type: Type, value: Value, writes: boolean): void;
  saw(sight: Sight): void;
  changed(object: MemoryObject, offset: number, size: number): void;
  spawned(thread: number, routine: Value): void;
  ended(object: MemoryObject): void;
  returned(call: Of<"call">, value: Value | undefined): void;
}

export class Machine {
  readonly path: Path;
  /** Undefined under sequential consistency. */
  readonly weak: WeakMemory | undefined;
  /** An instruction gets at another thread only through `other`. */
  threads: Thread[] = [];
  private parked: readonly Value[] = [];
  /** The thread at work, its innermost call, and that call's registers. All may be changed. */
  index = 0;
  thread!: Thread;
  frame!: Frame;
  registers!: Value[];
  /** The instruction that is running, or has just run. */
  op!: Op<Machine>;
  /** Set when the thread cannot go on. */
  ending: Ending | undefined;
  /** Counts down at each call and each jump back, so that whoever drives the machine can pause. */
  fuel = 0;
  /** Set by each instruction that a wait would have to undo. */
  hasWritten = false;
  /** Set by each instruction that reads, or that changes, something that threads may share. */
  hasRead = false;
  hasChanged = false;
  /** Is told the position that each jump back goes to. */
  looped: ((position: number) => void) | undefined;
  /** Set when the footprint has become full. */
  filled = false;
  /** How many threads have been started and can still take a step. */
  running = 0;
  /** What a verdict on the runs so far takes for granted. */
  readonly assumptions = new Set<string>();
  /** The plain accesses that count as steps of their own, and those found to need that. */
  switches: ReadonlySet<number> = new Set();
  readonly conflicts = new Set<number>();
  /** Whether accesses are compared with those of other threads at all. */
  watches = true;
  /** The pure calls that have returned. One is passed over if it took at most `leap` steps. */
  readonly remembered = new Map<string, { readonly result: Value; readonly steps: number }>();
  leap = Infinity;
  /** Set by each failure that is assumed away. */
  hasAssumedAway = false;
  observer: Observer | undefined;
  /** Is told of each access to memory that threads may share. */
  listener: ((start: number, end: number, use: Use, atomic: boolean) => void) | undefined;
  /** Is told when an instruction depends on another thread, on their number, or on who is parked. */
  consulted: ((what: number | "count" | "parked") => void) | undefined;
  /** Lets a search put another thread in the place of one that is joined. */
  standInFor: ((thread: number) => number) | undefined;
  /** Takes some simple steps faster than the interpreter. The checker has none. */
  sprint: Action | undefined;

  constructor(
    readonly image: Image,
    readonly checks: Checks,
    oracle: Oracle,
    readonly memory = new Memory(image.starts, image.module.pointerSize),
    symbols = new Symbols(),
  ) {
    this.path = new Path(symbols, oracle);
    const { isWeak, weak } = image.module;
    if (isWeak && !weak) throw new Error("a module is run without its memory model");
    this.weak = weak?.(this);
  }

  /** See `WeakMemory` for `isExact`. */
  save(isExact = false): State {
    const { facts, serial } = this.path;
    return {
      threads: this.threads,
      arenas: this.memory.arenas,
      parked: this.parked,
      facts,
      serial,
      weak: this.weak?.save(isExact),
    };
  }

  resume({ threads, arenas, parked, facts, serial, weak }: State): void {
    if (weak) this.weak?.resume(weak);
    this.parked = parked;
    this.memory.resume(arenas);
    this.threads = threads.slice();
    this.running = 0;
    for (const { status } of threads) if (status === "running") this.running++;
    this.path.facts = facts;
    this.path.serial = serial;
    this.ending = undefined;
  }

  /** Lets a running thread do the next steps. */
  switchTo(index: number): void {
    this.index = index;
    this.thread = this.ownThread(index);
    this.enter(this.thread.frame as Frame);
  }

  /** Makes this call the thread's innermost. */
  enter(frame: Frame): void {
    const { epoch } = this.memory;
    const { code, position, objects, caller, depth, progress, held, memo } = frame;
    if (frame.epoch === epoch) {
      this.frame = frame;
    } else {
      const registers = frame.registers.slice();
      this.frame = {
        epoch,
        key: -1,
        code,
        position,
        registers,
        objects,
        caller,
        depth,
        progress,
        held,
        memo,
      };
    }
    this.thread.frame = this.frame;
    this.registers = this.frame.registers;
  }

  /** The thread in a form that may be changed. */
  ownThread(index: number): Thread {
    const { epoch } = this.memory;
    const thread = this.threads[index];
    if (thread.epoch === epoch) return thread;
    const { status, frame, atomic, result, objects, footprint, steps, eager } = thread;
    const copy = {
      epoch,
      key: -1,
      status,
      frame,
      atomic,
      result,
      objects,
      footprint,
      steps,
      eager,
    };
    this.threads[index] = copy;
    return copy;
  }

  other(index: number): Thread | undefined {
    this.consulted?.(index);
    return this.threads[index];
  }

  /** The index that the next thread will have. */
  threadCount(): number {
    this.consulted?.("count");
    return this.threads.length;
  }

  /** By thread, as in a `State`. */
  parkings(): readonly Value[] {
    this.consulted?.("parked");
    return this.parked;
  }

  park(index: number, address: Value): void {
    const parked = [...this.parkings()];
    while (parked.length < index) parked.push(0);
    parked[index] = address;
    while (parked.at(-1) === 0) parked.pop();
    this.parked = parked;
  }

  read(slot: Slot): Value {
    if (slot.register >= 0) return this.registers[slot.register];
    return slot.constant ?? this.thread.objects[slot.threadLocal] + slot.offset;
  }

  /** The instruction that the thread is about to run. */
  next(): Op<Machine> {
    return this.frame.code.ops[this.frame.position] as Op<Machine>;
  }

  /** The statement of the user's program that the running instruction is part of. */
  source(): Source {
    const { routine } = this.frame.code;
    const { source } = this.op.instruction;
    return (routine.library && userCall(this.frame)?.source) || source;
  }

  end(cause: Cause): void {
    this.ending = { ...cause, source: this.source() };
  }

  /** The thread takes no further step. What it did so far stays, and the others go on. */
  stop(): void {
    this.thread.status = "stopped";
    this.thread.eager = false;
    this.running--;
    if (this.image.parks) this.park(this.index, 0);
  }

  /** Lists the assumption that no run fails in this way. */
  assumeAway(failure: FailureKind, message: string): void {
    const { file, line } = this.source();
    if (failure !== "assertion") this.hasAssumedAway = true;
    if (failure === "overflow") this.assumptions.add(NO_OVERFLOW);
    else if (failure !== "assertion") this.assumptions.add(`no run ${message} (${file}:${line})`);
  }

  /** For a failure that may or may not happen here, as its operands are approximate. */
  doubt(failure: FailureKind, assumption: string): void {
    if (this.checks.failures.includes(failure))
      unsupported(`it is not known whether ${assumption}`);
    this.assumptions.add(assumption);
  }

  /** For undefined behaviour after which a real machine is known to go on. */
  tolerate(failure: FailureKind, message: string): void {
    if (this.checks.failures.includes(failure)) fail(failure, message);
    this.assumeAway(failure, message);
  }
}

/** The innermost call that the user's own code has open around a frame. */
export function userCall({ caller }: Frame): Of<"call"> | undefined {
  let frame = caller;
  while (frame?.code.routine.library) frame = frame.caller;
  return frame?.code.ops[frame.position - 1].instruction as Of<"call"> | undefined;
}

export function slotOf(image: Image, operand: Operand): Slot {
  const slot = { register: -1, constant: undefined, threadLocal: -1, offset: 0 };
  if (operand.kind === "register") return { ...slot, register: operand.register };
  if (operand.kind === "constant") return { ...slot, constant: narrow(operand.value) };
  const { name, offset } = operand;
  const threadLocal = image.threadLocals.findIndex(([other]) => other === name);
  if (threadLocal >= 0) return { ...slot, threadLocal, offset };
  return { ...slot, constant: image.addressOf(name) + offset };
}
