/** Loads and stores. Each becomes a choice among the places that its address can be. */

import {
  ARGUMENT_SPAN,
  DISTINCT_ARGUMENTS,
  type Instruction,
  type Scalar,
} from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { atLeast, atMost, equal, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { type Access, isMany } from "../analyse/facts.js";
import { accessOf, largestSize } from "../analyse/reach.js";
import { between, constantOf } from "../domain/numbers.js";
import { countOf, offsetsOf, type Pattern, single } from "../domain/patterns.js";
import { inputRange, wholeBytes } from "../domain/types.js";
import { derived, PLAIN, type Value } from "../domain/values.js";
import { cellsIn, mostOffsets, summariesIn } from "../layout.js";
import { ONE, sum } from "./arithmetic.js";
import { isSummary, isWatched, type Place, readPlace, watch, writePlace } from "./cells.js";
import { BEYOND, type Context, stray, suspect } from "./context.js";
import { dispatch } from "./dispatch.js";
import type { Flow } from "./emitter.js";

const OUT_OF_BOUNDS = "accesses memory outside the bounds of an object";
const INVALID = "dereferences a null or invalid pointer";
export const WRITES_OUTSIDE = "text from outside the program is written to";

interface Use {
  /** Undefined if the access is not watched for races here. */
  readonly watching: { readonly writes: boolean; readonly isAtomic: boolean } | undefined;
  readonly inside: (place: Place, object: number) => Linear;
  readonly outside: (object: number) => Linear;
}

export function load(context: Context, at: Instruction & { kind: "load" }, type: Scalar): Linear {
  const { emit, known, terms, site } = context;
  const address = terms[0].shift(Rational.of(at.offset));
  const whole = wholeBytes(type);
  const value = access(context, address, known.access as Access, known.operands[0], {
    watching: { writes: false, isAtomic: at.order !== undefined || site.atomic > 0 },
    inside: (place) => readPlace(context, place, whole, known.result, known.isUnset === true),
    outside: (object) => loadOutside(context, object, address, whole),
  });
  if (whole !== type)
    emit.unless(atMost(value, ONE), () =>
      emit.fail("undefined", "reads a _Bool that is neither 0 nor 1"),
    );
  return value;
}

/** A read that a copy makes. The copy has seen to races already. */
export function loadPart(
  context: Context,
  address: Linear,
  addresses: Value,
  type: Scalar,
): Linear {
  return access(
    context,
    address,
    accessOf(context.facts, addresses, type.size, "copy"),
    addresses,
    {
      watching: undefined,
      inside: (place) => readPlace(context, place, type, undefined, true),
      outside: (object) => loadOutside(context, object, address, type),
    },
  );
}

export function store(context: Context, at: Instruction & { kind: "store" }): void {
  const { emit, known, terms, site, variables } = context;
  if (at.type.kind !== "pointer" && variables.isBeyond(known.operands[1])) emit.unmodelled(BEYOND);
  access(
    context,
    terms[0].shift(Rational.of(at.offset)),
    known.access as Access,
    known.operands[0],
    {
      watching: { writes: true, isAtomic: at.order !== undefined || site.atomic > 0 },
      inside: (place, object) => {
        refuseConstant(context, object);
        if (emit.isTrial && context.shared.has(object) && !isSummary(place)) {
          emit.unless(equal(readPlace(context, place, at.type, undefined, false), terms[1]), () =>
            emit.end({ kind: "block" }),
          );
        }
        writePlace(context, place, terms[1], at.type);
        return Linear.ZERO;
      },
      outside: () => emit.unmodelled(WRITES_OUTSIDE),
    },
  );
}

export function refuseConstant({ emit, facts }: Context, object: number): void {
  const { storage, name } = facts.unfolded.objects[object];
  if (storage === "constant")
    emit.fail("memory", name.endsWith('"') ? "writes to a string literal" : "writes to a constant");
}

interface Case {
  readonly object: number;
  readonly bytes: Pattern;
  readonly address: Rational;
}

function access(
  context: Context,
  address: Linear,
  { reaches, outside, strays }: Access,
  addresses: Value,
  use: Use,
): Linear {
  const { emit, facts, options } = context;
  const { objects } = facts.unfolded;
  const exact: Case[] = [];
  const wide: Case[] = [];
  /** The objects in which the address can be at none of those, and whether the bound is the cause. */
  const gaps = new Map<number, boolean>();
  for (const { object, lanes, hasGap } of reaches) {
    const most = mostOffsets(facts, options.model, object);
    const caseAt = (bytes: Pattern): Case => ({
      object,
      bytes,
      address: objects[object].address.add(Rational.of(bytes.first)),
    });
    if (hasGap) gaps.set(object, false);
    for (const lane of lanes) {
      if (options.model.kind === "summary" && countOf(lane) > most) wide.push(caseAt(lane));
      else {
        for (const offset of offsetsOf(lane, most)) exact.push(caseAt(single(offset, lane.size)));
        if (countOf(lane) > most) gaps.set(object, true);
      }
    }
  }
  const hit = ({ object, bytes, address: start }: Case): Linear => {
    const place = placeAt(context, object, bytes);
    if (!place) return emit.unmodelled(`${objects[object].name} is copied in too many ways`);
    checkAlive(context, object);
    const end = (bytes.stride === 0 ? Linear.constant(start) : address).shift(
      Rational.of(bytes.size),
    );
    const sizes = facts.sizeOf(object);
    if (
      !constantOf(sizes) &&
      (bytes.stride > 0 || bytes.last + bytes.size > (sizes.min?.toNumber() ?? 0))
    ) {
      emit.unless(atMost(end, endOf(context, object)), () => emit.fail("memory", OUT_OF_BOUNDS));
    }
    const { watching } = use;
    if (watching)
      for (const part of isSummary(place) ? [place] : place)
        watch(context, part, watching.writes, watching.isAtomic);
    return use.inside(place, object);
  };
  // Each of these is tried in turn. If the address cannot stray, the last needs no test.
  const others: (readonly [() => Flow | undefined, () => Linear])[] = [
    ...wide.map((each) => {
      const last = each.address.add(Rational.of(each.bytes.last - each.bytes.first));
      const ends = [
        atLeast(address, Linear.constant(each.address)),
        atMost(address, Linear.constant(last)),
      ];
      // Where there is nothing else to be at, the test of the object's size does for the upper end.
      const isOpen =
        addresses.every(({ target }) => target === each.object || target === PLAIN) &&
        wide.length + exact.length + gaps.size === 1 &&
        !constantOf(facts.sizeOf(each.object));
      const test = (): Flow | undefined => emit.all(...ends.slice(0, isOpen ? 1 : 2));
      return [test, () => hit(each)] as const;
    }),
    ...outside.map(
      (object) => [() => inObject(context, address, object), () => use.outside(object)] as const,
    ),
    ...[...gaps].map(([object, isBound]) => {
      const reason = isBound
        ? "has more elements than the model"
        : "is accessed as a type that it does not have";
      return [
        () => inObject(context, address, object),
        () => emit.unmodelled(`${objects[object].name} ${reason}`, isBound),
      ] as const;
    }),
  ];
  const isSure = !strays && gaps.size === 0;
  const from = (index: number): Linear => {
    if (index === others.length) return missEveryObject(context, addresses);
    const [test, body] = others[index];
    return isSure && index === others.length - 1
      ? body()
      : emit.select(test(), body, () => from(index + 1));
  };
  const search = (): Linear =>
    dispatch(emit, address, exact, hit, isSure && others.length === 0 ? undefined : () => from(0));
  // The search and the checks are one step together with the access.
  return isSure && others.length === 0 && exact.length === 1 && isPlain(context, exact[0])
    ? search()
    : emit.atomically(search);
}

export function missEveryObject(context: Context, addresses: Value): Linear {
  const mayBePlain = addresses.some(({ target }) => target === PLAIN);
  return stray(context, addresses, mayBePlain ? INVALID : OUT_OF_BOUNDS);
}

/** Whether the access is to one variable, and needs no check. */
function isPlain(context: Context, { object, bytes }: Case): boolean {
  const { known, facts, layout } = context;
  if (
    known.freed?.includes(object) ||
    !constantOf(facts.sizeOf(object)) ||
    isWatched(context, object)
  )
    return false;
  return cellsIn(layout, object, bytes).filter(({ type }) => type).length === 1;
}

function placeAt({ layout }: Context, object: number, bytes: Pattern): Place | undefined {
  const cells = bytes.stride === 0 ? cellsIn(layout, object, bytes).filter(({ type }) => type) : [];
  if (cells.length === 0) {
    return summariesIn(layout, object, bytes).find(({ patterns }) =>
      patterns.some(
        ({ first, last, stride, size }) =>
          first === bytes.first &&
          last === bytes.last &&
          stride === bytes.stride &&
          size === bytes.size,
      ),
    );
  }
  const total = cells.reduce((all, { size }) => all + size, 0);
  const last = cells[cells.length - 1];
  return cells[0].offset === bytes.first &&
    last.offset + last.size === bytes.first + total &&
    total === bytes.size
    ? cells
    : undefined;
}

export function checkAlive(context: Context, object: number): void {
  const { emit, facts, known, variables } = context;
  const { name, lives } = facts.unfolded.objects[object];
  const mayBeFreed = known.freed?.includes(object);
  if (lives === "many" && mayBeFreed) suspect(context, "memory", everyAccess(name));
  else if (mayBeFreed) {
    emit.unless(equal(emit.read(variables.freed(object))), () =>
      emit.fail("memory", "uses memory after freeing it"),
    );
  }
}

export function everyAccess(name: string): string {
  return `every access to ${name} is within its bounds and its lifetime`;
}

/** The address after its last byte. */
export function endOf(context: Context, object: number): Linear {
  const { emit, facts, variables } = context;
  const { name, address } = facts.unfolded.objects[object];
  const sizes = facts.sizeOf(object);
  if (!constantOf(sizes) && !isMany(facts, object))
    return emit.read(variables.size(object), sizes).shift(address);
  if (!constantOf(sizes)) suspect(context, "memory", everyAccess(name));
  return Linear.constant(address.add(Rational.of(largestSize(facts, object))));
}

/** Goes on where the address is that of a byte of the object, and returns the other flow. */
export function inObject(context: Context, address: Linear, object: number): Flow | undefined {
  const start = Linear.constant(context.facts.unfolded.objects[object].address);
  return context.emit.all(atLeast(address, start), lessThan(address, endOf(context, object)));
}

function loadOutside(context: Context, object: number, address: Linear, type: Scalar): Linear {
  const { emit, facts, assumptions } = context;
  const { objects, module } = facts.unfolded;
  const { contents } = objects[object];
  const what = contents.kind === "arguments" ? "argv" : "text from outside the program";
  const reason = `what ${what} holds is not modelled`;
  if (contents.kind !== "arguments") {
    assumptions.add(`${what} is read only within its bounds`);
    return emit.approximate(inputRange(module, type), reason);
  }
  const offset = address.shift(objects[object].address.negate());
  const { stride, anchor } = emit.bounds(offset);
  const step = Rational.of(module.pointerSize);
  if (
    type.size !== module.pointerSize ||
    ![stride, anchor].every((each) => each.divide(step).isInteger())
  ) {
    return emit.unmodelled(reason);
  }
  const counter = objects[contents.count].address;
  const count = loadPart(
    context,
    Linear.constant(counter),
    derived(contents.count, counter),
    integerType(4, true),
  );
  emit.arms(
    emit.all(atLeast(offset), atMost(offset, count.scale(step))),
    () => {},
    () => emit.fail("memory", OUT_OF_BOUNDS),
  );
  const texts = Linear.constant(objects[contents.texts].address);
  const distinct = DISTINCT_ARGUMENTS * ARGUMENT_SPAN;
  return emit.select(
    emit.branch(equal(offset, count.scale(step))),
    () => Linear.ZERO,
    () =>
      emit.select(
        emit.branch(lessThan(offset, Linear.constant(DISTINCT_ARGUMENTS * module.pointerSize))),
        () => sum(texts, offset, ARGUMENT_SPAN / module.pointerSize),
        () => sum(texts, emit.approximate(between(distinct, distinct + ARGUMENT_SPAN - 1), reason)),
      ),
  );
}
