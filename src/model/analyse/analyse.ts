/**
 * The second pass: intervals, congruences and targets of pointers at every site. Each thread is
 * analysed on its own, against tables of what the others may do, until those tables are stable.
 */

import type { Budget, Task } from "../../lp/budget.js";
import { typeRange } from "../domain/types.js";
import { type Value, widenValue } from "../domain/values.js";
import { type Site, UNBUILT, type Unfolded } from "../unfold/unfolded.js";
import type { Facts, SiteFacts } from "./facts.js";
import { isStale } from "./lifetimes.js";
import { Memory } from "./memory.js";
import { joinStates, type Merger, type State } from "./state.js";
import { limitsFor, Rounds } from "./tables.js";
import { Transfer } from "./transfer.js";

/** Up to this round, the tables are emptied if they were filled before all slots were known. */
const LAST_FRESH_START = 6;
const VISITS_PER_TURN = 800;

export function* analyse(unfolded: Unfolded, budget: Budget): Task<Facts> {
  const rounds = new Rounds();
  const memory = new Memory(unfolded, rounds);
  const transfer = new Transfer(memory, rounds);
  const clock = { visits: 0, budget };
  let sites: Facts["sites"][number][];
  do {
    if (memory.hasLateSlot && rounds.number <= LAST_FRESH_START) {
      memory.forget();
      transfer.threads.passed.clear();
    }
    rounds.number++;
    rounds.isStale = memory.hasLateSlot = false;
    memory.unsetReads = new Map();
    transfer.threads.started.clear();
    sites = [];
    for (const thread of unfolded.threads.keys()) {
      const entry = transfer.threads.entry(thread);
      memory.thread = thread;
      const walk = new Walk(memory, transfer, clock);
      sites.push(entry && (yield* walk.run(entry)));
    }
  } while (rounds.isStale);
  const sizes = unfolded.objects.map((_, object) => memory.sizeOf(object));
  const unsetReads = new Map(
    [...memory.unsetReads].map(([object, reads]) => [object, [...reads.values()]]),
  );
  const { escaped } = memory;
  return {
    unfolded,
    sites,
    sizeOf: (object) => sizes[object],
    escaped,
    unsetReads,
  };
}

/** One round over one thread. */
class Walk {
  private readonly memory: Memory;
  private readonly transfer: Transfer;
  private readonly clock: { visits: number; readonly budget: Budget };
  private readonly sites: readonly Site[];
  private readonly facts: (SiteFacts | undefined)[];
  /** The states that wait at sites. */
  private readonly arrivals = new Map<number, State>();
  /** Where each loop settled the last time, so that nested loops do not start from nothing. */
  private readonly settled = new Map<number, State>();
  private readonly joining: Merger;

  constructor(memory: Memory, transfer: Transfer, clock: Walk["clock"]) {
    this.memory = memory;
    this.transfer = transfer;
    this.clock = clock;
    this.sites = memory.unfolded.threads[memory.thread].sites;
    this.facts = new Array(this.sites.length).fill(undefined);
    this.joining = { initial: (slot) => memory.slots[slot].initial };
  }

  *run(entry: State): Task<(SiteFacts | undefined)[]> {
    this.arrivals.set(0, entry);
    yield* this.stretch(0, this.sites.length - 1);
    return this.facts;
  }

  private *stretch(first: number, last: number): Task<void> {
    for (let index = first; index <= last; index++) {
      const { operation } = this.sites[index];
      if (operation.kind === "head") {
        yield* this.loop(index, operation.last);
        index = operation.last;
        continue;
      }
      const state = this.take(index);
      if (!state) continue;
      this.clock.budget.check();
      if (++this.clock.visits % VISITS_PER_TURN === 0) yield;
      this.visit(index, state);
    }
  }

  private *loop(head: number, last: number): Task<void> {
    const entry = this.take(head);
    const sideEntries = [...this.arrivals].filter(([site]) => head < site && site <= last);
    if (!entry && sideEntries.length === 0) return;
    let state = this.join(entry, this.settled.get(head));
    for (;;) {
      this.facts.fill(undefined, head, last + 1);
      for (const [site, arrival] of sideEntries) this.arrivals.set(site, arrival);
      if (state) this.visit(head, state);
      yield* this.stretch(head + 1, last);
      const back = this.take(head);
      const widened =
        state && back ? this.widen(state, back, this.facts[head] as SiteFacts) : (state ?? back);
      if (widened === state) break;
      state = widened;
    }
    if (state) this.settled.set(head, state);
  }

  private widen(state: State, back: State, head: SiteFacts): State {
    const { memory } = this;
    const { module, registers } = memory.unfolded;
    const register = (mine: Value, theirs: Value, key: number): Value => {
      if (isStale(memory, back, theirs)) head.hazard = "late use";
      return widenValue(mine, theirs, limitsFor(typeRange(module, registers[key].type)));
    };
    const slot = (mine: Value, theirs: Value, key: number): Value =>
      widenValue(mine, theirs, limitsFor(memory.slots[key].range));
    return joinStates(state, back, { ...this.joining, register, slot });
  }

  private visit(index: number, state: State): void {
    const site = this.sites[index];
    const facts: SiteFacts = {
      operands: site.operands.map((term) => this.transfer.operand(state, term)),
      isAlone: state.isAlone,
      running: state.running,
      locks: state.locks,
      taken: [],
    };
    this.facts[index] = facts;
    const successors = this.transfer.apply(site, state, facts);
    for (const [edge, next] of site.next.entries()) {
      const after = successors[edge];
      facts.taken.push(after !== undefined);
      if (after && next !== UNBUILT)
        this.arrivals.set(next, this.join(this.arrivals.get(next), after) as State);
    }
  }

  private take(site: number): State | undefined {
    const state = this.arrivals.get(site);
    if (state) this.arrivals.delete(site);
    return state;
  }

  private join(one: State | undefined, other: State | undefined): State | undefined {
    return one && other ? joinStates(one, other, this.joining) : (one ?? other);
  }
}
