/** The interpreter's memory, laid over a packed state. It fetches a cell when a step needs it. */

import type { Image } from "../../ir/image.js";
import {
  endOf,
  FIRST_OF_THREADS,
  FURTHEST_WRITE,
  Memory,
  STATICS,
  THREADS_WITH_ARENAS,
  type Traits,
} from "../../ir/memory.js";
import type { Arena, Byte, MemoryObject, Page, State } from "../../ir/state.js";
import { type Cell, type Cells, type Kind, Values } from "./cells.js";
import type { Keys } from "./keys.js";
import { renamedPage } from "./rename.js";

type PageCell = Cell<Page | undefined>;

export class CellMemory extends Memory {
  /** The cells that the steps since `resume` have fetched. */
  readonly fetched = new Set<Cell>();
  /** Chooses an address for a new object where some have ended. By default none is used again. */
  reuse:
    | ((
        room: { lowest: number; unused: number },
        object: { size: number; align: number },
      ) => number)
    | undefined;
  /** By default a page that has been set back to its blank bytes is the same as a missing one. */
  keepsBlankPages = false;
  private readonly blanks = new Map<PageCell, Byte>();
  private readonly written = new Map<PageCell, Page | undefined>();
  private readonly arenaCells: Cell<Arena>[] = [];
  /** By the address of their first byte. The pages of an object go when it does. */
  private readonly pageCells = new Map<number, PageCell>();
  private readonly arenaKind: Kind<Arena>;
  private readonly pageKind: Kind<Page | undefined>;

  constructor(
    image: Image,
    private readonly first: State,
    private readonly cells: Cells,
    keys: Keys,
  ) {
    super(image.starts, image.module.pointerSize);
    this.arenaKind = { keyOf: (arena) => keys.ofArena(arena), renamed: (arena) => arena };
    this.pageKind = {
      keyOf: (page) => (page ? keys.ofPage(page) : -1),
      renamed: (page, rename) => page && renamedPage(page, rename),
    };
  }

  /** Goes on from the state that the cells have now. The lists of globals never change. */
  override resume(): void {
    super.resume(this.first.arenas.slice(0, STATICS + 1));
    this.fetched.clear();
    this.written.clear();
    this.blanks.clear();
  }

  /** The cells that have been written since then, with their values. */
  changes(): Map<Cell, unknown> {
    const changes = new Map<Cell, unknown>(this.written);
    for (const [cell, blank] of this.keepsBlankPages ? [] : this.blanks) {
      const isBlank = this.written.get(cell)?.bytes.every((byte) => byte === blank);
      if (isBlank) changes.set(cell, undefined);
    }
    this.arenas.forEach((arena, index) => {
      if (arena?.epoch === this.epoch) changes.set(this.arenaCell(index), arena);
    });
    return changes;
  }

  /** The cells that a step fetches if it touches an address from `start` up to `end`, or fails to. */
  cellsAround(start: number, end: number): Cell[] {
    const object = this.find(start);
    if (object) return this.cellsOf(object, start - object.base, end - object.base);
    return [this.arenaCell(this.arenaAt(start))];
  }

  /** For an address of a thread other than the first, where the first state has nothing. */
  cellLike(kind: "page" | "arena", address: number): Cell {
    if (kind === "arena") return this.arenaCell(this.arenaAt(address));
    return this.pageCells.get(address) ?? this.addPageCell(address, undefined);
  }

  /** All the arenas, in the form that plain `Memory` takes. */
  unpack(): (Arena | undefined)[] {
    this.resume();
    const count = Math.max(this.arenaCells.length, this.first.arenas.length);
    return Array.from({ length: count }, (_, index) => {
      const arena = this.arena(index);
      const objects = arena.objects.map((object) => {
        if (!isChangeable(object)) return object;
        return { ...object, key: -1, pages: this.pagesOf(object) };
      });
      return { ...arena, key: -1, objects };
    });
  }

  /** Those that can change, where there are this many threads. */
  objectsOf(threads: number): MemoryObject[] {
    const count = FIRST_OF_THREADS + 2 * Math.min(threads, THREADS_WITH_ARENAS);
    return Array.from(
      { length: count - STATICS },
      (_, index) => this.arena(STATICS + index).objects,
    ).flat();
  }

  pagesOf(object: MemoryObject): (Page | undefined)[] {
    return this.cellsOf(object, 0, object.size).map((_, index) => this.page(object, index));
  }

  override remove(object: MemoryObject, reusable: boolean): void {
    for (const cell of this.cellsOf(object, 0, object.size)) this.write(cell, undefined);
    super.remove(object, reusable);
  }

  /** The objects of a stack stay in order of age. */
  protected override addressFor(
    index: number,
    size: number,
    align: number,
    traits: Traits,
  ): number {
    const unused = super.addressFor(index, size, align, traits);
    if (!this.reuse) return unused;
    const last = traits.storage === "heap" ? undefined : this.arena(index).objects.at(-1);
    const lowest = last ? endOf(last.base, last.size) : this.unusedArena(index).top;
    return lowest < this.arena(index).top
      ? this.reuse({ lowest, unused }, { size, align })
      : unused;
  }

  protected override arena(index: number): Arena {
    if (index <= STATICS) return super.arena(index);
    this.arenas[index] ??= this.fetch(this.arenaCell(index));
    return this.arenas[index];
  }

  protected override page(object: MemoryObject, index: number): Page | undefined {
    if (!isChangeable(object)) return super.page(object, index);
    const cell = this.pageCell(object, index);
    return this.written.has(cell) ? this.written.get(cell) : this.fetch(cell);
  }

  protected override holderOfPages(object: MemoryObject): MemoryObject {
    return object;
  }

  protected override setPage(object: MemoryObject, index: number, page: Page): void {
    const cell = this.pageCell(object, index);
    this.write(cell, page);
    this.blanks.set(cell, object.blank);
  }

  private write(cell: PageCell, page: Page | undefined): void {
    this.fetch(cell);
    this.written.set(cell, page);
  }

  private fetch<Value>(cell: Cell<Value>): Value {
    this.fetched.add(cell);
    return this.cells.entryOf(cell).value;
  }

  private cellsOf(object: MemoryObject, start: number, end: number): PageCell[] {
    const cells: PageCell[] = [];
    const last = (Math.min(end, object.size, FURTHEST_WRITE) - 1) >> object.pageBits;
    const first = Math.min(start, FURTHEST_WRITE) >> object.pageBits;
    for (let index = first; index <= last; index++) cells.push(this.pageCell(object, index));
    return cells;
  }

  private arenaCell(index: number): Cell<Arena> {
    this.arenaCells[index] ??= this.cells.add(
      new Values(this.arenaKind, this.first.arenas[index] ?? this.unusedArena(index)),
      { kind: "arena", address: this.unusedArena(index).top },
    );
    return this.arenaCells[index];
  }

  /** Only an object of the first state has pages of its own, and those are the first values. */
  private pageCell(object: MemoryObject, index: number): PageCell {
    const address = object.base + (index << object.pageBits);
    return this.pageCells.get(address) ?? this.addPageCell(address, super.page(object, index));
  }

  private addPageCell(address: number, first: Page | undefined): PageCell {
    const cell = this.cells.add(new Values(this.pageKind, first), { kind: "page", address });
    this.pageCells.set(address, cell);
    return cell;
  }
}

function isChangeable({ storage }: MemoryObject): boolean {
  return storage !== "constant" && storage !== "outside";
}
