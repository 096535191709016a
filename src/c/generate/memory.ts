/** Addresses, and reads and writes of scalars. */

import type { Operand, Register, Scalar } from "../../ir/module.js";
import { wrapped } from "../../ir/scalar.js";
import { type BitRun, preferredAlignOf, sizeOf, type Type } from "../type/types.js";
import { readBits, writeBits } from "./bit-fields.js";
import { type Code, constant, inRegister, type Operation } from "./code.js";
import type { Address, Generation } from "./generation.js";
import type { Allocation } from "./lifetimes.js";
import { scalarOf } from "./shapes.js";

export const SEQUENTIALLY_CONSISTENT = constant(5);

interface InMemory extends Address {
  readonly kind: "memory";
  readonly type: Type;
  /** Both as in `Field`. */
  readonly bitOffset?: number;
  readonly run?: BitRun;
}

/** What a place of the typed tree evaluates to. */
export type Location =
  { readonly kind: "register"; readonly register: Register; readonly type: Type } | InMemory;

export function at(base: Operand): Address {
  return { base, offset: 0 };
}

export function beyond({ base, offset }: Address, bytes: number): Address {
  return { base, offset: offset + bytes };
}

export function pointerTo(generation: Generation, { base, offset }: Address): Operand {
  if (offset === 0) return base;
  if (base.kind === "symbol") return { ...base, offset: base.offset + offset };
  if (base.kind === "constant")
    return constant(wrapped(base.value + BigInt(offset), generation.linkage.pointer));
  return advance(generation, base, constant(offset), 1);
}

export function advance(
  { code, linkage }: Generation,
  base: Operand,
  index: Operand,
  scale: number,
): Operand {
  return code.compute(linkage.pointer, (target) => ({
    kind: "offset",
    target,
    base,
    index,
    scale,
  }));
}

/** A symbol carries its own offset. */
function operandsOf({ base, offset }: Address): { address: Operand; offset: number } {
  if (base.kind !== "symbol" || offset === 0) return { address: base, offset };
  return { address: { ...base, offset: base.offset + offset }, offset: 0 };
}

export function load({ code }: Generation, from: Address, type: Scalar, order?: Operand): Operand {
  return code.compute(type, (target) => {
    return { kind: "load", target, ...operandsOf(from), ...(order && { order }) };
  });
}

export function store(
  { code }: Generation,
  to: Address,
  type: Scalar,
  value: Operand,
  order?: Operand,
): void {
  code.emit({ kind: "store", ...operandsOf(to), type, value, ...(order && { order }) });
}

export function copy(generation: Generation, to: Address, from: Address, type: Type): void {
  const size = sizeOf(type) ?? 0;
  if (size === 0) return;
  const [target, source] = [pointerTo(generation, to), pointerTo(generation, from)];
  generation.code.emit({ kind: "copy", to: target, from: source, size: constant(size) });
}

export function read(generation: Generation, location: Location): Operand {
  if (location.kind === "register") return inRegister(location.register);
  const { type, run, bitOffset = 0 } = location;
  if (run && type.kind === "integer") {
    const word = (offset: number, scalar: Scalar): Operand =>
      load(generation, beyond(location, offset), scalar);
    return readBits(generation, { type, run, bitOffset }, word);
  }
  return load(generation, location, scalarOf(type), orderOf(type));
}

/** Returns the value, which the caller uses from then on in place of the one that it gave. */
export function write(generation: Generation, location: Location, value: Operand): Operand {
  if (location.kind === "register") {
    generation.code.assign(location.register, value);
    return inRegister(location.register);
  }
  const { type, run, bitOffset = 0 } = location;
  if (run && type.kind === "integer") {
    writeBits(generation, { type, run, bitOffset }, value, (offset, scalar, change) => {
      const address = beyond(location, offset);
      store(generation, address, scalar, change(load(generation, address, scalar)));
    });
  } else store(generation, location, scalarOf(type), value, orderOf(type));
  return value;
}

function orderOf(type: Type): Operand | undefined {
  return type.atomic ? SEQUENTIALLY_CONSISTENT : undefined;
}

export function allocation(
  { code, linkage }: Generation,
  size: Operand,
  align: number,
): Allocation {
  const target = code.newRegister(linkage.pointer);
  return { kind: "allocate", target, storage: "stack", size, align, contents: "any" };
}

/** An object without a name, in the scope that the caller has opened for it. */
export function temporary(generation: Generation, type: Type): Address {
  const object = allocation(generation, constant(sizeOf(type) ?? 0), preferredAlignOf(type));
  generation.lifetimes.addTemporary(object);
  return at(inRegister(object.target));
}

/** Code that gives an object any value, by a copy of memory that was never written. */
export function forgetting(code: Code, pointer: Scalar, to: Operand, type: Type): Operation[] {
  const target = code.newRegister(pointer);
  const [from, size] = [inRegister(target), constant(sizeOf(type) ?? 0)];
  return [
    {
      kind: "allocate",
      target,
      storage: "stack",
      size,
      align: preferredAlignOf(type),
      contents: "any",
    },
    { kind: "copy", to, from, size },
    { kind: "release", address: from },
  ];
}
