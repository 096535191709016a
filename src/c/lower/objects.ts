/** A variable or an allocation. Its cells come into being as accesses reach them. */

import { Rational } from "../../lp/rational.js";
import { sizeOf, type Type } from "../type/types.js";
import { type Cell, ExactCell, SummaryCell } from "./cells.js";
import type { Emitter } from "./emitter.js";
import {
  indicesAt,
  type Leaf,
  lastOffsetOf,
  leavesOf,
  nameOf,
  offsetsOf,
  widthOf,
} from "./layout.js";
import { watchAccess } from "./races.js";
import type { Slot } from "./slots.js";
import type { ThreadTable } from "./thread-table.js";
import {
  type Abstract,
  BIT,
  constantOf,
  exactly,
  integer,
  join,
  type Referent,
  subsumes,
  type Value,
  widen,
  ZERO,
} from "./values.js";
import { Restart, type Site, VAST, type World } from "./world.js";

export interface ObjectTraits {
  readonly name: string;
  /** A `compound` literal is automatic, but can last from one round of a loop into the next. */
  readonly storage:
    | "static"
    | "literal"
    | "automatic"
    | "compound"
    | "parameter"
    | "value"
    | "heap";
  /** Each copy of a replicated thread has its own. */
  readonly perCopy: boolean;
  /** Stands for any number of objects, which lie a multiple of a page apart. */
  readonly many: boolean;
}

/** An object of up to this many bytes has all its cells from the start, and traces show them. */
const SMALL = 128;
const LARGEST_LOW = 2 ** 24;

export class MemoryObject implements Referent {
  readonly site: Site;
  readonly traits: ObjectTraits;
  readonly address: Rational;
  readonly extent: number;
  /** In bytes, over all runs. */
  size: Abstract;
  /** Undefined until an allocation is first used as some type. */
  type: Type | undefined;
  leaves: readonly Leaf[] = [];
  /** The non-zero initial values of a static object, by leaf and offset. */
  readonly initial = new Map<Leaf, Map<number, Abstract>>();
  /** Why the model cannot use this object, if so. */
  defect: string | undefined;
  /** Set for a local. Those of `main` last as long as the run, unless it calls `pthread_exit`. */
  endsWith: "block" | "main" | undefined;
  /** Exists if the object is ever freed. */
  freed: Slot | undefined;

  private readonly threads: ThreadTable;
  private readonly world: World;
  private readonly cells = new Map<string, Cell>();
  private sizeSlot: Slot | undefined;
  private isFilled = false;

  constructor(threads: ThreadTable, site: Site, traits: ObjectTraits, size: Abstract) {
    this.threads = threads;
    this.world = threads.world;
    this.site = site;
    this.traits = traits;
    this.size = size;
    const vast = site.vast || traits.many || this.largestSize > LARGEST_LOW;
    const region = this.world.reserve(
      vast ? VAST : this.largestSize,
      (offset) => `&${this.nameAt(offset)}`,
    );
    this.address = region.address;
    this.extent = region.extent;
  }

  get largestSize(): number {
    return Math.min(this.size.max?.toNumber() ?? VAST, VAST);
  }

  setType(type: Type): void {
    this.type = type;
    this.leaves = leavesOf(type);
  }

  /** An allocation becomes an array of whatever it is first used as. */
  adopt(element: Type): void {
    if (this.type || element.kind === "void" || element.kind === "function" || !sizeOf(element)) {
      return;
    }
    const isOpenEnded = leavesOf(element).some((leaf) => lastOffsetOf(leaf) === Infinity);
    this.setType(isOpenEnded ? element : { kind: "array", element, length: undefined });
  }

  setSize(emit: Emitter, size: Value): void {
    const bounds = emit.bounds(size);
    if (!subsumes(this.size, bounds)) {
      this.size = widen(this.size, bounds);
      this.world.changed = true;
    }
    if (this.largestSize > this.extent) {
      this.site.vast = true;
      throw new Restart();
    }
    if (!constantOf(this.size) && !this.traits.many) emit.assign(this.sizeVariable(), size);
  }

  currentSize(emit: Emitter): Value {
    const constant = constantOf(this.size);
    return constant ? integer(constant) : emit.read(this.sizeVariable());
  }

  private sizeVariable(): Slot {
    const { name, perCopy } = this.traits;
    this.sizeSlot ??= this.world.slot(`sizeof ${name}`, {}, { perCopy });
    return this.sizeSlot;
  }

  freedVariable(): Slot {
    if (!this.freed) this.world.changed = true;
    this.freed ??= this.world.slot(`${this.traits.name}.freed`, BIT);
    return this.freed;
  }

  isSummarised(leaf: Leaf): boolean {
    return this.traits.many || this.site.summaries.includes(this.leaves.indexOf(leaf));
  }

  /** A summary forgets which element is meant, so the leaves that are used with this one go too. */
  summarise(leaf: Leaf): never {
    const companions = this.leaves.flatMap((other, index) =>
      this.leaderOf(other) === this.leaderOf(leaf) ? [index] : [],
    );
    this.site.summaries = [...this.site.summaries, ...companions];
    throw new Restart();
  }

  /** The offset is ignored for a leaf that is summarised. */
  cell(leaf: Leaf, offset: number): Cell {
    const isSummary = this.isSummarised(leaf);
    if (isSummary) this.world.summarised = true;
    const key = isSummary ? `${leaf.offset}* ${leaf.shape}` : `${offset} ${leaf.shape}`;
    let cell = this.cells.get(key);
    if (!cell) {
      cell = isSummary ? this.newSummary(leaf) : this.newCell(leaf, offset);
      this.cells.set(key, cell);
      if (this.isFilled) this.world.changed = true;
    }
    return cell;
  }

  /** Another part of the synchronisation object that `leaf` belongs to. */
  part(leaf: Leaf, offset: number, part: string): Cell {
    const sibling = this.leaves.find(
      (other) => other.offset === leaf.offset && other.part === part,
    );
    return this.cell(sibling ?? leaf, offset);
  }

  /** The cell that stands for a memory location in races. Neighbouring bit-fields are one. */
  locationOf(leaf: Leaf, offset: number): Cell {
    const first = leaf.part ? leaf : this.leaderOf(leaf);
    return this.cell(first, offset + first.offset - leaf.offset);
  }

  /** The first part of a synchronisation object, or the first of neighbouring bit-fields. */
  private leaderOf(leaf: Leaf): Leaf {
    if (leaf.part) {
      return this.leaves.find(({ part, offset }) => part && offset === leaf.offset) ?? leaf;
    }
    let index = this.leaves.indexOf(leaf);
    while (this.leaves[index].continues) index--;
    return this.leaves[index];
  }

  /** Those met so far. */
  allCells(): Cell[] {
    return [...this.cells.values()];
  }

  /** Starts the object's life. A cell that is met later makes the next pass fill it too. */
  fill(emit: Emitter, contents: "zero" | "indeterminate"): void {
    if (this.largestSize <= SMALL) {
      for (const leaf of this.leaves) {
        for (const offset of offsetsOf(leaf, 0, this.largestSize - widthOf(leaf))) {
          this.cell(leaf, offset);
        }
      }
    }
    this.isFilled = true;
    for (const cell of this.cells.values()) {
      const atomic = (emit.flow?.atomic ?? 0) > 0;
      const isWrite = contents === "zero" && this.traits.storage !== "heap";
      emit.atomically(() => {
        if (isWrite) {
          watchAccess(emit, { object: this, leaf: cell.leaf, offset: cell.offset }, true, atomic);
        }
        if (contents === "zero") cell.write(emit, ZERO);
        else cell.forget(emit);
      });
    }
  }

  private newCell(leaf: Leaf, offset: number): Cell {
    const { storage, perCopy } = this.traits;
    const transient = storage === "parameter" || storage === "value";
    return new ExactCell(
      this.threads,
      this.cellName(leaf, indicesAt(leaf, offset) ?? []),
      leaf,
      offset,
      {
        perCopy,
        initial: this.initial.get(leaf)?.get(offset),
        scoped: storage === "automatic" || transient,
        transient,
        shown: storage === "static" && (leaf.dimensions.length === 0 || this.largestSize <= SMALL),
      },
    );
  }

  private newSummary(leaf: Leaf): Cell {
    const initial = [...(this.initial.get(leaf)?.values() ?? [])].reduce(
      join,
      exactly(Rational.ZERO),
    );
    const name = this.cellName(
      leaf,
      leaf.dimensions.map(() => "*"),
    );
    return new SummaryCell(this.world, name, leaf, initial, this.traits.perCopy);
  }

  private cellName(leaf: Leaf, indices: readonly (number | string)[]): string {
    const suffix = nameOf(leaf, indices);
    const isSingle =
      this.traits.storage === "heap" &&
      this.type?.kind === "array" &&
      this.largestSize === sizeOf(this.type.element);
    return this.traits.name + (isSingle ? suffix.slice(suffix.indexOf("]") + 1) : suffix);
  }

  private nameAt(offset: number): string {
    if (offset === 0 && (this.type?.kind !== "array" || this.traits.storage === "heap")) {
      return this.traits.name;
    }
    for (const leaf of this.leaves) {
      const indices = indicesAt(leaf, offset);
      if (indices) return this.cellName(leaf, indices);
    }
    return `${this.traits.name} + ${offset}`;
  }
}

/** The objects that a pointer can point into. */
export function objectsOf({ targets }: Value): MemoryObject[] {
  return targets.filter((target) => target instanceof MemoryObject);
}

export function allocationsOf(pointer: Value): MemoryObject[] {
  return objectsOf(pointer).filter(({ traits }) => traits.storage === "heap");
}
