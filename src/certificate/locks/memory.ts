/** Reads and writes: a thread's own view, and what the tables say of the other threads. */

import { areNearNull, FOREIGN } from "../../ir/foreign.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { entryOf } from "../../model/analyse/tables.js";
import { encloses, meet } from "../../model/domain/numbers.js";
import { keyOf, mayOverlap, patternOf } from "../../model/domain/patterns.js";
import { type Alternative, joinValues, PLAIN, type Value } from "../../model/domain/values.js";
import { claimsOf, excludes, possessionsOf } from "./claims.js";
import {
  type Cell,
  type Contents,
  isSameSpot,
  mix,
  readContents,
  writeContents,
} from "./contents.js";
import { type Datum, plus } from "./datum.js";
import { copyAt, forgetHandles } from "./handles.js";
import { joinMoments, mayInterfere, type Thread } from "./order.js";
import type { Region } from "./regions.js";
import type { Place, State } from "./state.js";
import { type Access, assumeAway, type Cursor, Growing, obstruct, type Tables } from "./tables.js";

export const ENDED = "uses an object after it has been freed or its block has ended";
/** No object is larger. */
const LARGEST = Rational.of(2 ** 41);

/** What a region holds for a thread that has not touched it. Its own ones do not exist until then. */
export function untouched(tables: Tables, thread: Thread, region: Region): Contents | undefined {
  if (!region.owner) return tables.regions.initially(region.origin);
  if (region.owner === thread && region.kind !== "summary") return undefined;
  const shared = tables.of(region);
  shared.readers |= thread.bit;
  return shared.published;
}

export function contentsOf(
  { tables, thread }: Cursor,
  state: State,
  region: Region,
): Contents | undefined {
  return state.memory.get(region.index) ?? untouched(tables, thread, region);
}

/**
 * Where `size` bytes can be, `skip` bytes after a pointer. Outside an object the access fails, and
 * the run is assumed away.
 */
export function locate(
  cursor: Cursor,
  state: State,
  pointer: Datum,
  skip: number,
  size: number,
): Place[] {
  const { tables, thread } = cursor;
  const places: Place[] = [];
  for (const { target, numbers } of pointer.value) {
    if (target < 0) {
      stray(cursor, { target, numbers }, "dereferences a null or invalid pointer");
      continue;
    }
    const region = tables.regions.all[target];
    const contents = contentsOf(cursor, state, region);
    if (!contents) continue;
    tables.work += (contents.cells.size + contents.spread.size) / 8;
    const others = region.kind === "summary" ? untouched(tables, thread, region) : undefined;
    const sizes = [contents.size, others?.size ?? contents.size];
    const within = (extent: Rational) => {
      return { min: Rational.of(-skip), max: extent.subtract(Rational.of(skip + size)) };
    };
    if (!region.outside && !sizes.every(({ min }) => min && encloses(within(min), numbers))) {
      assumeAway(cursor, "accesses memory outside the bounds of an object");
    }
    if (contents.mayHaveEnded) assumeAway(cursor, ENDED);
    const most = Math.max(...sizes.map(({ max = LARGEST }) => max.toNumber()));
    const extent = region.outside || most > LARGEST.toNumber() ? LARGEST : Rational.of(most);
    const offsets = meet(numbers, within(extent));
    if (!offsets) continue;
    const { first, last, stride } = patternOf(offsets, size);
    const bytes = { first: first + skip, last: last + skip, stride, size };
    const start = pointer.term && plus(pointer.term, skip);
    const term = start ?? (stride === 0 ? Linear.constant(bytes.first) : undefined);
    // A worker's loop over shared memory seldom sets anything up for later.
    const isTelling = !thread.parent || contents.escaped === "no" || region.storage === "constant";
    if (stride === 0 && isTelling) cursor.advanced(target * 2 ** 24 + bytes.first);
    const instance = region.kind === "summary" ? pointer.instance : undefined;
    places.push({ region, bytes, term, instance, copy: pointer.copy });
  }
  return places;
}

/** The use of this pointer fails, unless it may lead to memory outside the program. */
export function stray(cursor: Cursor, { target, numbers }: Alternative, message: string): void {
  const { size } = cursor.tables.image.pointer;
  const isNull = areNearNull(numbers.min?.numerator, numbers.max?.numerator, size);
  if (target === PLAIN && !isNull) obstruct(cursor, FOREIGN);
  assumeAway(cursor, message);
}

export function isPrivate(cursor: Cursor, state: State, region: Region): boolean {
  return region.storage === "constant" || contentsOf(cursor, state, region)?.escaped === "no";
}

/** Enters an access in the tables, unless no other thread can notice it. */
export function record(
  cursor: Cursor,
  state: State,
  place: Place,
  use: Access["use"],
  value?: Value,
): void {
  const { tables, thread, op, source } = cursor;
  const { moment, seen, raised } = state;
  const { region, bytes } = place;
  if ((!thread.parent && moment.started === 0n) || isPrivate(cursor, state, region)) return;
  const { instruction: at } = op;
  const isAtomic = state.section > 0 || ("order" in at && at.order !== undefined);
  const isBulk = at.kind === "copy" || at.kind === "fill";
  const claims = claimsOf(cursor, state, place);
  let key = `${thread.index} ${op.id} ${source.line} ${keyOf(bytes)} ${use} ${isAtomic} ${seen}`;
  for (const { token, mode, window } of claims) {
    key += `;${token} ${mode} ${window && Object.values(window)}`;
  }
  const shared = tables.of(region);
  const access = entryOf(shared.accesses, key, () => {
    const written = new Growing();
    return { thread, moment, bytes, use, isAtomic, isBulk, claims, seen, raised, source, written };
  });
  const [before, joined] = [access.moment, joinMoments(access.moment, moment)];
  access.moment = joined;
  access.raised |= raised;
  if (!value) return;
  const isRead = (thread.isMany ? shared.readers : shared.readers & ~thread.bit) !== 0n;
  tables.isStale ||= isRead && joined !== before;
  tables.grow(access.written, value, isRead);
  shared.writes.add(access);
  for (const [index, signal] of tables.plan.signals.entries()) {
    if (signal.origin !== region.origin || !mayOverlap(signal.bytes, bytes)) continue;
    tables.signals[index] = { writers: tables.signals[index].writers | thread.bit, place };
    state.raised |= 1 << index;
  }
}

/** What the thread would read if no other thread wrote there. */
export function ownView(cursor: Cursor, state: State, place: Place): Datum {
  const { region, bytes } = place;
  const contents = contentsOf(cursor, state, region) as Contents;
  const isSummary = region.kind === "summary";
  const named = contents.named.find((cell) => isSameSpot(cell, place, isSummary));
  if (named) return named.datum;
  const own = readContents(contents, bytes);
  const others = isSummary ? untouched(cursor.tables, cursor.thread, region) : undefined;
  return others ? { value: joinValues(own.value, readContents(others, bytes).value) } : own;
}

/** The writes of other threads that a read can see. */
export function interference(cursor: Cursor, state: State, place: Place): Cell[] {
  const { tables, thread } = cursor;
  if (isPrivate(cursor, state, place.region)) return [];
  const shared = tables.of(place.region);
  shared.readers |= thread.bit;
  const owned = possessionsOf(cursor, state, place);
  const writes: Cell[] = [];
  tables.work += shared.writes.size / 16;
  for (const write of shared.writes) {
    if (!mayOverlap(write.bytes, place.bytes)) continue;
    if (!mayInterfere(write, { thread, moment: state.moment })) continue;
    // An earlier copy with the same number has owned the same slot.
    const isOtherSlot =
      (write.thread !== thread || !thread.repeats) &&
      owned.some((claim) => write.claims.some((other) => excludes(claim, other)));
    if (!isOtherSlot) writes.push({ bytes: write.bytes, datum: { value: write.written.value } });
  }
  return writes;
}

export function read(cursor: Cursor, state: State, place: Place): Datum {
  const own = ownView(cursor, state, place);
  const writes = interference(cursor, state, place);
  if (writes.length > 0) return { value: mix(own.value, place.bytes, writes) };
  const copy = copyAt(state, place);
  return copy ? { ...own, copy } : own;
}

/** Whatever the datum points to has escaped, if the place is shared. */
export function write(
  cursor: Cursor,
  state: State,
  place: Place,
  datum: Datum,
  isCertain: boolean,
): void {
  const { region, bytes, term, instance } = place;
  if (region.outside) obstruct(cursor, "memory from outside the program is changed");
  if (region.storage === "constant") {
    assumeAway(cursor, "writes to a string literal or a constant");
    return;
  }
  record(cursor, state, place, "write", datum.value);
  const isSummary = region.kind === "summary";
  const before = contentsOf(cursor, state, region) as Contents;
  const after = writeContents(before, { bytes, datum }, isCertain && !isSummary);
  const isNamed = isCertain && term && (isSummary ? instance !== undefined : !term.isConstant());
  const named = isNamed ? [...after.named, { bytes, term, instance, datum }] : after.named;
  state.memory = state.memory.set(region.index, { ...after, named });
  forgetHandles(state, place);
}
