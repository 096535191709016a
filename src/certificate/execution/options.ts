/** What each thread can do in the state that the cells have now, from the cache where it can be. */

import { conflicts } from "../../ir/races.js";
import type { Thread, Touch } from "../../ir/state.js";
import { MOST_THREADS } from "../../ir/threads.js";
import type { Cell } from "./cells.js";
import { type Bits, conflictsOf, type Future, Futures, usesOf } from "./futures.js";
import { addLeaf, leafIn, Node } from "./move-cache.js";
import type { Move, Moves } from "./moves.js";

/** One value of a thread's cell, with what the walk asks of it in every state. */
export interface Local {
  readonly thread: Thread;
  readonly isRunning: boolean;
  /** It runs, and no other thread need or can: it is in an atomic section, or is eager. */
  readonly goesFirst: boolean;
  /** It has taken its first step. */
  readonly hasBegun: boolean;
  /** The thread that its next move begins by joining, or -1. */
  readonly joins: number;
  readonly place: number;
  readonly footprint: Filter;
  /** Its children are the trees of its moves. */
  readonly trees: Node<Option>;
}

/** A move, with what it has to do with other threads. */
export interface Option
  extends Pick<Move, "steps" | "failures" | "accesses" | "holders" | "changes"> {
  readonly fetched: readonly Cell[];
  readonly filter: Filter;
  /** The threads whose cells it depends on, and so whose footprints it has been run against. */
  readonly seen: readonly number[];
  /** Undefined if it is taken to conflict with everything. */
  readonly conflicts: Bits | undefined;
  /** `symmetry.ts` has seen that its images are moves too, under the swaps of threads below this. */
  confirmedBelow: number;
}

/** One bit for each word that is touched, and that is written. Different words can share a bit. */
interface Filter {
  readonly touched: number;
  readonly written: number;
}

/** The cache starts afresh at this many nodes. A node and its part of a leaf take so many bytes. */
const CACHE = { nodes: 2 ** 20, bytes: 300 };
/** About what a value of a cell takes. */
const ENTRY_BYTES = 500;
const NONE: readonly never[] = [];

export class Options {
  readonly futures = new Futures();
  /** Of the threads that the state has, which are the first `count`. */
  readonly locals: Local[] = [];
  count = 0;
  running = 0;
  /** The thread that is in an atomic section, or else the first that is eager, or -1. */
  first = -1;
  /** Takes the place of `lookUp`. */
  provide: ((thread: number) => Option) | undefined;
  private readonly byId: (Local | undefined)[] = [];
  /** By thread. Each is looked up once in a state, and only if it is needed. */
  private readonly present: (Option | undefined)[] = [];
  private nodes = 0;
  /** Of the footprints of all the threads. */
  private touched = 0;

  /** `found` is told of each move that the interpreter has run. */
  constructor(
    private readonly moves: Moves,
    private readonly found: (move: Move) => void,
  ) {}

  get bytes(): number {
    return CACHE.bytes * this.nodes + ENTRY_BYTES * this.moves.entries + this.moves.keys.bytes;
  }

  /** Comes first in each state. */
  survey(): void {
    const { cells, threads } = this.moves;
    if (this.nodes > CACHE.nodes) this.forget();
    let count = 0;
    let running = 0;
    let touched = 0;
    let first = -1;
    for (; count < threads.length; count++) {
      const id = cells.idOf(threads[count]);
      if (id === 0) break;
      const local = (id < this.byId.length && this.byId[id]) || this.localIn(count);
      this.locals[count] = local;
      this.present[count] = undefined;
      if (local.isRunning) running++;
      if (local.goesFirst && (first < 0 || local.thread.atomic > 0)) first = count;
      touched |= local.footprint.touched;
    }
    this.count = count;
    this.running = running;
    this.touched = touched;
    this.first = first;
  }

  of(thread: number): Option {
    this.present[thread] ??= this.provide ? this.provide(thread) : this.lookUp(thread, undefined);
    return this.present[thread];
  }

  futureOf(thread: number): Future {
    return this.futures.of(thread, this.locals[thread].place);
  }

  /** A transaction is longer if its thread is the only one that runs, so that is part of its key. */
  lookUp(thread: number, standIn: number | undefined): Option {
    const mover = thread + (standIn === undefined ? 0 : MOST_THREADS * standIn);
    const tree = 2 * mover + (this.running === 1 ? 1 : 0);
    const known = leafIn(this.locals[thread].trees, tree, this.moves.cells);
    return known && !this.meetsFootprint(known)
      ? known
      : this.interpret(this.moves.moveOf(thread, standIn), tree, known);
  }

  private interpret(move: Move, tree: number, known: Option | undefined): Option {
    const { thread } = move;
    const option = this.optionFor(move);
    this.found(move);
    if (move.failures.some(({ ending }) => ending.kind === "race")) return option;
    if (known) return known;
    const { cells, threads } = this.moves;
    move.fetched.delete(threads[thread]);
    this.nodes += addLeaf(this.locals[thread].trees, tree, cells, {
      leaf: option,
      dependsOn: move.fetched,
    });
    return option;
  }

  private forget(): void {
    this.byId.length = 0;
    this.nodes = 0;
  }

  /** If so, the interpreter has to see it. Otherwise footprints make no difference to a move. */
  private meetsFootprint({ filter, accesses, seen }: Option): boolean {
    if ((filter.touched & this.touched) === 0) return false;
    for (let other = 0; other < this.count; other++) {
      const { footprint, thread } = this.locals[other];
      const bits = (filter.touched & footprint.written) | (filter.written & footprint.touched);
      if (bits === 0 || seen.includes(other)) continue;
      for (const earlier of thread.footprint) {
        for (const { start, end, use } of accesses) {
          if (conflicts(earlier, start, end, use)) return true;
        }
      }
    }
    return false;
  }

  private optionFor(move: Move): Option {
    const { thread, steps, failures, accesses, holders, changes, continuations } = move;
    const { moves, futures } = this;
    const seen = [...moves.threads.keys()].filter((it) => move.fetched.has(moves.threads[it]));
    const [read, written] = [new Set(move.fetched), new Set(move.written)];
    // A join sees only that a thread has finished, and cannot be taken before. A poll can.
    for (const other of seen) written.add(moves.threads[other]);
    const endsVisibly = ([index, { status }]: readonly [number, Thread]): boolean =>
      index === thread && status !== "running" && moves.machine.image.polls;
    if (!continuations.some(endsVisibly)) {
      for (const cells of [read, written]) cells.delete(moves.threads[thread]);
    }
    const later = continuations.map(([index, next]) => futures.of(index, futures.placeOf(next)));
    futures.record(this.futureOf(thread), usesOf(read, written), later);
    for (const other of seen) this.addFootprint(move, other, read, written);
    const isWhole = continuations.every(([, { atomic }]) => atomic === 0);
    return {
      steps,
      failures: failures.length > 0 ? failures : (NONE as never[]),
      accesses,
      holders: holders.length > 0 ? holders : (NONE as never[]),
      changes,
      fetched: [...move.fetched],
      filter: filterOf(accesses),
      seen,
      conflicts: isWhole && !written.has(moves.symbolic) ? conflictsOf(read, written) : undefined,
      confirmedBelow: 0,
    };
  }

  /** A move that clears a footprint must not go ahead of the accesses that conflict with it. */
  private addFootprint(
    { fetched }: Move,
    thread: number,
    read: Set<Cell>,
    written: Set<Cell>,
  ): void {
    if (thread >= this.count) return;
    const { memory } = this.moves;
    memory.resume();
    for (const { start, end, use } of this.locals[thread].thread.footprint) {
      for (const cell of memory.cellsAround(start, end))
        (use === "read" ? read : written).add(cell);
    }
    for (const cell of memory.fetched) for (const cells of [read, fetched]) cells.add(cell);
  }

  private localIn(index: number): Local {
    const { id, value } = this.moves.cells.entryOf(this.moves.threads[index]);
    const thread = value as Thread;
    while (this.byId.length < id) this.byId.push(undefined);
    this.byId[id] = {
      thread,
      trees: new Node<Option>(undefined, undefined),
      goesFirst: thread.status === "running" && (thread.atomic > 0 || thread.eager),
      isRunning: thread.status === "running",
      hasBegun: thread.frame?.depth !== 1 || thread.frame.position > 0,
      joins: joinedBy(thread),
      place: this.futures.placeOf(thread),
      footprint: filterOf(thread.footprint),
    };
    return this.byId[id];
  }
}

/** The choice among several moves. It depends on which are there, and so on every thread. */
export function anyOf(options: readonly Option[]): Option {
  return {
    steps: options.flatMap(({ steps }) => steps),
    failures: options.flatMap(({ failures }) => failures),
    accesses: [],
    holders: [],
    changes: options.length > 0,
    fetched: [],
    filter: filterOf([]),
    seen: [],
    conflicts: undefined,
    confirmedBelow: 0,
  };
}

function joinedBy({ frame, eager, atomic }: Thread): number {
  const at = frame?.code.ops[frame.position]?.instruction;
  if (eager || atomic > 0 || at?.kind !== "join" || at.handle.kind !== "register") return -1;
  const handle = frame?.registers[at.handle.register];
  return typeof handle === "number" ? handle - 1 : -1;
}

function filterOf(accesses: readonly Pick<Touch, "start" | "end" | "use">[]): Filter {
  let [touched, written] = [0, 0];
  for (const { start, end, use } of accesses) {
    let bits = end - start > 256 ? -1 : 0;
    for (let word = Math.floor(start / 4); bits !== -1 && 4 * word < end; word++) {
      bits |= 1 << (Math.imul(word, 0x9e3779b1) >>> 27);
    }
    touched |= bits;
    if (use !== "read") written |= bits;
  }
  return { touched, written };
}
