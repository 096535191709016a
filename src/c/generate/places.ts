/** Finds the object that a place designates, or that a pointer points to. */

import type { Operand } from "../../ir/module.js";
import { integerType, limitsOf } from "../../ir/scalar.js";
import { InputError } from "../../lp/input-error.js";
import type { Expression, ObjectSymbol, Place } from "../type/tree.js";
import { sizeOf } from "../type/types.js";
import { constant, ZERO } from "./code.js";
import { evaluate } from "./expressions.js";
import type { Address, Generation } from "./generation.js";
import { advance, at, beyond, type Location, pointerTo } from "./memory.js";
import { scalarOf } from "./shapes.js";
import { declare } from "./variables.js";

type Offset = Extract<Expression, { kind: "offset" }>;

const STAYS_INSIDE = "no index or pointer leaves an array that lies inside another object";

/** A constant offset up to this size is left to the load or store. */
const LARGEST_OFFSET = 1n << 30n;

export function locate(generation: Generation, place: Place): Location {
  const { linkage } = generation;
  const { type } = place;
  const inMemory = ({ base, offset }: Address): Location => ({
    kind: "memory",
    base,
    offset,
    type,
  });
  switch (place.kind) {
    case "temporary":
    case "variable": {
      if (place.kind === "temporary") declare(generation, place.symbol, place.initialiser);
      const home = generation.homes.get(place.symbol);
      if (home?.kind !== "register")
        return inMemory(at(home?.base ?? staticAddress(generation, place.symbol)));
      home.used = true;
      return { kind: "register", register: home.register, type };
    }
    case "function":
      return inMemory(at(linkage.address(place.symbol)));
    case "string":
      return inMemory(at(linkage.literal(place)));
    case "dereference":
      return inMemory(pointee(generation, place.pointer, true));
    case "member": {
      const { offset, bitOffset, run } = place.field;
      const address = beyond(addressOf(generation, place.record), offset);
      return { kind: "memory", ...address, type, bitOffset, run };
    }
  }
}

export function addressOf(generation: Generation, place: Place): Address {
  const location = locate(generation, place);
  if (location.kind === "memory") return location;
  throw new Error("a variable in a register has no address");
}

/** The place as it is now, to be used after more has been evaluated. */
export function holdPlace(generation: Generation, place: Place): () => Location {
  const location = locate(generation, place);
  if (location.kind === "register") return () => location;
  const base = generation.code.hold(location.base);
  return () => ({ ...location, base: base() });
}

function staticAddress({ code, linkage }: Generation, symbol: ObjectSymbol): Operand {
  if (symbol.storage === "automatic" || symbol.storage === "parameter")
    throw new InputError(symbol.position, `'${symbol.name}' is used where it does not exist`);
  for (const caveat of linkage.caveats(symbol)) {
    if (typeof caveat === "string") code.emit({ kind: "note", assumption: caveat });
    else {
      const { source } = code;
      code.source = { ...caveat.position, text: source.text };
      code.end({ kind: "unsupported", reason: caveat.reason, error: true });
      code.source = source;
    }
  }
  return linkage.address(symbol);
}

/** Evaluates a pointer. One that is not accessed may point just past an array. */
export function pointee(generation: Generation, pointer: Expression, accessed: boolean): Address {
  if (pointer.kind === "address") return addressOf(generation, pointer.place);
  if (pointer.kind === "offset") return element(generation, pointer, accessed);
  return at(evaluate(generation, pointer));
}

function element(generation: Generation, offset: Offset, accessed: boolean): Address {
  const { code } = generation;
  const early = offset.indexFirst ? code.hold(evaluate(generation, offset.index)) : undefined;
  const array = pointee(generation, offset.pointer, false);
  const held = code.hold(array.base);
  const index = early ? early() : evaluate(generation, offset.index);
  const start = { base: held(), offset: array.offset };
  noteLeaving(generation, offset, index, accessed);
  const bytes = index.kind === "constant" ? index.value * BigInt(offset.scale) : -1n;
  if (bytes >= 0n && bytes < LARGEST_OFFSET) return beyond(start, Number(bytes));
  return at(advance(generation, pointerTo(generation, start), index, offset.scale));
}

/** An access is checked against its whole object, and so not against an array inside one. */
function noteLeaving(
  generation: Generation,
  { pointer, index, scale }: Offset,
  value: Operand,
  accessed: boolean,
): void {
  const { code, linkage } = generation;
  if (pointer.kind !== "address" || linkage.library || !isFollowed(pointer.place)) return;
  const { type } = pointer.place;
  if (type.kind !== "array" || sizeOf(type.element) !== Math.abs(scale)) return;
  const { length, variableLength } = type;
  const count = variableLength
    ? evaluate(generation, variableLength)
    : length
      ? constant(length)
      : undefined;
  if (count === undefined) return;
  const own = scalarOf(index.type);
  const scalar = length && length < limitsOf(own).max ? own : integerType(16, true);
  code.either(
    (outside, inside) => {
      const next = code.newBlock();
      if (own.kind === "signed" || linkage.unbounded)
        code.branch("<", scalar, value, ZERO, outside, next);
      code.start(next);
      code.branch(
        accessed && scale > 0 ? ">=" : ">",
        scalar,
        value,
        scale > 0 ? count : ZERO,
        outside,
        inside,
      );
    },
    () => code.emit({ kind: "note", assumption: STAYS_INSIDE }),
  );
}

/** Whether more of the same object can lie after this part of it. */
function isFollowed(place: Place): boolean {
  if (place.kind === "dereference")
    return place.type.kind === "array" || place.pointer.kind === "offset";
  if (place.kind !== "member" || place.record.type.kind !== "record") return false;
  const { keyword, layout } = place.record.type.record;
  return (
    (keyword === "struct" && layout?.fields.at(-1) !== place.field) || isFollowed(place.record)
  );
}
