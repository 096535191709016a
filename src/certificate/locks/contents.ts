/**
 * One thread's view of one object: what the object would hold if no other thread had written to it
 * since this thread began, or since the object was published.
 */

import type { Linear } from "../../lp/linear.js";
import { overwritten } from "../../model/domain/bytes.js";
import { exactly, join, type Numbers } from "../../model/domain/numbers.js";
import {
  areAligned,
  countOf,
  joinPatterns,
  keyOf,
  mayOverlap,
  type Pattern,
  single,
} from "../../model/domain/patterns.js";
import {
  joinValues,
  NO_VALUE,
  objectsIn,
  plain,
  plainConstant,
  scrambled,
  type Value,
} from "../../model/domain/values.js";
import { areEqual, type Datum, type Merger, mergeData } from "./datum.js";

/** Some bytes of an object. */
export interface Spot {
  readonly bytes: Pattern;
  /** The offset of the first. */
  readonly term?: Linear | undefined;
  /** Which object of a summary they are in. */
  readonly instance?: number | undefined;
}

export interface Cell extends Spot {
  readonly datum: Datum;
}

export interface Contents {
  readonly size: Numbers;
  /** By `cellKey`. Each is true of the bytes at one offset, so two can overlap. */
  readonly cells: ReadonlyMap<number, Cell>;
  /** A byte in no cell is blank, or is from one of these writes to several possible offsets. */
  readonly spread: ReadonlyMap<string, Cell>;
  readonly blank: Value;
  /** Each is true of the bytes that its term and its instance name. */
  readonly named: readonly Cell[];
  /** Whether another thread can have its address. */
  readonly escaped: "no" | "maybe" | "yes";
  readonly mayHaveEnded: boolean;
}

export function cellKey({ first, size }: Pattern): number {
  return 32 * first + size;
}

export function blankContents(size: Numbers, blank: Value): Contents {
  const [cells, spread] = [new Map(), new Map()];
  return { size, cells, spread, blank, named: [], escaped: "no", mayHaveEnded: false };
}

/** Whether two spots in one object, or in one summary, are surely the same bytes. */
export function isSameSpot(one: Spot, other: Spot, isSummary: boolean): boolean {
  if (one.bytes.size !== other.bytes.size) return false;
  if (isSummary && (one.instance === undefined || one.instance !== other.instance)) return false;
  const areExact = one.bytes.stride === 0 && other.bytes.stride === 0;
  return areExact ? one.bytes.first === other.bytes.first : areEqual(one.term, other.term);
}

/** What `bytes` can hold, if each byte is from `own` or from one of the writes. */
export function mix(own: Value, bytes: Pattern, writes: readonly Cell[]): Value {
  const all = writes.reduce((total, { datum }) => joinValues(total, datum.value), own);
  const areWhole = writes.every((write) => areAligned(write.bytes, bytes));
  return areWhole || plainConstant(all)?.isZero() ? all : scrambled(all);
}

export function readContents({ cells, spread, blank }: Contents, bytes: Pattern): Datum {
  const exact = bytes.stride === 0 ? cells.get(cellKey(bytes)) : undefined;
  if (exact) return exact.datum;
  const overlaps = (cell: Cell): boolean => mayOverlap(cell.bytes, bytes);
  const touched: Cell[] = [];
  for (const cell of cells.values()) if (overlaps(cell)) touched.push(cell);
  const scattered = [...spread.values()].filter(overlaps);
  const assembled = assemble(bytes, touched, scattered.length === 0 ? blank : NO_VALUE);
  if (assembled) return { value: assembled };
  const isMember = ({ bytes: { first, size } }: Cell): boolean =>
    size === bytes.size && first >= bytes.first && (first - bytes.first) % bytes.stride === 0;
  const members = touched.filter((cell) => isMember(cell) && cell.bytes.first <= bytes.last);
  if (members.length === countOf(bytes)) return { value: mix(NO_VALUE, bytes, members) };
  return { value: mix(blank, bytes, [...touched, ...scattered]) };
}

/** The number at one offset, if each of its bytes is known. The lowest byte comes first. */
function assemble(bytes: Pattern, cells: readonly Cell[], blank: Value): Value | undefined {
  if (bytes.stride !== 0) return undefined;
  let total = 0n;
  for (let offset = bytes.first + bytes.size - 1; offset >= bytes.first; offset--) {
    const cell = cells.find((each) => mayOverlap(each.bytes, single(offset, 1)));
    const known = plainConstant(cell?.datum.value ?? blank);
    if (!known) return undefined;
    const shift = BigInt(8 * (cell ? offset - cell.bytes.first : 0));
    total = (total << 8n) | ((known.numerator >> shift) & 255n);
  }
  return plain(exactly(total));
}

/** Unless the write `isCertain` to be to this very object, the old values remain possible. */
export function writeContents(contents: Contents, write: Cell, isCertain: boolean): Contents {
  const { bytes, datum } = write;
  const replaces = isCertain && bytes.stride === 0;
  const cells = new Map(contents.cells);
  for (const [key, cell] of contents.cells) {
    if (!mayOverlap(cell.bytes, bytes)) continue;
    const { first, size } = cell.bytes;
    if (replaces && first >= bytes.first && first + size <= bytes.first + bytes.size) {
      cells.delete(key);
      continue;
    }
    const after = overwritten(cell.datum.value, cell.bytes, datum.value, bytes);
    const value = replaces ? after : joinValues(cell.datum.value, after);
    cells.set(key, { bytes: cell.bytes, datum: { value } });
  }
  const named = contents.named.filter((cell) => !mayOverlap(cell.bytes, bytes));
  if (replaces) return { ...contents, named, cells: cells.set(cellKey(bytes), { bytes, datum }) };
  const value = joinValues(contents.spread.get(keyOf(bytes))?.datum.value ?? NO_VALUE, datum.value);
  const spread = new Map(contents.spread).set(keyOf(bytes), { bytes, datum: { value } });
  return { ...contents, named, cells, spread };
}

/** It is `one` itself if that covers `other`. */
export function mergeContents(one: Contents, other: Contents, merger: Merger): Contents {
  if (one === other) return one;
  const cells = mergeCells(one, other, merger);
  let isSame = cells === one.cells;
  const spread = new Map(one.spread);
  for (const [key, { bytes, datum }] of other.spread) {
    const old = one.spread.get(key)?.datum.value ?? NO_VALUE;
    const value = merger.values(old, datum.value);
    if (value === old) continue;
    spread.set(key, { bytes, datum: { value } });
    isSame = false;
  }
  const named = one.named.flatMap((cell) => {
    const twin = other.named.find(
      (each) => each.instance === cell.instance && areEqual(each.term, cell.term),
    );
    const isKept = twin?.bytes.size === cell.bytes.size;
    const datum = isKept ? mergeData(cell.datum, twin.datum, merger) : undefined;
    const bytes = isKept ? joinPatterns(cell.bytes, twin.bytes) : cell.bytes;
    isSame &&= datum === cell.datum && bytes === cell.bytes;
    return datum ? [{ ...cell, bytes, datum }] : [];
  });
  const size = merger.values(plain(one.size), plain(join(one.size, other.size)))[0].numbers;
  const blank = joinValues(one.blank, other.blank);
  const escaped = one.escaped === other.escaped ? one.escaped : "maybe";
  const mayHaveEnded = one.mayHaveEnded || other.mayHaveEnded;
  isSame &&= size === one.size && blank === one.blank;
  isSame &&= escaped === one.escaped && mayHaveEnded === one.mayHaveEnded;
  return isSame ? one : { size, cells, spread, blank, named, escaped, mayHaveEnded };
}

function mergeCells(one: Contents, other: Contents, merger: Merger): Contents["cells"] {
  let cells: Map<number, Cell> | undefined;
  const merge = ({ bytes }: Cell, key: number): void => {
    const own = one.cells.get(key);
    if (own === other.cells.get(key)) return;
    const datum = mergeData(readContents(one, bytes), readContents(other, bytes), merger);
    if (datum === own?.datum) return;
    cells ??= new Map(one.cells);
    cells.set(key, { bytes, datum });
  };
  if (one.cells !== other.cells) one.cells.forEach(merge);
  for (const [key, cell] of other.cells) if (!one.cells.has(key)) merge(cell, key);
  return cells ?? one.cells;
}

/** It is `contents` itself if no cell changes. */
export function mapCells(contents: Contents, change: (cell: Cell) => Cell): Contents {
  const mapAll = <Key>(cells: ReadonlyMap<Key, Cell>): ReadonlyMap<Key, Cell> => {
    let copy: Map<Key, Cell> | undefined;
    for (const [key, cell] of cells) {
      const changed = change(cell);
      if (changed === cell) continue;
      copy ??= new Map(cells);
      copy.set(key, changed);
    }
    return copy ?? cells;
  };
  const [cells, spread] = [mapAll(contents.cells), mapAll(contents.spread)];
  const named = contents.named.map(change);
  const isSame =
    cells === contents.cells &&
    spread === contents.spread &&
    named.every((cell, index) => cell === contents.named[index]);
  return isSame ? contents : { ...contents, cells, spread, named };
}

const POINTEES = new WeakMap<Contents, readonly number[]>();

/** The objects whose addresses it can hold. */
export function pointeesOf(contents: Contents): readonly number[] {
  let pointees = POINTEES.get(contents);
  if (!pointees) {
    const all = [...contents.cells.values(), ...contents.spread.values()];
    pointees = [...new Set(all.flatMap(({ datum }) => objectsIn(datum.value)))];
    POINTEES.set(contents, pointees);
  }
  return pointees;
}
