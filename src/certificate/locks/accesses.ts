/** Loads and stores. */

import { WEAK_ORDER } from "../../ir/checks.js";
import type { Of } from "../../ir/machine.js";
import { ARGUMENT_SPAN, DISTINCT_ARGUMENTS, type Operand, type Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { anyIn, BIT, between, encloses, exactly, meet } from "../../model/domain/numbers.js";
import { areAligned, single } from "../../model/domain/patterns.js";
import { wholeBytes } from "../../model/domain/types.js";
import {
  hull,
  joinValues,
  mapNumbers,
  NO_VALUE,
  objectsIn,
  plainConstant,
  scrambled,
  ZERO,
} from "../../model/domain/values.js";
import { isImplied } from "./branch.js";
import { anything, convert, operand } from "./compute.js";
import { mix } from "./contents.js";
import { COUNTERS } from "./counters.js";
import { type Datum, plus, termOf } from "./datum.js";
import { publish } from "./lifetimes.js";
import { interference, isPrivate, locate, ownView, record } from "./memory.js";
import { MUTEXES } from "./mutexes.js";
import { areOverlapping, type LockWord } from "./plan.js";
import { fork, type Place, type State } from "./state.js";
import { assumeAway, type Cursor } from "./tables.js";
import { TICKETS, TURNS } from "./tickets.js";
import { lockAt, locksAcross, overwrite, type Protocol, readAcross } from "./words.js";

const SEQUENTIALLY_CONSISTENT = 5;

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

export function readAll(cursor: Cursor, state: State, places: readonly Place[]): Datum {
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
export function handOver(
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
