/** What one thread knows at one instruction. */

import { Linear } from "../../lp/linear.js";
import { keyOf } from "../../model/domain/patterns.js";
import { Store } from "../../model/domain/store.js";
import { constantIn } from "../../model/domain/values.js";
import { type Cell, type Contents, mapCells, mergeContents, type Spot } from "./contents.js";
import {
  areEqual,
  type Copy,
  type Datum,
  distance,
  type Merger,
  mergeData,
  replaced,
} from "./datum.js";
import { BEGINNING, joinMoments, type Moment, type Thread } from "./order.js";
import type { Region } from "./regions.js";

export type Registers = (Datum | undefined)[];

export interface Place extends Spot {
  readonly region: Region;
  /** That of the pointer that led here. */
  readonly copy?: Copy | undefined;
}

/** `lock` is its index in the plan. */
export interface Wanted extends Place {
  readonly lock: number;
}

/** A lock that the thread holds. */
export interface Hold extends Wanted {
  readonly mode: Mode;
  /** For the number of a ticket or of a reading. */
  readonly symbol?: number | undefined;
  /** How many numbers a ticket stands for. */
  readonly step?: number;
  /** Of a tally that is complete, or was when it was found drained: the thread whose copies it counts. */
  readonly child?: Thread | undefined;
}

/**
 * A lock is held `alone` or as a `reader`. Of a counter a thread has a `reference`, or has given up
 * the `last`. It has seen a counter or a flag `drained` of holders, or has drawn a `ticket`. It has
 * made a `reading` of a tally, has found it `complete`, or is a copy whose addition is `pending`.
 */
export type Mode =
  | "alone"
  | "reader"
  | "reference"
  | "drained"
  | "last"
  | "ticket"
  | "reading"
  | "complete"
  | "pending";

export type Phase = "free" | "taken" | "shared";

/** What a lock holds now, as the thread has read or written it since it last synchronised. */
export interface Glimpse extends Place, Cell {
  readonly phase: Phase;
}

/** The term is at most 0, or is not 0. */
export interface Fact {
  readonly term: Linear;
  readonly relation: "<=" | "!=";
}

/** The running copies of a child, where each has the number of the round that started it. */
export interface Family {
  /** Every number is below this, and below each of the `limits`. */
  readonly next: Linear | undefined;
  readonly limits: readonly Linear[];
  /** Every copy with a number below this has been joined. */
  readonly joined: Linear;
  readonly handles: Handles | undefined;
}

/** The entry of copy k is k strides after the first of these bytes. It is its handle, or points to an object that has the handle at `inside`. */
export interface Handles extends Place {
  readonly inside: Place | undefined;
}

/** Only `registers` is ever changed in place. */
export interface State {
  registers: Registers;
  callers: readonly Registers[];
  /** By region. One that is missing has not been allocated, or is as it was at first. */
  memory: Store<Contents>;
  facts: readonly Fact[];
  moment: Moment;
  /** By thread, for exactly those with copies that may be running. */
  families: ReadonlyMap<number, Family>;
  held: readonly Hold[];
  /** The depth of atomic sections, and what has happened in the outermost. */
  section: number;
  glimpses: readonly Glimpse[];
  hasReleased: boolean;
  /** The signals that it may have written, and those that it knows to have been written. */
  raised: number;
  seen: number;
  /** The words that count, to which it may have added. */
  added: number;
  /** A lock that it has just found taken. */
  blockedBy: Wanted | undefined;
  /** A bit for each loop around: this round may have changed no lock; it may have read memory. */
  idle: number;
  hasRead: number;
}

export function startState(): State {
  return {
    registers: [],
    callers: [],
    memory: new Store(),
    facts: [],
    moment: BEGINNING,
    families: new Map(),
    held: [],
    section: 0,
    glimpses: [],
    hasReleased: false,
    raised: 0,
    seen: 0,
    added: 0,
    blockedBy: undefined,
    idle: 0,
    hasRead: 0,
  };
}

export function fork(state: State): State {
  return { ...state, registers: state.registers.slice() };
}

/** Only states with the same key are merged, so a test of how a lock went stays exact. */
export function partitionOf(state: State): string {
  const place = ({ region, bytes, term, instance }: Place): string =>
    `${region.index} ${bytes.first} ${bytes.last} ${bytes.stride} ${term?.key()} ${instance}`;
  let key = `${state.section} ${state.hasReleased} ${state.seen} ${state.blockedBy && place(state.blockedBy)}`;
  for (const hold of state.held)
    key += `;${place(hold)} ${hold.mode} ${hold.symbol} ${hold.step} ${hold.child?.index}`;
  for (const each of state.glimpses)
    key += `|${place(each)} ${each.phase} ${constantIn(each.datum.value) ?? each.datum.term?.key()}`;
  return key;
}

/**
 * Of two states in one partition. It is `one` itself if that covers `other`. `missing` gives the
 * contents of a region that a state does not list, unless that means that there is no such object.
 */
export function mergeStates(
  one: State,
  other: State,
  merger: Merger,
  missing: (region: number) => Contents | undefined,
): State {
  const frame = (mine: Registers, theirs: Registers): Registers => {
    if (mine === theirs) return mine;
    return keep(
      mine,
      mine.map((datum, index) => {
        const twin = theirs[index];
        return datum && twin ? mergeData(datum, twin, merger) : (datum ?? twin);
      }),
    );
  };
  const memory = one.memory.merge(other.memory, (own, their, region) => {
    const [mine, theirs] = [own ?? missing(region), their ?? missing(region)];
    const merged = mine && theirs ? mergeContents(mine, theirs, merger) : (mine ?? theirs);
    return merged === mine ? own : merged;
  });
  const isCommon = ({ term, relation }: Fact): boolean =>
    other.facts.some((fact) => fact.relation === relation && fact.term.equals(term));
  const glimpse = (mine: Glimpse, index: number): Glimpse => {
    const datum = mergeData(mine.datum, other.glimpses[index].datum, merger);
    return datum === mine.datum ? mine : { ...mine, datum };
  };
  const merged: State = {
    ...one,
    registers: frame(one.registers, other.registers),
    callers: keep(
      one.callers,
      one.callers.map((each, depth) => frame(each, other.callers[depth])),
    ),
    memory,
    facts: keep(one.facts, one.facts.filter(isCommon)),
    glimpses: keep(one.glimpses, one.glimpses.map(glimpse)),
    moment: joinMoments(one.moment, other.moment),
    families: mergeFamilies(one.families, other.families),
    raised: one.raised | other.raised,
    added: one.added | other.added,
    idle: one.idle | other.idle,
    hasRead: one.hasRead | other.hasRead,
  };
  const fields = Object.keys(one) as (keyof State)[];
  return fields.every((field) => merged[field] === one[field]) ? one : merged;
}

function keep<List extends readonly unknown[]>(old: List, made: List): List {
  return old.length === made.length && made.every((item, at) => item === old[at]) ? old : made;
}

function mergeFamilies(one: State["families"], other: State["families"]): State["families"] {
  let merged = one;
  for (const [thread, theirs] of other) {
    const mine = one.get(thread);
    const family = mine ? mergeFamily(mine, theirs) : theirs;
    if (family !== mine) merged = new Map(merged).set(thread, family);
  }
  return merged;
}

export function mergeFamily(one: Family, other: Family): Family {
  const ahead = distance(one.next, other.next);
  const next = ahead === undefined ? undefined : ahead >= 0 ? one.next : other.next;
  const isCommon = (limit: Linear): boolean => other.limits.some((each) => each.equals(limit));
  const limits = keep(one.limits, one.limits.filter(isCommon));
  const joined = areEqual(one.joined, other.joined) ? one.joined : Linear.ZERO;
  const [mine, theirs] = [one.handles, other.handles];
  const key = (place: Place | undefined) => place && `${place.region.index} ${keyOf(place.bytes)}`;
  const isSameTable = key(mine) === key(theirs) && key(mine?.inside) === key(theirs?.inside);
  const handles = isSameTable ? mine : undefined;
  const isSame =
    next === one.next && limits === one.limits && joined.equals(one.joined) && handles === mine;
  return isSame ? one : { next, limits, joined, handles };
}

export function regionsIn({ memory }: State): [number, Contents][] {
  const found: [number, Contents][] = [];
  memory.merge(new Store(), (contents, _, region) => {
    if (contents) found.push([region, contents]);
    return contents;
  });
  return found;
}

/** Changes every scalar, and every spot that has symbols. */
export function rewrite(
  state: State,
  onDatum: (datum: Datum) => Datum,
  onSpot: <Some extends Spot>(spot: Some) => Some = (spot) => spot,
): void {
  const frame = (registers: Registers): Registers => registers.map((each) => each && onDatum(each));
  const onCell = <Some extends Cell>(cell: Some): Some => {
    const datum = onDatum(cell.datum);
    return onSpot(datum === cell.datum ? cell : { ...cell, datum });
  };
  state.registers = frame(state.registers);
  state.callers = state.callers.map((each) => keep(each, frame(each)));
  state.memory = state.memory.merge(new Store(), (each) => each && mapCells(each, onCell));
  state.held = state.held.map(onSpot);
  state.blockedBy &&= onSpot(state.blockedBy);
  state.glimpses = state.glimpses.map(onCell);
}

export function substitute(state: State, symbol: number, replacement: Linear): void {
  const onTerm = (term: Linear): Linear => replaced(term, symbol, replacement);
  const onSpot = <Some extends { readonly term?: Linear | undefined }>(spot: Some): Some => {
    const term = spot.term && onTerm(spot.term);
    return term === spot.term ? spot : { ...spot, term };
  };
  const onDatum = (datum: Datum): Datum => {
    const { copy } = datum;
    return onSpot(copy ? { ...datum, copy: { ...copy, number: onTerm(copy.number) } } : datum);
  };
  rewrite(state, onDatum, onSpot);
  state.facts = state.facts.map(onSpot);
  const families = [...state.families].map(([thread, { next, limits, joined, handles }]) => {
    const family = { next: next && onTerm(next), limits: limits.map(onTerm), handles };
    return [thread, { ...family, joined: onTerm(joined) }] as const;
  });
  state.families = new Map(families);
}
