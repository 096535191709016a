/** The paths of steps that an engine has met, each as a guarded parallel assignment. */

import type { Constraint } from "../../lp/constraint.js";
import type { Linear, Variable } from "../../lp/linear.js";
import type { Counters } from "../../program/assertion.js";
import { noCounters, recount } from "../../program/counters.js";
import type { Exit, Instruction, Program } from "../../program/program.js";
import { execute, SymbolicState, waysOf } from "../../program/symbolic.js";

/**
 * One of the paper's transitions ρ. With `n` variables, counters included, its terms are over the
 * old values `0 … n-1` and over symbols from `2n` on, for inputs and the like.
 */
export interface Path {
  readonly thread: number;
  readonly from: number;
  readonly exit: Exit;
  /** The way taken at each fork. */
  readonly ways: readonly number[];
  /** From branches, and what defines the symbols. */
  readonly guards: readonly Constraint[];
  /** That inputs fit their types and arithmetic does not overflow. A proof rarely needs these. */
  readonly limits: readonly Constraint[];
  readonly updates: ReadonlyMap<Variable, Linear>;
}

/** Where the thread is after the path. A path that does not move leaves it where it was. */
export function targetOf({ exit, from }: Path): number {
  return exit.kind === "move" ? exit.location : from;
}

/**
 * Runs one path of a step, showing each instruction to `after` once it has run, with the way taken
 * if it is a fork. Returns undefined as soon as the state is plainly empty.
 */
export function followPath(
  step: Instruction,
  ways: readonly number[],
  state: SymbolicState,
  after: (instruction: Instruction, way: number) => void,
): Exit | undefined {
  let at = step;
  for (let forks = 0; "next" in at || "yes" in at; ) {
    const instruction = at;
    const way = "yes" in instruction ? ways[forks++] : 0;
    if ("next" in instruction) {
      if (!execute(instruction, state)) return undefined;
      at = instruction.next;
    } else {
      const fact = waysOf(instruction, state)[way];
      if (fact && !state.add(fact)) return undefined;
      at = way === 0 ? instruction.yes : instruction.no;
    }
    after(instruction, way);
  }
  return at;
}

/** Hands out one `Path` object for each path, made when it is first asked for. */
export class Paths {
  private readonly known: Map<string, Path>[][];
  private readonly state: SymbolicState;

  constructor(
    private readonly program: Program,
    private readonly counters: Counters = noCounters(program),
  ) {
    this.known = program.threads.map(({ locations }) => locations.map(() => new Map()));
    const length = program.variables.length + counters.count;
    this.state = new SymbolicState(Array.from({ length }, () => ({})));
  }

  /** `ways` is as `walk` reports it with the exit. */
  get(thread: number, from: number, exit: Exit, ways: readonly number[]): Path {
    const key = ways.join("");
    const path = this.known[thread][from].get(key) ?? this.summarise(thread, from, exit, [...ways]);
    this.known[thread][from].set(key, path);
    return path;
  }

  private summarise(thread: number, from: number, exit: Exit, ways: number[]): Path {
    const { state } = this;
    const mark = state.mark();
    const guards: Constraint[] = [];
    const limits: Constraint[] = [];
    followPath(this.program.threads[thread].locations[from].step, ways, state, ({ kind }) => {
      const isLimit = kind === "within" || kind === "input" || kind === "approximate";
      (isLimit ? limits : guards).push(...state.facts.slice(guards.length + limits.length));
    });
    const at = this.counters.at[thread];
    if (exit.kind === "move") recount(state, at[from], at[exit.location]);
    const updates = new Map(state.written.map((variable) => [variable, state.value(variable)]));
    state.undo(mark);
    return { thread, from, exit, ways, guards, limits, updates };
  }
}
