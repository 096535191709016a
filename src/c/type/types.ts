/**
 * C's types as plain data. Each scalar carries its own size, so nothing that reads a type needs to
 * know the data model. Sizes and offsets are in bytes, as GCC lays objects out on x86 Linux.
 */

import type { Expression } from "./tree.js";

export type DataModel = "LP64" | "ILP32";

export type Type =
  | VoidType
  | IntegerType
  | FloatType
  | PointerType
  | ArrayType
  | RecordType
  | FunctionType
  | UnsupportedType;

export interface Decoration {
  readonly const?: boolean;
  readonly volatile?: boolean;
  readonly atomic?: boolean;
  /** The library typedef that this type was named by, directly or through further typedefs. */
  readonly library?: LibraryType;
  /** Set by the `aligned` attribute on a typedef. */
  readonly aligned?: number;
}

export const libraryTypes = [
  "pthread_t",
  "pthread_attr_t",
  "pthread_mutex_t",
  "pthread_mutexattr_t",
  "pthread_cond_t",
  "pthread_condattr_t",
  "pthread_rwlock_t",
  "pthread_rwlockattr_t",
  "pthread_barrier_t",
  "pthread_barrierattr_t",
  "pthread_spinlock_t",
  "pthread_once_t",
  "pthread_key_t",
  "sem_t",
] as const;

export type LibraryType = (typeof libraryTypes)[number];

interface VoidType extends Decoration {
  readonly kind: "void";
}

/** An enumeration is the integer type that GCC gives it. */
export interface IntegerType extends Decoration {
  readonly kind: "integer";
  /** `_Bool`, `char`, `unsigned long`, ... A conversion to `_Bool` compares with zero. */
  readonly name: string;
  readonly size: number;
  readonly align: number;
  /** The bits that hold the value: 1 for `_Bool`, and the declared width for a bit-field. */
  readonly bits: number;
  readonly signed: boolean;
  /** The conversion rank, from 0 for `_Bool`. */
  readonly rank: number;
  /** Tells enumerations apart. Each is compatible with its integer type, but not with another. */
  readonly enumeration?: object;
}

export interface FloatType extends Decoration {
  readonly kind: "float";
  readonly name: string;
  readonly size: number;
  readonly align: number;
  readonly rank: number;
}

export interface PointerType extends Decoration {
  readonly kind: "pointer";
  readonly target: Type;
  readonly size: number;
}

interface ArrayType extends Decoration {
  readonly kind: "array";
  readonly element: Type;
  /** Undefined for `int a[]` and for an array of variable length. */
  readonly length: number | undefined;
  /** A load of the variable that the length was saved in. */
  readonly variableLength?: Expression;
}

/** A structure or union. Two such types are the same when they share their `record`. */
export interface RecordType extends Decoration {
  readonly kind: "record";
  readonly record: RecordDefinition;
}

export interface RecordDefinition {
  readonly keyword: "struct" | "union";
  readonly tag: string | undefined;
  /** Undefined until the closing brace. */
  layout: Layout | undefined;
  /** Why there is no layout, if a member or an attribute is not supported. */
  refusal?: string;
}

export interface Layout {
  /** In order of declaration, without unnamed bit-fields. */
  readonly fields: readonly Field[];
  readonly size: number;
  /** As a member. */
  readonly align: number;
  /** On its own, which in ILP32 can be more. */
  readonly preferredAlign: number;
  /** An attribute on it or within it asks for an alignment, so that no rule of ILP32 lowers it. */
  readonly hasRequestedAlign: boolean;
}

export interface Field {
  /** Undefined for an anonymous structure or union. */
  readonly name: string | undefined;
  readonly type: Type;
  /** For a bit-field, the byte that holds its lowest bit. */
  readonly offset: number;
  /** Only for a bit-field: its lowest bit within that byte, 0 to 7. Its width is `type.bits`. */
  readonly bitOffset?: number;
  readonly run?: BitRun;
}

/** The bytes that a bit-field shares with its neighbours. */
export interface BitRun {
  /** How many of them lie before the field's `offset`. */
  readonly before: number;
  readonly size: number;
  readonly isFirst: boolean;
}

export interface FunctionType extends Decoration {
  readonly kind: "function";
  readonly result: Type;
  /** Undefined for `f()`, which says nothing about its parameters. */
  readonly parameters: readonly Type[] | undefined;
  readonly variadic: boolean;
}

/** Vectors, complex numbers and the like. They can be declared, but no expression has this type. */
interface UnsupportedType extends Decoration {
  readonly kind: "unsupported";
  readonly reason: string;
  /** Also its alignment. A type that has one can be a member that is never used. */
  readonly size?: number;
}

export const voidType: VoidType = { kind: "void" };

/** Undefined when the size is not a constant or not known. As in GNU C, `void` has size 1. */
export function sizeOf(type: Type): number | undefined {
  switch (type.kind) {
    case "void":
    case "function":
      return 1;
    case "array": {
      const element = sizeOf(type.element);
      return element === undefined || type.length === undefined ? undefined : element * type.length;
    }
    case "record":
      return type.record.layout?.size;
    default:
      return type.size;
  }
}

/** The alignment of a member of this type. */
export function alignOf(type: Type): number {
  if (type.aligned !== undefined) return type.aligned;
  const size = type.atomic && type.kind !== "array" ? sizeOf(type) : undefined;
  if (size !== undefined && [2, 4, 8, 16].includes(size)) return size;
  switch (type.kind) {
    case "integer":
    case "float":
      return type.align;
    case "pointer":
      return type.size;
    case "array": {
      // GCC aligns an array of atomic records as one of plain records.
      const { element } = type;
      const isAtomicRecord = element.kind === "record" && element.atomic;
      return isAtomicRecord ? preferredAlignOf({ ...element, atomic: false }) : alignOf(element);
    }
    case "record":
      return type.record.layout?.align ?? 1;
    case "unsupported":
      return type.size ?? 1;
    default:
      return 1;
  }
}

/** In ILP32, `double` and `long long` are aligned to 4 bytes as members and to 8 on their own. */
export function preferredAlignOf(type: Type): number {
  if (type.aligned !== undefined) return type.aligned;
  if (type.kind === "array" && !type.element.atomic) return preferredAlignOf(type.element);
  if (type.kind === "record")
    return Math.max(type.record.layout?.preferredAlign ?? 1, alignOf(type));
  return isArithmetic(type) && type.size === 8 ? 8 : alignOf(type);
}

/** Both ends belong to it. */
export function rangeOf({ bits, signed }: IntegerType): { min: bigint; max: bigint } {
  const limit = 1n << BigInt(signed ? bits - 1 : bits);
  return { min: signed ? -limit : 0n, max: limit - 1n };
}

/** The value after a conversion to the type, as GCC defines it. */
export function wrap(value: bigint, type: IntegerType): bigint {
  if (isBool(type)) return value === 0n ? 0n : 1n;
  return type.signed ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
}

export function isBool(type: Type): boolean {
  return type.kind === "integer" && type.rank === 0;
}

export function isArithmetic(type: Type): type is IntegerType | FloatType {
  return type.kind === "integer" || type.kind === "float";
}

export function isScalar(type: Type): type is IntegerType | FloatType | PointerType {
  return isArithmetic(type) || type.kind === "pointer";
}

/** The type's name for a message. */
export function describeType(type: Type): string {
  if (type.library !== undefined) return type.library;
  switch (type.kind) {
    case "integer":
    case "float":
      return type.name;
    case "pointer":
      return `${describeType(type.target)} *`;
    case "array":
      return `${describeType(type.element)}[${type.length ?? ""}]`;
    case "record":
      return `${type.record.keyword} ${type.record.tag ?? "(unnamed)"}`;
    case "function":
      return `function returning ${describeType(type.result)}`;
    default:
      return type.kind;
  }
}
