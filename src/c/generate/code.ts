/** The registers and basic blocks of one function, while it is being generated. */

import type {
  Access,
  Comparison,
  Computation,
  Instruction,
  Operand,
  Register,
  RegisterInfo,
  Scalar,
  Source,
  Terminator,
  Threading,
} from "../../ir/module.js";
import { compare } from "../preprocess/operators.js";
import { arrange } from "./blocks.js";

export type Operation = Computation | Access | Threading;

/** Code that depends on text further down, and so is asked for at the end of the function. */
type Deferred = () => readonly Operation[];

type RegisterOperand = Extract<Operand, { kind: "register" }>;

export function constant(value: bigint | number): Operand {
  return { kind: "constant", value: BigInt(value) };
}

export function inRegister(register: Register): RegisterOperand {
  return { kind: "register", register };
}

export const ZERO = constant(0);
export const ONE = constant(1);

export class Code {
  readonly registers: RegisterInfo[] = [];
  private readonly blocks: (
    | Instruction
    | { kind: "deferred"; code: Deferred; source: Source }
  )[][] = [];
  /** The blocks in the order of the text. The last is being written, unless it has ended. */
  private readonly order: number[] = [];
  private isOpen = false;
  /** How often each variable has been assigned so far. */
  private readonly assignments: number[] = [];

  /** Each instruction gets the `source` that is set when it is emitted. */
  constructor(public source: Source) {
    this.start(this.newBlock());
  }

  newRegister(type: Scalar, name?: string): Register {
    return this.registers.push(name === undefined ? { type } : { type, name }) - 1;
  }

  newBlock(): number {
    return this.blocks.push([]) - 1;
  }

  /** An open block falls through into this one. */
  start(block: number): void {
    this.jump(block);
    this.order.push(block);
    this.isOpen = true;
  }

  emit(operation: Operation): void {
    this.current().push({ ...operation, source: this.source });
  }

  /** Emits an instruction whose target is a new temporary. */
  compute(type: Scalar, operation: (target: Register) => Operation): RegisterOperand {
    const target = this.newRegister(type);
    this.emit(operation(target));
    return inRegister(target);
  }

  defer(code: Deferred): void {
    this.current().push({ kind: "deferred", code, source: this.source });
  }

  end(terminator: Terminator): void {
    this.current().push({ ...terminator, source: this.source });
    this.isOpen = false;
  }

  jump(block: number): void {
    if (this.isOpen) this.end({ kind: "jump", block });
  }

  branch(
    comparison: Comparison,
    type: Scalar,
    left: Operand,
    right: Operand,
    yes: number,
    no: number,
  ): void {
    const known = outcome(comparison, type, left, right);
    if (known === undefined) this.end({ kind: "branch", comparison, type, left, right, yes, no });
    else this.jump(known ? yes : no);
  }

  /** The value is not used again, so an instruction that has just made it can take the target. */
  assign(target: Register, value: Operand): void {
    this.assignments[target] = (this.assignments[target] ?? 0) + 1;
    const block = this.current();
    const last = block.at(-1);
    const newest = this.registers.length - 1;
    const { type, name } = this.registers[newest];
    const isFresh = value.kind === "register" && value.register === newest && name === undefined;
    if (
      isFresh &&
      last !== undefined &&
      "target" in last &&
      last.target === newest &&
      sameType(type, this.registers[target].type)
    ) {
      block[block.length - 1] = { ...last, target };
      this.registers.pop();
    } else this.emit({ kind: "move", target, value });
  }

  /** The function that comes back gives this value, even if its variable is assigned meanwhile. */
  hold(value: Operand): () => Operand {
    if (value.kind !== "register" || this.registers[value.register].name === undefined)
      return () => value;
    const before = this.assignments[value.register];
    let saved: Register | undefined;
    this.defer(() => (saved === undefined ? [] : [{ kind: "move", target: saved, value }]));
    return () => {
      if (this.assignments[value.register] === before) return value;
      saved ??= this.newRegister(this.registers[value.register].type);
      return inRegister(saved);
    };
  }

  /** The value that `test` chooses by going to the first or the second of the blocks. */
  choose(
    type: Scalar,
    test: (yes: number, no: number) => void,
    yes: () => Operand = () => ONE,
    no: () => Operand = () => ZERO,
  ): Operand {
    const result = this.newRegister(type);
    this.either(
      test,
      () => this.assign(result, yes()),
      () => this.assign(result, no()),
    );
    return inRegister(result);
  }

  either(test: (yes: number, no: number) => void, yes: () => void, no?: () => void): void {
    const [first, second, after] = [this.newBlock(), this.newBlock(), this.newBlock()];
    test(first, second);
    this.start(first);
    yes();
    this.jump(after);
    this.start(second);
    no?.();
    this.start(after);
  }

  finish(): Instruction[][] {
    const blocks = this.blocks.map((block) =>
      block.flatMap((item) =>
        item.kind === "deferred"
          ? item.code().map((operation): Instruction => ({ ...operation, source: item.source }))
          : item,
      ),
    );
    return arrange(blocks, this.order);
  }

  /** Code after a jump goes into a block that nothing leads to. */
  private current(): (typeof this.blocks)[number] {
    if (!this.isOpen) this.start(this.newBlock());
    return this.blocks[this.order[this.order.length - 1]];
  }
}

export function sameType(one: Scalar, other: Scalar): boolean {
  return one.kind === other.kind && one.size === other.size && one.bits === other.bits;
}

/** The result of a comparison of two constants, or of a symbol with null. */
export function outcome(
  comparison: Comparison,
  type: Scalar,
  left: Operand,
  right: Operand,
): boolean | undefined {
  if (right.kind !== "constant" || left.kind === "register") return undefined;
  if (left.kind === "symbol") {
    const isNullTest = right.value === 0n && (comparison === "==" || comparison === "!=");
    return isNullTest && left.offset === 0 ? comparison === "!=" : undefined;
  }
  const ordered = (value: bigint): bigint =>
    type.kind === "pointer" ? BigInt.asUintN(type.bits, value) : value;
  return compare[comparison](ordered(left.value), ordered(right.value));
}
