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
  /** By the position of a cell: that of its partner, and for each of its ids the id it has there. */
  private readonly partners: number[] = [];
  private readonly images: number[][] = [];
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

  /** The cell that this one's value goes to. */
  partnerOf(cell: Cell): Cell {
    const { holds } = cell;
    if (holds.kind === "thread") return this.moves.threadCell(this.thread(holds.index));
    const stays = holds.kind === "other" || this.address(holds.address) === holds.address;
    return stays ? cell : this.moves.memory.cellLike(holds.kind, this.address(holds.address));
  }

  /** Turns the present state into its image, and so also back. */
  apply(): void {
    const { cells } = this.moves;
    const old: number[] = [];
    cells.unpack(old);
    const ids = [...old];
    this.applyTo(ids);
    cells.repack(old, ids);
  }

  /** The same for the ids that `Cells.unpack` gives. */
  applyTo(ids: number[]): void {
    const { partners } = this;
    this.findPartners(ids);
    for (let position = 0; position < partners.length; position++) {
      const partner = partners[position];
      if (partner < position) continue;
      const image = this.imageAt(position, ids[position]);
      if (partner > position) ids[position] = this.imageAt(partner, ids[partner]);
      ids[partner] = image;
    }
  }

  /** Whether the image comes before the state itself, in one order of all states. */
  lowers(ids: number[]): boolean {
    const { partners } = this;
    this.findPartners(ids);
    for (let position = 0; position < partners.length; position++) {
      const image = this.imageAt(partners[position], ids[partners[position]]);
      if (image !== ids[position]) return image < ids[position];
    }
    return false;
  }

  private findPartners(ids: number[]): void {
    const { partners, images } = this;
    const { cells } = this.moves;
    while (partners.length < cells.varying.length) {
      const partner = this.partnerOf(cells.varying[partners.length]);
      if (!partner.field) ids[cells.varying.length] = 0;
      cells.makeVarying(partner);
      partners.push(partner.position);
      images.push([0]);
    }
  }

  private imageAt(position: number, id: number): number {
    const images = this.images[position];
    return id < images.length && images[id] >= 0 ? images[id] : this.findImage(position, id);
  }

  /** To swap twice has to change nothing. */
  private findImage(position: number, id: number): number {
    const { varying } = this.moves.cells;
    const [images, image] = [this.images[position], this.imageOf(varying[position], id)];
    if (image === 0 || this.imageOf(varying[this.partners[position]], image) !== id)
      throw new Asymmetry();
    while (images.length < id) images.push(-1);
    images[id] = image;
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
