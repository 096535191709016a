/** Lets several attempts share one thread. They can join and leave at any time. */

import type { Task } from "../../lp/budget.js";
import type { Outcome } from "./outcome.js";

/** An attempt that is loaded when its first turn comes. */
export interface Entrant {
  load(): Promise<Task<Outcome>>;
  /** Its part of the time, against that of the others. */
  share(): number;
}

/**
 * The first entrant runs alone for this many turns, and then all go in rotation for as many. Turns are
 * counted and not timed so far, so that a quick task has the same answer on every machine.
 */
const COUNTED_TURNS = 32;
/** A task is not quick once an entrant has had this long, and then time decides at once. */
const QUICK_MILLISECONDS = 1000;

interface Lane<Entry> {
  readonly entrant: Entry;
  task?: Task<Outcome>;
  turns: number;
  milliseconds: number;
  /** Its time divided by its share. A late entrant starts level with the one that is furthest behind. */
  clock: number;
}

export class Race<Entry extends Entrant> {
  private lanes: Lane<Entry>[] = [];
  /** The turns since the head start ended. An entrant that leaves before then passes it on. */
  private sharedTurns = 0;

  get entrants(): Entry[] {
    return this.lanes.map(({ entrant }) => entrant);
  }

  get isPastHeadStart(): boolean {
    return this.sharedTurns > 0;
  }

  /** Its place is before the first entrant that it `precedes`. */
  add(entrant: Entry, precedes: (other: Entry) => boolean = () => false): void {
    const clock = this.lanes.length > 0 ? this.furthestBehind().clock : 0;
    const place = this.entrants.findIndex(precedes);
    const lane = { entrant, turns: 0, milliseconds: 0, clock };
    this.lanes.splice(place < 0 ? this.lanes.length : place, 0, lane);
  }

  remove(entrant: Entry): void {
    this.lanes = this.lanes.filter((lane) => lane.entrant !== entrant);
  }

  /** Gives one entrant a turn, and says how long it has had in all. */
  async turn(): Promise<{ entrant: Entry; milliseconds: number; outcome: Outcome | undefined }> {
    const lane = this.next();
    const { entrant } = lane;
    const share = entrant.share();
    lane.task ??= await entrant.load();
    const start = Date.now();
    const { value: outcome } = lane.task.next();
    const spent = Date.now() - start;
    lane.turns++;
    lane.clock += spent / share;
    lane.milliseconds += spent;
    return { entrant, milliseconds: lane.milliseconds, outcome: outcome ?? undefined };
  }

  private next(): Lane<Entry> {
    const { lanes } = this;
    const isQuick = lanes.every((lane) => lane.milliseconds <= QUICK_MILLISECONDS);
    if (isQuick && !this.isPastHeadStart && lanes[0].turns < COUNTED_TURNS) return lanes[0];
    const turn = ++this.sharedTurns;
    return isQuick && turn <= COUNTED_TURNS ? lanes[turn % lanes.length] : this.furthestBehind();
  }

  private furthestBehind(): Lane<Entry> {
    return this.lanes.reduce((least, lane) => (lane.clock < least.clock ? lane : least));
  }
}
