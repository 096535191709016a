/**
 * Finds accesses in one run that conflict and that nothing forces into their order, however far
 * apart they are. A transaction depends on its thread's earlier ones and on those whose writes it
 * reads. Leaving out all that neither access depends on gives a short run with the two side by side.
 * A wrong lead costs time, never soundness: it counts only if that run replays.
 */

import type { History } from "../../certificate/execution/transaction.js";
import type { Machine } from "../../ir/machine.js";
import type { State, Use } from "../../ir/state.js";

/** For each thread, the last of its transactions that something depends on, counted from 1. */
type Clock = readonly number[];

interface Event {
  readonly history: History;
  readonly time: number;
  clock: Clock;
  /** Also counts transactions of which only the synchronisation is known to come before. */
  ordered: Clock;
}

interface Access {
  readonly start: number;
  readonly end: number;
  readonly use: Use;
  readonly atomic: boolean;
  readonly op: number;
  /** No other thread runs, so it comes before whatever another does later. */
  readonly isAlone: boolean;
  event?: Event;
}

interface Word {
  write: Access | undefined;
  /** Since that write, the last of each thread. */
  reads: Access[];
}

export interface Lead {
  /** The instructions that are plain accesses. */
  readonly ops: readonly number[];
  /** A run that should end in the race. Undefined if one of the two is the end of a local. */
  readonly history: (() => History) | undefined;
}

const WORD = 4;
/** Of an access to more, such as `free`, only this many words are looked at. */
const MOST_WORDS = 64;

export class Leads {
  private readonly events: Event[] = [];
  private readonly latest: (Event | undefined)[] = [];
  /** What a thread's next transaction depends on besides: its creator, or whoever woke it. */
  private readonly inherited: Event[][] = [];
  private lastSpawn: Event | undefined;
  private readonly words = new Map<number, Word>();
  private accesses: Access[] = [];
  private readonly listener: Machine["listener"] = (start, end, use, atomic) => {
    const { op, running, threads } = this.machine;
    if (atomic || threads.length > 1)
      this.accesses.push({ start, end, use, atomic, op: op.id, isAlone: running === 1 });
  };

  constructor(
    private readonly machine: Machine,
    private readonly found: (lead: Lead) => void,
  ) {}

  /** Before each attempt at a transaction. Gives the machine's listener. */
  begin(): Machine["listener"] {
    if (this.accesses.length > 0) this.accesses = [];
    return this.listener;
  }

  /** The addresses that the attempt has written atomically. */
  atomicWrites(): number[] {
    return this.accesses.flatMap(({ start, use, atomic }) =>
      atomic && use === "write" ? start : [],
    );
  }

  /** After a transaction that has taken the machine on from this state. */
  commit(before: State, history: History): void {
    const { thread } = history;
    const previous = this.latest[thread];
    const time = (previous?.time ?? 0) + 1;
    const event: Event = {
      history,
      time,
      clock: previous?.clock ?? [],
      ordered: previous?.ordered ?? [],
    };
    for (const source of this.inherited[thread] ?? []) depend(event, source, false);
    this.inherited[thread] = [];
    this.noteThreads(before, event);
    for (const access of this.accesses) {
      access.event = event;
      const first = Math.floor(access.start / WORD);
      const last = Math.min(Math.floor((access.end - 1) / WORD), first + MOST_WORDS);
      for (let index = first; index <= last; index++) this.visit(index, access, event);
    }
    this.latest[thread] = event;
    this.events.push(event);
  }

  private noteThreads({ threads, parked }: State, event: Event): void {
    const { latest, inherited } = this;
    for (const [index, after] of this.machine.threads.entries()) {
      const before = threads[index];
      const isWoken = (parked[index] ?? 0) !== (this.machine.parkings()[index] ?? 0);
      if ((after === before && !isWoken) || index === event.history.thread) continue;
      if (!before) {
        // Threads are numbered in the order in which they are spawned.
        depend(event, this.lastSpawn, false);
        this.lastSpawn = event;
      }
      depend(event, latest[index], after.status === "joined");
      inherited[index] = [...(inherited[index] ?? []), event];
    }
  }

  private visit(index: number, access: Access, event: Event): void {
    let word = this.words.get(index);
    if (!word) {
      word = { write: undefined, reads: [] };
      this.words.set(index, word);
    }
    if (word.write) this.compare(word.write, access, event);
    if (access.use === "read") {
      depend(event, word.write?.event, !word.write?.atomic);
      const { thread } = event.history;
      const own = word.reads.findIndex((read) => read.event?.history.thread === thread);
      word.reads[own < 0 ? word.reads.length : own] = access;
    } else {
      for (const read of word.reads) this.compare(read, access, event);
      word.write = access;
      if (word.reads.length > 0) word.reads = [];
    }
  }

  private compare(earlier: Access, later: Access, event: Event): void {
    const other = earlier.event as Event;
    const { thread } = other.history;
    if (thread === event.history.thread || earlier.isAlone) return;
    if (earlier.atomic && later.atomic) return;
    if (earlier.end <= later.start || later.end <= earlier.start) return;
    if (((earlier.atomic ? event.clock : event.ordered)[thread] ?? 0) >= other.time) return;
    const { clock } = event;
    const isRace = earlier.use !== "end" && later.use !== "end";
    this.found({
      ops: [earlier, later].filter(({ atomic }) => !atomic).map(({ op }) => op),
      history: isRace ? () => this.slice(other, { ...event, clock }, earlier.atomic) : undefined,
    });
  }

  /** The plain access has to come first, since only that stays in its thread's footprint. */
  private slice(first: Event, second: Event, swapped: boolean): History {
    const isNeeded = (event: Event): boolean => {
      const { thread } = event.history;
      if (event === first) return !swapped;
      const until = (end: Event): number =>
        end.history.thread === thread ? end.time : (end.clock[thread] ?? 0);
      return event.time <= Math.max(until(first), until(second));
    };
    const events = [...this.events.filter(isNeeded), second, ...(swapped ? [first] : [])];
    let history: History | undefined;
    for (const event of events) history = { ...event.history, earlier: history };
    return history as History;
  }
}

/** Unless `wholly`, the plain accesses at the end of the source's transaction are not ordered. */
function depend(event: Event, source: Event | undefined, wholly: boolean): void {
  if (!source || source.history.thread === event.history.thread) return;
  const { thread } = source.history;
  event.clock = joined(event.clock, source.clock, thread, source.time);
  event.ordered = joined(event.ordered, source.ordered, thread, source.time - (wholly ? 0 : 1));
}

function joined(own: Clock, other: Clock, thread: number, time: number): Clock {
  let result: number[] | undefined;
  for (let index = Math.max(other.length - 1, thread); index >= 0; index--) {
    const value = index === thread ? time : (other[index] ?? 0);
    if (value <= (own[index] ?? 0)) continue;
    result ??= Array.from({ length: Math.max(own.length, index + 1) }, (_, at) => own[at] ?? 0);
    result[index] = value;
  }
  return result ?? own;
}
