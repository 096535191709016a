/**
 * Finds the objects whose every access is known. The address of such a global or local goes only into
 * registers that never hold another object's: by moves, and as an argument of direct calls.
 */

import { operandsOf } from "../../ir/code.js";
import type { Of } from "../../ir/machine.js";
import type { Instruction, Module, Operand, RegisterInfo, Routine } from "../../ir/module.js";

/** A global by its name, or the objects that one instruction allocates. */
export type Origin = string | Of<"allocate">;

export interface Use {
  readonly at: Of<"load" | "store" | "fill">;
  readonly routine: Routine;
  /** From the start of the object. */
  readonly offset: number;
}

export interface Known {
  readonly origin: Origin;
  readonly uses: readonly Use[];
  /** A pointer that is used for it may be null, or may outlast it. */
  readonly mayDangle: boolean;
}

/** Registers and objects that are tied together. */
class Group {
  readonly origins: Origin[] = [];
  readonly uses: Use[] = [];
  escapes = false;
  mayDangle = false;
  private merged: Group | undefined;

  get root(): Group {
    let group: Group = this;
    while (group.merged) group = group.merged;
    return group;
  }

  absorb(other: Group): void {
    if (other === this) return;
    other.merged = this;
    this.origins.push(...other.origins);
    this.uses.push(...other.uses);
    this.escapes ||= other.escapes;
    this.mayDangle ||= other.mayDangle;
  }
}

export class Addresses {
  /** The symbols that are used as values. */
  readonly taken = new Set<string>();
  private readonly symbols = new Map<string, Group>();
  private readonly registers = new Map<Routine, Group[]>();

  constructor(private readonly module: Module) {
    const { functions, globals, threadEntry } = module;
    for (const name of [...functions.keys(), ...globals.keys()]) {
      const group = new Group();
      group.origins.push(name);
      this.symbols.set(name, group);
    }
    for (const routine of functions.values()) {
      const groupOf = ({ type }: RegisterInfo): Group =>
        Object.assign(new Group(), { escapes: type.kind !== "pointer" });
      this.registers.set(routine, routine.registers.map(groupOf));
    }
    for (const { initial } of globals.values())
      for (const { value } of initial) this.escape(undefined, value);
    for (const routine of functions.values())
      for (const at of routine.blocks.flat()) this.visit(routine, at);
    for (const [name, routine] of functions) {
      if (name !== threadEntry && !this.taken.has(name)) continue;
      for (const group of this.registers.get(routine)?.slice(0, routine.parameters) ?? [])
        group.root.escapes = true;
    }
  }

  known(): Known[] {
    const groups = new Set(
      [...this.symbols.values(), ...[...this.registers.values()].flat()].map(({ root }) => root),
    );
    return [...groups].flatMap(({ origins, uses, escapes, mayDangle }) =>
      origins.length === 1 && !escapes ? { origin: origins[0], uses, mayDangle } : [],
    );
  }

  private visit(routine: Routine, at: Instruction): void {
    const target =
      "target" in at && at.target !== undefined ? this.register(routine, at.target) : undefined;
    let rest = operandsOf(at);
    if (at.kind === "move" && target) {
      this.flow(routine, at.value, target);
      return;
    }
    if (at.kind === "allocate" && at.storage !== "heap") target?.origins.push(at);
    else if (target) target.escapes = true;
    if (at.kind === "load" || at.kind === "store" || at.kind === "fill") {
      const address = at.kind === "fill" ? at.to : at.address;
      const offset =
        (at.kind === "fill" ? 0 : at.offset) + (address.kind === "symbol" ? address.offset : 0);
      this.groupOf(routine, address)?.uses.push({ at, routine, offset });
      rest = rest.slice(1);
    } else if (at.kind === "call" && at.callee.kind === "symbol") {
      rest = this.pass(routine, at.arguments, this.module.functions.get(at.callee.name));
    } else if (at.kind === "release" || at.kind === "branch") {
      for (const operand of rest) this.note(operand);
      const released = at.kind === "release" && this.groupOf(routine, at.address);
      if (released) released.mayDangle = true;
      rest = [];
    }
    for (const operand of rest) this.escape(routine, operand);
  }

  /** Gives the arguments that no parameter takes. */
  private pass(
    caller: Routine,
    given: readonly Operand[],
    callee: Routine | undefined,
  ): readonly Operand[] {
    for (let index = 0; callee && index < callee.parameters; index++) {
      const parameter = this.register(callee, index);
      if (index < given.length) this.flow(caller, given[index], parameter);
      else parameter.escapes = true;
    }
    return given.slice(callee?.parameters ?? 0);
  }

  private flow(routine: Routine, value: Operand, into: Group): void {
    this.note(value);
    const from = this.groupOf(routine, value);
    if (from) into.absorb(from);
    if (value.kind === "constant") into.mayDangle = true;
    into.escapes ||=
      value.kind === "constant"
        ? value.value !== 0n
        : value.kind === "symbol" && value.offset !== 0;
  }

  private escape(routine: Routine | undefined, operand: Operand | undefined): void {
    this.note(operand);
    const group = operand && this.groupOf(routine, operand);
    if (group) group.escapes = true;
  }

  private note(operand: Operand | undefined): void {
    if (operand?.kind === "symbol") this.taken.add(operand.name);
  }

  private groupOf(routine: Routine | undefined, operand: Operand): Group | undefined {
    if (operand.kind === "symbol") return this.symbols.get(operand.name)?.root;
    return operand.kind === "register" && routine
      ? this.register(routine, operand.register)
      : undefined;
  }

  private register(routine: Routine, register: number): Group {
    return (this.registers.get(routine) as Group[])[register].root;
  }
}
