/** How objects begin, become reachable for other threads, and end. */

import type { Of } from "../../ir/machine.js";
import { Linear } from "../../lp/linear.js";
import { meet, NATURAL } from "../../model/domain/numbers.js";
import { single } from "../../model/domain/patterns.js";
import {
  derived,
  hull,
  joinValues,
  NO_VALUE,
  objectsIn,
  type Value,
  ZERO,
} from "../../model/domain/values.js";
import { anything } from "./compute.js";
import {
  blankContents,
  type Contents,
  mapCells,
  mergeContents,
  pointeesOf,
  type Spot,
} from "./contents.js";
import { type Datum, UNWRITTEN, WIDENING } from "./datum.js";
import { contentsOf, record, stray } from "./memory.js";
import type { Region, Traits } from "./regions.js";
import { type Place, regionsIn, rewrite, type State } from "./state.js";
import { assumeAway, type Cursor, obstruct } from "./tables.js";

/** A `free` touches all of its object. */
const WHOLE = single(0, 2 ** 42);

export function allocate(cursor: Cursor, state: State, at: Of<"allocate">, size: Datum): Datum {
  const { tables, thread: owner, path, op, round, source, shape } = cursor;
  const { storage, name = `malloc@${source.line}` } = at;
  const traits: Traits = {
    origin: `${path}${op.id}`,
    name,
    shape: at.shape ?? shape,
    storage,
    owner,
  };
  const kind = owner.isMany || round !== undefined ? "newest" : "single";
  let reachable: Set<number> | undefined;
  let region: Region;
  for (let ordinal = 0; ; ordinal++) {
    region = tables.regions.get(traits, kind, ordinal);
    const earlier = state.memory.get(region.index);
    if (!earlier) break;
    reachable ??= pointedTo(state);
    tables.work++;
    if (earlier.escaped === "no" && !reachable.has(region.index)) break;
    if (round === undefined) continue;
    publish(cursor, state, [region.index]);
    break;
  }
  const isNumber = objectsIn(size.value).length === 0;
  const sizes = hull((isNumber ? size : anything(tables.image.pointer.scalar)).value);
  const blank = at.contents === "zero" ? ZERO : UNWRITTEN;
  state.memory = state.memory.set(
    region.index,
    blankContents(meet(sizes, NATURAL) ?? sizes, blank),
  );
  return { value: derived(region.index, 0) };
}

/** The regions that the state mentions. */
function pointedTo(state: State): Set<number> {
  const data = [state.registers, ...state.callers].flat();
  return new Set([
    ...data.flatMap((datum) => objectsIn(datum?.value ?? NO_VALUE)),
    ...regionsIn(state).flatMap(([, contents]) => pointeesOf(contents)),
    ...[...state.held, ...state.glimpses].map(({ region }) => region.index),
    ...[...state.families.values()].flatMap(({ handles }) => handles?.region.index ?? []),
  ]);
}

/**
 * Other threads can now reach these regions, and all that they point to. A `newest` one joins its
 * summary, which changes the registers. The result has the symbol that each of those now has there.
 */
export function publish(
  cursor: Cursor,
  state: State,
  roots: readonly number[],
): Map<number, number> {
  const { regions, symbols } = cursor.tables;
  const isNew = (region: number): boolean => (state.memory.get(region)?.escaped ?? "yes") !== "yes";
  const escaping = new Set(roots.filter(isNew));
  for (const region of escaping) {
    for (const next of pointeesOf(state.memory.get(region) as Contents)) {
      if (isNew(next)) escaping.add(next);
    }
  }
  const instances = new Map<number, number>();
  for (const index of escaping) {
    if (regions.all[index].kind !== "newest") continue;
    instances.set(index, symbols.fresh());
    rename(cursor, state, regions.all[index], instances.get(index) as number);
  }
  for (const index of escaping) {
    const contents: Contents = { ...(state.memory.get(index) as Contents), escaped: "yes" };
    const [region, instance] = [regions.all[index], instances.get(index)];
    if (instance === undefined) state.memory = state.memory.set(index, contents);
    else joinSummary(cursor, state, region, contents, instance);
    announce(cursor, instance === undefined ? region : regions.get(region, "summary"), contents);
  }
  return instances;
}

function rename(cursor: Cursor, state: State, newest: Region, instance: number): void {
  const { regions, image } = cursor.tables;
  if (image.module.globals.has(newest.origin)) {
    obstruct(cursor, "the address of a thread-local variable escapes from any number of threads");
  }
  const region = regions.get(newest, "summary");
  const onDatum = (datum: Datum): Datum => {
    const old = datum.value.find(({ target }) => target === newest.index);
    if (!old) return datum;
    const rest: Value = datum.value.filter((each) => each !== old);
    const value = joinValues(rest, [{ ...old, target: region.index }]);
    return { ...datum, value, instance: objectsIn(rest).length === 0 ? instance : undefined };
  };
  const onSpot = <Some extends Spot & Partial<Place>>(spot: Some): Some =>
    spot.region === newest ? { ...spot, region, instance } : spot;
  rewrite(state, onDatum, onSpot);
}

function joinSummary(
  cursor: Cursor,
  state: State,
  newest: Region,
  contents: Contents,
  instance: number,
): void {
  const { index } = cursor.tables.regions.get(newest, "summary");
  const earlier = state.memory.get(index);
  const bare = withoutSymbols(contents);
  const named = [...contents.cells.values()].map((cell) => {
    return { ...cell, term: Linear.constant(cell.bytes.first), instance };
  });
  const merged = earlier ? mergeContents(earlier, bare, { values: joinValues }) : bare;
  const summary = { ...merged, named: [...(earlier?.named ?? []), ...named] };
  state.memory = state.memory.set(newest.index, undefined).set(index, summary);
}

function withoutSymbols(contents: Contents): Contents {
  return mapCells({ ...contents, named: [] }, ({ bytes, datum: { value } }) => ({
    bytes,
    datum: { value },
  }));
}

function announce({ tables }: Cursor, region: Region, contents: Contents): void {
  const shared = tables.of(region);
  const { published } = shared;
  const bare = withoutSymbols(contents);
  shared.published = published ? mergeContents(published, bare, WIDENING) : bare;
  tables.isStale ||= shared.published !== published && shared.readers !== 0n;
}

export function free(cursor: Cursor, state: State, pointer: Datum): void {
  for (const { target, numbers } of pointer.value) {
    const region = target >= 0 ? cursor.tables.regions.all[target] : undefined;
    const isHeap = region?.storage === "heap";
    const isStart = numbers.stride.isZero() && numbers.anchor.isZero();
    if (!isHeap || !isStart) stray(cursor, { target, numbers }, "frees what was not allocated");
    if (!isHeap) continue;
    if (contentsOf(cursor, state, region)?.mayHaveEnded) assumeAway(cursor, "frees memory twice");
    end(cursor, state, region, region.kind === "summary" ? pointer.instance : undefined);
  }
}

/** The contents stay. That only adds runs, since an access to an object that has ended fails. */
export function end(cursor: Cursor, state: State, region: Region, instance?: number): void {
  const contents = contentsOf(cursor, state, region);
  if (!contents) return;
  record(
    cursor,
    state,
    { region, bytes: WHOLE, instance },
    region.storage === "heap" ? "free" : "end",
  );
  state.memory = state.memory.set(region.index, { ...contents, mayHaveEnded: true });
}
