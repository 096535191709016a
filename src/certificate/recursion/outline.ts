/** What can be read off a module without following its paths: who may call whom, and who uses which cells. */

import type { Instruction, Module } from "../../ir/module.js";
import { Addresses, type Origin } from "./addresses.js";
import { beneath, directCallees } from "./calls.js";
import { type Cell, cellsOf, SECTIONS } from "./cells.js";

/** What an instruction reads, writes, clears or allocates. */
export interface Access {
  readonly cells: readonly Cell[];
  /** Its pointer may be invalid. */
  readonly mayFail: boolean;
}

export class Outline {
  /** The functions whose address is taken. */
  readonly pointedTo: readonly string[];
  private readonly accesses = new Map<Instruction, Access>();
  /** The function that allocates each local. */
  private readonly owners = new Map<Origin, string>();
  private readonly callees = new Map<string, string[]>();
  private readonly closures = new Map<string, Set<string>>();

  constructor(readonly module: Module) {
    const { functions, threadEntry } = module;
    const addresses = new Addresses(module);
    this.pointedTo = [...functions.keys()].filter((name) => addresses.taken.has(name));
    for (const [name, routine] of functions) {
      const all = routine.blocks.flat();
      const isIndirect = all.some((at) => at.kind === "call" && at.callee.kind !== "symbol");
      const spawned = threadEntry && all.some(({ kind }) => kind === "spawn") ? [threadEntry] : [];
      this.callees.set(name, [
        ...directCallees(routine),
        ...(isIndirect ? this.pointedTo : []),
        ...spawned,
      ]);
      for (const at of all) {
        if (at.kind === "allocate") this.owners.set(at, name);
        if (at.kind === "begin" || at.kind === "end")
          this.accesses.set(at, { cells: [SECTIONS], mayFail: false });
      }
    }
    for (const known of addresses.known()) {
      const { origin, uses, mayDangle } = known;
      const owner = this.owners.get(origin);
      // A recursive function has several of each local at once.
      const cells =
        owner !== undefined && this.isRecursive(owner) ? undefined : cellsOf(module, known);
      if (!cells) continue;
      if (typeof origin !== "string") this.accesses.set(origin, { cells, mayFail: false });
      for (const { at, offset } of uses) {
        const own = cells.filter((cell) => at.kind === "fill" || cell.offset === offset);
        this.accesses.set(at, { cells: own, mayFail: mayDangle });
      }
    }
  }

  /** Undefined unless the instruction is about cells. */
  accessAt(at: Instruction): Access | undefined {
    return this.accesses.get(at);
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
    return threadEntry !== undefined || own.some((at) => at.kind === "load" && !this.accessAt(at));
  }

  /**
   * The cells that a function can use from this position on, and those that it can change for its
   * caller. A constant is in neither, and a local only while its owner runs.
   */
  footprintOf(name: string, position: number): { cells: Cell[]; changes: Cell[] } {
    const [cells, changes] = [new Set<Cell>(), new Set<Cell>()];
    for (const at of this.instructionsFrom(name)) {
      for (const cell of this.accessAt(at)?.cells ?? []) {
        const owner = this.owners.get(cell.origin);
        const isCallers = cell.isWritten && (owner === undefined || this.beneath(owner).has(name));
        if (isCallers || (owner === name && position > 0)) cells.add(cell);
        if (isCallers && at.kind !== "load") changes.add(cell);
      }
    }
    return { cells: [...cells], changes: [...changes] };
  }
}
