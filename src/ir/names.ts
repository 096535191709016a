/** Names for the bytes of an object, as the source would write them. */

import type { Shape } from "./module.js";

export function sizeOfShape(shape: Shape): number {
  if (shape.kind === "array") return shape.length * sizeOfShape(shape.element);
  return shape.kind === "scalar" ? shape.type.size : shape.size;
}

export interface Part {
  /** What follows the object's name: `.items[2].next`. */
  readonly path: string;
  /** Undefined for padding. */
  readonly shape: Shape | undefined;
  /** How far into that part the byte is. */
  readonly offset: number;
}

/** The innermost part that holds a byte. In a union, a member that has this size is preferred. */
export function partAt(shape: Shape | undefined, offset: number, size = 0): Part {
  const inner = (name: string, part: Part): Part => ({ ...part, path: name + part.path });
  if (shape?.kind === "array") {
    const stride = sizeOfShape(shape.element) || 1;
    const index = Math.floor(offset / stride);
    return inner(`[${index}]`, partAt(shape.element, offset - index * stride, size));
  }
  if (shape?.kind !== "record") return { path: "", shape, offset };
  const parts = shape.fields
    .filter((field) => offset >= field.offset && holds(field.shape, offset - field.offset))
    .map((field) =>
      inner(field.name && `.${field.name}`, partAt(field.shape, offset - field.offset, size)),
    );
  const fits = (part: Part): boolean =>
    part.offset === 0 && part.shape !== undefined && sizeOfShape(part.shape) === size;
  return parts.find(fits) ?? parts[0] ?? { path: "", shape: undefined, offset };
}

function holds(shape: Shape, offset: number): boolean {
  return offset < sizeOfShape(shape) || isOpenEnded(shape);
}

function isOpenEnded(shape: Shape): boolean {
  if (shape.kind === "array") return shape.length === 0;
  const last = shape.kind === "record" ? shape.fields.at(-1) : undefined;
  return last !== undefined && isOpenEnded(last.shape);
}

/** The shape of an allocation of this size that is taken to hold `element`s. */
export function shapeOfAllocation(element: Shape, size: number | undefined): Shape {
  const isSingle = size === sizeOfShape(element) || isOpenEnded(element);
  return isSingle ? element : { kind: "array", element, length: 0 };
}

/** `box.items[2]`, or `buffer+3` for a byte that starts no part. */
export function nameAt(name: string, shape: Shape | undefined, offset: number, size = 0): string {
  const part = partAt(shape, offset, size);
  const isWhole = part.offset === 0 || part.shape?.kind === "opaque";
  return name + part.path + (isWhole ? "" : `+${part.offset}`);
}
