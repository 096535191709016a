/**
 * What can be read off a module without following its paths: who may call whom, and which globals
 * are followed as numbers. Any other memory may hold any value whenever it is read.
 */

import { operandsOf } from "../../ir/code.js";
import type { Global, Instruction, Module, Operand, Routine, Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { beneath, directCallees } from "./calls.js";

/** An integer that one thread alone can change, and only by naming it. */
export interface Cell {
  /** In the module. */
  readonly symbol: string;
  readonly name: string;
  readonly type: Scalar;
  readonly initial: bigint;
}

/** How many atomic sections the thread has open. */
export const SECTIONS: Cell = {
  symbol: "",
  name: "atomic sections",
  type: integerType(8, true),
  initial: 0n,
};

export class Outline {
  /** The functions whose address is taken. */
  readonly pointedTo: readonly string[];
  private readonly cells = new Map<string, Cell>();
  private readonly written = new Set<string>();
  private readonly callees = new Map<string, string[]>();
  private readonly closures = new Map<string, Set<string>>();

  constructor(readonly module: Module) {
    const { functions, globals, threadEntry } = module;
    const escaping = new Set<string>();
    const escapes = (operand: Operand | undefined): void => {
      if (operand?.kind === "symbol") escaping.add(operand.name);
    };
    for (const { initial } of globals.values()) for (const { value } of initial) escapes(value);
    for (const routine of functions.values()) {
      for (const at of routine.blocks.flat()) {
        // The callee of a call and the address of an access come first among the operands.
        const onlyNames = at.kind === "call" || this.wholeAccess(routine, at) !== undefined;
        operandsOf(at).slice(Number(onlyNames)).forEach(escapes);
        if (at.kind === "store" && at.address.kind === "symbol") this.written.add(at.address.name);
      }
    }
    this.pointedTo = [...functions.keys()].filter((name) => escaping.has(name));
    for (const [symbol, global] of globals) {
      const isOwn =
        global.storage === "thread-local" || (global.storage === "static" && !threadEntry);
      if (escaping.has(symbol) || (this.written.has(symbol) && !isOwn)) continue;
      const cell = cellOf(symbol, global);
      if (cell) this.cells.set(symbol, cell);
    }
    for (const [name, routine] of functions) {
      const all = routine.blocks.flat();
      const isIndirect = all.some((at) => at.kind === "call" && at.callee.kind !== "symbol");
      const spawned = threadEntry && all.some(({ kind }) => kind === "spawn") ? [threadEntry] : [];
      this.callees.set(name, [
        ...directCallees(routine),
        ...(isIndirect ? this.pointedTo : []),
        ...spawned,
      ]);
    }
  }

  /** The cell that an instruction reads or writes, if it is one. */
  cellAt(at: Instruction): Cell | undefined {
    if (at.kind === "begin" || at.kind === "end") return SECTIONS;
    const isAccess = at.kind === "load" || at.kind === "store";
    return isAccess && at.address.kind === "symbol" ? this.cells.get(at.address.name) : undefined;
  }

  /** The functions that can start while this one runs, also in threads that it spawns. */
  beneath(name: string): ReadonlySet<string> {
    const closure =
      this.closures.get(name) ?? beneath(name, (each) => this.callees.get(each) ?? []);
    this.closures.set(name, closure);
    return closure;
  }

  isRecursive(name: string): boolean {
    return this.beneath(name).has(name);
  }

  /** The instructions of a function and of all beneath it. */
  instructionsFrom(name: string): Instruction[] {
    return [...new Set([name, ...this.beneath(name)])].flatMap(
      (each) => this.module.functions.get(each)?.blocks.flat() ?? [],
    );
  }

  /** Whether the user's code starts a thread, or reads memory that is not a cell. */
  usesOtherMemory(): boolean {
    const { functions, threadEntry } = this.module;
    const own = [...functions.values()].flatMap(({ library, blocks }) =>
      library ? [] : blocks.flat(),
    );
    return threadEntry !== undefined || own.some((at) => at.kind === "load" && !this.cellAt(at));
  }

  /** The cells that a call can use, and those that it can change. A constant is in neither. */
  footprintOf(name: string): { cells: Cell[]; changes: Cell[] } {
    const [cells, changes] = [new Set<Cell>(), new Set<Cell>()];
    for (const at of this.instructionsFrom(name)) {
      const cell = this.cellAt(at);
      if (!cell || !(cell === SECTIONS || this.written.has(cell.symbol))) continue;
      cells.add(cell);
      if (at.kind !== "load") changes.add(cell);
    }
    return { cells: [...cells], changes: [...changes] };
  }

  /** The scalar global that an instruction reads or writes by name, as a whole and in its own type. */
  wholeAccess({ registers }: Routine, at: Instruction): Global | undefined {
    if ((at.kind !== "load" && at.kind !== "store") || at.address.kind !== "symbol")
      return undefined;
    const global = this.module.globals.get(at.address.name);
    const type = at.kind === "load" ? registers[at.target].type : at.type;
    const isWhole =
      global?.shape.kind === "scalar" &&
      at.offset === 0 &&
      at.address.offset === 0 &&
      global.size === type.size &&
      isSame(global.shape.type, type);
    return isWhole && (at.kind === "load" || global.storage !== "constant") ? global : undefined;
  }
}

function isSame(one: Scalar, other: Scalar): boolean {
  return one.kind === other.kind && one.size === other.size && one.bits === other.bits;
}

function cellOf(symbol: string, { name, shape, contents, initial }: Global): Cell | undefined {
  if (shape.kind !== "scalar" || contents !== "zero") return undefined;
  const cell = { symbol, name, type: shape.type };
  if (initial.length === 0) return { ...cell, initial: 0n };
  const [{ type, value }] = initial;
  const isPlain = isSame(type, shape.type) && value.kind === "constant";
  return isPlain ? { ...cell, initial: value.value } : undefined;
}
