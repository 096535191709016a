/** A function laid out for running: its instructions in one list, and the registers live at each. */

import type { Instruction, Operand, Register, Routine } from "./module.js";
import type { Type, Value } from "./value.js";

/** An instruction that is ready to run on a machine. */
export interface Op<Machine> {
  /** The same in every run of a module. */
  readonly id: number;
  readonly instruction: Instruction;
  /** Other threads can tell when it runs, and it orders the plain accesses around it. */
  readonly synchronises: boolean;
  /** Made when the instruction first runs. */
  run: ((machine: Machine) => void) | undefined;
}

export class Code {
  readonly ops: Op<never>[] = [];
  /** The position of each block. */
  readonly starts: number[] = [];
  /** The registers of a call before its arguments arrive. */
  readonly zeros: readonly Value[];
  private readonly live: (readonly Register[] | undefined)[] = [];
  private liveAtStarts: Set<Register>[] | undefined;

  constructor(
    readonly routine: Routine,
    /** Of its registers. */
    readonly types: readonly Type[],
    readonly firstId: number,
  ) {
    this.zeros = types.map(() => 0);
    for (const block of routine.blocks) {
      this.starts.push(this.ops.length);
      for (const instruction of block) {
        const id = firstId + this.ops.length;
        this.ops.push({ id, instruction, synchronises: synchronises(instruction), run: undefined });
      }
    }
  }

  blockAt(position: number): number {
    return this.starts.findLastIndex((start) => start <= position);
  }

  /** The registers that can be read before they are assigned, from this position on. Ascending. */
  liveAt(position: number): readonly Register[] {
    const known = this.live[position];
    if (known) return known;
    this.liveAtStarts ??= this.solveLiveness();
    const block = this.blockAt(position);
    const live = this.liveIn(block, position - this.starts[block], this.liveAtStarts);
    this.live[position] = [...live].sort((one, other) => one - other);
    return this.live[position];
  }

  private solveLiveness(): Set<Register>[] {
    const atStarts = this.starts.map(() => new Set<Register>());
    for (let changed = true; changed; ) {
      changed = false;
      for (let block = atStarts.length - 1; block >= 0; block--) {
        const live = this.liveIn(block, 0, atStarts);
        changed ||= live.size > atStarts[block].size;
        atStarts[block] = live;
      }
    }
    return atStarts;
  }

  private liveIn(block: number, first: number, atStarts: readonly Set<Register>[]): Set<Register> {
    const instructions = this.routine.blocks[block];
    const last = instructions[instructions.length - 1];
    const live = new Set<Register>();
    for (const next of successorsOf(last))
      for (const register of atStarts[next]) live.add(register);
    for (let index = instructions.length - 1; index >= first; index--) {
      const instruction = instructions[index];
      if ("target" in instruction && instruction.target !== undefined) {
        live.delete(instruction.target);
      }
      for (const operand of operandsOf(instruction)) {
        if (operand?.kind === "register") live.add(operand.register);
      }
    }
    return live;
  }
}

/** The blocks that can come after an instruction that ends one. */
export function successorsOf(last: Instruction): number[] {
  return last.kind === "jump" ? [last.block] : last.kind === "branch" ? [last.yes, last.no] : [];
}

function synchronises(instruction: Instruction): boolean {
  switch (instruction.kind) {
    case "load":
    case "store":
      return instruction.order !== undefined;
    case "begin":
    case "start":
    case "join":
    case "finished":
    case "park":
    case "parked":
    case "wake":
      return true;
    default:
      return false;
  }
}

export function operandsOf(at: Instruction): readonly (Operand | undefined)[] {
  switch (at.kind) {
    case "move":
    case "convert":
    case "return":
      return [at.value];
    case "arithmetic":
    case "branch":
      return [at.left, at.right];
    case "float":
      return at.operands;
    case "offset":
      return [at.base, at.index];
    case "call":
      return [at.callee, ...at.arguments];
    case "load":
      return [at.address, at.order];
    case "store":
      return [at.address, at.value, at.order];
    case "copy":
      return [at.to, at.from, at.size];
    case "fill":
      return [at.to, at.byte, at.size];
    case "allocate":
      return [at.size];
    case "release":
    case "free":
    case "size":
    case "park":
    case "wake":
      return [at.address];
    case "wait":
      return [at.address, at.holder];
    case "spawn":
      return [at.routine, at.argument];
    case "start":
    case "join":
    case "finished":
      return [at.handle];
    case "fence":
      return [at.order];
    case "finish":
      return [at.result];
    case "halt":
      return [at.status];
    case "input":
    case "note":
    case "self":
    case "begin":
    case "end":
    case "parked":
    case "jump":
    case "block":
    case "fail":
    case "unsupported":
      return [];
  }
}
