/**
 * The premises of the rule ReachEnv (POPL 2011, Figure 5), derived from the program: every cube
 * meets every path of its thread's step and every environment transition, so a certificate cannot
 * leave a case out. An error is a path that ends in `fail`, so CS5 needs one R_i at a time.
 */

import type { Budget } from "../../lp/budget.js";
import type { Linear, Variable } from "../../lp/linear.js";
import {
  type Counters,
  type Cube,
  type EnvironmentTransition,
  type Invariant,
  overlaps,
  type StateSet,
} from "../../program/assertion.js";
import { initialValue, present, presentBeside, rangesOf, recount } from "../../program/counters.js";
import { take } from "../../program/environment.js";
import type { Exit, Program } from "../../program/program.js";
import { SymbolicState } from "../../program/symbolic.js";
import { assumeCube, locatedThreads, locationOf, membership, mentionedVariables } from "./cubes.js";
import { instanceOf } from "./environment.js";
import { type Disjunction, type Hints, Reasoner } from "./reasoner.js";

/**
 * Asks more of a thread's steps from a cube than CS2 does. It is called before the step, and what it
 * returns is given "the new state is in the set" at the end of each path.
 */
export type StepDemand = (
  cube: number,
  thread: number,
  state: SymbolicState,
) => (membership: Disjunction) => Disjunction;

/** Checks all premises, and returns the exits with undefined behaviour that were not ruled out. */
export function checkInvariant(
  program: Program,
  invariant: Invariant,
  hints: Hints,
  budget: Budget,
  demand?: StepDemand,
): Exit[] {
  const counterCount = invariant.kind === "global" ? 0 : invariant.counters.count;
  const state = new SymbolicState(rangesOf(program, counterCount));
  const premises = new Premises(program, invariant, new Reasoner(state, hints, budget), demand);
  const threads = [...program.threads.keys()];
  if (invariant.kind === "global") premises.check(invariant.states, threads, []);
  else for (const i of threads) premises.check(invariant.states[i], [i], invariant.environments[i]);
  return [...premises.assumed];
}

/** What thread `thread` assumes of the others, and what it can see of them. */
interface Observer {
  readonly thread: number;
  readonly environment: readonly EnvironmentTransition[];
  readonly variables: ReadonlySet<Variable>;
  readonly located: ReadonlySet<number>;
}

class Premises {
  readonly assumed = new Set<Exit>();
  private readonly observers: readonly Observer[] = [];
  private readonly counters: Counters["at"] = [];

  constructor(
    private readonly program: Program,
    invariant: Invariant,
    private readonly reasoner: Reasoner,
    private readonly demand: StepDemand | undefined,
  ) {
    if (invariant.kind === "global") return;
    this.counters = invariant.counters.at;
    this.observers = invariant.states.map((states, thread) => ({
      thread,
      environment: invariant.environments[thread],
      variables: mentionedVariables(states),
      located: locatedThreads(states),
    }));
  }

  /** `set` holds the initial state, and is closed under `threads` and under the environment. */
  check(set: StateSet, threads: number[], environment: readonly EnvironmentTransition[]): void {
    const { reasoner, program } = this;
    const { state } = reasoner;
    this.initial(set);
    for (const [index, cube] of set.cubes.entries()) {
      const describe = (thread: number) => (): string => {
        const { name, locations } = program.threads[thread];
        const { line, text } = locations[locationOf(cube, thread)].source;
        return `${name} in cube ${index}, at line ${line} (${text})`;
      };
      const mark = state.mark();
      if (assumeCube(state, set, cube)) {
        for (const thread of threads) {
          if (!state.assumeAll(present(this.counters[thread]?.[locationOf(cube, thread)])))
            continue;
          reasoner.scope(describe(thread), () => this.ownStep(set, index, thread));
          for (const [number, transition] of environment.entries()) {
            if (!overlaps(transition.from, cube.locations[transition.thread])) continue;
            reasoner.scope(
              () => `environment transition ${number} of ${describe(thread)()}`,
              () => this.environmentStep(set, cube, thread, transition),
            );
          }
        }
      }
      state.undo(mark);
    }
  }

  // CS1: the initial state is in R_i.
  private initial(set: StateSet): void {
    const { reasoner, program } = this;
    const { state } = reasoner;
    reasoner.scope(
      () => "the initial state",
      () => {
        for (const variable of state.ranges.keys()) {
          state.set(variable, initialValue(program, variable));
        }
        const locations = program.threads.map(() => 0);
        reasoner.cover("CS1", 0, membership(state, locations, set));
      },
    );
  }

  private ownStep(set: StateSet, index: number, thread: number): void {
    const { reasoner } = this;
    const { state } = reasoner;
    const cube = set.cubes[index];
    const narrow = this.demand?.(index, thread, state);
    const from = locationOf(cube, thread);
    reasoner.paths("CS2", this.program.threads[thread].locations[from].step, (exit, since) => {
      if (exit.kind === "fail" || exit.kind === "unmodelled") {
        // CS5: no state of R_i fails, or leaves the model.
        const what = exit.kind === "fail" ? exit.failure.message : exit.reason;
        const step = reasoner.describeStep;
        reasoner.scope(
          () => `${step()}, on the way to line ${exit.source.line} (${what})`,
          () => reasoner.refute("CS5", since),
        );
      } else if (exit.kind === "undefined") {
        if (!reasoner.prune("CS5", since)) this.assumed.add(exit);
      } else if (exit.kind === "move" && !reasoner.prune("CS2", since)) {
        recount(state, this.counters[thread]?.[from], this.counters[thread]?.[exit.location]);
        // CS2: closed under the thread's own steps.
        const locations = cube.locations.with(thread, exit.location);
        const inSet = membership(state, locations, set, cube);
        reasoner.cover("CS2", state.facts.length, narrow?.(inSet) ?? inSet);
        for (const observer of this.observers) {
          this.guarantee(observer, { set, cube, thread, from, to: exit.location });
        }
      }
    });
  }

  // CS3: closed under the environment.
  private environmentStep(
    set: StateSet,
    cube: Cube,
    thread: number,
    transition: EnvironmentTransition,
  ): void {
    const { state } = this.reasoner;
    const since = state.facts.length;
    const own = this.counters[thread][locationOf(cube, thread)];
    if (!state.assumeAll(presentBeside(transition.counter, own))) return;
    if (!take(state, transition)) return;
    const locations =
      transition.thread === thread
        ? cube.locations
        : cube.locations.with(transition.thread, transition.to);
    this.reasoner.cover("CS3", since, membership(state, locations, set, cube));
  }

  // CS4: the step is in E_j, unless j cannot see it. A replicated thread observes its other copies.
  private guarantee(
    observer: Observer,
    step: { set: StateSet; cube: Cube; thread: number; from: number; to: number },
  ): void {
    const { set, cube, thread, from, to } = step;
    const { state } = this.reasoner;
    const isCopy = observer.thread === thread;
    if (isCopy && !this.program.threads[thread].replicated) return;
    const written = state.written.filter(
      (variable) =>
        observer.variables.has(variable) &&
        !(isCopy && this.program.variables[variable]?.owner === thread),
    );
    const isSeenToMove = from !== to && !isCopy && observer.located.has(thread);
    if (written.length === 0 && !isSeenToMove) return;
    const before = (variable: Variable): Linear =>
      state.before(variable, cube.values[set.variables.indexOf(variable)]);
    const counter = this.counters[thread][from];
    const observed = { thread, from, to, counter, written, before };
    const disjunction = instanceOf(state, observed, observer.environment);
    this.reasoner.cover("CS4", state.facts.length, disjunction);
  }
}
