/** C's types as the intermediate form sees them. */

import type { Scalar, Shape } from "../../ir/module.js";
import { sizeOfShape } from "../../ir/names.js";
import { integerType } from "../../ir/scalar.js";
import { InputError, type Position } from "../../lp/input-error.js";
import { formatOf } from "../type/floats.js";
import { describeType, isBool, isScalar, type Layout, sizeOf, type Type } from "../type/types.js";

export const INT = integerType(4, true);
export const BOOL: Scalar = { kind: "unsigned", size: 1, bits: 1 };

/** The value of a bit-field is held in the type that it was declared with. */
export function scalarOf(type: Type): Scalar {
  if (!isScalar(type)) throw new Error(`${describeType(type)} is not a scalar`);
  if (type.kind === "pointer") return { kind: "pointer", size: type.size, bits: 8 * type.size };
  return isBool(type) ? BOOL : formatOf(type);
}

/** The unsigned integer that holds the bits of a floating-point value. */
export function bitsOf({ size }: Scalar): Scalar {
  return integerType(size === 10 ? 16 : size, false);
}

/** A scalar at an offset. */
export interface Piece {
  readonly offset: number;
  readonly type: Scalar;
}

/** Unsigned integers that cover these bytes exactly. */
export function cover(offset: number, size: number): Piece[] {
  const pieces: Piece[] = [];
  for (let done = 0; done < size; ) {
    const width = [8, 4, 2].find((each) => each <= size - done) ?? 1;
    pieces.push({ offset: offset + done, type: integerType(width, false) });
    done += width;
  }
  return pieces;
}

const records = new WeakMap<Layout, Shape>();

export function shapeOf(type: Type): Shape {
  const size = sizeOf(type) ?? 0;
  if (type.library !== undefined) return { kind: "opaque", size, name: type.library };
  if (type.kind === "array")
    return { kind: "array", element: shapeOf(type.element), length: type.length ?? 0 };
  if (isScalar(type)) {
    const shape: Shape = { kind: "scalar", type: scalarOf(type) };
    // A `long double` is followed by padding, which counts in an array.
    if (shape.type.size === size) return shape;
    return { kind: "record", size, fields: [{ name: "", offset: 0, shape }] };
  }
  const layout = type.kind === "record" ? type.record.layout : undefined;
  if (layout === undefined) return { kind: "record", size, fields: [] };
  const shape = records.get(layout) ?? recordShape(layout);
  records.set(layout, shape);
  return shape;
}

function recordShape({ fields, size }: Layout): Shape {
  const parts = fields.flatMap(({ name = "", type, offset, bitOffset, run }) => {
    if (run === undefined) return [{ name, offset, shape: shapeOf(type) }];
    if (!run.isFirst || bitOffset === undefined) return [];
    return cover(offset, run.size).map(({ offset, type }) => {
      return { name, offset, shape: { kind: "scalar", type } as const };
    });
  });
  return { kind: "record", size, fields: parts };
}

const LARGEST_ATOMIC = 4096;

/** Integers and pointers that cover an object exactly, each a member where one lies. */
export function piecesOf(type: Type, position: Position): Piece[] {
  const size = sizeOf(type) ?? 0;
  if (size > LARGEST_ATOMIC)
    throw new InputError(position, `past the limit of ${LARGEST_ATOMIC} bytes in an atomic object`);
  const pieces: Piece[] = [];
  let end = 0;
  const visit = (shape: Shape, offset: number, size: number): void => {
    if (size === 0) return;
    if (shape.kind === "record") {
      for (const field of shape.fields)
        visit(field.shape, offset + field.offset, sizeOfShape(field.shape));
    } else if (shape.kind === "array") {
      const stride = sizeOfShape(shape.element);
      for (let at = 0; at < size; at += stride) visit(shape.element, offset + at, stride);
    } else if (shape.kind === "scalar" && offset >= end) {
      // A `_Bool` or a floating-point member is moved and compared as bits.
      const isPlain = shape.type.kind !== "float" && shape.type.bits > 1;
      pieces.push(...cover(end, offset - end));
      pieces.push(...(isPlain ? [{ offset, type: shape.type }] : cover(offset, size)));
      end = offset + size;
    }
  };
  visit(shapeOf(type), 0, size);
  return [...pieces, ...cover(end, size - end)];
}
