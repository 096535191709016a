/**
 * A run of neighbouring bit-fields is cut into words, always in the same way. An access touches the
 * words that hold its field and also the first, so that the run is one location for races.
 * Where integers are unbounded no conversion wraps, so masks keep a field within its bits.
 */

import type { Operand, Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import type { BitRun, IntegerType } from "../type/types.js";
import { moved, operate, wrap } from "./arithmetic.js";
import { type Code, constant, ZERO } from "./code.js";
import type { Generation } from "./generation.js";
import { cover, type Piece, scalarOf } from "./shapes.js";

interface BitField {
  readonly type: IntegerType;
  readonly bitOffset: number;
  readonly run: BitRun;
}

/** A word, whose offset counts from the field's first byte, and the bits of the field in it. */
interface Word extends Piece {
  readonly width: number;
  /** Where those bits start in the word, and where in the field. */
  readonly inWord: number;
  readonly inField: number;
}

export function wordsOf({ type, bitOffset, run }: BitField): Word[] {
  return cover(-run.before, run.size)
    .map((piece) => {
      const start = 8 * piece.offset;
      const low = Math.max(start, bitOffset);
      const width = Math.max(Math.min(start + piece.type.bits, bitOffset + type.bits) - low, 0);
      return { ...piece, width, inWord: low - start, inField: low - bitOffset };
    })
    .filter(({ width }, index) => width > 0 || index === 0);
}

export function readBits(
  { code, linkage }: Generation,
  field: BitField,
  load: (offset: number, type: Scalar) => Operand,
): Operand {
  const { size, bits, signed } = field.type;
  const unsigned = integerType(size, false);
  let value: Operand | undefined;
  for (const { offset, type, width, inWord, inField } of wordsOf(field)) {
    const word = load(offset, type);
    if (width === 0) continue;
    const part = shift(code, "<<", unsigned, extract(code, type, word, inWord, width), inField);
    value = value ? operate(code, "|", unsigned, value, part) : part;
  }
  const type = scalarOf(field.type);
  if (!signed) return moved(code, type, value ?? ZERO);
  if (!linkage.unbounded) return wrap(code, value ?? ZERO, unsigned, { ...type, bits });
  const sign = constant(1n << BigInt(bits - 1));
  return operate(code, "-", type, operate(code, "^", type, value ?? ZERO, sign), sign);
}

export function writeBits(
  { code, linkage }: Generation,
  field: BitField,
  value: Operand,
  modify: (offset: number, type: Scalar, change: (old: Operand) => Operand) => void,
): void {
  const declared = scalarOf(field.type);
  for (const { offset, type, width, inWord, inField } of wordsOf(field)) {
    modify(offset, type, (old) => {
      if (width === 0) return old;
      const low = shift(code, ">>", declared, value, inField);
      const bits = linkage.unbounded
        ? operate(code, "&", type, low, constant(mask(width)))
        : wrap(code, low, declared, { ...type, bits: width });
      const part = shift(code, "<<", type, bits, inWord);
      if (width === type.bits) return part;
      const others = mask(type.bits) ^ (mask(width) << BigInt(inWord));
      return operate(code, "|", type, operate(code, "&", type, old, constant(others)), part);
    });
  }
}

function extract(code: Code, type: Scalar, word: Operand, start: number, width: number): Operand {
  const shifted = shift(code, ">>", type, word, start);
  if (start + width === type.bits) return shifted;
  return operate(code, "&", type, shifted, constant(mask(width)));
}

function shift(code: Code, way: "<<" | ">>", type: Scalar, value: Operand, by: number): Operand {
  if (by === 0) return value;
  if (value.kind !== "constant") return operate(code, way, type, value, constant(by));
  return constant(way === "<<" ? value.value << BigInt(by) : value.value >> BigInt(by));
}

export function mask(bits: number): bigint {
  return (1n << BigInt(bits)) - 1n;
}
