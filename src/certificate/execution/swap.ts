/**
 * Lets two threads trade places in a packed state, cell by cell. Their arenas go with them, so every
 * number that looks like an address in those is moved. At some sites other numbers are exchanged
 * too, such as the two threads' arguments. All that is a guess, which `symmetry.ts` tests.
 */

import { ARENAS_OF_THREAD, threadOfAddress } from "../../ir/memory.js";
import type { Arena, Page, Thread } from "../../ir/state.js";
import { Rejection } from "../json.js";
import type { Cell } from "./cells.js";
import { type Mirror, mirroredArena, mirroredPage, mirroredThread } from "./mirror.js";
import type { Moves } from "./moves.js";

/** At this site, these two numbers are exchanged. */
export type Exchange = readonly [site: string, one: number, other: number];

/** A cell whose value is not the image of its partner's. */
export interface Mismatch {
  readonly swap: Swap;
  readonly cell: Cell;
  readonly value: unknown;
  readonly counterpart: unknown;
}

export class Asymmetry extends Rejection {
  constructor(readonly mismatches: readonly Mismatch[] = []) {
    super("two threads that the proof takes to be alike behave differently");
  }
}

export class Swap implements Mirror {
  /** By cell: where its value goes, and by id the id that it has there. */
  private readonly partners: Cell[] = [];
  private readonly images: number[][] = [];
  private readonly ids: number[] = [];
  private readonly exchanged = new Map<string, number>();

  constructor(
    private readonly moves: Moves,
    readonly one: number,
    readonly other: number,
    exchanges: readonly Exchange[],
  ) {
    for (const [site, one, other] of exchanges) {
      this.exchanged.set(`${site} ${one}`, other).set(`${site} ${other}`, one);
    }
  }

  thread(index: number): number {
    return index === this.one ? this.other : index === this.other ? this.one : index;
  }

  address(address: number): number {
    const owner = threadOfAddress(address);
    return address + (this.thread(owner) - owner) * ARENAS_OF_THREAD;
  }

  number(number: number, site: string): number {
    return this.exchanged.get(`${site} ${number}`) ?? this.address(number);
  }

  /** The value of a cell as a mirror shows it. */
  mirrored({ holds }: Cell, value: unknown, mirror: Mirror = this): unknown {
    if (value === undefined) return value;
    if (holds.kind === "thread") return mirroredThread(value as Thread, mirror);
    if (holds.kind === "arena") return mirroredArena(value as Arena, mirror);
    return holds.kind === "page" ? mirroredPage(value as Page, holds.address, mirror) : value;
  }

  partnerOf(cell: Cell): Cell {
    const { moves } = this;
    const { holds, index } = cell;
    this.partners[index] ??=
      holds.kind === "thread"
        ? moves.threadCell(this.thread(holds.index))
        : holds.kind === "other" || this.address(holds.address) === holds.address
          ? cell
          : moves.memory.cellLike(holds.kind, this.address(holds.address));
    return this.partners[index];
  }

  /** The id that the cell has in the image of the present state. */
  idAfter(cell: Cell): number {
    const partner = this.partners[cell.index] ?? this.partnerOf(cell);
    const id = this.moves.cells.idOf(partner);
    return id === 0 ? 0 : (this.images[partner.index]?.[id] ?? this.findImage(partner, id));
  }

  /** Turns the present state into its image, and so also back. */
  apply(): void {
    const { cells } = this.moves;
    const { varying } = cells;
    const { ids } = this;
    for (let at = 0; at < varying.length; at++) {
      cells.makeVarying(this.partners[varying[at].index] ?? this.partnerOf(varying[at]));
      ids[at] = this.idAfter(varying[at]);
    }
    for (let at = 0; at < varying.length; at++) cells.set(varying[at], ids[at]);
  }

  /** Whether the image comes before the present state, in one order of all states. */
  isLower(): boolean {
    const { cells } = this.moves;
    for (const cell of cells.varying) {
      const difference = this.idAfter(cell) - cells.idOf(cell);
      if (difference !== 0) return difference < 0;
    }
    return false;
  }

  /** To swap twice has to change nothing. */
  private findImage(cell: Cell, id: number): number {
    const partner = this.partnerOf(cell);
    const image = this.imageOf(cell, id);
    if (image === 0 || this.imageOf(partner, image) !== id) throw new Asymmetry();
    this.images[cell.index] ??= [];
    this.images[cell.index][id] = image;
    return image;
  }

  private imageOf(cell: Cell, id: number): number {
    const { value, isSymbolic } = cell.values.entries[id];
    const partner = this.partnerOf(cell);
    if (!isSymbolic) return this.moves.entryFor(partner, this.mirrored(cell, value)).id;
    if (partner !== cell) throw new Asymmetry();
    return id;
  }
}
