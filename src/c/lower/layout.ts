/** The scalars that make up a type. Each becomes a variable, or with its like a summary. */

import { type Field, type LibraryType, sizeOf, type Type } from "../type/types.js";

/** A scalar member, standing for all its occurrences in the arrays around it. */
export interface Leaf {
  readonly offset: number;
  /** An access reaches a leaf only if it has the same shape. */
  readonly shape: string;
  readonly type: Type;
  readonly bitOffset?: number;
  /** A bit-field in the same memory location as the leaf before it. */
  readonly continues?: boolean;
  /** The enclosing arrays, outermost first. A count may be infinite. */
  readonly dimensions: readonly { readonly stride: number; readonly count: number }[];
  /** The pieces of its name before, between and after the indices. */
  readonly path: readonly string[];
  /** Set for a part of a synchronisation object, which only the library reads and writes. */
  readonly part?: string;
}

/** These types are not laid out as their header says. The first part carries the object's name. */
const PARTS: Partial<Record<LibraryType, readonly string[]>> = {
  pthread_mutex_t: ["owner", "kind", "depth"],
  pthread_mutexattr_t: ["type"],
  pthread_rwlock_t: ["readers"],
  pthread_barrier_t: ["arrived", "parties"],
  sem_t: ["permits"],
  pthread_cond_t: [],
  pthread_attr_t: [],
  pthread_condattr_t: [],
  pthread_rwlockattr_t: [],
  pthread_barrierattr_t: [],
};

export function shapeOf(type: Type, bitOffset?: number): string {
  if (bitOffset !== undefined && type.kind === "integer") return `${type.bits} bits ${bitOffset}`;
  return `${type.kind === "float" ? "float" : "integer"} ${sizeOf(type)}`;
}

/** What an array, or an array of arrays, consists of. Any other type is its own element. */
export function elementOf(type: Type | undefined): Type | undefined {
  return type?.kind === "array" ? elementOf(type.element) : type;
}

/** The bytes that a leaf takes, at the least. */
export function widthOf({ type, bitOffset }: Leaf): number {
  return bitOffset === undefined ? (sizeOf(type) ?? 1) : 1;
}

/** A union has the leaves of its first largest member only. */
export function leavesOf(type: Type): Leaf[] {
  const parts = type.library && PARTS[type.library];
  if (parts) {
    return parts.map((part, index) => {
      return {
        offset: 0,
        shape: part,
        type,
        dimensions: [],
        path: [index === 0 ? "" : `.${part}`],
        part,
      };
    });
  }
  if (type.kind === "array") {
    const dimension = { stride: sizeOf(type.element) ?? 1, count: type.length || Infinity };
    return closedLeavesOf(type.element).map((leaf) => ({
      ...leaf,
      dimensions: [dimension, ...leaf.dimensions],
      path: ["", ...leaf.path],
    }));
  }
  if (type.kind !== "record") {
    return [{ offset: 0, shape: shapeOf(type), type, dimensions: [], path: [""] }];
  }
  const all = type.record.layout?.fields ?? [];
  const largest = Math.max(...all.map((field) => sizeOf(field.type) ?? 0));
  const fields =
    type.record.keyword === "struct"
      ? all
      : all.filter((field) => sizeOf(field.type) === largest).slice(0, 1);
  return fields.flatMap(({ name, type, offset, bitOffset }, index) =>
    (index === fields.length - 1 ? leavesOf(type) : closedLeavesOf(type)).map((leaf) => ({
      ...leaf,
      ...(bitOffset !== undefined && {
        bitOffset,
        shape: shapeOf(type, bitOffset),
        continues: index > 0 && continues(fields[index - 1], fields[index]),
      }),
      offset: offset + leaf.offset,
      path: leaf.path.with(0, (name ? `.${name}` : "") + leaf.path[0]),
    })),
  );
}

/** An array without a length has elements only where nothing else comes after it. */
function closedLeavesOf(type: Type): Leaf[] {
  return leavesOf(type).filter((leaf) => lastOffsetOf(leaf) !== Infinity);
}

/** A bit-field that starts a new unit although it would have fitted comes after one of width 0. */
function continues(previous: Field, { type, offset, bitOffset = 0 }: Field): boolean {
  if (
    previous.bitOffset === undefined ||
    previous.type.kind !== "integer" ||
    type.kind !== "integer"
  )
    return false;
  const gap = 8 * (offset - previous.offset) + bitOffset - previous.bitOffset - previous.type.bits;
  return bitOffset !== 0 || gap < type.bits;
}

/** The indices at which a leaf lies at this offset, if it does. */
export function indicesAt(leaf: Leaf, offset: number): number[] | undefined {
  const indices: number[] = [];
  let rest = offset - leaf.offset;
  for (const { stride, count } of leaf.dimensions) {
    const index = Math.floor(rest / stride);
    if (index < 0 || index >= count) return undefined;
    indices.push(index);
    rest -= index * stride;
  }
  return rest === 0 ? indices : undefined;
}

/** The offsets of a leaf from `low` to `high`, ascending. */
export function* offsetsOf(
  leaf: Leaf,
  low: number,
  high: number,
  depth = 0,
  start = leaf.offset,
): Generator<number> {
  if (depth === leaf.dimensions.length) {
    if (low <= start && start <= high) yield start;
    return;
  }
  const { stride, count } = leaf.dimensions[depth];
  const first = Math.max(0, Math.floor((low - start) / stride));
  for (let index = first; index < count && start + index * stride <= high; index++) {
    yield* offsetsOf(leaf, low, high, depth + 1, start + index * stride);
  }
}

export function lastOffsetOf({ offset, dimensions }: Leaf): number {
  return dimensions.reduce((total, { stride, count }) => total + stride * (count - 1), offset);
}

export function nameOf({ path }: Leaf, indices: readonly (number | string)[]): string {
  return path
    .map((piece, depth) => (depth === 0 ? piece : `[${indices[depth - 1]}]${piece}`))
    .join("");
}
