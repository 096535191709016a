/** The instructions that read and write memory. */

import type { Of } from "../../ir/machine.js";
import { ARGUMENT_SPAN, DISTINCT_ARGUMENTS, type Operand, type Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { Rational } from "../../lp/rational.js";
import { everyByte } from "../../model/domain/bytes.js";
import {
  addScaled,
  anyIn,
  BIT,
  between,
  encloses,
  exactly,
  meet,
} from "../../model/domain/numbers.js";
import { areAligned, single } from "../../model/domain/patterns.js";
import { wholeBytes } from "../../model/domain/types.js";
import {
  hull,
  joinValues,
  mapNumbers,
  NO_VALUE,
  objectsIn,
  plain,
  plainConstant,
  scrambled,
  ZERO,
} from "../../model/domain/values.js";
import { isImplied } from "./branch.js";
import { anything, convert, operand } from "./compute.js";
import { blankContents, type Contents, mix, pointeesOf } from "./contents.js";
import { COUNTERS } from "./counters.js";
import { type Datum, plus, termOf } from "./datum.js";
import { publish } from "./lifetimes.js";
import { contentsOf, interference, isPrivate, locate, ownView, record } from "./memory.js";
import { MUTEXES } from "./mutexes.js";
import { areOverlapping, type LockWord } from "./plan.js";
import { fork, type Place, type State } from "./state.js";
import { assumeAway, type Cursor } from "./tables.js";
import { TICKETS, TURNS } from "./tickets.js";
import { lockAt, locksAcross, overwrite, type Protocol, readAcross } from "./words.js";

const SEQUENTIALLY_CONSISTENT = 5;
const WEAK_ORDER = "atomic operations with a weaker memory order are sequentially consistent";
/** A longer copy or fill is not followed cell by cell. */
const LONGEST_BY_CELLS = 1024;

const PROTOCOLS: Readonly<Record<LockWord["kind"], Protocol>> = {
  flag: MUTEXES,
  permit: MUTEXES,
  readers: MUTEXES,
  counter: COUNTERS,
  ticket: TICKETS,
  turn: TURNS,
};

function noteOrder(cursor: Cursor, state: State, order: Operand | undefined): void {
  const given = order && plainConstant(operand(cursor, state, order).value)?.toNumber();
  if (order && given !== SEQUENTIALLY_CONSISTENT) cursor.tables.assumptions.add(WEAK_ORDER);
}

/** The run goes on only if the address is in an object. */
function dereference(
  cursor: Cursor,
  state: State,
  at: Of<"load" | "store">,
  size: number,
): Place[] {
  const pointer = operand(cursor, state, at.address);
  const value = pointer.value.filter(({ target }) => target >= 0);
  if (at.address.kind === "register" && value.length > 0 && value.length < pointer.value.length) {
    state.registers[at.address.register] = { ...pointer, value };
  }
  return locate(cursor, state, pointer, at.offset, size);
}

export function load(cursor: Cursor, state: State, at: Of<"load">): State[] {
  const { type } = cursor.code.routine.registers[at.target];
  const places = dereference(cursor, state, at, type.size);
  noteOrder(cursor, state, at.order);
  for (const place of places) record(cursor, state, place, "read");
  if (places.some(({ region }) => region.storage !== "constant")) state.hasRead = -1;
  return outcomesOf(cursor, state, places).flatMap(([next, bytes]) => {
    const datum = typed(cursor, bytes, type);
    next.registers[at.target] = datum;
    return datum.value.length > 0 ? [next] : [];
  });
}

function outcomesOf(cursor: Cursor, state: State, places: readonly Place[]): [State, Datum][] {
  const [place] = places;
  if (places.length !== 1 || place.region.outside) return [[state, readAll(cursor, state, places)]];
  const lock = lockAt(cursor, place);
  const { signals } = cursor.tables.plan;
  if (lock) return PROTOCOLS[lock.word.kind].load(cursor, state, lock, place);
  const word = { origin: place.region.origin, bytes: place.bytes };
  const signal = signals.findIndex((each) => areOverlapping(each, word));
  const isSignal =
    signal >= 0 && word.bytes.stride === 0 && locksAcross(cursor, place).length === 0;
  const writes = isSignal ? interference(cursor, state, place) : [];
  const isWhole = ({ bytes }: { bytes: Place["bytes"] }): boolean => areAligned(bytes, place.bytes);
  if (writes.length === 0 || !writes.every(isWhole))
    return [[state, readAcross(cursor, state, place)]];
  const signalled = { ...fork(state), seen: state.seen | (1 << signal) };
  return [
    [state, ownView(cursor, state, place)],
    [signalled, { value: mix(NO_VALUE, place.bytes, writes) }],
  ];
}

function readAll(cursor: Cursor, state: State, places: readonly Place[]): Datum {
  const data = places.map((place) =>
    place.region.outside ? readOutside(cursor, state, place) : readAcross(cursor, state, place),
  );
  if (data.length === 1) return data[0];
  return { value: data.reduce((total, { value }) => joinValues(total, value), NO_VALUE) };
}

function readOutside(cursor: Cursor, state: State, { region: { outside }, bytes }: Place): Datum {
  const { tables } = cursor;
  if (outside?.kind !== "arguments") {
    tables.assumptions.add("text from outside the program is read only within its bounds");
    return anything(integerType(bytes.size, false));
  }
  const { size } = tables.image.pointer;
  const index = bytes.first / size;
  const isKnown = bytes.stride === 0 && Number.isInteger(index) && index < DISTINCT_ARGUMENTS;
  const anywhere = anyIn(between(0, (DISTINCT_ARGUMENTS + 1) * ARGUMENT_SPAN - 1));
  const numbers = isKnown ? exactly(index * ARGUMENT_SPAN) : anywhere;
  const text = [{ target: tables.regions.named(outside.texts).index, numbers }];
  const counter = { region: tables.regions.named(outside.count), bytes: single(0, 4) };
  const count = termOf(readAcross(cursor, state, counter));
  const isGiven = isKnown && count && isImplied(state, plus(count.negate(), index + 1));
  const value = isGiven ? text : joinValues(ZERO, text);
  return { value: bytes.size === size ? value : scrambled(value) };
}

/** The bytes as a value of this type. A `_Bool` above 1 fails. */
function typed(cursor: Cursor, bytes: Datum, type: Scalar): Datum {
  const datum = convert(cursor, bytes, wholeBytes(type));
  if (type.bits > 1 || datum.value.length === 0 || encloses(BIT, hull(datum.value))) return datum;
  assumeAway(cursor, "reads a _Bool that is neither 0 nor 1");
  return { value: mapNumbers(datum.value, (numbers) => meet(numbers, BIT)) };
}

export function store(cursor: Cursor, state: State, at: Of<"store">): State[] {
  const find = (): Place[] => dereference(cursor, state, at, at.type.size);
  const pointees = objectsIn(operand(cursor, state, at.value).value);
  const places = handOver(cursor, state, find, pointees);
  const datum = operand(cursor, state, at.value);
  noteOrder(cursor, state, at.order);
  for (const place of places) cursor.watcher?.stored(cursor, place, datum, state.section > 0);
  const lock = places.length === 1 && lockAt(cursor, places[0]);
  if (lock) return PROTOCOLS[lock.word.kind].store(cursor, state, lock, places[0], datum);
  for (const place of places) overwrite(cursor, state, place, datum, places.length === 1);
  return places.length > 0 ? [state] : [];
}

/** Publishes the regions if one of the places is shared, which can change those places. */
function handOver(
  cursor: Cursor,
  state: State,
  find: () => Place[],
  regions: readonly number[],
): Place[] {
  const places = find();
  if (regions.length === 0 || places.every(({ region }) => isPrivate(cursor, state, region)))
    return places;
  return publish(cursor, state, regions).size > 0 ? find() : places;
}

/** The offsets and sizes of the parts in which a stretch is copied or filled. */
function partsOf(total: number, sizeAt: (offset: number) => number): (readonly [number, number])[] {
  const parts: (readonly [number, number])[] = [];
  for (let offset = 0; offset < total; offset += parts[parts.length - 1][1]) {
    const size = sizeAt(offset);
    parts.push([offset, offset + size <= total ? size : 1]);
  }
  return parts;
}

/** The length of a copy or a fill, if it is followed cell by cell. */
function shortLength({ value }: Datum): number | undefined {
  const total = plainConstant(value)?.toNumber();
  return total !== undefined && total >= 0 && total <= LONGEST_BY_CELLS ? total : undefined;
}

/** Each byte of a stretch, as a place of one byte. */
function bytesOf(cursor: Cursor, state: State, start: Datum, size: Datum): Place[] {
  const lengths = hull(size.value);
  const isBounded = objectsIn(size.value).length === 0 && (lengths.min?.sign ?? -1) >= 0;
  const max = isBounded ? lengths.max?.subtract(Rational.ONE) : undefined;
  if (max && max.sign < 0) return [];
  const reach = anyIn({ min: Rational.ZERO, max });
  const value = mapNumbers(start.value, (numbers) => addScaled(numbers, reach, Rational.ONE));
  return locate(cursor, state, { value, instance: start.instance }, 0, 1);
}

export function copy(cursor: Cursor, state: State, at: Of<"copy">): void {
  const [to, from] = [() => operand(cursor, state, at.to), () => operand(cursor, state, at.from)];
  const size = operand(cursor, state, at.size);
  const total = shortLength(size);
  const everything = (): Place[] => bytesOf(cursor, state, to(), size);
  const sources = objectsIn(from().value).map((index) => state.memory.get(index));
  handOver(
    cursor,
    state,
    everything,
    sources.flatMap((each) => (each ? pointeesOf(each) : [])),
  );
  state.hasRead = -1;
  const fetch = (places: readonly Place[]): Datum => {
    for (const place of places) record(cursor, state, place, "read");
    return readAll(cursor, state, places);
  };
  if (total === undefined) {
    const { value } = fetch(bytesOf(cursor, state, from(), size));
    if (value.length === 0) return;
    for (const place of everything()) overwrite(cursor, state, place, { value }, false);
    return;
  }
  const [first] = locate(cursor, state, from(), 0, total);
  const parts = partsOf(total, (offset) => (first ? cellSize(cursor, state, first, offset) : 1));
  const data = parts.map(([skip, length]) => fetch(locate(cursor, state, from(), skip, length)));
  for (const [index, [skip, length]] of parts.entries())
    put(cursor, state, to(), skip, length, data[index]);
}

/** Of the scalar that seems to start `offset` bytes after a place. Any size would be sound. */
function cellSize(cursor: Cursor, state: State, { region, bytes }: Place, offset: number): number {
  const { cells, spread } = contentsOf(cursor, state, region) as Contents;
  const start = bytes.first + offset;
  const writes = cursor.tables.of(region).writes;
  for (const { bytes: each } of [...cells.values(), ...spread.values(), ...writes]) {
    if (areAligned(each, single(start, each.size))) return each.size;
  }
  return start % 4 === 0 ? 4 : 1;
}

function put(
  cursor: Cursor,
  state: State,
  to: Datum,
  skip: number,
  size: number,
  datum: Datum,
): void {
  const places = datum.value.length > 0 ? locate(cursor, state, to, skip, size) : [];
  for (const place of places) overwrite(cursor, state, place, datum, places.length === 1);
}

export function fill(cursor: Cursor, state: State, at: Of<"fill">): void {
  const [to, byte, size] = [at.to, at.byte, at.size].map((each) => operand(cursor, state, each));
  const total = shortLength(size);
  const known = plainConstant(byte.value);
  publish(cursor, state, objectsIn(byte.value));
  if (total === undefined || !known) {
    const datum = { value: operand(cursor, state, at.byte).value };
    const places = bytesOf(cursor, state, operand(cursor, state, at.to), size);
    for (const place of places) overwrite(cursor, state, place, datum, false);
  } else {
    for (const [skip, length] of partsOf(total, () => 4)) {
      const value = plain(exactly((known.numerator & 255n) * everyByte(length)));
      put(cursor, state, to, skip, length, { value });
    }
  }
  if (known?.isZero()) clear(cursor, state, to, size);
}

/** An object that has been filled with zeros from end to end is blank. */
function clear({ tables }: Cursor, state: State, to: Datum, size: Datum): void {
  const [target, ...others] = to.value.filter((each) => each.target >= 0);
  const contents = target && state.memory.get(target.target);
  const length = plainConstant(size.value);
  if (!contents || others.length > 0 || tables.regions.all[target.target].kind === "summary")
    return;
  if (
    !length ||
    !encloses({ max: length }, contents.size) ||
    !encloses(between(0, 0), target.numbers)
  )
    return;
  const { cells, spread, blank, named } = blankContents(contents.size, ZERO);
  state.memory = state.memory.set(target.target, { ...contents, cells, spread, blank, named });
}
