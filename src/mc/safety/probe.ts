/**
 * A short cut to "there is no modular proof". Every modular R_i holds the pairs (shared state, own
 * local state) that thread-modular exploration of concrete states finds, so if one of those fails,
 * modular refinement cannot succeed. It would come to the same end, but only after tracking every
 * shared variable. Finding no failure says nothing.
 */

import type { Budget } from "../../lp/budget.js";
import type { Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { initialState, inRange, type Outcome, type State, step } from "../../program/interpret.js";
import type { Program } from "../../program/program.js";
import type { Liveness } from "../liveness.js";
import type { Precision } from "./precision.js";

/** The probe starts once modular refinement has made so many states, and then keeps pace with it. */
const STATES_BEFORE_PROBING = 200;
const PAIRS_PER_STATE = 16;
const SAMPLE_INPUTS = [Rational.ZERO, Rational.ONE];
const MOST_OUTCOMES_OF_A_STEP = 16;

/** A valuation of the shared variables, and what is known to happen there. */
interface Shared {
  readonly state: State;
  /** For each thread, its local states that were found here. */
  readonly locals: Set<Local>[];
  /** Where steps lead, and the threads that take them. */
  readonly successors: Map<Shared, Set<number>>;
}

interface Local {
  readonly thread: number;
  readonly state: State;
}

export class ModularProbe {
  private readonly sharedVariables: Variable[];
  private readonly shared = new Map<string, Shared>();
  private readonly locals = new Map<string, Local>();
  private readonly queue: [Shared, Local][] = [];
  private readonly program: Program;
  private readonly live: Liveness;
  private readonly budget: Budget;
  private abstractStates = 0;
  private done = 0;

  constructor({ program, survey, budget }: Precision) {
    this.program = program;
    this.live = survey.live;
    this.budget = budget;
    const everLive = new Set(this.live.flat().flatMap((variables) => [...variables]));
    this.sharedVariables = [...everLive].filter(
      (each) => program.variables[each].owner === undefined,
    );
    const start = initialState(program);
    for (const thread of program.threads.keys()) {
      this.reach(this.sharedOf(start), this.localOf(start, thread));
    }
  }

  /** Goes on for as long as a round of so many abstract states pays for. */
  findsFailure(abstractStates: number): boolean {
    this.abstractStates += abstractStates;
    if (this.abstractStates <= STATES_BEFORE_PROBING) return false;
    const effort = (this.abstractStates * PAIRS_PER_STATE) / this.program.threads.length;
    for (; this.done < Math.min(effort, this.queue.length); this.done++) {
      this.budget.check();
      const [shared, local] = this.queue[this.done];
      for (const outcome of this.outcomes(shared, local)) {
        if (outcome.status !== "exited") continue;
        if (outcome.exit.kind === "fail" || outcome.exit.kind === "unmodelled") return true;
        if (outcome.exit.kind === "move") this.move(shared, local.thread, outcome.state);
      }
      for (const [next, actors] of shared.successors) {
        const byOthers = actors.size > 1 || !actors.has(local.thread);
        if (byOthers || this.program.threads[local.thread].replicated) this.reach(next, local);
      }
    }
    return false;
  }

  private move(from: Shared, actor: number, after: State): void {
    const to = this.sharedOf(after);
    this.reach(to, this.localOf(after, actor));
    const actors = from.successors.get(to) ?? new Set();
    if (to === from || actors.has(actor)) return;
    from.successors.set(to, actors.add(actor));
    for (const [thread, locals] of from.locals.entries()) {
      if (thread === actor && !this.program.threads[thread].replicated) continue;
      for (const local of locals) this.reach(to, local);
    }
  }

  private reach(shared: Shared, local: Local): void {
    if (shared.locals[local.thread].has(local)) return;
    shared.locals[local.thread].add(local);
    this.queue.push([shared, local]);
  }

  /** The step under each sequence of sample inputs. */
  private outcomes(shared: Shared, { thread, state }: Local): Outcome[] {
    const values = state.values.slice();
    for (const variable of this.sharedVariables) values[variable] = shared.state.values[variable];
    const outcomes: Outcome[] = [];
    for (let choices = 0, count = 1; choices < count; choices++) {
      let asked = 0;
      const outcome = step(
        this.program,
        { locations: state.locations, values },
        thread,
        (range) => {
          const value = SAMPLE_INPUTS[(choices >> asked++) & 1];
          return inRange(value, range) ? value : (range.min ?? range.max);
        },
      );
      count = Math.min(MOST_OUTCOMES_OF_A_STEP, Math.max(count, 2 ** asked));
      outcomes.push(outcome);
    }
    return outcomes;
  }

  private sharedOf(state: State): Shared {
    const key = this.sharedVariables.map((variable) => state.values[variable].toString()).join();
    let shared = this.shared.get(key);
    if (!shared) {
      shared = { state, locals: this.program.threads.map(() => new Set()), successors: new Map() };
      this.shared.set(key, shared);
    }
    return shared;
  }

  private localOf(state: State, thread: number): Local {
    const location = state.locations[thread];
    let key = `${thread} ${location}`;
    for (const variable of this.live[thread][location]) {
      if (this.program.variables[variable].owner === thread)
        key += ` ${state.values[variable].toString()}`;
    }
    const local = this.locals.get(key) ?? { thread, state };
    this.locals.set(key, local);
    return local;
  }
}
