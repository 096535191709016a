/**
 * From the paths that an engine took to a run. The inputs are solved from the conditions along the
 * whole way, and the interpreter has the last word.
 */

import type { Budget } from "../lp/budget.js";
import { type Constraint, equal, type Model, valueIn } from "../lp/constraint.js";
import { located } from "../lp/input-error.js";
import { type IntegerFeasibility, integerFeasibility } from "../lp/integer.js";
import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { rangesOf } from "../program/counters.js";
import { type Run, replay } from "../program/interpret.js";
import type { Action, Exit, Instruction, Program } from "../program/program.js";
import { execute, openOperands, SymbolicState } from "../program/symbolic.js";
import { followPath } from "./abstraction/paths.js";
import { Random } from "./random.js";

/** One path through a thread's step. */
export interface Route {
  readonly thread: number;
  /** The way at each fork, numbered as by `waysOf`. */
  readonly ways: readonly number[];
  /** The inputs that have been given a value already. */
  readonly inputs?: ReadonlyMap<Instruction, number>;
  /** The same for the operands of non-linear operations. */
  readonly operands?: ReadonlyMap<Linear, Rational>;
}

/** The instructions that a step goes through if it takes these ways, up to its exit. */
export function instructionsAlong(step: Instruction, ways: readonly number[]): Instruction[] {
  const found: Instruction[] = [];
  for (let at = step, forks = 0; "next" in at || "yes" in at; ) {
    found.push(at);
    at = "next" in at ? at.next : ways[forks++] === 0 ? at.yes : at.no;
  }
  return found;
}

export type Realisation =
  | { status: "real"; run: Run }
  | { status: "infeasible" }
  /** The model has such a run, but it could not be confirmed. */
  | { status: "unconfirmed"; reason: string; nonLinear?: boolean };

export interface Onlooker<Step> {
  /** Sees the state after each route that is not plainly infeasible. */
  afterStep?(route: Step, state: SymbolicState): void;
  /** Sees each question to the solver. */
  solving?(facts: readonly Constraint[]): void;
}

/** How many sets of values are tried for the operands of non-linear operations. */
const ATTEMPTS = 24;

export function realise<Step extends Route>(
  program: Program,
  routes: readonly Step[],
  budget: Budget,
  { afterStep, solving }: Onlooker<Step> = {},
): Realisation {
  const solve = (facts: readonly Constraint[]): IntegerFeasibility => {
    solving?.(facts);
    return integerFeasibility(facts, budget);
  };
  const satisfy: Satisfy = (facts) => {
    const result = solve(facts);
    return result.status === "sat" ? result.model : undefined;
  };
  const open = new PathCondition(program, budget);
  const result = open.follow(routes, afterStep) ? solve(open.facts) : undefined;
  if (!result || result.status === "unsat") return { status: "infeasible" };
  if (result.status === "unknown") {
    return { status: "unconfirmed", reason: "the search for integer inputs reached its limit" };
  }
  let run = open.runFor(result.model);
  const attempts = open.nonLinear && !open.approximation ? ATTEMPTS : 0;
  for (let attempt = 0; !run && attempt < attempts; attempt++) {
    const exact = new PathCondition(program, budget, guesser(satisfy, result.model, attempt));
    const model = exact.follow(routes) ? satisfy(exact.facts) : undefined;
    run = model && exact.runFor(model);
  }
  if (run) return { status: "real", run };
  const reason = open.approximation ?? open.nonLinear ?? "its inputs lead elsewhere";
  return { status: "unconfirmed", reason, nonLinear: open.nonLinear !== undefined };
}

type Satisfy = (facts: readonly Constraint[]) => Model | undefined;

/** Gives a number for an operand, or undefined to leave the operation's result open. */
type Guess = (operand: Linear, facts: readonly Constraint[]) => Rational | undefined;

/** Tries a small number for each operand, and else takes one that the path so far allows. */
function guesser(satisfy: Satisfy, wanted: Model, attempt: number): Guess {
  const random = new Random(attempt);
  return (operand, facts) => {
    const small = Rational.of(attempt < ATTEMPTS / 2 ? attempt : random.skewedBelow(256));
    for (const value of attempt === 0 ? [valueIn(wanted, operand), small] : [small]) {
      if (satisfy([...facts, equal(operand, Linear.constant(value))])) return value;
    }
    const model = satisfy(facts);
    return model && valueIn(model, operand);
  };
}

/** The conditions along routes from the initial state, over the symbols of the inputs. */
class PathCondition {
  /** The first places where the symbolic reading is coarser than the interpreter, as reasons. */
  approximation: string | undefined;
  nonLinear: string | undefined;
  private readonly state: SymbolicState;
  private readonly moves: { thread: number; inputs: readonly Linear[] }[] = [];
  private exit: Exit | undefined;

  constructor(
    private readonly program: Program,
    private readonly budget: Budget,
    private readonly guess?: Guess,
  ) {
    const { variables } = program;
    this.state = new SymbolicState(rangesOf(program));
    for (const [variable, { initial }] of variables.entries()) this.state.set(variable, initial);
  }

  get facts(): readonly Constraint[] {
    return this.state.facts;
  }

  /** Returns false if a condition is plainly false. */
  follow<Step extends Route>(
    routes: readonly Step[],
    afterStep?: Onlooker<Step>["afterStep"],
  ): boolean {
    const { threads } = this.program;
    const locations = threads.map(() => 0);
    for (const route of routes) {
      this.budget.check();
      const { thread } = route;
      this.exit = this.take(threads[thread].locations[locations[thread]].step, route);
      if (!this.exit) return false;
      if (this.exit.kind === "move") locations[thread] = this.exit.location;
      afterStep?.(route, this.state);
    }
    return true;
  }

  /** The run with the model's inputs, if it replays to the same exit. */
  runFor(model: Model): Run | undefined {
    const run = this.moves.map(({ thread, inputs }) => ({
      thread,
      inputs: inputs.map((input) => valueIn(model, input)),
    }));
    const outcome = replay(this.program, run, this.budget);
    const arrives = outcome.status === "replayed" && outcome.steps.at(-1)?.exit === this.exit;
    return arrives ? run : undefined;
  }

  private take(step: Instruction, route: Route): Exit | undefined {
    const { state } = this;
    const inputs: Linear[] = [];
    this.moves.push({ thread: route.thread, inputs });
    let before = state.mark();
    return followPath(step, route.ways, state, (at, way) => {
      // An action whose values are chosen here is taken back, and run again with them.
      const input = route.inputs?.get(at);
      if (at.kind === "compute" || input !== undefined) state.undo(before);
      if (at.kind === "compute") execute(this.linearised(at, route), state);
      if (at.kind === "input") {
        if (input !== undefined) state.assign(at.target, Rational.of(input));
        inputs.push(state.value(at.target));
      }
      if (at.kind === "either") inputs.push(Linear.constant(1 - way));
      if (at.kind === "approximate") this.approximation ??= located(at.source, at.reason);
      before = state.mark();
    });
  }

  /** The operation with numbers for its operands, as far as the route or the guess gives them. */
  private linearised(action: Action & { kind: "compute" }, route: Route): Action {
    const { state } = this;
    const open = openOperands(action, state);
    if (open.length === 0) return action;
    const side = open.find((each) => route.operands?.has(action[each])) ?? open[0];
    const operand = state.evaluate(action[side]);
    const value = route.operands?.get(action[side]) ?? this.guess?.(operand, this.facts);
    if (!value) {
      this.nonLinear ??= located(action.source, "non-linear arithmetic is over-approximated");
      return action;
    }
    state.add(equal(operand, Linear.constant(value)));
    return this.linearised({ ...action, [side]: Linear.constant(value) }, route);
  }
}
