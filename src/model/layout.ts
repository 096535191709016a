/**
 * The third pass: from the accesses that the analysis found to the cells of each object. Accesses
 * that overlap are cut into common pieces, so that each is exactly a row of cells, or is summarised.
 */

import type { Scalar } from "../ir/module.js";
import { integerType } from "../ir/scalar.js";
import type { Budget, Task } from "../lp/budget.js";
import { type Access, type Facts, isMany, type SiteFacts } from "./analyse/facts.js";
import {
  accessOf,
  FEW_OFFSETS,
  isFixed,
  type Stretch,
  sourceOf,
  stretchesOf,
} from "./analyse/reach.js";
import { entryOf } from "./analyse/tables.js";
import { constantOf } from "./domain/numbers.js";
import {
  areAligned,
  countOf,
  keyOf,
  mayOverlap,
  offsetsOf,
  type Pattern,
  single,
} from "./domain/patterns.js";
import { wholeBytes } from "./domain/types.js";
import type { Value } from "./domain/values.js";
import type { Model, ModelOptions } from "./options.js";
import type { Site } from "./unfold/unfolded.js";

export type Layout = ReadonlyMap<number, ObjectLayout>;

export interface ObjectLayout {
  /** By ascending offset. They overlap neither each other nor a summary. */
  readonly cells: readonly Cell[];
  readonly summaries: readonly Summary[];
}

export interface Cell {
  readonly object: number;
  readonly offset: number;
  readonly size: number;
  /** Bytes that are only copied or filled have no value. They are there for data races. */
  readonly type: Scalar | undefined;
  readonly isWritten: boolean;
  /** It can be read before it is written. */
  readonly isUnset: boolean;
}

/** Accesses that are not told apart. */
export interface Summary {
  readonly object: number;
  readonly patterns: readonly Pattern[];
  /** If they all have one type, and nothing else writes there. */
  readonly type: Scalar | undefined;
}

/** The bounded model keeps apart at least this many offsets of one access to an object of constant size. */
const FEWEST_MODELLED = 1024;

/** How many offsets of an access get cells. In the summary model, one that has more gets none. */
export function mostOffsets(facts: Facts, model: Model, object: number): number {
  if (model.kind === "summary") return isMany(facts, object) ? 0 : FEW_OFFSETS;
  return constantOf(facts.sizeOf(object))
    ? Math.max(FEWEST_MODELLED, 16 * model.bound)
    : Math.max(8, 2 * model.bound);
}

interface Use {
  readonly bytes: Pattern;
  readonly type: Scalar;
  readonly writes: boolean;
}

interface Uses {
  readonly scalars: Map<string, Use>;
  readonly blocks: { readonly stretch: Stretch; readonly writes: boolean }[];
}

interface Copy {
  readonly stretch: Stretch;
  readonly from: Value;
  readonly size: Value;
}

/** Copies that shift bytes within an object could be followed for very long. */
const MOST_PASSES = 12;

export function* layOut(facts: Facts, options: ModelOptions, budget: Budget): Task<Layout> {
  const survey = new Survey(facts, options.model);
  for (const [thread, known] of facts.sites.entries()) {
    for (const [index, site] of facts.unfolded.threads[thread].sites.entries()) {
      const siteFacts = known?.[index];
      if (siteFacts) survey.visit(site, siteFacts);
    }
  }
  const layout = new Map<number, ObjectLayout>();
  // A cell that a copy writes is read from the source, which gives that cells in turn.
  for (let pass = 0; survey.changed.size > 0; pass++) {
    const changed = new Set(survey.changed);
    survey.changed.clear();
    for (const object of changed) {
      budget.check();
      layout.set(object, layOutObject(facts, options, object, survey.usesOf(object)));
    }
    for (const { stretch, from, size } of pass < MOST_PASSES ? survey.copies : []) {
      if (!changed.has(stretch.object)) continue;
      for (const { offset, type } of cellsIn(layout, stretch.object, stretch.bytes)) {
        if (!type) continue;
        const source = sourceOf(from, size, stretch, single(offset, type.size));
        survey.add(accessOf(facts, source, type.size, "copy"), type, false);
      }
    }
    if (pass > 0) yield;
  }
  return layout;
}

export function cellsIn(layout: Layout, object: number, { first, last, size }: Pattern): Cell[] {
  const cells = layout.get(object)?.cells ?? [];
  let low = 0;
  for (let high = cells.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (cells[middle].offset + cells[middle].size <= first) low = middle + 1;
    else high = middle;
  }
  let end = low;
  while (end < cells.length && cells[end].offset < last + size) end++;
  return cells.slice(low, end);
}

export function summariesIn(layout: Layout, object: number, bytes: Pattern): Summary[] {
  return (layout.get(object)?.summaries ?? []).filter(({ patterns }) =>
    patterns.some((each) => mayOverlap(each, bytes)),
  );
}

class Survey {
  readonly changed = new Set<number>();
  readonly copies: Copy[] = [];
  private readonly facts: Facts;
  private readonly model: Model;
  private readonly uses = new Map<number, Uses>();

  constructor(facts: Facts, model: Model) {
    this.facts = facts;
    this.model = model;
  }

  usesOf(object: number): Uses {
    return entryOf(this.uses, object, () => ({ scalars: new Map(), blocks: [] }));
  }

  visit({ operation: at, target }: Site, { access, operands }: SiteFacts): void {
    const { registers, objects } = this.facts.unfolded;
    if (access)
      this.add(
        access,
        at.kind === "store" ? at.type : registers[target as number].type,
        at.kind === "store",
      );
    for (const object of access?.outside ?? []) {
      const { contents } = objects[object];
      if (contents.kind === "arguments")
        this.use(contents.count, single(0, 4), integerType(4, true), false);
    }
    if (at.kind !== "copy" && at.kind !== "fill") return;
    const [to, from, size] = operands;
    for (const stretch of stretchesOf(this.facts, to, size)) {
      this.block(stretch, true);
      if (at.kind === "copy") this.copies.push({ stretch, from, size });
    }
    if (at.kind === "copy")
      for (const stretch of stretchesOf(this.facts, from, size)) this.block(stretch, false);
  }

  add({ reaches }: Access, type: Scalar, writes: boolean): void {
    for (const { object, lanes } of reaches) {
      const most = mostOffsets(this.facts, this.model, object);
      for (const lane of lanes) {
        if (this.model.kind === "summary" && countOf(lane) > most)
          this.use(object, lane, type, writes);
        else
          for (const offset of offsetsOf(lane, most))
            this.use(object, single(offset, lane.size), type, writes);
      }
    }
  }

  private use(object: number, bytes: Pattern, type: Scalar, writes: boolean): void {
    const { scalars } = this.usesOf(object);
    const key = `${keyOf(bytes)} ${type.kind} ${type.bits} ${writes}`;
    if (scalars.has(key)) return;
    scalars.set(key, { bytes, type, writes });
    this.changed.add(object);
  }

  private block(stretch: Stretch, writes: boolean): void {
    this.usesOf(stretch.object).blocks.push({ stretch, writes });
    this.changed.add(stretch.object);
  }
}

function layOutObject(
  facts: Facts,
  { property }: ModelOptions,
  object: number,
  { scalars, blocks }: Uses,
): ObjectLayout {
  const isWeak = isMany(facts, object);
  const { groups, exact } = gather([...scalars.values()], isWeak);
  const writesBlock = (bytes: Pattern): boolean =>
    blocks.some(({ stretch, writes }) => writes && mayOverlap(stretch.bytes, bytes));
  const summaries = groups.map((group): Summary => {
    const patterns = [...new Map(group.map(({ bytes }) => [keyOf(bytes), bytes])).values()];
    const isUniform =
      group.every(({ type }) => type.kind === group[0].type.kind) &&
      patterns.every((one) =>
        patterns.every((other) => !mayOverlap(one, other) || areAligned(one, other)),
      ) &&
      !patterns.some(writesBlock);
    return { object, patterns, type: isUniform ? wholeBytes(group[0].type) : undefined };
  });

  const cuts = new Set(exact.flatMap(({ bytes }) => [bytes.first, bytes.first + bytes.size]));
  for (const { stretch, writes } of blocks) {
    if (!writes && property !== "no-data-race") continue;
    for (const edges of [stretch.starts, stretch.ends]) {
      if (isFixed(stretch) || edges.stride === 0) cuts.add(edges.first);
    }
    if (property !== "no-data-race") continue;
    cuts.add(stretch.ends.last).add(stretch.starts.first);
    for (const edges of [stretch.starts, stretch.ends]) {
      if (countOf(edges) <= FEW_OFFSETS) for (const offset of offsetsOf(edges)) cuts.add(offset);
    }
  }
  const ordered = [...cuts].sort((one, other) => one - other);
  const ranks = new Map(ordered.map((offset, rank) => [offset, rank]));
  const users = ordered.map((): Use[] => []);
  for (const use of exact) {
    const { first, size } = use.bytes;
    for (let rank = ranks.get(first) as number; ordered[rank] < first + size; rank++)
      users[rank].push(use);
  }
  const cells = ordered.slice(0, -1).flatMap((offset, rank): Cell[] => {
    const size = ordered[rank + 1] - offset;
    const bytes = single(offset, size);
    const uses = users[rank];
    if (uses.length === 0) {
      const isWatched =
        property === "no-data-race" &&
        blocks.some(({ stretch }) => mayOverlap(stretch.bytes, bytes));
      return isWatched
        ? [{ object, offset, size, type: undefined, isWritten: true, isUnset: false }]
        : [];
    }
    const isUnset =
      facts.unfolded.objects[object].contents.kind === "any" &&
      (facts.unsetReads.get(object) ?? []).some((read) => mayOverlap(read, bytes));
    const isOverwritten = writesBlock(bytes);
    const type = typeOfCell(uses, size, isUnset || isOverwritten);
    return [
      {
        object,
        offset,
        size,
        type,
        isUnset,
        isWritten: isOverwritten || uses.some(({ writes }) => writes),
      },
    ];
  });
  return { cells, summaries };
}

/** Sorts uses into those that are exact, and groups that overlap a wide one or each other. */
function gather(uses: readonly Use[], isWeak: boolean): { groups: Use[][]; exact: Use[] } {
  let rest = [...uses];
  const groups: Use[][] = [];
  for (;;) {
    const seed = rest.find(({ bytes }) => isWeak || bytes.stride > 0);
    if (!seed) return { groups, exact: rest };
    const group = [seed];
    rest = rest.filter((use) => use !== seed);
    for (const member of group) {
      const joins = rest.filter(({ bytes }) => mayOverlap(bytes, member.bytes));
      if (joins.length > 0) rest = rest.filter((use) => !joins.includes(use));
      for (const use of joins) group.push(use);
    }
    groups.push(group);
  }
}

function typeOfCell(uses: readonly Use[], size: number, hasAnyBytes: boolean): Scalar {
  const types = uses.filter(({ bytes }) => bytes.size === size).map(({ type }) => type);
  const type = types.find(({ kind }) => kind === "pointer") ?? types[0] ?? integerType(size, false);
  const isOnlyType =
    !hasAnyBytes && types.length === uses.length && types.every(({ bits }) => bits === type.bits);
  return isOnlyType ? type : wholeBytes(type);
}
