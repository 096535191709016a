/** What each instruction does to a trace. Whatever is not followed exactly may give any value. */

import { compare } from "../../ir/arithmetic.js";
import { RACES_ARE_CONSISTENT } from "../../ir/checks.js";
import type { Code } from "../../ir/code.js";
import { fail, Stop, unsupported } from "../../ir/ending.js";
import { NO_OVERFLOW, type Of } from "../../ir/machine.js";
import type { Instruction, Module } from "../../ir/module.js";
import { inputBounds } from "../../ir/path.js";
import { narrow, sum, type Value } from "../../ir/value.js";
import { type Cell, SECTIONS } from "./cells.js";
import { Exits } from "./exits.js";
import { type Context, Operands } from "./operands.js";
import { compute } from "./operations.js";
import type { Access } from "./outline.js";
import type { Caveat, Procedure } from "./procedure.js";
import type { Trace } from "./trace.js";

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
  readonly exits: Exits;
  private readonly operands: Operands;

  constructor(
    private readonly context: Context,
    private readonly code: Code,
    procedure: Procedure,
  ) {
    this.operands = new Operands(context, code);
    this.exits = new Exits(context, code, this.operands, procedure);
  }

  /** Gives the position of the next instruction, if the trace goes on. It may throw a `Stop`. */
  run(trace: Trace, position: number): number | undefined {
    const { instruction: at } = this.code.ops[position];
    this.exits.source = at.source;
    switch (at.kind) {
      case "jump":
        return this.code.starts[at.block];
      case "branch":
        return this.code.starts[this.holds(trace, at) ? at.yes : at.no];
      case "return":
        this.exits.return(
          trace,
          at.value ? this.operands.read(trace, at.value) : trace.knowledge.fresh({}),
        );
        return undefined;
      case "halt": {
        const isZero = trace.knowledge.isEqual(this.operands.read(trace, at.status), 0);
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
        return this.exits.call(trace, at) ? position + 1 : undefined;
    }
    const value = this.execute(trace, at, position);
    if ("target" in at)
      trace.registers.set(at.target, value ?? this.operands.any(trace, at.target));
    return position + 1;
  }

  /** Gives the value for the target, if anything is known of it. */
  private execute(trace: Trace, at: Instruction, position: number): Value | undefined {
    for (const caveat of CAVEATS[at.kind] ?? []) trace.caveats.add(caveat);
    switch (at.kind) {
      case "move":
        return this.operands.read(trace, at.value);
      case "convert":
        return this.operands.converted(trace, at.value, at.type);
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
        this.exits.spawn(trace, at);
        return undefined;
      default:
        return undefined;
    }
  }

  private holds(trace: Trace, { type, comparison, left, right }: Of<"branch">): boolean {
    const isOrder = comparison !== "==" && comparison !== "!=";
    if (type.kind === "pointer" && isOrder) return trace.choose(2) === 0;
    return compare(
      trace.knowledge,
      comparison,
      this.operands.read(trace, left),
      this.operands.read(trace, right),
    );
  }

  private arithmetic(trace: Trace, at: Of<"arithmetic">): Value {
    const exact = this.code.types[at.target];
    const type = at.wraps || at.operator === "<<" ? exact : this.context.symbolic(exact.scalar);
    if (type.unbounded && !exact.unbounded) trace.caveats.add(OVERFLOW);
    return compute(
      trace,
      at,
      [this.operands.read(trace, at.left), this.operands.read(trace, at.right)],
      type,
    );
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
      at.kind === "load" ? trace.valueIn(cell) : this.operands.read(trace, at.value, false),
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
