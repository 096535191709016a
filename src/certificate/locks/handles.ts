/** Where a parent keeps the handles of a thread's copies, so that a loop can join them all. */

import { Rational } from "../../lp/rational.js";
import { keyOf, mayOverlap } from "../../model/domain/patterns.js";
import { areEqual, type Copy, type Datum, distance, plus } from "./datum.js";
import { type Handles, type Place, regionsIn, type State } from "./state.js";
import type { Tables } from "./tables.js";

/** A table with an entry for each round, in which this round has put the handle or a pointer to it. */
export function findHandles(
  { regions }: Tables,
  state: State,
  handle: Datum,
  round: number,
): Handles | undefined {
  const cells = regionsIn(state).flatMap(([index, { named }]) =>
    named.map((cell) => ({ ...cell, region: regions.all[index] })),
  );
  const own = cells.filter(
    ({ datum: { term, value } }) =>
      areEqual(term, handle.term) && value[0].target === handle.value[0].target,
  );
  for (const entry of cells) {
    const {
      region,
      term,
      bytes: { size },
      datum,
    } = entry;
    if (region.kind !== "single" || term?.variables.length !== 1) continue;
    const [first, stride] = [term.constant.toNumber(), term.coefficient(round).toNumber()];
    const inside = own.find(
      (cell) =>
        cell.instance !== undefined &&
        cell.instance === datum.instance &&
        cell.bytes.stride === 0 &&
        datum.value.every(({ target }) => target === cell.region.index),
    );
    if (stride < size || (!own.includes(entry) && !inside)) continue;
    return {
      region,
      bytes: { first, last: Infinity, stride, size },
      inside: inside && { region: inside.region, bytes: inside.bytes },
    };
  }
  return undefined;
}

/** The copy that a read of this place tells of, if no other thread writes there. */
export function copyAt(
  { families }: State,
  { region, bytes, term, copy }: Place,
): Copy | undefined {
  const inside = copy?.isPointer ? families.get(copy.thread)?.handles?.inside : undefined;
  if (copy && inside?.region === region && keyOf(inside.bytes) === keyOf(bytes))
    return { ...copy, isPointer: false };
  for (const [thread, { handles }] of families) {
    if (!term || handles?.region !== region || handles.bytes.size !== bytes.size) continue;
    const number = plus(term, -handles.bytes.first).scale(Rational.of(1, handles.bytes.stride));
    const isWhole = [number.constant, ...number.coefficients].every((each) => each.isInteger());
    if (isWhole) return { thread, number, isPointer: handles.inside !== undefined };
  }
  return undefined;
}

/** After a write. Only the entries of the copies that are yet to come may change. */
export function forgetHandles(state: State, { region, bytes, term }: Place): void {
  const hits = (place: Place | undefined): boolean =>
    place?.region === region && mayOverlap(place.bytes, bytes);
  for (const [thread, family] of state.families) {
    const { handles, next } = family;
    const end =
      handles && next && plus(next.scale(Rational.of(handles.bytes.stride)), handles.bytes.first);
    const isLost = hits(handles?.inside) || (hits(handles) && (distance(term, end) ?? -1) < 0);
    if (isLost)
      state.families = new Map(state.families).set(thread, { ...family, handles: undefined });
  }
}
