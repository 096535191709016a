/**
 * Turns a run of a model into one of the module, by driving the interpreter along the same sites.
 * Nothing here is trusted: what counts is that the interpreter gets to the failure.
 */

import type { Instruction } from "../ir/module.js";
import type { InputRequest, Runner } from "../ir/run.js";
import type { Budget } from "../lp/budget.js";
import { initialState, type Run, step } from "../program/interpret.js";
import { entryOf } from "./analyse/tables.js";
import type { Origin } from "./graph.js";
import type { Lowered } from "./options.js";
import { type Pool, type Site, UNBUILT, type Unfolded } from "./unfold/unfolded.js";

/** In instructions. */
const LONGEST_DETOUR = 16;

/** Returns whether the interpreter has followed the whole run, or has ended on the way. */
export function guide(
  { program, provenance }: Lowered,
  run: Run,
  runner: Runner,
  budget: Budget,
): boolean {
  const { unfolded, origins } = provenance;
  const follower = new Follower(unfolded, runner, budget);
  let state = initialState(program);
  /** The thread that has announced a racing access, and has yet to make it. */
  let announcer: { thread: number; site: number } | undefined;
  for (const [index, move] of run.entries()) {
    const thread = provenance.threads[move.thread];
    const inputs = move.inputs.values();
    const outcome = step(program, state, move.thread, (_, at) => {
      const { value } = inputs.next();
      const origin = origins.get(at);
      if (origin && value) follower.supply(thread, origin, value.numerator);
      return value;
    });
    const goal = outcome.status === "exited" ? origins.get(outcome.exit) : undefined;
    if (outcome.status !== "exited" || !goal) return false;
    const { exit } = outcome;
    const announces = exit.kind === "move" && exit.announces?.kind === "data-race";
    const isLast = index === run.length - 1;
    const isFollowed =
      (!(announcer && isLast) || follower.pass(announcer.thread, announcer.site)) &&
      (goal.stops && !announces
        ? follower.pass(thread, goal.site)
        : follower.reach(thread, goal.site));
    if (!isFollowed) return runner.ending !== undefined;
    if (announces) announcer = { thread, site: goal.site };
    state = outcome.state;
  }
  return true;
}

/** One thread of the model, in the interpreter. */
interface Cursor {
  /** The interpreter's number for it. */
  readonly real: number;
  /** The site that it is about to run. */
  site: number;
  /** It has been at this head of a loop since the model's last step, so to get there takes a round. */
  rests: boolean;
  /** What the model has chosen at each site: a value, or the thread to wake. */
  readonly choices: Map<number, bigint>;
}

class Follower {
  private readonly unfolded: Unfolded;
  private readonly runner: Runner;
  private readonly budget: Budget;
  private readonly cursors = new Map<number, Cursor>([[0, cursorFor(0)]]);
  private readonly turns = new Map<Pool, number>();
  /** The interpreter's address of each object that the model has filled with inputs, and those bytes. */
  private readonly bases = new Map<number, number>();
  private readonly bytes = new Map<number, Map<number, bigint>>();
  /** With unbounded integers a value does not fit in its bytes, so whole cells are kept as well. */
  private readonly cells = new Map<string, bigint>();

  constructor(unfolded: Unfolded, runner: Runner, budget: Budget) {
    this.unfolded = unfolded;
    this.runner = runner;
    this.budget = budget;
  }

  /** Keeps an input of the model until the interpreter asks for it. */
  supply(thread: number, { site, meaning, values }: Origin, chosen: bigint): void {
    const value = values ? values[chosen === 0n ? 1 : 0].numerator : chosen;
    const choices = this.cursors.get(thread)?.choices;
    if (meaning?.kind === "value") choices?.set(site, value);
    if (meaning?.kind === "sleeper" && value === 1n) choices?.set(site, BigInt(meaning.thread));
    if (meaning?.kind !== "memory") return;
    const { object, offset, size } = meaning;
    const { symbol } = this.unfolded.objects[object];
    const base = this.runner.machine.image.addresses.get(symbol ?? "");
    if (base !== undefined) this.bases.set(object, base);
    const bytes = entryOf(this.bytes, object, () => new Map());
    for (let byte = 0; byte < size; byte++)
      bytes.set(offset + byte, (value >> BigInt(8 * byte)) & 255n);
    this.cells.set(`${object} ${offset} ${size}`, value);
  }

  /** Runs the thread until it is about to run the site. */
  reach(thread: number, goal: number): boolean {
    const cursor = this.cursors.get(thread);
    if (!cursor) return false;
    const { sites } = this.unfolded.threads[thread];
    while (cursor.site !== goal || cursor.rests) if (!this.advance(cursor, sites)) return false;
    cursor.rests = sites[goal].operation.kind === "head";
    return true;
  }

  /** The same, and then runs it. */
  pass(thread: number, goal: number): boolean {
    if (!this.reach(thread, goal)) return false;
    this.advance(this.cursors.get(thread) as Cursor, this.unfolded.threads[thread].sites);
    return true;
  }

  private advance(cursor: Cursor, sites: readonly Site[]): boolean {
    const { runner } = this;
    const { real } = cursor;
    const site = sites[cursor.site];
    this.budget.check();
    cursor.rests = false;
    if (!site || runner.ending) return false;
    if (site.operation.kind !== "head") {
      const run = (): number => runner.step(real, (request) => this.answer(cursor, site, request));
      while (!runner.ending && this.position(real)?.at.kind === "jump") run();
      if (this.position(real)?.at !== site.operation) return false;
      const isLong = site.operation.kind === "copy" || site.operation.kind === "fill";
      do run();
      while (isLong && !runner.ending && this.position(real)?.at === site.operation);
      if (runner.ending || runner.waiting.has(real)) return false;
    }
    cursor.site = site.next[this.edgeAfter(real, site)];
    return cursor.site !== UNBUILT || this.rejoin(cursor, sites, site);
  }

  /**
   * The interpreter puts objects in another order, so a test of whether two overlap can take
   * another path there to the same result.
   */
  private rejoin(cursor: Cursor, sites: readonly Site[], fork: Site): boolean {
    const ahead = new Map<unknown, number>();
    for (let site = fork; ahead.size < LONGEST_DETOUR; ) {
      const built = site.next.filter((next) => next !== UNBUILT);
      if (built.length !== 1 || ahead.has(sites[built[0]].operation)) break;
      site = sites[built[0]];
      ahead.set(site.operation, built[0]);
    }
    for (let count = 0; count < LONGEST_DETOUR && !this.runner.ending; count++) {
      const site = ahead.get(this.position(cursor.real)?.at);
      if (site !== undefined) {
        cursor.site = site;
        return true;
      }
      this.runner.step(cursor.real, () => undefined);
    }
    return false;
  }

  private position(
    real: number,
  ): (ReturnType<Runner["stack"]>[number] & { at: Instruction }) | undefined {
    const call = this.runner.stack(real).at(-1);
    return call && { ...call, at: call.routine.blocks[call.block][call.index] };
  }

  /** Notes what the site has made, and returns the edge that the interpreter has taken. */
  private edgeAfter(real: number, { operation: at, callees = [], pool }: Site): number {
    if (at.kind === "branch") return this.position(real)?.block === at.yes ? 0 : 1;
    if (at.kind === "call")
      return callees.findIndex(({ body }) => body === this.position(real)?.routine);
    if (pool && (at.kind === "allocate" || at.kind === "spawn")) {
      const turn = pool.isCounted ? (this.turns.get(pool) ?? 0) : 0;
      const made = Number(this.runner.register(real, at.target));
      this.turns.set(pool, turn + 1);
      for (const member of pool.turns[turn] ?? []) {
        if (at.kind === "spawn") this.cursors.set(member, cursorFor(made - 1));
        else {
          // The address may have been that of an object that has ended.
          this.bases.delete(member);
          this.bases.set(member, made);
        }
      }
    }
    return 0;
  }

  /** An input that nothing in the model depends on gets the value nearest to 0. */
  private answer({ choices, site: index }: Cursor, site: Site, request: InputRequest): bigint {
    const { min, max, address, size = 1 } = request;
    let value = address === undefined ? (choices.get(index) ?? 0n) : this.unwritten(address, size);
    if (site.operation.kind === "wake") value = this.rankOfSleeper(Number(value));
    // Memory may be read as a type of the other signedness.
    if (address !== undefined && min !== undefined && max !== undefined) {
      value = min < 0n ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value);
    }
    if (min !== undefined && value < min) return min;
    return max !== undefined && value > max ? max : value;
  }

  private unwritten(address: number, size: number): bigint {
    let found: readonly [number, number] | undefined;
    for (const entry of this.bases)
      if (entry[1] <= address && entry[1] >= (found?.[1] ?? 0)) found = entry;
    if (!found) return 0n;
    const [object, base] = found;
    let value = 0n;
    for (let byte = 0; byte < size; byte++) {
      value |= (this.bytes.get(object)?.get(address - base + byte) ?? 0n) << BigInt(8 * byte);
    }
    return this.cells.get(`${object} ${address - base} ${size}`) ?? value;
  }

  /** Among the threads that are parked where this one is. */
  private rankOfSleeper(thread: number): bigint {
    const parked = this.runner.machine.parkings();
    const real = this.cursors.get(thread)?.real ?? 0;
    const earlier = parked.slice(0, real).filter((address) => address === parked[real]);
    return BigInt(earlier.length);
  }
}

function cursorFor(real: number): Cursor {
  return { real, site: 0, rests: false, choices: new Map() };
}
