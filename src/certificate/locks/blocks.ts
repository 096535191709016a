/** Copies and fills. */

import type { Of } from "../../ir/machine.js";
import { Rational } from "../../lp/rational.js";
import { everyByte } from "../../model/domain/bytes.js";
import { addScaled, anyIn, between, encloses, exactly } from "../../model/domain/numbers.js";
import { areAligned, single } from "../../model/domain/patterns.js";
import {
  hull,
  mapNumbers,
  objectsIn,
  plain,
  plainConstant,
  ZERO,
} from "../../model/domain/values.js";
import { handOver, readAll } from "./accesses.js";
import { operand } from "./compute.js";
import { blankContents, type Contents, pointeesOf } from "./contents.js";
import type { Datum } from "./datum.js";
import { publish } from "./lifetimes.js";
import { contentsOf, locate, record } from "./memory.js";
import type { Place, State } from "./state.js";
import type { Cursor } from "./tables.js";
import { overwrite } from "./words.js";

/** A longer copy or fill is not followed cell by cell. */
const LONGEST_BY_CELLS = 1024;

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
