/** Automatic variables: where they are kept, and how they get their first value. */

import type { Operand } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import type { Initialiser, InitialPart, ObjectSymbol } from "../type/tree.js";
import { isScalar, sizeOf, type Type } from "../type/types.js";
import { operate, wrap } from "./arithmetic.js";
import { constant, inRegister, ZERO } from "./code.js";
import { evaluate } from "./expressions.js";
import type { Address, Generation, Home } from "./generation.js";
import type { Allocation } from "./lifetimes.js";
import { allocation, at, beyond, forgetting, pointerTo, store, write } from "./memory.js";
import { recordInto } from "./records.js";
import { scalarOf, shapeOf } from "./shapes.js";

/** The typer gives a name in parentheses to an object that the source does not name. */
function isNamed({ name }: ObjectSymbol): boolean {
  return !name.startsWith("(");
}

export function needsMemory(symbol: ObjectSymbol): boolean {
  return symbol.addressed || !isScalar(symbol.type);
}

export function declare(
  generation: Generation,
  symbol: ObjectSymbol,
  initialiser: Initialiser | undefined,
): void {
  if (needsMemory(symbol)) {
    const base = allocate(generation, symbol);
    if (initialiser) initialise(generation, at(base), symbol.type, initialiser);
    else if (sizeOf(symbol.type)) forgetIfRepeated(generation, base, symbol.type);
    const { cleanup } = symbol;
    if (cleanup) generation.lifetimes.addCleanup(generation.linkage.address(cleanup), base);
    return;
  }
  const { code, homes, lifetimes } = generation;
  const register = code.newRegister(
    scalarOf(symbol.type),
    isNamed(symbol) ? symbol.name : undefined,
  );
  const home: Home = { kind: "register", register, used: false };
  homes.set(symbol, home);
  const variable = lifetimes.addVariable(register);
  if (initialiser === undefined) code.emit({ kind: "input", target: register });
  else
    code.assign(
      register,
      initialiser.length > 0 ? evaluate(generation, initialiser[0].value) : ZERO,
    );
  variable.startsUnknown = home.used;
}

/** A variable without an initialiser loses its value each time that its declaration is reached. */
function forgetIfRepeated(
  { code, linkage, lifetimes }: Generation,
  base: Operand,
  type: Type,
): void {
  const isRepeated = lifetimes.repetition();
  code.defer(() => (isRepeated() ? forgetting(code, linkage.pointer, base, type) : []));
}

/** Gives the variable an object, and returns its address. */
export function allocate(generation: Generation, symbol: ObjectSymbol): Operand {
  const { lifetimes, isMain } = generation;
  const { name, type } = symbol;
  const fixed = sizeOf(type);
  const size = fixed === undefined ? variableSize(generation, type) : constant(fixed);
  const object: Allocation = {
    ...allocation(generation, size, symbol.align),
    ...(isMain && lifetimes.isOutermost && { storage: "thread" }),
    ...(isNamed(symbol) && { name, shape: shapeOf(type) }),
  };
  if (fixed === undefined) lifetimes.addVariableLength(object);
  else lifetimes.addObject(object);
  const base = inRegister(object.target);
  generation.homes.set(symbol, { kind: "memory", base });
  return base;
}

function variableSize(generation: Generation, type: Type): Operand {
  const { code, linkage } = generation;
  if (type.kind !== "array" || sizeOf(type) !== undefined) return constant(sizeOf(type) ?? 0);
  const word = integerType(linkage.pointer.size, false);
  const element = variableSize(generation, type.element);
  const { variableLength: written, length = 0 } = type;
  if (written === undefined) return operate(code, "*", word, constant(length), element);
  const count = evaluate(generation, written);
  code.either(
    (yes, no) => code.branch("<", scalarOf(written.type), count, ZERO, yes, no),
    () =>
      code.end({
        kind: "fail",
        failure: "undefined",
        message: "declares an array of negative length",
      }),
  );
  return operate(code, "*", word, wrap(code, count, scalarOf(written.type), word), element);
}

/**
 * Stores the parts in order. The bytes that they leave out become zero only when a later part or the
 * end is reached, so that a value which reads its own object finds no zero ahead of it.
 */
function initialise(generation: Generation, object: Address, type: Type, parts: Initialiser): void {
  if (isScalar(type) && parts.length === 0) {
    store(generation, object, scalarOf(type), ZERO);
    return;
  }
  const gaps = isScalar(type) ? [] : gapsOf(parts, sizeOf(type) ?? 0).reverse();
  const clearUpTo = (offset: number): void => {
    for (let gap = gaps.at(-1); gap && gap.start <= offset; gap = gaps.at(-1)) {
      const to = pointerTo(generation, beyond(object, gap.start));
      generation.code.emit({ kind: "fill", to, byte: ZERO, size: constant(gap.end - gap.start) });
      gaps.pop();
    }
  };
  for (const { offset, bitOffset, run, type, value } of parts) {
    clearUpTo(offset);
    const address = beyond(object, offset);
    if (type.kind === "record") recordInto(generation, value, address);
    else {
      const location = { kind: "memory", ...address, type, bitOffset, run } as const;
      write(generation, location, evaluate(generation, value));
    }
  }
  clearUpTo(Number.POSITIVE_INFINITY);
}

/** In ascending order. Bit-fields lie in gaps, since they are written into cleared words. */
function gapsOf(parts: readonly InitialPart[], size: number): { start: number; end: number }[] {
  const whole = parts.filter(({ run }) => !run).sort((one, other) => one.offset - other.offset);
  const gaps = [];
  let start = 0;
  for (const { offset, type } of whole) {
    if (offset > start) gaps.push({ start, end: offset });
    start = offset + (sizeOf(type) ?? 0);
  }
  return start < size ? [...gaps, { start, end: size }] : gaps;
}
