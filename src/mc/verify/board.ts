/**
 * What the two threads of one verification know of each other: which properties are settled, and
 * where each strategy is. It lies in shared memory, so neither ever waits for the other.
 *
 * Only the thread that has a strategy hands it over or ends it, as long as that thread lives.
 */

import { PROPERTIES, type Property } from "../../certificate/program/property.js";
import { type Planned, STRATEGIES } from "./strategies.js";

const NAMES = Object.keys(STRATEGIES);
const VERDICTS = [undefined, "holds", "violated"] as const;

/** The cells: one flag, a verdict for each property, and a place for each strategy. */
const CELL = { isFixed: 0, verdicts: 1, places: 1 + PROPERTIES.length };
export const BOARD_BYTES = 4 * (CELL.places + NAMES.length);

const PLACES = ["first", "second", "ended"] as const;
export type Side = "first" | "second";
type Placed = Pick<Planned, "name" | "share">;

export class Board {
  private readonly cells: Int32Array;
  private readonly otherSide: Side;

  /** On fresh memory nothing is settled, and the first thread has every strategy. */
  constructor(
    memory: ArrayBufferLike = new ArrayBuffer(BOARD_BYTES),
    private readonly side: Side = "first",
  ) {
    this.cells = new Int32Array(memory);
    this.otherSide = side === "first" ? "second" : "first";
  }

  verdictOf(property: Property): "holds" | "violated" | undefined {
    return VERDICTS[Atomics.load(this.cells, CELL.verdicts + PROPERTIES.indexOf(property))];
  }

  settle(property: Property, verdict: "holds" | "violated"): void {
    const cell = CELL.verdicts + PROPERTIES.indexOf(property);
    Atomics.store(this.cells, cell, VERDICTS.indexOf(verdict));
  }

  isHere({ name }: Placed): boolean {
    return this.placeOf(name) === this.side;
  }

  hasEnded({ name }: Placed): boolean {
    return this.placeOf(name) === "ended";
  }

  end({ name }: Placed): void {
    this.put(name, "ended");
  }

  /**
   * Hands over any strategies but the first, largest share first, while that brings the loads closer
   * together. Each move lowers the larger load, so moves come to an end. Says whether there was one.
   */
  balance(plan: readonly Placed[]): boolean {
    if (Atomics.load(this.cells, CELL.isFixed)) return false;
    const at = (side: Side) => plan.filter(({ name }) => this.placeOf(name) === side);
    const loadOf = (list: readonly Placed[]) => list.reduce((sum, { share }) => sum + share, 0);
    const here = at(this.side);
    const before = loadOf(here) - loadOf(at(this.otherSide));
    let surplus = before;
    const movable = here.slice(1).reverse();
    for (const { name, share } of movable.sort((one, other) => other.share - one.share)) {
      if (share >= surplus) continue;
      this.put(name, this.otherSide);
      surplus -= 2 * share;
    }
    return surplus < before;
  }

  /** No strategy moves from now on. */
  fix(): void {
    Atomics.store(this.cells, CELL.isFixed, 1);
  }

  /** The other thread is gone, and its strategies with it. */
  loseOtherSide(): void {
    this.fix();
    for (const name of NAMES) if (this.placeOf(name) === this.otherSide) this.put(name, "ended");
  }

  endAll(): void {
    for (const name of NAMES) this.put(name, "ended");
  }

  private placeOf(name: string): (typeof PLACES)[number] {
    return PLACES[Atomics.load(this.cells, CELL.places + NAMES.indexOf(name))];
  }

  private put(name: string, place: (typeof PLACES)[number]): void {
    Atomics.store(this.cells, CELL.places + NAMES.indexOf(name), PLACES.indexOf(place));
  }
}
