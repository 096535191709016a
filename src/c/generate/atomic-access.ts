/** Accesses to an object that is one scalar, or a structure that is cut into several. */

import type { Operand } from "../../ir/module.js";
import type { Address, Generation } from "./generation.js";
import { beyond, load, store } from "./memory.js";
import type { Piece } from "./shapes.js";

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
