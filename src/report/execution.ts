/** A run of the interpreter in the source's terms: who ran which statement, and with what values. */

import { replay } from "../certificate/execution/replay.js";
import type { Checks } from "../ir/checks.js";
import type { Ending, RacingAccess } from "../ir/ending.js";
import { Image } from "../ir/image.js";
import { type Machine, type Observer, type Of, userCall } from "../ir/machine.js";
import type { Module, Source } from "../ir/module.js";
import { type Run, Runner } from "../ir/run.js";
import type { Frame, MemoryObject } from "../ir/state.js";
import type { Type, Value } from "../ir/value.js";
import { UNLIMITED } from "../lp/budget.js";
import { Names } from "./names.js";
import type { NamedValue, Site, TraceStep, Violation } from "./verify-result.js";

/** Instructions that are no statement of their own. */
const SILENT = new Set(["jump", "allocate", "release", "note"]);
/** A library call such as `memset` can change many more. */
const MOST_VALUES = 8;

interface Row extends Site {
  readonly reads: NamedValue[];
  readonly changes: NamedValue[];
}

export function describeRun(
  module: Module,
  checks: Checks,
  run: Run,
): { violation: Violation; trace: TraceStep[]; threads: number } {
  const image = new Image(module);
  const tracer = new Tracer(image);
  const runner = new Runner(image, checks, tracer);
  tracer.machine = runner.machine;
  const { ending } = replay(runner, run, UNLIMITED, (thread) => tracer.before(thread));
  const violation = tracer.violation(ending as Ending, runner.run[runner.run.length - 1].thread);
  return { violation, trace: tracer.rows, threads: runner.machine.threads.length };
}

class Tracer implements Observer {
  readonly rows: Row[] = [];
  machine!: Machine;
  private readonly names: Names;
  private last: { thread: number; source: Source; frame: number; position: number } | undefined;
  /** The row of the instruction that is running, unless it belongs to no statement. */
  private row: Row | undefined;
  private isLibrary = false;
  private hasSynchronised = false;
  /** The variable in a register that the running instruction assigns. */
  private assigned: (() => void) | undefined;

  constructor(image: Image) {
    this.names = new Names(image);
  }

  before(thread: number): void {
    this.assigned?.();
    this.assigned = undefined;
    const frame = this.machine.threads[thread].frame as Frame;
    const { routine, ops, types } = frame.code;
    const { instruction } = ops[frame.position];
    const source = statementOf(frame);
    this.isLibrary = routine.library;
    const { last } = this;
    if (last && last.thread !== thread) this.dropApproach(last.thread);
    const goesOn = last?.thread === thread && last.source === source;
    const repeats = goesOn && last.frame === frame.depth && frame.position < last.position;
    if (!source || (SILENT.has(instruction.kind) && !goesOn)) {
      this.row = undefined;
      return;
    }
    if (!goesOn || (repeats && !routine.library)) {
      this.rows.push({ ...this.site(thread, source), reads: [], changes: [] });
      this.hasSynchronised = false;
    }
    this.row = this.rows[this.rows.length - 1];
    this.hasSynchronised ||= ops[frame.position].synchronises;
    this.last = { thread, source, frame: frame.depth, position: frame.position };
    if (routine.library || !("target" in instruction) || instruction.target === undefined) return;
    const { target, kind } = instruction;
    const { name } = routine.registers[target];
    const isDead = kind === "input" && !frame.code.liveAt(frame.position + 1).includes(target);
    if (name === undefined || kind === "call" || isDead) return;
    this.assigned = () => {
      const value = this.machine.threads[thread].frame?.registers[target] ?? 0;
      this.change(name, this.names.value(this.machine, value, types[target].scalar));
    };
  }

  allocated(object: MemoryObject, { name, shape }: Pick<Of<"allocate">, "name" | "shape">): void {
    if (object.storage === "heap") this.names.addAllocation(object, this.machine.frame);
    else if (name !== undefined) this.names.add(object, name, shape);
  }

  accessed(object: MemoryObject, offset: number, type: Type, value: Value, writes: boolean): void {
    const { row, names, machine } = this;
    const part = row && names.part(object.base + offset, type.size);
    if (!row || !part || object.storage === "constant") return;
    if (part.opaque !== undefined) {
      const isHolder = writes && part.isMutex && part.offset === 0;
      if (isHolder) this.change(part.name, names.holder(value));
    } else if (writes) {
      this.change(part.name, names.value(machine, value, type.scalar));
    } else if (!object.private && !this.isLibrary) {
      if (row.reads.some(({ variable }) => variable === part.name)) return;
      row.reads.push({ variable: part.name, value: names.value(machine, value, type.scalar) });
    }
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

  returned({ target, shape, source }: Of<"call">, value: Value): void {
    const { machine, names } = this;
    const { routine, types } = machine.frame.code;
    if (routine.library || target === undefined) return;
    if (shape) names.adopt(value, shape);
    const { name } = routine.registers[target];
    if (name === undefined) return;
    if (this.last?.source !== source) {
      this.rows.push({ ...this.site(machine.index, source), reads: [], changes: [] });
      this.last = { thread: machine.index, source, frame: 0, position: 0 };
    }
    this.row = this.rows[this.rows.length - 1];
    this.change(name, names.value(machine, value, types[target].scalar));
  }

  violation(end: Ending, last: number): Violation {
    const { names } = this;
    if (end.kind === "race") {
      const side = ({ thread, source, writes, address, size }: RacingAccess) => {
        const message = `${writes ? "writes" : "reads"} ${names.place(address, size)}`;
        return { ...this.site(thread, source), message };
      };
      return { kind: "data-race", sites: [side(end.earlier), side(end.later)] };
    }
    if (end.kind !== "deadlock") {
      const message = end.kind === "fail" ? end.message : "ends the program abnormally";
      return { kind: "assertion", sites: [{ ...this.site(last, end.source), message }] };
    }
    const sites = end.stuck.map(({ thread, source, waitsFor }) => {
      const message = waitsFor
        ? `waits for ${names.awaited(waitsFor.what, waitsFor.object)}`
        : "spins";
      return { ...this.site(thread, source), message };
    });
    return { kind: "deadlock", sites };
  }

  /** A thread that stops inside a statement before it has done anything has not run it yet. */
  private dropApproach(thread: number): void {
    const { row, last } = this;
    const frame = this.machine.threads[thread].frame;
    this.last = undefined;
    if (!row || !frame || this.hasSynchronised || row.reads.length + row.changes.length > 0) return;
    if (statementOf(frame) === last?.source) this.rows.pop();
  }

  private change(variable: string, value: string): void {
    const changes = this.row?.changes ?? [];
    const index = changes.findIndex((change) => change.variable === variable);
    if (index >= 0) changes[index] = { variable, value };
    else if (changes.length < MOST_VALUES) changes.push({ variable, value });
  }

  private site(thread: number, { file, line, column, text }: Source): Site {
    return { thread: this.names.thread(thread), file, line, column, statement: text };
  }
}

/** Of the user's program, for the instruction that a call is about to run. */
function statementOf(frame: Frame): Source | undefined {
  const { routine, ops } = frame.code;
  return routine.library ? userCall(frame)?.source : ops[frame.position].instruction.source;
}
