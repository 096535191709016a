/**
 * Inline assembly: binds the operands, and reads the template an instruction at a time. Whatever
 * `x86.ts` does not know exactly stops the run as unsupported.
 */

import type { Operand, Scalar } from "../../ir/module.js";
import type { AsmOperand, Statement } from "../type/tree.js";
import { isBool, isScalar, type Type } from "../type/types.js";
import { moved } from "./arithmetic.js";
import { evaluate } from "./expressions.js";
import type { Generation } from "./generation.js";
import { at, type Location, read, write } from "./memory.js";
import { addressOf, locate } from "./places.js";
import { BOOL, scalarOf } from "./shapes.js";
import { type Argument, type Cell, type Processor, run, Unmodelled, valueAs } from "./x86.js";

export function assemble(
  generation: Generation,
  { template, operands }: Extract<Statement, { kind: "asm" }>,
): void {
  try {
    const processor: Processor = { generation, registers: new Map(), zero: undefined };
    const bound = bind(processor, operands);
    const lines = template.replace(/\b(lock|rep)\b[;\s]*/g, "$1 ").split(/[;\n]/);
    for (const line of lines.map((each) => each.replace(/^\s*\d+:/, "").trim())) {
      const [, lock, mnemonic, rest] = /^(lock )?(rep nop|\S*)\s*(.*)$/.exec(line) ?? [];
      if (lock && /^(add|or)[lq]\s*\$0,\s*(-?\d+)?\(%%?[er]sp\)$/.test(mnemonic + rest))
        run(processor, "mfence", [], false);
      else if (line !== "") {
        const given =
          rest === "" ? [] : rest.split(",").map((text) => argumentOf(text.trim(), bound));
        run(processor, mnemonic, given, lock !== undefined);
      }
    }
    for (const each of bound) deliver(processor, each);
  } catch (error) {
    if (!(error instanceof Unmodelled)) throw error;
    generation.code.end({
      kind: "unsupported",
      reason: "inline assembly is not modelled",
      error: false,
    });
  }
}

interface Bound {
  readonly operand: AsmOperand;
  readonly argument: Argument;
  /** Where an output goes. */
  readonly location?: Location;
}

function wordOf(type: Type): Scalar | undefined {
  return isScalar(type) && type.kind !== "float" ? scalarOf(type) : undefined;
}

/** An input shares the register of an output that has its letter, or the number that it names. */
function bind({ generation, registers }: Processor, operands: readonly AsmOperand[]): Bound[] {
  const bound: Bound[] = [];
  for (const operand of operands) {
    if (operand.kind === "memory") {
      const address = addressOf(generation, operand.place);
      bound.push({
        operand,
        argument: { kind: "memory", address, type: wordOf(operand.place.type) },
      });
      continue;
    }
    const letters = operand.constraint.replace(/[=+&%]/g, "");
    const { type: declared } = operand.kind === "input" ? operand.value : operand.place;
    const type = wordOf(declared);
    if (type === undefined || (declared.kind === "integer" && declared.bits !== type.bits))
      throw new Unmodelled();
    const earlier = /^\d+$/.test(letters)
      ? bound.at(Number(letters))?.argument
      : registers.get(letters);
    if (earlier && (earlier.kind !== "cell" || earlier.type.size !== type.size))
      throw new Unmodelled();
    const cell: Cell = earlier ?? {
      kind: "cell",
      type,
      value: undefined,
      isOutput: operand.kind !== "input",
    };
    if (/^[abcd]$/.test(letters)) registers.set(letters, cell);
    const location = operand.kind === "input" ? undefined : locate(generation, operand.place);
    let value: Operand | undefined;
    if (operand.kind === "input") value = evaluate(generation, operand.value);
    else if (location && operand.constraint.includes("+")) value = read(generation, location);
    // A copy, since writing one output must not change the value of another.
    if (value) Object.assign(cell, { value: moved(generation.code, type, value), type });
    bound.push({ operand, argument: cell, location });
  }
  return bound;
}

const MODIFIERS: Record<string, number> = { b: 1, w: 2, k: 4, q: 8 };

// argument = "$" number | reference | "(" reference ")"
// reference = "%" modifier? (number | "[" name "]")
function argumentOf(text: string, bound: readonly Bound[]): Argument {
  const number = /^\$(-?)(0x[\da-f]+|[1-9]\d*|0)$/i.exec(text);
  if (number) return { kind: "immediate", value: BigInt(number[2]) * (number[1] ? -1n : 1n) };
  const inner = /^\((.*)\)$/.exec(text)?.[1];
  const [, modifier, index, name] = /^%([bwkq]?)(?:(\d+)|\[(\w+)\])$/.exec(inner ?? text) ?? [];
  const found =
    name === undefined ? bound[Number(index)] : bound.find(({ operand }) => operand.name === name);
  if (found === undefined) throw new Unmodelled();
  const { argument } = found;
  if (argument.kind === "cell" && modifier && MODIFIERS[modifier] !== argument.type.size)
    throw new Unmodelled();
  if (inner === undefined) return argument;
  if (argument.kind !== "cell" || argument.type.kind !== "pointer" || !argument.value)
    throw new Unmodelled();
  return { kind: "memory", address: at(argument.value), type: undefined };
}

function deliver(processor: Processor, { operand, argument, location }: Bound): void {
  if (location === undefined || argument.kind !== "cell") return;
  const { generation } = processor;
  const condition = /@cc(.*)/.exec(operand.constraint)?.[1];
  if (condition !== undefined) {
    const flag: Cell = { kind: "cell", type: BOOL, value: undefined, isOutput: true };
    run(processor, `set${condition}`, [flag], false);
    write(generation, location, valueAs(processor, flag, BOOL));
    return;
  }
  const type = scalarOf(location.type);
  if (isBool(location.type) && argument.type.bits > 1) throw new Unmodelled();
  // `write` may take over the register that it is given, which another output can share.
  write(generation, location, moved(generation.code, type, valueAs(processor, argument, type)));
}
