/** Objects that begin during a run: variables of a call, and allocations. */

import { atMost, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Initialiser } from "../type/tree.js";
import { sizeOf, type Type } from "../type/types.js";
import { select } from "./arithmetic.js";
import { dispatch } from "./dispatch.js";
import { evaluate } from "./expressions.js";
import { MemoryObject, type ObjectTraits } from "./objects.js";
import { assign } from "./records.js";
import { leafFor } from "./statics.js";
import { boundOf, isSummary, type Translation } from "./translation.js";
import { anyIn, constantOf, integer, ONE, pointerTo, sum, type Value, ZERO } from "./values.js";
import { PAGE, type Site, VAST } from "./world.js";

/** An object that starts its life here, with its address this time. */
export interface Instance {
  readonly object: MemoryObject;
  readonly address: Value;
}

function instantiate(
  { emit, world, threads }: Translation,
  site: Site,
  traits: ObjectTraits,
  size: Value,
  type?: Type,
): Instance {
  const object = world.at(site, () => new MemoryObject(threads, site, traits, emit.bounds(size)));
  if (type && !object.type) object.setType(type);
  object.setSize(emit, size);
  if (!traits.many) return { object, address: pointerTo(object) };
  world.summarised = true;
  const pages = { min: Rational.ZERO, max: Rational.of(VAST / PAGE / 2) };
  const page = emit.approximate(
    anyIn(pages),
    `any number of objects are summarised as ${traits.name}`,
  );
  return { object, address: sum(pointerTo(object), page, PAGE) };
}

/** Its cells are still to be written or filled. */
export function automatic(
  translation: Translation,
  site: Site,
  name: string,
  type: Type,
  storage: "automatic" | "compound" | "parameter" | "value" = "automatic",
): Instance {
  const { emit, thread } = translation;
  let size = integer(sizeOf(type) ?? 0);
  if (type.kind === "array" && type.variableLength) {
    const length = evaluate(translation, type.variableLength);
    emit.when(lessThan(length.term), () => emit.undefined("declares an array of negative length"));
    size = sum(ZERO, length, sizeOf(type.element) ?? 1);
  }
  const traits = {
    name,
    storage,
    perCopy: thread.replicated && !site.escaped,
    many: site.escaped,
  };
  return instantiate(translation, site, traits, size, type);
}

export function initialise(
  translation: Translation,
  { object, address }: Instance,
  initialiser: Initialiser | undefined,
): void {
  const { emit } = translation;
  const [first] = initialiser ?? [];
  const isWhole =
    first &&
    first.bitOffset === undefined &&
    constantOf(object.size)?.toNumber() === sizeOf(first.type);
  if (!isWhole) object.fill(emit, initialiser ? "zero" : "indeterminate");
  for (const part of initialiser ?? []) {
    const found = leafFor(object.leaves, part);
    const value = evaluate(translation, part.value);
    const reference = found?.leaf.part
      ? {
          address: sum(address, integer(found.offset)),
          type: found.leaf.type,
          part: found.leaf.part,
        }
      : { address: sum(address, integer(part.offset)), type: part.type, bitOffset: part.bitOffset };
    assign(translation, reference, value);
  }
}

/**
 * Emits `use` once for a site that runs once. A site that repeats gets a pool of `bound` sites,
 * which it takes in turn.
 */
export function fromPool(
  translation: Translation,
  site: Site,
  what: string,
  use: (site: Site, index: number) => Value,
): Value {
  const { emit, world } = translation;
  if (!translation.repeats) return use(site, 0);
  const bound = boundOf(world);
  const range = { min: Rational.ZERO, max: Rational.of(bound) };
  const taken = world.at(site.child("taken"), () =>
    world.slot(`${what}@${emit.source.line}`, range),
  );
  const members = Array.from({ length: bound }, (_, index) => ({
    index,
    address: Rational.of(index),
  }));
  return dispatch(
    emit,
    emit.read(taken),
    members,
    ({ index }) => {
      emit.assign(taken, sum(integer(index), ONE));
      return use(site.child(index), index);
    },
    () => emit.unmodelled(`line ${emit.source.line} makes more than ${bound} ${what}`, true),
  );
}

/** Allocation fails only for sizes that no address space holds. */
export function allocate(
  translation: Translation,
  site: Site,
  name: string,
  size: Value,
  contents: "zero" | "indeterminate",
): Value {
  const { emit, world, unit, thread } = translation;
  const many = isSummary(world) && (translation.repeats || thread.replicated);
  const create = (member: Site, index: number): Value => {
    const traits: ObjectTraits = {
      name: index > 0 ? `${name}#${index + 1}` : name,
      storage: "heap",
      perCopy: false,
      many,
    };
    const { object, address } = instantiate(translation, member, traits, size);
    object.fill(emit, contents);
    return address;
  };
  world.assumptions.add("allocation does not fail");
  const largest = Linear.constant(unit.dataModel === "ILP32" ? 2 ** 31 - 1 : VAST - 1);
  const tooLarge = emit.joined(
    emit.branch(atMost(size.term.negate())),
    emit.branch(atMost(size.term, largest)),
  );
  return select(
    emit,
    tooLarge,
    () => (many ? create(site, 0) : fromPool(translation, site, "allocations", create)),
    () => ZERO,
  );
}
