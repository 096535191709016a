/** Watches a run of the interpreter, and writes down who ran which statement, with what values. */

import type { Code } from "../ir/code.js";
import type { Image } from "../ir/image.js";
import { type Machine, type Observer, type Of, slotOf, userCall } from "../ir/machine.js";
import type { Sight } from "../ir/memory-model.js";
import { type Instruction, isSamePlace, type Source } from "../ir/module.js";
import type { Frame, MemoryObject } from "../ir/state.js";
import type { Type, Value } from "../ir/value.js";
import { type Compiled, compile, statementAt } from "../mc/direct/compile.js";
import { folded } from "./fold.js";
import { HeldLocks } from "./locks.js";
import { Names } from "./names.js";
import { describeStale } from "./orders.js";
import type { Call, NamedValue, Site, TraceStep, ViolationSite } from "./verify-result.js";

/** Instructions that are no statement of their own. */
const SILENT = new Set(["jump", "allocate", "release", "note"]);
/** A library call such as `memset` can change many more. */
const MOST_VALUES = 8;
/** Whenever a trace has grown by this many rows, its loops are folded to save memory. */
const MOST_ROWS = 250_000;
const MOST_CALLS = 32;

interface Row extends Site {
  readonly reads: NamedValue[];
  readonly changes: NamedValue[];
  omitted?: number;
}

export class Tracer implements Observer {
  rows: TraceStep[] = [];
  machine!: Machine;
  readonly names: Names;
  /** What each atomic read has seen, under a weak memory model. */
  readonly sights: Sight[] = [];
  private readonly locks = new HeldLocks();
  /** For each thread and statement, the calls that were open when it last ran. */
  private readonly stacks: Map<Source, Frame>[] = [];
  private foldAt = MOST_ROWS;
  /** The inputs that the run had taken before the running instruction, and before the last call. */
  private taken = { instruction: 0, call: 0 };
  private last: { thread: number; source: Source; frame: number; position: number } | undefined;
  /** The row of the instruction that is running, unless it belongs to no statement. */
  private row: Row | undefined;
  private isLibrary = false;
  private isBlank = false;
  private hasSynchronised = false;
  private isPassing = false;
  private readonly compiled = new Map<Code, Compiled | undefined>();
  /** The last statement that was left out, if no row has come since. */
  private passed: Source | undefined;
  /** The variable in a register that the running instruction assigns. */
  private assigned: (() => void) | undefined;

  constructor(image: Image) {
    this.names = new Names(image);
  }

  before(thread: number): void {
    const { machine, last } = this;
    this.assigned?.();
    this.assigned = undefined;
    this.isPassing = false;
    this.passed = undefined;
    this.taken.instruction = machine.path.taken;
    const frame = machine.threads[thread].frame as Frame;
    const { routine, ops } = frame.code;
    const { instruction, synchronises } = ops[frame.position];
    const source = statementOf(frame);
    this.isLibrary = routine.library;
    if (last && last.thread !== thread) this.dropApproach(last.thread);
    if (!routine.library && frame.position === 0 && thread === 0) this.showArguments(frame);
    const goesOn = last?.thread === thread && isSamePlace(last.source, source);
    const repeats = goesOn && last.frame === frame.depth && frame.position < last.position;
    if (!source || (SILENT.has(instruction.kind) && !goesOn && !this.isBlank)) {
      this.row = undefined;
      return;
    }
    if (!goesOn || (repeats && !routine.library)) this.open(thread, source, frame);
    this.row = this.rows[this.rows.length - 1] as Row;
    this.hasSynchronised ||= synchronises;
    this.last = { thread, source, frame: frame.depth, position: frame.position };
    if (routine.library) return;
    if (instruction.kind === "call") this.calling(thread, frame, instruction);
    else if ("target" in instruction) this.assigning(thread, frame, instruction.target);
  }

  next(thread: number): Instruction {
    const { code, position } = this.machine.threads[thread].frame as Frame;
    return code.ops[position].instruction;
  }

  /** Whether the thread has the last row, and is about to begin another statement of the user's. */
  isAtNewRow(thread: number): boolean {
    const { kind, source } = this.next(thread);
    const isOwn = !this.machine.threads[thread].frame?.code.routine.library && !SILENT.has(kind);
    return isOwn && this.last?.thread === thread && !isSamePlace(source, this.last.source);
  }

  /**
   * Comes in place of `before` in the middle of a very long turn. It counts the statements among the
   * rows that are left out, and follows only the locks.
   */
  pass(thread: number): void {
    const frame = this.machine.threads[thread].frame as Frame;
    const { instruction } = frame.code.ops[frame.position];
    this.assigned?.();
    this.assigned = undefined;
    this.row = undefined;
    this.isPassing = true;
    this.isLibrary = frame.code.routine.library;
    if (this.isLibrary || instruction.kind === "jump") return;
    if (instruction.kind === "call") this.calling(thread, frame, instruction);
    if (isSamePlace(instruction.source, this.passed)) return;
    this.passed = instruction.source;
    this.last = undefined;
    const shown = this.rows.at(-1) as Row;
    shown.omitted = (shown.omitted ?? 0) + 1;
  }

  /** After `pass`: takes at most this many more steps in the same way, as far as compiled code can. */
  passQuickly(most: number): void {
    const { machine, compiled } = this;
    const { code } = machine.frame;
    if (code.routine.library || machine.image.module.isWeak) return;
    if (!compiled.has(code)) compiled.set(code, compile(machine.image, code, true));
    const tally = { count: 0, last: statementAt(code, this.passed) };
    machine.fuel = Math.floor(most / code.ops.length);
    compiled.get(code)?.(machine, tally);
    if (tally.count === 0) return;
    this.passed = code.ops[tally.last].instruction.source;
    const shown = this.rows.at(-1) as Row;
    shown.omitted = (shown.omitted ?? 0) + tally.count;
  }

  /** The rows so far. The next step starts a row, even if it is only a jump. */
  takeRows(): TraceStep[] {
    this.assigned?.();
    this.assigned = undefined;
    this.last = undefined;
    this.isBlank = true;
    return this.rows.splice(0);
  }

  private open(thread: number, source: Source, frame: Frame): void {
    if (this.rows.length >= this.foldAt) {
      this.rows = folded(this.rows);
      this.foldAt = this.rows.length + MOST_ROWS;
    }
    this.row = { ...this.site(thread, source), reads: [], changes: [] };
    this.rows.push(this.row);
    this.hasSynchronised = false;
    this.isBlank = false;
    this.stacks[thread] ??= new Map();
    this.stacks[thread].set(source, copyOf(frame) as Frame);
  }

  /** The count of arguments is an input like any other, if `main` looks at it. */
  private showArguments(frame: Frame): void {
    const { routine, types } = frame.code;
    const name = routine.registers[0]?.name;
    if (routine.name !== "main" || routine.parameters === 0 || name === undefined) return;
    if (!frame.code.liveAt(0).includes(0)) return;
    this.open(0, routine.source, frame);
    this.change(name, this.names.value(this.machine, frame.registers[0], types[0].scalar));
  }

  private assigning(thread: number, { code, position }: Frame, target: number): void {
    const { name } = code.routine.registers[target];
    const isInput = code.ops[position].instruction.kind === "input";
    if (isInput ? !code.liveAt(position + 1).includes(target) : name === undefined) return;
    this.assigned = () => {
      const held = this.machine.threads[thread].frame?.registers[target] ?? 0;
      const value = this.names.value(this.machine, held, code.types[target].scalar);
      if (name !== undefined) this.change(name, value);
      else if (value !== "?") this.row?.reads.push({ variable: "input", value });
    };
  }

  private calling(thread: number, { registers }: Frame, call: Of<"call">): void {
    const { image, path } = this.machine;
    const [first] = call.arguments.slice(0, 1).map((operand) => slotOf(image, operand));
    const routine =
      call.callee.kind === "symbol" ? image.module.functions.get(call.callee.name) : undefined;
    this.taken.call = path.taken;
    this.locks.calling(
      thread,
      routine?.library ? routine.name : "",
      first && (first.constant ?? registers[first.register]),
    );
  }

  allocated(object: MemoryObject, { name, shape }: Pick<Of<"allocate">, "name" | "shape">): void {
    if (object.storage === "heap") {
      this.names.addAllocation(object, this.machine.frame);
      this.noteEvent(object, "allocates");
    } else {
      this.names.add(
        object,
        object.storage === "stack" && this.isLibrary ? undefined : name,
        shape,
      );
    }
  }

  ended(object: MemoryObject): void {
    this.noteEvent(object, object.storage === "heap" ? "frees" : "ends the life of");
  }

  private noteEvent({ base }: MemoryObject, verb: string): void {
    this.names.addEvent(base, this.site(this.machine.index, this.machine.source()), verb);
  }

  accessed(object: MemoryObject, offset: number, type: Type, value: Value, writes: boolean): void {
    const { row, names, machine } = this;
    const mayLock = this.isPassing && writes && machine.thread.atomic > 0;
    const part = (row || mayLock) && names.part(object.base + offset, type.size);
    if (!part || object.storage === "constant") return;
    const wasInput = machine.path.taken > this.taken.instruction;
    if (part.opaque !== undefined) {
      if (!writes || !part.isMutex || part.offset !== 0) return;
      this.change(part.name, names.holder(value));
      this.locks.setHolder(object.base + offset, value);
    } else if (!row) {
      return;
    } else if (writes) {
      this.change(part.name, names.value(machine, value, type.scalar));
    } else if (wasInput || (!object.private && !this.isLibrary)) {
      const read = { variable: part.name, value: names.value(machine, value, type.scalar) };
      // Under a weak memory model a place can change with no other thread's row in between.
      const repeats = (old: NamedValue): boolean =>
        old.variable === read.variable && (!machine.weak || old.value === read.value);
      if (row.reads.length < MOST_VALUES && !row.reads.some(repeats)) row.reads.push(read);
    }
  }

  /** It comes after `accessed`. */
  saw(sight: Sight): void {
    this.sights.push(sight);
    if (!sight.isStale || !this.row) return;
    const { reads } = this.row;
    const name = this.names.part(sight.address, sight.size)?.name;
    const index = reads.findLastIndex(({ variable }) => variable === name);
    if (index >= 0) reads[index] = { ...reads[index], staleFrom: describeStale(this, sight) };
  }

  changed(object: MemoryObject, offset: number, size: number): void {
    if (!this.row) return;
    for (const { name, value } of this.names.scalarsIn(this.machine, object.base + offset, size)) {
      this.change(name, value);
    }
  }

  spawned(thread: number, routine: Value): void {
    this.names.addThread(thread, routine);
  }

  returned({ target, shape, source, callee }: Of<"call">, value: Value | undefined): void {
    const { machine, names } = this;
    const { index, frame, path } = machine;
    if (frame.code.routine.library) return;
    this.locks.returned(index, value);
    if (target === undefined || value === undefined) return;
    if (shape) names.adopt(value, shape);
    const { name, type } = frame.code.routine.registers[target];
    if (this.isPassing) return;
    if (name !== undefined) {
      if (this.last?.source !== source) this.open(index, source, frame);
      this.last = { thread: index, source, frame: frame.depth, position: frame.position };
      this.row = this.rows[this.rows.length - 1] as Row;
      this.change(name, names.value(machine, value, type));
    } else if (this.isLibrary && callee.kind === "symbol" && path.taken > this.taken.call) {
      const variable = `${machine.image.module.functions.get(callee.name)?.name}()`;
      this.row?.reads.push({ variable, value: names.value(machine, value, type) });
    }
  }

  /** A thread that is stuck may not have been run as far as the statement where it is. */
  showAt(thread: number, source: Source): void {
    const site = this.site(thread, source);
    const row = this.rows.findLast((each) => each.thread === site.thread);
    if (row?.line !== site.line || row.column !== site.column)
      this.rows.push({ ...site, reads: [], changes: [] });
  }

  /** The calls around a statement, innermost first, and the locks that its thread holds. */
  context(thread: number, source: Source): Pick<ViolationSite, "stack" | "locks"> {
    const stack: Call[] = [];
    const innermost = this.stacks[thread]?.get(source) ?? this.machine.threads[thread].frame;
    for (let frame = innermost; frame && stack.length < MOST_CALLS; frame = frame.caller) {
      const { routine, ops } = frame.code;
      if (routine.library) continue;
      const { file, line, column } =
        stack.length === 0 ? source : ops[frame.position - 1].instruction.source;
      stack.push({ function: routine.name, file, line, column });
    }
    return { stack, locks: this.locks.of(thread).map((address) => this.names.place(address, 0)) };
  }

  /** A thread that stops inside a statement before it has done anything has not run it yet. */
  private dropApproach(thread: number): void {
    const { row, last } = this;
    const frame = this.machine.threads[thread].frame;
    this.last = undefined;
    if (!row || !frame || this.hasSynchronised || row.reads.length + row.changes.length > 0) return;
    if (last && isSamePlace(last.source, statementOf(frame))) this.rows.pop();
  }

  private change(variable: string, value: string): void {
    const changes = this.row?.changes ?? [];
    const index = changes.findIndex((change) => change.variable === variable);
    if (index >= 0) changes[index] = { variable, value };
    else if (changes.length < MOST_VALUES) changes.push({ variable, value });
  }

  site(thread: number, { file, line, column, text }: Source): Site {
    return { thread: this.names.thread(thread), file, line, column, statement: text };
  }
}

/** Of the user's program, for the instruction that a call is about to run. */
function statementOf(frame: Frame): Source | undefined {
  const { routine, ops } = frame.code;
  return routine.library ? userCall(frame)?.source : ops[frame.position].instruction.source;
}

/** Frames change as the run goes on. */
function copyOf(frame: Frame | undefined, depth = 0): Frame | undefined {
  return frame && depth < 2 * MOST_CALLS
    ? { ...frame, caller: copyOf(frame.caller, depth + 1) }
    : undefined;
}
