/** The x86 instructions that programs write atomic operations with, in AT&T syntax. */

import type { Operand, Operator, Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { operate, wrap } from "./arithmetic.js";
import { compareAndSwap, exchange, inSection, strongSwap } from "./atomic-access.js";
import { constant, sameType, ZERO } from "./code.js";
import type { Address, Generation } from "./generation.js";
import { load, SEQUENTIALLY_CONSISTENT, store } from "./memory.js";
import { BOOL } from "./shapes.js";

/** Thrown before an instruction has emitted any branch. */
export class Unmodelled extends Error {}

/** A register that an operand is in. Its value keeps the C type that it last had. */
export interface Cell {
  readonly kind: "cell";
  readonly isOutput: boolean;
  type: Scalar;
  value: Operand | undefined;
}

interface Memory {
  readonly kind: "memory";
  readonly address: Address;
  readonly type: Scalar | undefined;
}

export type Argument = Cell | Memory | { readonly kind: "immediate"; readonly value: bigint };

export interface Processor {
  readonly generation: Generation;
  /** The operands that ask for one register, by its letter. */
  readonly registers: Map<string, Cell>;
  /** The zero flag, as a value: the flag is `set` exactly if that is zero. */
  zero: { readonly value: Operand; readonly type: Scalar; readonly set: boolean } | undefined;
}

function refuse(): never {
  throw new Unmodelled();
}

export function valueAs({ generation }: Processor, argument: Argument, type: Scalar): Operand {
  if (argument.kind === "immediate")
    return wrap(generation.code, constant(argument.value), type, type);
  if (argument.kind === "memory") return load(generation, argument.address, type);
  const value = argument.value ?? refuse();
  if (sameType(argument.type, type)) return value;
  const fits = argument.type.size === type.size || value.kind === "constant";
  return fits ? wrap(generation.code, value, argument.type, type) : refuse();
}

function set({ generation }: Processor, argument: Argument, type: Scalar, value: Operand): void {
  if (argument.kind === "memory") store(generation, argument.address, type, value);
  else if (argument.kind !== "cell" || !argument.isOutput || argument.type.size !== type.size)
    refuse();
  else Object.assign(argument, { type, value });
}

const SUFFIXES: Record<string, number> = { b: 1, w: 2, l: 4, q: 8 };

/** The C type of the destination where it has the instruction's size, so that a pointer stays one. */
function typeOf(suffix: string, given: readonly Argument[]): Scalar {
  const size =
    SUFFIXES[suffix] ?? given.find((each) => each.kind === "cell")?.type.size ?? refuse();
  const types = given.flatMap((each) =>
    each.kind !== "immediate" && each.type ? [each.type] : [],
  );
  return types.findLast((type) => type.bits === 8 * size) ?? integerType(size, false);
}

const OPERATORS: Record<string, Operator> = {
  add: "+",
  xadd: "+",
  inc: "+",
  sub: "-",
  dec: "-",
  or: "|",
  and: "&",
  xor: "^",
};

export function run(
  processor: Processor,
  mnemonic: string,
  given: readonly Argument[],
  locked: boolean,
): void {
  const { code } = processor.generation;
  const [, name = mnemonic, suffix] =
    /^(mov|xchg|cmpxchg|x?add|sub|inc|dec|x?or|and)([bwlq]?)$/.exec(mnemonic) ?? [];
  const memory = given.find((each) => each.kind === "memory");
  const [source, target = source] = given;
  // Without the prefix, a change of memory is not one step.
  const needsLock = memory !== undefined && memory === target && !/^(mov|xchg|set)/.test(name);
  if (locked !== needsLock && name !== "xchg") refuse();
  const form = `${name}/${given.length}`;
  if (/^(nop|rep nop|pause|yield|[ls]fence)\/0$/.test(form)) return;
  if (form === "mfence/0") code.emit({ kind: "fence", order: SEQUENTIALLY_CONSISTENT });
  else if (form === "ud2/0") code.end({ kind: "halt", status: constant(132) });
  else if (form === "rdtsc/0") readClock(processor);
  else if (/^setn?[ez]\/1$/.test(form)) setFromFlag(processor, target, !name.includes("n"));
  else if (form === "mov/2") {
    const type = typeOf(suffix, given);
    set(processor, target, type, valueAs(processor, source, type));
  } else if (form === "xchg/2" && memory)
    swap(processor, memory === target ? source : target, memory, typeOf(suffix, given));
  else if (form === "cmpxchg/2" && memory === target)
    compareWords(processor, memory, [["a", source]], typeOf(suffix, given));
  else if (/^cmpxchg(8|16)b\/1$/.test(form) && memory) {
    const [low, high] = ["b", "c"].map((letter) => processor.registers.get(letter) ?? refuse());
    const type = integerType(name === "cmpxchg8b" ? 4 : 8, false);
    compareWords(
      processor,
      memory,
      [
        ["a", low],
        ["d", high],
      ],
      type,
    );
  } else if (/^((inc|dec)\/1|(x?add|sub|x?or|and)\/2)$/.test(form))
    calculate(processor, name, given, typeOf(suffix, given));
  else refuse();
}

function swap(processor: Processor, cell: Argument, { address }: Memory, type: Scalar): void {
  const object = { generation: processor.generation, address, pieces: [{ offset: 0, type }] };
  const [old] = exchange(object, [valueAs(processor, cell, type)], SEQUENTIALLY_CONSISTENT);
  set(processor, cell, type, old);
}

/** Each word has the letter of the register that it is compared with, and its new value. */
function compareWords(
  processor: Processor,
  { address }: Memory,
  words: readonly (readonly [string, Argument])[],
  type: Scalar,
): void {
  const { generation, registers } = processor;
  const cells = words.map(([letter]) => registers.get(letter) ?? refuse());
  const pieces = words.map((_, index) => ({ offset: index * type.size, type }));
  const expected = cells.map((cell) => valueAs(processor, cell, type));
  const desired = words.map(([, argument]) => valueAs(processor, argument, type));
  const { swapped, found } = compareAndSwap(
    { generation, address, pieces },
    strongSwap(expected, desired),
  );
  // Programs often leave out that the accumulator changes, and then do not read it again.
  for (const [index, cell] of cells.entries()) Object.assign(cell, { type, value: found[index] });
  processor.zero = { value: swapped, type: BOOL, set: false };
}

function calculate(
  processor: Processor,
  name: string,
  given: readonly Argument[],
  declared: Scalar,
): void {
  const { generation } = processor;
  const type = declared.kind === "pointer" ? integerType(declared.size, true) : declared;
  const [source, target] =
    given.length === 2 ? given : [{ kind: "immediate", value: 1n } as const, given[0]];
  const right = valueAs(processor, source, type);
  const change = (old: Operand): Operand =>
    operate(generation.code, OPERATORS[name], type, old, right, true);
  const [old, value] =
    target.kind === "memory"
      ? inSection(generation, () => {
          const before = load(generation, target.address, type, SEQUENTIALLY_CONSISTENT);
          const after = change(before);
          store(generation, target.address, type, after, SEQUENTIALLY_CONSISTENT);
          return [before, after];
        })
      : [valueAs(processor, target, type)].flatMap((before) => [before, change(before)]);
  if (name === "xadd") set(processor, source, type, old);
  if (target.kind !== "memory") set(processor, target, type, value);
  processor.zero = { value, type, set: true };
}

function setFromFlag(processor: Processor, target: Argument, wanted: boolean): void {
  const { code } = processor.generation;
  const flag = processor.zero ?? refuse();
  const comparison = wanted === flag.set ? "==" : "!=";
  const value = code.choose(BOOL, (yes, no) =>
    code.branch(comparison, flag.type, flag.value, ZERO, yes, no),
  );
  set(processor, target, BOOL, value);
}

function readClock(processor: Processor): void {
  const { generation, registers } = processor;
  for (const cell of ["a", "d"].map((letter) => registers.get(letter) ?? refuse())) {
    const approximate = "the time is not modelled";
    const half = integerType(4, false);
    const value = generation.code.compute(half, (target) => ({
      kind: "input",
      target,
      approximate,
    }));
    set(processor, cell, cell.type, wrap(generation.code, value, half, cell.type));
  }
}
