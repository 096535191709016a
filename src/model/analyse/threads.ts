/** What threads hand to each other: the state that one starts in, its argument and its result. */

import { anyIn, BIT, INT, NATURAL } from "../domain/numbers.js";
import {
  derived,
  handleTarget,
  joinValues,
  NO_VALUE,
  ONE,
  plain,
  threadOf,
  type Value,
  ZERO,
} from "../domain/values.js";
import type { Site } from "../unfold/unfolded.js";
import { handleOf, mayBe, type SiteFacts, threadsNamed } from "./facts.js";
import { end } from "./lifetimes.js";
import type { Memory } from "./memory.js";
import { assign, joinStates, START, type State } from "./state.js";
import { entryOf, Fact, type Rounds } from "./tables.js";

export class Threads {
  /** The threads that this round has started, each with the state that it inherits. */
  readonly started = new Map<number, State>();
  /** Each thread's argument, its result, and the addresses that it parks on. */
  readonly passed = new Map<string, Fact>();
  private readonly memory: Memory;
  private readonly rounds: Rounds;

  constructor(memory: Memory, rounds: Rounds) {
    this.memory = memory;
    this.rounds = rounds;
  }

  /** The state in which a thread takes its first step, if it has been started. */
  entry(thread: number): State | undefined {
    const { threads, objects } = this.memory.unfolded;
    const { start } = threads[thread];
    if (!start) return START;
    const state = this.started.get(thread);
    const given = [
      derived(start.routine, objects[start.routine].address),
      this.rounds.read(this.passedOn("argument", thread)),
    ];
    return (
      state &&
      start.parameters.reduce(
        (each, register, index) => assign(each, register, given[index]),
        state,
      )
    );
  }

  /** The state after a site, and what its target gets. */
  apply(site: Site, state: State, facts: SiteFacts): [State, Value?] {
    const { memory, rounds } = this;
    const { operation: at } = site;
    const [first, second] = facts.operands;
    switch (at.kind) {
      case "spawn":
        return [state, this.spawn(site, first, second)];
      case "start":
        return [this.start(state, first)];
      case "join":
        return this.join(state, facts, threadsNamed(memory.unfolded, first));
      case "finished":
        return [state, plain(anyIn(BIT))];
      case "self":
        return [state, derived(handleTarget(memory.thread), handleOf(memory.thread))];
      case "park":
        rounds.grow(this.passedOn("park"), first, {});
        return [state];
      case "parked":
        return [state, joinValues(ZERO, rounds.read(this.passedOn("park")))];
      case "wake":
        return [state, plain(anyIn(at.all ? { ...INT, ...NATURAL } : BIT))];
      case "finish":
        this.finish(state, first);
        return [state];
      default:
        return [state];
    }
  }

  private passedOn(what: string, thread = this.memory.thread): Fact {
    return entryOf(this.passed, `${what} ${thread}`, () => new Fact());
  }

  private spawn({ pool }: Site, routine: Value, argument: Value): Value {
    const { unfolded } = this.memory;
    this.memory.publish(argument);
    let handles = NO_VALUE;
    for (const thread of pool?.turns.flat() ?? []) {
      if (!mayBe(unfolded, routine, unfolded.threads[thread].start?.routine as number)) continue;
      this.rounds.grow(this.passedOn("argument", thread), argument, {});
      handles = joinValues(handles, derived(handleTarget(thread), handleOf(thread)));
    }
    return handles;
  }

  private start(state: State, handle: Value): State {
    const threads = handle.flatMap(({ target }) => threadOf(target) ?? []);
    const initial = (slot: number): Value => this.memory.slots[slot].initial;
    for (const thread of threads) {
      const inherited = { ...START, memory: state.memory, isAlone: false, running: [thread] };
      const earlier = this.started.get(thread);
      this.started.set(thread, earlier ? joinStates(earlier, inherited, { initial }) : inherited);
    }
    return {
      ...state,
      isAlone: false,
      running: [...new Set([...state.running, ...threads])],
      copies: [],
    };
  }

  /** The result can always be 0, so that a round need not wait for the thread's turn to come. */
  private join(state: State, facts: SiteFacts, threads: readonly number[]): [State, Value] {
    const { memory } = this;
    if (threads.length === 0) return [state, NO_VALUE];
    let [after, result] = [state, ZERO];
    for (const thread of threads) {
      const flag = memory.flag(`joined ${thread}`);
      if (memory.maybeSet(state, flag)) facts.hazard = "second join";
      after = memory.write(after, flag, ONE, false);
      result = joinValues(result, this.rounds.read(this.passedOn("result", thread)));
    }
    const { replicated, sites } = memory.unfolded.threads[threads[0]];
    const isOver =
      memory.thread === 0 &&
      threads.length === 1 &&
      !replicated &&
      !sites.some(({ operation }) => operation.kind === "spawn");
    const running = after.running.filter((thread) => !isOver || thread !== threads[0]);
    return [{ ...after, running }, result];
  }

  private finish(state: State, result: Value): void {
    const { memory } = this;
    memory.publish(result);
    this.rounds.grow(this.passedOn("result"), result, {});
    for (const [object, { thread, storage }] of memory.unfolded.objects.entries()) {
      if (thread === memory.thread && storage !== "heap") end(memory, state, object);
    }
  }
}
