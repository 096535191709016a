/** Accesses to an object that is one scalar, or a structure that is cut into several. */

import type { Operand } from "../../ir/module.js";
import { ONE, ZERO } from "./code.js";
import type { Address, Generation } from "./generation.js";
import { beyond, load, SEQUENTIALLY_CONSISTENT, store } from "./memory.js";
import { BOOL, bitsOf, type Piece } from "./shapes.js";

export function loadPieces(
  generation: Generation,
  from: Address,
  pieces: readonly Piece[],
  order?: Operand,
): Operand[] {
  return pieces.map(({ offset, type }) => load(generation, beyond(from, offset), type, order));
}

export function storePieces(
  generation: Generation,
  to: Address,
  pieces: readonly Piece[],
  values: readonly Operand[],
  order?: Operand,
): void {
  for (const [index, { offset, type }] of pieces.entries())
    store(generation, beyond(to, offset), type, values[index], order);
}

export function inSection<Result>({ code }: Generation, body: () => Result): Result {
  code.emit({ kind: "begin" });
  const result = body();
  code.emit({ kind: "end" });
  return result;
}

export function loadAtomically(
  generation: Generation,
  from: Address,
  pieces: readonly Piece[],
  order: Operand,
): Operand[] {
  const body = (): Operand[] => loadPieces(generation, from, pieces, order);
  return pieces.length > 1 ? inSection(generation, body) : body();
}

export function storeAtomically(
  generation: Generation,
  to: Address,
  pieces: readonly Piece[],
  values: readonly Operand[],
  order: Operand,
): void {
  const body = (): void => storePieces(generation, to, pieces, values, order);
  if (pieces.length > 1) inSection(generation, body);
  else body();
}

export interface Accessed {
  readonly generation: Generation;
  readonly address: Address;
  readonly pieces: readonly Piece[];
}

export function exchange(
  { generation, address, pieces }: Accessed,
  values: Operand[],
  order: Operand,
): Operand[] {
  return inSection(generation, () => {
    const old = loadPieces(generation, address, pieces, order);
    storePieces(generation, address, pieces, values, order);
    return old;
  });
}

interface Swap {
  readonly expected: readonly Operand[];
  readonly desired: readonly Operand[];
  /** Unless it is zero, the swap may fail although the values are equal. */
  readonly weak: Operand;
  readonly success: Operand;
  readonly failure: Operand;
}

/** Gives 1 or 0. After a failure, `failed` gets the value that was found, outside the section. */
export function compareAndSwap(
  { generation, address, pieces }: Accessed,
  { expected, desired, weak, success, failure }: Swap,
  failed?: (found: Operand[]) => void,
): { swapped: Operand; found: Operand[] } {
  const { code } = generation;
  code.emit({ kind: "begin" });
  const found = loadPieces(generation, address, pieces, success);
  const decide = (yes: number, no: number): void => {
    for (const [index, { type }] of pieces.entries()) {
      const next = code.newBlock();
      code.branch(
        "==",
        type.kind === "float" ? bitsOf(type) : type,
        found[index],
        expected[index],
        next,
        no,
      );
      code.start(next);
    }
    const chance = code.newBlock();
    code.branch("==", BOOL, weak, ZERO, yes, chance);
    code.start(chance);
    const spurious = code.compute(BOOL, (target) => ({ kind: "input", target }));
    code.branch("==", BOOL, spurious, ZERO, yes, no);
  };
  const swap = (): Operand => {
    storePieces(generation, address, pieces, desired, success);
    code.emit({ kind: "end" });
    return ONE;
  };
  const leave = (): Operand => {
    // The value is the same, but this load has the order that a failure asks for.
    const isSame =
      success.kind === "constant" && failure.kind === "constant" && success.value === failure.value;
    if (!isSame) loadPieces(generation, address, pieces.slice(0, 1), failure);
    code.emit({ kind: "end" });
    failed?.(found);
    return ZERO;
  };
  return { swapped: code.choose(BOOL, decide, swap, leave), found };
}

export function strongSwap(expected: readonly Operand[], desired: readonly Operand[]): Swap {
  const order = SEQUENTIALLY_CONSISTENT;
  return { expected, desired, weak: ZERO, success: order, failure: order };
}
