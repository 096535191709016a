/** One call of a function, on a set of states. Calls are followed, so each has its own context. */

import type { Code, Op } from "../../ir/code.js";
import type { Of } from "../../ir/machine.js";
import type { Shape, Source } from "../../ir/module.js";
import type { Budget, Task } from "../../lp/budget.js";
import { joinValues } from "../../model/domain/values.js";
import { reject } from "../json.js";
import { sidesOf } from "./branch.js";
import { anything, convert, operand } from "./compute.js";
import { type Datum, type Merger, WIDENING } from "./datum.js";
import { execute, release } from "./instructions.js";
import { Loop, loopsOf } from "./loops.js";
import { stray, untouched } from "./memory.js";
import type { Thread } from "./order.js";
import { fork, mergeStates, partitionOf, type Registers, type State, substitute } from "./state.js";
import type { Cursor, Tables, Watcher } from "./tables.js";
import { noteComplete } from "./tallies.js";
import { HIDDEN, OBJECTS, retire } from "./threads.js";
import { block } from "./waits.js";

const WORK_PER_TURN = 500;
const DEEPEST_CALLS = 60;
const DEEPEST_LOOPS = 30;
const MOST_PARTITIONS = 64;
const MOST_SPLITS = 8;

/** What all calls of one analysis have in common. */
export interface Setting {
  readonly tables: Tables;
  readonly budget: Budget;
  readonly watcher: Watcher | undefined;
  steps: number;
  /** By address, the step at which it was last accessed. */
  readonly touched: Map<number, number>;
  /** The loops, each with its thread, of which not even a second round was worth unrolling. */
  readonly hopeless: Set<string>;
}

/** The states that wait at a position. */
interface Arrivals {
  readonly position: number;
  readonly isBack: boolean;
  readonly states: State[];
}

export class Walk implements Cursor {
  readonly tables: Tables;
  readonly watcher: Watcher | undefined;
  readonly path: string;
  readonly shape: Shape | undefined;
  op!: Op<never>;
  source!: Source;
  round: number | undefined;
  /** The loops around the instruction, also in the callers, outermost first. */
  private around: readonly Loop[];
  private readonly ends: ReadonlyMap<number, number>;
  private readonly loops = new Map<number, Loop>();
  /** By priority. A jump back waits until the rest of its round is done. */
  private readonly pending = new Map<number, Arrivals>();
  private readonly returned: State[] = [];
  private readonly joining: Merger;

  constructor(
    private readonly setting: Setting,
    readonly thread: Thread,
    readonly code: Code,
    private readonly caller?: Walk,
  ) {
    this.tables = setting.tables;
    this.watcher = setting.watcher;
    this.path = caller ? `${caller.path}${caller.op.id}/` : "";
    const call = caller?.op.instruction;
    this.shape = caller?.code.routine.library
      ? caller.shape
      : (call as Of<"call"> | undefined)?.shape;
    this.around = caller?.around ?? [];
    this.round = caller?.round;
    this.ends = loopsOf(code);
    this.joining = { values: joinValues, symbols: this.tables.symbols };
  }

  /** The states after the call, each with its result as its only register. */
  *run(state: State, given: readonly (Datum | undefined)[]): Task<State[]> {
    const { parameters, registers } = this.code.routine;
    state.registers = new Array(registers.length + HIDDEN).fill(undefined);
    for (let index = 0; index < parameters; index++) {
      state.registers[index] = this.received(given[index], index);
    }
    this.arrive(state, 0, -1);
    while (this.pending.size > 0) {
      const priority = Math.min(...this.pending.keys());
      const arrivals = this.pending.get(priority) as Arrivals;
      this.pending.delete(priority);
      for (const each of this.admitted(arrivals)) yield* this.straight(each, arrivals.position);
    }
    return this.gather(this.returned);
  }

  advanced(address?: number): void {
    const { touched, steps } = this.setting;
    const last = touched.get(address ?? -1) ?? -1;
    if (address !== undefined) touched.set(address, steps);
    for (const loop of this.around) {
      loop.isFruitful ||= last <= loop.since;
      loop.hasThreads ||= address === undefined;
    }
  }

  private received(datum: Datum | undefined, register: number): Datum {
    const { type } = this.code.routine.registers[register];
    return datum ? convert(this, datum, type) : anything(type);
  }

  /** Runs to the end of a block, or to where the state splits. */
  private *straight(first: State, start: number): Task<void> {
    const { setting, code } = this;
    for (let [state, position] = [first, start]; ; position++) {
      setting.steps++;
      if (++this.tables.work > WORK_PER_TURN) {
        this.tables.work = 0;
        setting.budget.check();
        yield;
      }
      this.moveTo(position);
      const at = this.op.instruction;
      if (this.op.synchronises && state.section === 0) state.glimpses = [];
      if (at.kind === "jump") return this.arrive(state, code.starts[at.block], position);
      if (at.kind === "branch") return this.branch(state, at, position);
      if (at.kind === "return") return this.leave(state, at);
      const next =
        at.kind === "call" ? yield* this.call(state, at, position) : execute(this, state, at);
      if (next.length !== 1) {
        for (const each of next) this.arrive(each, position + 1, position);
        return;
      }
      [state] = next;
    }
  }

  private moveTo(position: number): void {
    this.op = this.code.ops[position];
    const inherited = this.code.routine.library && this.caller?.isBelowUser();
    this.source = inherited && this.caller ? this.caller.source : this.op.instruction.source;
  }

  private isBelowUser(): boolean {
    return !this.code.routine.library || this.caller?.isBelowUser() === true;
  }

  private branch(state: State, at: Of<"branch">, position: number): void {
    const operands = [at.left, at.right].map((each) => operand(this, state, each));
    const sides = sidesOf(this, state, at);
    for (const loop of this.around) {
      if (loop.code === this.code) loop.noteTest(at, position, sides.length > 1, operands);
    }
    for (const [next, target] of sides) {
      noteComplete(this, next);
      retire(this, next);
      this.arrive(next, this.code.starts[target], position);
    }
  }

  private *call(state: State, at: Of<"call">, position: number): Task<State[]> {
    if (state.callers.length >= DEEPEST_CALLS) reject(`calls nest over ${DEEPEST_CALLS} deep`);
    const { value } = operand(this, state, at.callee);
    const given = at.arguments.map((each) => operand(this, state, each));
    const callers = [...state.callers, this.liveAt(state.registers, position + 1)];
    const after: State[] = [];
    for (const { target, numbers } of value) {
      const code = this.tables.regions.all[target]?.code;
      if (!code || !numbers.stride.isZero() || !numbers.anchor.isZero()) {
        stray(this, { target, numbers }, "calls a null or invalid function pointer");
      }
      if (!code) continue;
      const callee = new Walk(this.setting, this.thread, code, this);
      for (const next of yield* callee.run({ ...state, callers }, given)) {
        const [result] = next.registers;
        next.registers = (next.callers.at(-1) as Registers).slice();
        next.callers = next.callers.slice(0, -1);
        if (at.target !== undefined) next.registers[at.target] = this.received(result, at.target);
        after.push(next);
      }
    }
    return after;
  }

  private leave(state: State, at: Of<"return">): void {
    const objects = state.registers.at(OBJECTS);
    if (objects) release(this, state, objects);
    const type = this.caller && (this.caller.op.instruction as Of<"call">).target;
    const absent = type === undefined ? undefined : this.caller?.received(undefined, type);
    state.registers = [at.value ? operand(this, state, at.value) : absent];
    this.returned.push(state);
  }

  private liveAt(registers: Registers, position: number): Registers {
    const live = registers.slice().fill(undefined, 0, -HIDDEN);
    for (const register of this.code.liveAt(position)) live[register] = registers[register];
    return live;
  }

  private arrive(state: State, position: number, from: number): void {
    const isBack = position <= from;
    const end = this.ends.get(position) as number;
    const priority = isBack ? end + 1 / (position + 2) : position;
    const arrivals = this.pending.get(priority) ?? { position, isBack, states: [] };
    this.pending.set(priority, arrivals);
    arrivals.states.push(state);
  }

  /** One state for each partition. */
  private gather(states: State[], splits = this.tables.plan.splits): State[] {
    if (states.length < 2) return states;
    const termsOf = ({ registers }: State) => registers.map((datum) => datum?.term?.key());
    const merged = new Map<string, State>();
    for (const state of states) {
      const key = partitionOf(state) + (splits ? termsOf(state) : "");
      const other = merged.get(key);
      merged.set(key, other ? this.merge(other, state, this.joining) : state);
    }
    if (splits && merged.size > MOST_SPLITS) return this.gather([...merged.values()], false);
    if (merged.size > MOST_PARTITIONS) reject("a thread can hold too many sets of locks");
    return [...merged.values()];
  }

  private merge(one: State, other: State, merger: Merger): State {
    const { tables, thread } = this;
    tables.work += tables.regions.all.length / 16;
    const missing = (region: number) => untouched(tables, thread, tables.regions.all[region]);
    return mergeStates(one, other, merger, missing);
  }

  /** Those of the states that have something new to go on with. */
  private admitted({ position, isBack, states }: Arrivals): State[] {
    const end = this.ends.get(position);
    if (states.length > 1 || end !== undefined) {
      for (const state of states) state.registers = this.liveAt(state.registers, position);
    }
    if (this.ends.size === 0) return this.gather(states);
    const continues = isBack && this.loops.has(position);
    if (end !== undefined && !continues) {
      this.loops.set(position, new Loop(this.code, position, end, this.setting.steps));
    }
    const own = [...this.loops.values()].filter(
      (loop) => loop.head <= position && position <= loop.end,
    );
    this.around = [
      ...(this.caller?.around ?? []),
      ...own.sort((one, other) => one.head - other.head),
    ];
    if (this.around.length > DEEPEST_LOOPS) reject(`loops nest over ${DEEPEST_LOOPS} deep`);
    this.moveTo(position);
    const loop = this.loops.get(position);
    const admitted = loop
      ? this.atHead(loop, this.gather(states, false), continues)
      : this.gather(states);
    this.round = this.around.findLast(({ round }) => round !== undefined)?.round;
    return admitted;
  }

  private atHead(loop: Loop, states: State[], continues: boolean): State[] {
    if (loop.round !== undefined) return states.flatMap((state) => this.repeat(loop, state));
    const name = `${this.path}${this.op.id}`;
    const isPlanned = this.tables.plan.loops.includes(name);
    const { hopeless } = this.setting;
    const own = `${this.thread.index} ${name}`;
    const goesOn = continues ? loop.isWorthUnrolling() : !isPlanned && !hopeless.has(own);
    if (loop.hasThreads) this.watcher?.unrolled(name, goesOn ? loop.rounds : Infinity);
    if (goesOn) return states;
    if (loop.rounds === 0 && !loop.hasThreads) hopeless.add(own);
    loop.round = this.tables.symbols.round();
    return states.flatMap((state) => {
      for (const register of this.code.liveAt(loop.head)) {
        if (state.registers[register]) operand(this, state, { kind: "register", register });
      }
      loop.guessCounters(state, isPlanned);
      return this.enter(loop, state, this.joining).news;
    });
  }

  /** A state has come back to the head of a summarised loop. */
  private repeat(loop: Loop, state: State): State[] {
    const bit = 1 << this.around.indexOf(loop);
    substitute(state, loop.round as number, loop.previousRound());
    const maySpin = (state.idle & state.hasRead & bit) !== 0;
    const { head, news } = this.enter(loop, fork(state), WIDENING);
    if (maySpin && !loop.isCountedIn(head)) block(this, state, "a thread can spin");
    return news;
  }

  private enter(loop: Loop, state: State, merger: Merger): { head: State; news: State[] } {
    const bit = 1 << this.around.indexOf(loop);
    state.idle = (state.idle & (bit - 1)) | bit;
    state.hasRead &= bit - 1;
    state.blockedBy = undefined;
    // Each round would bring a new partition.
    state.held = state.held.filter(({ symbol = -1 }) => symbol < (loop.round as number));
    const key = partitionOf(state);
    const old = loop.heads.get(key);
    const head = old ? this.merge(old, state, merger) : state;
    loop.heads.set(key, head);
    if (loop.heads.size > MOST_PARTITIONS) reject("a thread can hold too many sets of locks");
    return { head, news: head === old ? [] : [fork(head)] };
  }
}
