/** Copies and fills. They follow the cells of their destination, one step for each. */

import { atLeast, atMost, equal, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { isOutside, type Stretch, sourceOf, stretchesOf } from "../analyse/reach.js";
import { everyByte } from "../domain/bytes.js";
import { single } from "../domain/patterns.js";
import { limits } from "../domain/types.js";
import type { Value } from "../domain/values.js";
import { type Cell, cellsIn, summariesIn } from "../layout.js";
import { sum, wrap } from "./arithmetic.js";
import { isWatched, watch, writePlace } from "./cells.js";
import type { Context } from "./context.js";
import { type Flow, joined } from "./emitter.js";
import {
  checkAlive,
  endOf,
  inObject,
  loadPart,
  missEveryObject,
  refuseConstant,
  WRITES_OUTSIDE,
} from "./memory.js";

/** One side of a copy or a fill. */
interface Side {
  readonly start: Linear;
  readonly size: Linear;
  readonly addresses: Value;
  readonly writes: boolean;
}

export function fill(context: Context): void {
  const { emit, terms, known, facts } = context;
  const [start, byte, size] = terms;
  const to = { start, size, addresses: known.operands[0], writes: true };
  emit.unless(equal(size), () =>
    inEachObject(context, to, (stretch) =>
      writeCells(context, to, stretch, ({ size: bytes, type }) => {
        const value = byte.scale(Rational.of(everyByte(bytes)));
        return type && !(facts.unfolded.module.unbounded && emit.constant(value)?.isZero())
          ? wrap(emit, value, limits(type))
          : value;
      }),
    ),
  );
}

export function copy(context: Context): void {
  const { emit, terms, known, facts } = context;
  const [to, from] = [true, false].map((writes, index) => ({
    start: terms[index],
    size: terms[2],
    addresses: known.operands[index],
    writes,
  }));
  const copyInto = (stretch: Stretch): void => {
    const read = ({ object, offset, size, type }: Cell): Linear => {
      const distance = to.start
        .negate()
        .shift(facts.unfolded.objects[object].address.add(Rational.of(offset)));
      const addresses = sourceOf(from.addresses, known.operands[2], stretch, single(offset, size));
      return type ? loadPart(context, sum(from.start, distance), addresses, type) : Linear.ZERO;
    };
    if (!from.addresses.some(({ target }) => target === stretch.object)) {
      writeCells(context, to, stretch, read);
      return;
    }
    // The two sides may overlap, so all is read before anything is written.
    const held = new Map<Cell, number>();
    eachCell(context, to, stretch, (cell) => {
      held.set(cell, emit.temporary("copy"));
      emit.assign(held.get(cell) as number, read(cell));
    });
    writeCells(context, to, stretch, (cell) =>
      held.has(cell) ? emit.read(held.get(cell) as number) : Linear.ZERO,
    );
  };
  emit.unless(equal(to.size), () => {
    inEachObject(context, from, (stretch) => watchStretch(context, from, stretch));
    inEachObject(context, to, copyInto);
  });
}

/** Emits `body` for each object that holds all the bytes, and an exit for when none does. */
function inEachObject(context: Context, side: Side, body: (stretch: Stretch) => void): void {
  const { emit, facts, known } = context;
  const { objects } = facts.unfolded;
  const { start, size, addresses, writes } = side;
  let done: Flow | undefined;
  for (const stretch of stretchesOf(facts, addresses, known.operands[2])) {
    const { object } = stretch;
    const elsewhere = emit.all(
      atLeast(start, Linear.constant(objects[object].address)),
      atMost(sum(start, size), endOf(context, object)),
    );
    if (writes) refuseConstant(context, object);
    checkAlive(context, object);
    if (emit.flow) body(stretch);
    done = joined(done, emit.swap(elsewhere));
  }
  for (const { target } of addresses) {
    if (target < 0 || !isOutside(objects[target])) continue;
    const elsewhere = inObject(context, start, target);
    if (writes) emit.unmodelled(WRITES_OUTSIDE);
    done = joined(done, emit.swap(elsewhere));
  }
  missEveryObject(context, addresses);
  emit.swap(done);
}

/** Emits `whole` for each cell that lies in the stretch, and `part` for one that only overlaps it. */
function eachCell(
  context: Context,
  { start, size }: Side,
  stretch: Stretch,
  whole: (cell: Cell) => void,
  part?: (cell: Cell) => void,
): void {
  const { emit, facts, layout } = context;
  const end = sum(start, size);
  const base = facts.unfolded.objects[stretch.object].address;
  for (const cell of cellsIn(layout, stretch.object, stretch.bytes)) {
    const [first, after] = [cell.offset, cell.offset + cell.size].map((offset) =>
      Linear.constant(base.add(Rational.of(offset))),
    );
    emit.arms(
      emit.all(atMost(start, first), atMost(after, end)),
      () => whole(cell),
      () =>
        part && emit.arms(emit.all(lessThan(start, after), lessThan(first, end)), () => part(cell)),
    );
  }
}

function watchSummaries(context: Context, { writes }: Side, { object, bytes }: Stretch): void {
  const { emit, layout, site } = context;
  for (const summary of summariesIn(layout, object, bytes))
    emit.atomically(() => watch(context, summary, writes, site.atomic > 0));
}

function watchStretch(context: Context, side: Side, stretch: Stretch): void {
  const { emit, site } = context;
  if (!isWatched(context, stretch.object)) return;
  const reads = (cell: Cell): void =>
    emit.atomically(() =>
      watch(context, cell, false, site.atomic > 0, cell.type !== undefined || isExact(stretch)),
    );
  eachCell(context, side, stretch, reads, reads);
  watchSummaries(context, side, stretch);
}

/** Two stretches that each touch a part of a cell without a value need not overlap. */
function isExact({ starts, ends }: Stretch): boolean {
  return starts.stride === 0 && ends.stride === 0;
}

function writeCells(
  context: Context,
  side: Side,
  stretch: Stretch,
  valueFor: (cell: Cell) => Linear,
): void {
  const { emit, site, variables } = context;
  const whole = (cell: Cell): void => {
    const value = valueFor(cell);
    emit.atomically(() => {
      watch(context, cell, true, site.atomic > 0);
      if (cell.type) writePlace(context, [cell], value, cell.type);
    });
  };
  const part = (cell: Cell): void => {
    if (cell.type) emit.unmodelled(`only a part of ${variables.nameOf(cell)} is copied or filled`);
    else emit.atomically(() => watch(context, cell, true, site.atomic > 0, false));
  };
  eachCell(context, side, stretch, whole, part);
  watchSummaries(context, side, stretch);
}
