/** What each instruction does to a trace. Whatever is not followed exactly may give any value. */

import { compare, convert } from "../../ir/arithmetic.js";
import { RACES_ARE_CONSISTENT } from "../../ir/checks.js";
import type { Code } from "../../ir/code.js";
import { type Cause, fail, Stop, unsupported } from "../../ir/ending.js";
import type { Image } from "../../ir/image.js";
import { NO_OVERFLOW, type Of } from "../../ir/machine.js";
import type { Instruction, Module, Operand, Routine, Scalar, Source } from "../../ir/module.js";
import { inputBounds } from "../../ir/path.js";
import { fromTerm, narrow, sum, type Type, termOf, type Value } from "../../ir/value.js";
import type { Linear } from "../../lp/linear.js";
import { type Cell, SECTIONS } from "./cells.js";
import { compute } from "./operations.js";
import type { Access, Outline } from "./outline.js";
import { type Caveat, type End, mapTerms, type Procedure } from "./procedure.js";
import type { Trace } from "./trace.js";
import type { Reading } from "./translate.js";

export interface Context {
  readonly image: Image;
  readonly outline: Outline;
  readonly reading: Reading;
  procedureAt(name: string, position: number): Procedure;
  /** If so, its procedure has all its paths. */
  isInlined(name: string): boolean;
  symbolic(scalar: Scalar): Type;
}

const OVERFLOW: Caveat = { failure: "overflow", assumption: NO_OVERFLOW };
const RACES: Caveat = { assumption: RACES_ARE_CONSISTENT };
const MEMORY: Caveat = { failure: "memory", assumption: "every use of a pointer is valid" };
const SIZES: Caveat = {
  failure: "undefined",
  assumption: "every size is one that an object can have",
};
const JOINS: Caveat = {
  failure: "undefined",
  assumption: "every join is of a thread that can be joined",
};
const VALUES: Caveat = {
  failure: "undefined",
  assumption: "every value that is loaded or converted fits its type",
};

/** How the instructions that are not followed can fail. */
const CAVEATS: Partial<Record<Instruction["kind"], readonly Caveat[]>> = {
  copy: [MEMORY, SIZES],
  free: [MEMORY],
  size: [MEMORY],
  join: [JOINS],
  finished: [JOINS],
};

export class Instructions {
  /** Of the instruction that is running. */
  private source: Source;

  constructor(
    private readonly context: Context,
    private readonly code: Code,
    private readonly procedure: Procedure,
  ) {
    this.source = procedure.source;
  }

  /** Gives the position of the next instruction, if the trace goes on. It may throw a `Stop`. */
  run(trace: Trace, position: number): number | undefined {
    const { instruction: at } = this.code.ops[position];
    this.source = at.source;
    switch (at.kind) {
      case "jump":
        return this.code.starts[at.block];
      case "branch":
        return this.code.starts[this.holds(trace, at) ? at.yes : at.no];
      case "return":
        this.return(trace, at.value ? this.read(trace, at.value) : trace.knowledge.fresh({}));
        return undefined;
      case "halt": {
        const isZero = trace.knowledge.isEqual(this.read(trace, at.status), 0);
        throw new Stop({ kind: "halt", status: isZero ? 0n : undefined });
      }
      case "fail":
        return fail(at.failure, at.message);
      case "unsupported":
        return unsupported(at.reason);
      // A section that is tried again starts from a state that the trace has already been in.
      case "wait":
      case "block":
      case "finish":
        throw new Stop({ kind: "block" });
      case "call":
        return this.call(trace, at) ? position + 1 : undefined;
    }
    const value = this.execute(trace, at, position);
    if ("target" in at) trace.registers.set(at.target, value ?? this.any(trace, at.target));
    return position + 1;
  }

  stop(trace: Trace, cause: Cause): void {
    this.end(trace, { kind: "stop", cause, terms: [] });
  }

  /** Leaves the rest of the function to another procedure. */
  continueIn(trace: Trace, rest: Procedure): void {
    const values = rest.registers.map((register) => trace.registers.get(register) ?? 0);
    this.return(trace, this.invoke(trace, rest, values, trace.knowledge.fresh({})));
  }

  /** Gives the value for the target, if anything is known of it. */
  private execute(trace: Trace, at: Instruction, position: number): Value | undefined {
    for (const caveat of CAVEATS[at.kind] ?? []) trace.caveats.add(caveat);
    switch (at.kind) {
      case "move":
        return this.read(trace, at.value);
      case "convert":
        return this.converted(trace, at.value, at.type);
      case "arithmetic":
        return this.arithmetic(trace, at);
      case "float":
        if (at.operator === "convert" && (at.from.kind === "float" || at.from.size > 8))
          trace.caveats.add(VALUES);
        return undefined;
      case "fill":
        if (this.update(trace, at, () => 0)) return undefined;
        trace.caveats.add(MEMORY).add(SIZES);
        return undefined;
      case "allocate":
        this.update(trace, at, ({ type }) =>
          at.contents === "zero" ? 0 : trace.any(this.context.symbolic(type)),
        );
        if (at.size.kind !== "constant" || BigInt.asUintN(31, at.size.value) !== at.size.value)
          trace.caveats.add(SIZES);
        return undefined;
      case "input":
        return this.input(trace, at, position);
      case "note":
        if (!at.failure) trace.caveats.add({ assumption: at.assumption });
        else if (trace.choose(2) === 0) fail(at.failure, at.assumption.replace("no run ", ""));
        return undefined;
      case "load":
      case "store":
        return this.access(trace, at);
      case "begin":
      case "end": {
        const open = sum(trace.valueIn(SECTIONS), at.kind === "begin" ? 1 : -1);
        const isUnmatched = at.kind === "end" && !trace.knowledge.isAtMost(0, open);
        if (isUnmatched) unsupported("an atomic block ends that has not begun");
        trace.write(SECTIONS, open);
        return undefined;
      }
      case "spawn":
        this.spawn(trace, at);
        return undefined;
      default:
        return undefined;
    }
  }

  /**
   * Nothing is known of an address, so that no proof depends on where things lie. But the library
   * has to be told which function a thread runs, and only ever calls it or compares it.
   */
  private read(trace: Trace, operand: Operand, isForLibrary = this.code.routine.library): Value {
    const { image } = this.context;
    if (operand.kind === "register") return trace.registers.get(operand.register) ?? 0;
    if (operand.kind === "constant") return narrow(operand.value);
    if (operand.offset !== 0) return trace.any(image.pointer);
    if (isForLibrary && image.module.functions.has(operand.name))
      return image.addressOf(operand.name);
    return trace.knowledge.fresh({ min: 1, max: image.pointer.max });
  }

  private any(trace: Trace, register: number): Linear {
    return trace.any(this.context.symbolic(this.code.routine.registers[register].type));
  }

  private converted(trace: Trace, operand: Operand, scalar: Scalar, isForLibrary?: boolean): Value {
    const value = this.read(trace, operand, isForLibrary);
    const type = this.context.image.type(scalar);
    if (this.alwaysFits(this.code.routine, operand, type)) return value;
    return convert(trace.knowledge, value, type);
  }

  private alwaysFits({ registers }: Routine, operand: Operand, type: Type): boolean {
    const { image } = this.context;
    if (type.unbounded) return true;
    if (operand.kind === "constant") return operand.value >= type.min && operand.value <= type.max;
    const from =
      operand.kind === "symbol" ? image.pointer : image.type(registers[operand.register].type);
    return !from.unbounded && from.min >= type.min && from.max <= type.max;
  }

  private holds(trace: Trace, { type, comparison, left, right }: Of<"branch">): boolean {
    const isOrder = comparison !== "==" && comparison !== "!=";
    if (type.kind === "pointer" && isOrder) return trace.choose(2) === 0;
    return compare(trace.knowledge, comparison, this.read(trace, left), this.read(trace, right));
  }

  private arithmetic(trace: Trace, at: Of<"arithmetic">): Value {
    const exact = this.code.types[at.target];
    const type = at.wraps || at.operator === "<<" ? exact : this.context.symbolic(exact.scalar);
    if (type.unbounded && !exact.unbounded) trace.caveats.add(OVERFLOW);
    return compute(trace, at, [this.read(trace, at.left), this.read(trace, at.right)], type);
  }

  /** The interpreter takes an input only if it is exact and the target is read. */
  private input(trace: Trace, at: Of<"input">, position: number): Value {
    const own = inputBounds(this.code.types[at.target]);
    const min = at.min === undefined ? own.min : narrow(at.min);
    const max = at.max === undefined ? own.max : narrow(at.max);
    const symbol = trace.knowledge.fresh({ min, max });
    if (at.approximate || !this.code.liveAt(position + 1).includes(at.target)) return symbol;
    const { id } = this.code.ops[position];
    const choice = this.context.reading.choices?.get(id);
    if (choice !== undefined && choice >= (min ?? choice) && choice <= (max ?? choice)) {
      return narrow(choice);
    }
    trace.steps.push({ kind: "input", id, terms: [symbol] });
    return symbol;
  }

  private access(trace: Trace, at: Of<"load" | "store">): Value | undefined {
    const { module } = this.context.outline;
    const type = at.kind === "load" ? this.code.types[at.target].scalar : at.type;
    const known = this.update(trace, at, (cell) =>
      at.kind === "load" ? trace.valueIn(cell) : this.read(trace, at.value, false),
    );
    if (at.kind === "load" && type.bits === 1 && typeof known?.cells[0].origin !== "string")
      trace.caveats.add(VALUES);
    if (known) return trace.valueIn(known.cells[0]);
    if (!staysInGlobal(module, at, type.size)) trace.caveats.add(MEMORY);
    if (module.threadEntry && !this.code.routine.library && !at.order) trace.caveats.add(RACES);
    return undefined;
  }

  /** Gives each of the instruction's cells a value, if it has cells. */
  private update(
    trace: Trace,
    at: Instruction,
    valueFor: (cell: Cell) => Value,
  ): Access | undefined {
    const access = this.context.outline.accessAt(at);
    if (access?.mayFail) trace.caveats.add(MEMORY);
    for (const cell of access?.cells ?? []) trace.write(cell, valueFor(cell));
    return access;
  }

  private spawn(trace: Trace, at: Of<"spawn">): void {
    const callee = this.context.procedureAt(this.context.image.module.threadEntry as string, 0);
    const values = [
      ...this.argumentsFor(trace, callee, [at.routine, at.argument]),
      ...callee.cells.map(({ initial }) => initial),
    ];
    this.end(trace, { kind: "spawn", callee, terms: values.map(termOf) });
    trace.steps.push({ kind: "spawn", terms: [] });
  }

  /** Whether the trace goes on. */
  private call(trace: Trace, at: Of<"call">): boolean {
    const name = this.calleeOf(trace, at.callee);
    const callee = this.context.procedureAt(name, 0);
    const values = this.argumentsFor(trace, callee, at.arguments);
    const type = at.target === undefined ? undefined : this.code.types[at.target];
    const fits = (last: Instruction): boolean =>
      last.kind !== "return" ||
      !last.value ||
      !type ||
      this.alwaysFits(callee.routine, last.value, type);
    const isKept = callee.routine.blocks.flat().every(fits);
    const symbol =
      at.target !== undefined && isKept ? this.any(trace, at.target) : trace.knowledge.fresh({});
    const result = this.context.isInlined(name)
      ? this.inline(trace, callee, values)
      : this.invoke(trace, callee, values, symbol);
    if (result === undefined) return false;
    if (at.target !== undefined)
      trace.registers.set(at.target, isKept ? result : this.any(trace, at.target));
    return true;
  }

  private calleeOf(trace: Trace, operand: Operand): string {
    const { image, outline } = this.context;
    if (
      operand.kind === "symbol" &&
      operand.offset === 0 &&
      image.module.functions.has(operand.name)
    ) {
      return operand.name;
    }
    if (operand.kind === "symbol") unsupported("a call goes to an address that is no function's");
    const pointer = this.read(trace, operand);
    const isAt = (name: string): boolean => trace.knowledge.isEqual(pointer, image.addressOf(name));
    return (
      outline.pointedTo.find(isAt) ?? fail("memory", "calls a null or invalid function pointer")
    );
  }

  private argumentsFor(trace: Trace, { routine }: Procedure, given: readonly Operand[]): Value[] {
    return routine.registers
      .slice(0, routine.parameters)
      .map(({ type }, index) =>
        index < given.length
          ? this.converted(trace, given[index], type, routine.library)
          : trace.any(this.context.symbolic(type)),
      );
  }

  /** One path ends where the callee starts. The trace goes on from where it has returned `result`. */
  private invoke(trace: Trace, callee: Procedure, values: readonly Value[], result: Linear): Value {
    const inputs = [...values, ...callee.cells.map((cell) => trace.valueIn(cell))].map(termOf);
    this.end(trace, { kind: "call", callee, terms: inputs });
    const changed = callee.changes.map(({ type }) => trace.any(this.context.symbolic(type)));
    trace.steps.push({ kind: "call", callee, terms: [...inputs, result, ...changed] });
    for (const [index, cell] of callee.changes.entries()) trace.write(cell, changed[index]);
    return result;
  }

  /** Goes along one of the callee's paths. Gives the result if that returns. */
  private inline(trace: Trace, callee: Procedure, values: readonly Value[]): Value | undefined {
    const path = callee.paths[trace.choose(callee.paths.length)];
    const symbols = [...values, ...callee.cells.map((cell) => trace.valueIn(cell))].map(termOf);
    while (symbols.length < path.symbols) symbols.push(trace.knowledge.fresh({}));
    const own = (term: Linear): Linear => term.substitute((symbol) => symbols[symbol]);
    if (!path.facts.every(({ term }) => trace.assume(fromTerm(own(term)), 0))) return undefined;
    trace.steps.push(...path.steps.map((step) => mapTerms(step, own)));
    for (const caveat of path.caveats) trace.caveats.add(caveat);
    const end = mapTerms(path.end, own);
    if (end.kind !== "return") {
      // What the library does is shown as its caller's statement.
      const isHidden = !this.code.routine.library && path.source.file.startsWith("<");
      this.end(trace, end, isHidden ? this.source : path.source);
      return undefined;
    }
    const [result, ...changed] = end.terms.map(fromTerm);
    for (const [index, cell] of callee.changes.entries()) trace.write(cell, changed[index]);
    return result;
  }

  private return(trace: Trace, result: Value): void {
    const outputs = [result, ...this.procedure.changes.map((cell) => trace.valueIn(cell))];
    this.end(trace, { kind: "return", terms: outputs.map(termOf) });
  }

  private end(trace: Trace, end: End, source = this.source): void {
    this.procedure.paths.push(trace.toPath(end, source));
  }
}

function staysInGlobal(
  { globals }: Module,
  { address, offset }: Of<"load" | "store">,
  size: number,
): boolean {
  if (address.kind !== "symbol") return false;
  const global = globals.get(address.name);
  const start = address.offset + offset;
  return (
    global?.storage === "static" &&
    global.contents === "zero" &&
    start >= 0 &&
    start + size <= global.size
  );
}
