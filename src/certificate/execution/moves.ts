/**
 * Runs one transaction of the interpreter on a packed state, every way that it can go, and notes
 * the cells that it fetches. In every state that agrees on those, the same thread does the same.
 */

import { type Checks, violates } from "../../ir/checks.js";
import { type Ending, unsupported } from "../../ir/ending.js";
import type { Image } from "../../ir/image.js";
import { Machine } from "../../ir/machine.js";
import type { WeakState } from "../../ir/memory-model.js";
import type { Facts } from "../../ir/path.js";
import type { State, Thread, Use } from "../../ir/state.js";
import { boot } from "../../ir/step.js";
import type { Value } from "../../ir/value.js";
import type { Budget } from "../../lp/budget.js";
import type { Variable } from "../../lp/linear.js";
import { CellMemory } from "./cell-memory.js";
import { type Cell, Cells, type Entry, type Kind, type Patch, Values } from "./cells.js";
import type { Forks } from "./forks.js";
import { Keys } from "./keys.js";
import { type Rename, renamedFact, renamedThread, renamedValue } from "./rename.js";
import { costOf, type History, standStill, transact } from "./transaction.js";

/** One way that a transaction goes. Its symbols are those of the state before it. */
export interface Way {
  readonly turn: History;
  /** What each symbol that is left is called in the next state, if the way has to do with any. */
  readonly renaming: ReadonlyMap<Variable, Variable> | undefined;
}

export type Step = Way & Patch;

/** All that a thread can do next. */
export interface Move {
  readonly thread: number;
  /** The cells that it depends on, beginning with its thread's. */
  readonly fetched: Set<Cell>;
  readonly written: Set<Cell>;
  /** The threads that it goes on as, or that it spawns, starts or joins. */
  readonly continuations: (readonly [index: number, thread: Thread])[];
  readonly steps: Step[];
  /** Ways that end in a violation, or where the program is not known to go on. */
  readonly failures: (Way & { readonly ending: Ending })[];
  /** Ways that fail as the property assumes that none does. */
  readonly assumedAway: Way[];
  /** Its accesses to memory that threads may share. */
  readonly accesses: { start: number; end: number; use: Use }[];
  /** The threads that it may have to wait for. */
  readonly holders: number[];
  /** Some way changes what threads may share. */
  changes: boolean;
}

/**
 * All that has to do with symbols is one cell, since their numbers depend on the whole state. It
 * stands for the values of the cells that it lists, too.
 */
interface Symbolic {
  readonly cells: readonly Cell[];
  readonly facts: Facts;
  readonly serial: number;
}

/** What it costs to pack the result of a transaction, in instructions. */
const PACKING = 100;

export class Moves {
  readonly cells = new Cells();
  readonly machine: Machine;
  readonly memory: CellMemory;
  readonly keys: Keys;
  /** By thread. They share their values, and 0 is a thread that has not been spawned. */
  readonly threads: Cell<Thread | undefined>[] = [];
  readonly symbolic: Cell<Symbolic>;
  /** Instructions run so far, where a transaction counts as some more. */
  work = 0;
  /** How many moves the interpreter has run. */
  made = 0;
  /** How many values have been kept. */
  entries = 0;
  private readonly threadValues: Values<Thread | undefined>;
  private readonly count: Cell<number>;
  private readonly parked: Cell<readonly Value[]>;
  /** Where a join takes any of some threads: those whose handles have been joined. */
  private readonly claimed: Cell<readonly Value[]>;
  /** Under a weak memory model. Every move depends on it. */
  private readonly weak: Cell<WeakState> | undefined;
  private standIn: number | undefined;
  private claim: readonly Value[] | undefined;

  /** Afterwards the cells have the first state. */
  constructor(
    image: Image,
    checks: Checks,
    readonly forks: Forks,
    private readonly budget: Budget,
  ) {
    const { cells } = this;
    const booted = boot(image, checks, forks);
    const first = booted.save();
    const keys = new Keys(booted.path.symbols);
    this.keys = keys;
    this.memory = new CellMemory(image, first, cells, keys);
    this.machine = new Machine(image, checks, forks, this.memory, booted.path.symbols);
    this.threadValues = new Values<Thread | undefined>(
      {
        keyOf: (thread) => (thread ? keys.ofThread(thread) : -1),
        renamed: (thread, rename) => thread && renamedThread(thread, rename),
      },
      undefined,
    );
    const same = <Value>(value: Value): Value => value;
    const renamed = (values: readonly Value[], rename: Rename): Value[] =>
      values.map((value) => renamedValue(value, rename));
    const nothing: Symbolic = { cells: [], facts: [], serial: 0 };
    this.count = cells.add(new Values<number>({ keyOf: same, renamed: same }, 1));
    this.parked = cells.add(
      new Values({ keyOf: (list) => keys.ofValues(list), renamed }, first.parked),
    );
    this.claimed = cells.add(new Values(this.parked.values.kind, []));
    this.symbolic = cells.add(new Values<Symbolic>({ keyOf: () => -1, renamed: same }, nothing));
    const ofWeak: Kind<WeakState> = {
      keyOf: (weak) => keys.ofValues(weak.items()),
      renamed: (weak, rename) => weak.withValues((value) => renamedValue(value, rename)),
    };
    this.weak = first.weak && cells.add(new Values(ofWeak, first.weak));
    const main = this.threadCell(0);
    cells.apply(cells.patchTo([[main, this.entryFor(main, first.threads[0]).id]]));
  }

  /** The state that the cells have now, in the form that a machine with plain memory takes. */
  unpack(): State {
    return { ...this.state(), arenas: this.memory.unpack() };
  }

  /** From now on, a join of one of these threads takes the `standIn` of its move instead. */
  joinsAny(members: ReadonlySet<number>): void {
    const { machine, cells } = this;
    machine.standInFor = (asked) => {
      if (!members.has(asked) || asked >= machine.threadCount()) return asked;
      const claimed = cells.entryOf(this.claimed).value;
      if (this.standIn === undefined || this.claim || claimed.includes(asked)) {
        unsupported("a join needs to know which of several alike threads it takes");
      }
      this.claim = [...claimed, asked].sort();
      return this.standIn;
    };
  }

  moveOf(thread: number, standIn: number | undefined): Move {
    const { machine, memory } = this;
    const state = this.state();
    const move: Move = {
      thread,
      fetched: new Set([this.threads[thread]]),
      written: new Set(),
      continuations: [],
      steps: [],
      failures: [],
      assumedAway: [],
      accesses: [],
      holders: [],
      changes: false,
    };
    machine.consulted = (what) => {
      move.fetched.add(typeof what === "number" ? this.threadCell(what) : this[what]);
    };
    machine.listener = (start, end, use) => {
      const last = move.accesses.at(-1);
      if (last?.use === use && last.end === start) last.end = end;
      else move.accesses.push({ start, end, use });
    };
    if (this.weak) move.fetched.add(this.weak);
    this.made++;
    this.standIn = standIn;
    if (standIn !== undefined) move.fetched.add(this.claimed);
    this.forks.machine = machine;
    this.forks.each(() => {
      this.budget.check();
      machine.hasAssumedAway = false;
      this.claim = undefined;
      const turn = transact(machine, state, thread, undefined);
      this.work += costOf(turn) + PACKING;
      move.changes ||= machine.hasChanged;
      for (const cell of memory.fetched) move.fetched.add(cell);
      this.file(move, state, turn);
      this.meetsSymbols(move, state);
    });
    return move;
  }

  /** If so, the move depends on all that has to do with symbols. */
  private meetsSymbols({ fetched }: Move, before: State): boolean {
    let does = this.machine.path.serial > before.serial;
    for (const cell of fetched) does ||= this.cells.entryOf(cell).isSymbolic;
    if (does) fetched.add(this.symbolic);
    return does;
  }

  private file(move: Move, before: State, turn: History): void {
    const { machine } = this;
    const { ending, checks } = machine;
    const way = { turn, renaming: undefined };
    if (ending?.kind === "wait") {
      if (typeof ending.holder === "number") move.holders.push(ending.holder - 1);
      if (!checks.deadlocks) return;
      if (machine.hasWritten) {
        const reason = "a thread waits in an atomic block after it has written there";
        const { source } = ending;
        move.failures.push({
          ...way,
          ending: { kind: "unsupported", reason, error: false, source },
        });
      } else if (turn.facts.length > 0) {
        // It waits only for some values of the symbols, so the state with those is one more.
        this.addStep(move, before, { ...machine.save(), threads: before.threads }, turn);
      }
    } else if (ending && (ending.kind === "unsupported" || violates(ending, checks))) {
      move.failures.push({ ...way, ending });
    } else {
      const done = ending ? standStill(machine, turn) : turn;
      if (done) this.addStep(move, before, machine.save(), done);
      if (machine.hasAssumedAway) move.assumedAway.push(way);
    }
  }

  private addStep(move: Move, before: State, after: State, turn: History): void {
    const changes = this.memory.changes();
    for (const [index, thread] of after.threads.entries()) {
      if (thread !== before.threads[index]) changes.set(this.threadCell(index), thread);
    }
    if (after.threads.length > before.threads.length) changes.set(this.count, after.threads.length);
    if (after.parked !== before.parked) changes.set(this.parked, after.parked);
    if (this.weak) changes.set(this.weak, after.weak);
    if (this.claim) changes.set(this.claimed, this.claim);
    for (const cell of changes.keys()) move.fetched.add(cell);
    const ids = new Map<Cell, number>();
    const renaming = this.meetsSymbols(move, before) ? this.renumber(changes, ids) : undefined;
    for (const [cell, value] of renaming ? [] : changes)
      ids.set(cell, this.entryFor(cell, value).id);
    for (const [cell, id] of ids) {
      if (id === this.cells.idOf(cell) && !changes.has(cell)) continue;
      move.written.add(cell);
      if (cell.holds.kind !== "thread") continue;
      move.continuations.push([cell.holds.index, this.threadValues.entries[id].value as Thread]);
    }
    const { flips, hash } = this.cells.patchTo(ids);
    if (flips.length > 0) move.steps.push({ flips, hash, turn, renaming });
  }

  /** Gives ids to the changed cells and to all that have symbols, with those numbered afresh. */
  private renumber(
    changes: ReadonlyMap<Cell, unknown>,
    ids: Map<Cell, number>,
  ): Map<Variable, Variable> {
    const { keys, cells, symbolic } = this;
    const { symbols, facts: all } = this.machine.path;
    const rename: Rename = (symbol) => {
      const number = keys.renaming.get(symbol);
      return number === undefined ? symbol : symbols.withSerial(symbol, number + 1);
    };
    const concerned = new Set([...cells.entryOf(symbolic).value.cells, ...changes.keys()]);
    const having: Cell[] = [];
    keys.restart();
    for (const cell of [...concerned].sort((one, other) => one.index - other.index)) {
      const value = changes.has(cell) ? changes.get(cell) : cells.entryOf(cell).value;
      const { id, isSymbolic } = this.entryFor(cell, value, rename);
      ids.set(cell, id);
      if (isSymbolic) having.push(cell);
    }
    const { facts, key: ofFacts } = keys.ofFacts(all);
    const listed = having.flatMap((cell) => [cell.index, ids.get(cell) as number]);
    const key =
      having.length === 0 && facts.length === 0 ? -1 : keys.ofValues([ofFacts, ...listed]);
    let entry = symbolic.values.find(key);
    if (!entry) {
      const renamed = facts.map((fact) => renamedFact(fact, rename));
      entry = symbolic.values.add(
        key,
        { cells: having, facts: renamed, serial: keys.renaming.size },
        false,
      );
      this.entries++;
    }
    ids.set(symbolic, entry.id);
    return new Map([...keys.renaming.keys()].map((symbol) => [symbol, rename(symbol)]));
  }

  entryFor<Value>({ values }: Cell<Value>, value: Value, rename?: Rename): Entry<Value> {
    const { symbolsMet } = this.keys;
    const key = values.kind.keyOf(value);
    const known = values.find(key);
    if (known) return known;
    this.entries++;
    if (this.keys.symbolsMet === symbolsMet) return values.add(key, value, false);
    return values.add(key, values.kind.renamed(value, rename as Rename), true);
  }

  /** Without its memory, which is fetched as it is needed. */
  private state(): State {
    const { cells } = this;
    const threads = this.threads
      .slice(0, cells.entryOf(this.count).value)
      .map((cell) => cells.entryOf(cell).value as Thread);
    const { facts, serial } = cells.entryOf(this.symbolic).value;
    const weak = this.weak && cells.entryOf(this.weak).value;
    return { threads, arenas: [], parked: cells.entryOf(this.parked).value, facts, serial, weak };
  }

  threadCell(index: number): Cell<Thread | undefined> {
    for (let next = this.threads.length; next <= index; next++) {
      this.threads.push(this.cells.add(this.threadValues, { kind: "thread", index: next }));
    }
    return this.threads[index];
  }
}
