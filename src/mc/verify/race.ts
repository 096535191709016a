/** Lets several attempts share one thread. They can join and leave at any time. */

import type { Task } from "../../lp/budget.js";
import type { Outcome } from "./outcome.js";

/** An attempt that is loaded when its first turn comes. */
export interface Entrant {
  load(): Promise<Task<Outcome>>;
  /** Its part of the time, against that of the others. */
  readonly share: number;
  /** Its share until it has had `QUICK_MILLISECONDS`, if that is another. */
  readonly openingShare?: number;
}

/** Turns are counted and not timed up to here, so a quick task has the same answer on every machine. */
const COUNTED_TURNS = 64;
/** A task is not quick once an entrant has had this long, and then time decides at once. */
const QUICK_MILLISECONDS = 1000;

interface Lane<Entry> {
  readonly entrant: Entry;
  task?: Task<Outcome>;
  milliseconds: number;
  /** Its time divided by its share. A late entrant starts level with the one that is furthest behind. */
  clock: number;
}

export class Race<Entry extends Entrant> {
  private lanes: Lane<Entry>[] = [];
  private turns = 0;

  /** The first entrant runs alone for `headStart` turns. */
  constructor(private readonly headStart: number) {}

  get entrants(): Entry[] {
    return this.lanes.map(({ entrant }) => entrant);
  }

  add(entrant: Entry, leads = false): void {
    const clock = this.lanes.length > 0 ? this.furthestBehind().clock : 0;
    this.lanes.splice(leads ? 0 : this.lanes.length, 0, { entrant, milliseconds: 0, clock });
  }

  remove(entrant: Entry): void {
    this.lanes = this.lanes.filter((lane) => lane.entrant !== entrant);
  }

  /** Gives one entrant a turn, and says how long it has had in all. With an outcome it has left. */
  async turn(): Promise<{ entrant: Entry; milliseconds: number; outcome: Outcome | undefined }> {
    const lane = this.next();
    const { entrant } = lane;
    lane.task ??= await entrant.load();
    const start = performance.now();
    const { value: outcome } = lane.task.next();
    const spent = performance.now() - start;
    const { share, openingShare = share } = entrant;
    lane.clock += spent / (lane.milliseconds < QUICK_MILLISECONDS ? openingShare : share);
    lane.milliseconds += spent;
    if (outcome) this.remove(entrant);
    return { entrant, milliseconds: lane.milliseconds, outcome: outcome ?? undefined };
  }

  private next(): Lane<Entry> {
    const turn = this.turns++;
    if (this.lanes.some((lane) => lane.milliseconds > QUICK_MILLISECONDS)) {
      return this.furthestBehind();
    }
    if (turn < this.headStart) return this.lanes[0];
    return turn < COUNTED_TURNS ? this.lanes[turn % this.lanes.length] : this.furthestBehind();
  }

  private furthestBehind(): Lane<Entry> {
    return this.lanes.reduce((least, lane) => (lane.clock < least.clock ? lane : least));
  }
}
