/**
 * From a path of the search to a run. The states on the path have forgotten how they came about,
 * so the inputs are solved from the conditions along the whole path, and the interpreter judges.
 */

import { type Constraint, equal, type Model } from "../../lp/constraint.js";
import { integerFeasibility } from "../../lp/integer.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { type Run, replay } from "../../program/interpret.js";
import type { Action, Instruction } from "../../program/program.js";
import { execute, SymbolicState, waysOf } from "../../program/symbolic.js";
import type { Machine } from "./machine.js";
import { Random } from "./random.js";
import type { Choice, Route } from "./state.js";

export type Confirmation =
  | { readonly status: "confirmed"; readonly run: Run }
  | { readonly status: "unconfirmed"; readonly reason: string };

/** How many sets of values are tried for the operands of non-linear operations. */
const ATTEMPTS = 24;

/** The conditions of a path, over the symbols of its inputs. */
interface PathCondition {
  readonly facts: readonly Constraint[];
  readonly moves: readonly { thread: number; inputs: readonly Linear[] }[];
  /** The operands that would make the non-linear operations exact, if they were numbers. */
  readonly operands: readonly Linear[];
}

/** Gives a number for an operand, or undefined to leave the operation's result open. */
type Guess = (operand: Linear, facts: readonly Constraint[]) => Rational | undefined;

export function confirm(machine: Machine, path: readonly Choice[]): Confirmation {
  const routes = machine.routes(path);
  const open = pathCondition(machine, path, routes, () => undefined);
  const model = open && solve(machine, open.facts);
  if (!open || !model) return { status: "unconfirmed", reason: "no inputs were found for it" };
  const first = judge(machine, open, model);
  if (first.status === "confirmed" || open.operands.length === 0) return first;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const exact = pathCondition(machine, path, routes, guesser(machine, open, attempt));
    const values = exact && solve(machine, exact.facts);
    const outcome = values && judge(machine, exact, values);
    if (outcome?.status === "confirmed") return outcome;
  }
  return { status: "unconfirmed", reason: "it depends on non-linear arithmetic" };
}

/** Tries a small number for each operand, and else takes one that the path so far allows. */
function guesser(machine: Machine, open: PathCondition, attempt: number): Guess {
  const random = new Random(attempt);
  const wanted = solve(machine, open.facts) as Model;
  return (operand, facts) => {
    const small = Rational.of(attempt < ATTEMPTS / 2 ? attempt : random.skewedBelow(256));
    for (const value of attempt === 0 ? [valueIn(wanted, operand), small] : [small]) {
      if (solve(machine, [...facts, equal(operand, Linear.constant(value))])) return value;
    }
    const model = solve(machine, facts);
    return model && valueIn(model, operand);
  };
}

function solve({ budget, effort }: Machine, facts: readonly Constraint[]): Model | undefined {
  effort.work += facts.length;
  effort.reason(facts.filter(({ term }) => term.variables.length > 1).length);
  const result = integerFeasibility(facts, budget);
  return result.status === "sat" ? result.model : undefined;
}

function valueIn(model: Model, term: Linear): Rational {
  return term.evaluate((symbol) => model.get(symbol) ?? Rational.ZERO);
}

function judge({ program }: Machine, { moves }: PathCondition, model: Model): Confirmation {
  const run = moves.map(({ thread, inputs }) => ({
    thread,
    inputs: inputs.map((input) => valueIn(model, input)),
  }));
  const outcome = replay(program, run);
  if (outcome.status === "invalid") return { status: "unconfirmed", reason: outcome.reason };
  if (outcome.steps.at(-1)?.exit.kind === "fail") return { status: "confirmed", run };
  return { status: "unconfirmed", reason: "its inputs lead elsewhere" };
}

/** Undefined if a condition on the path is plainly false. */
function pathCondition(
  { program, budget, effort }: Machine,
  path: readonly Choice[],
  routes: readonly Route[],
  guess: Guess,
): PathCondition | undefined {
  const state = new SymbolicState(program.variables.map(({ range }) => range));
  for (const [variable, { initial }] of program.variables.entries()) state.set(variable, initial);
  const follower = new Follower(state, guess);
  const locations = program.threads.map(() => 0);
  const moves = [];
  for (const [index, { thread }] of path.entries()) {
    budget.check();
    effort.work += 10;
    const { step } = program.threads[thread].locations[locations[thread]];
    const followed = follower.follow(step, routes[index]);
    if (!followed) return undefined;
    if (followed.exit.kind === "move") locations[thread] = followed.exit.location;
    moves.push({ thread, inputs: followed.inputs });
  }
  return { facts: state.facts, moves, operands: follower.operands };
}

/** Takes steps along given routes, and gathers their conditions in a symbolic state. */
class Follower {
  readonly operands: Linear[] = [];

  constructor(
    private readonly state: SymbolicState,
    private readonly guess: Guess,
  ) {}

  follow(step: Instruction, route: Route): { exit: Instruction; inputs: Linear[] } | undefined {
    const { state } = this;
    const inputs: Linear[] = [];
    let forks = 0;
    for (let at = step; ; ) {
      if ("yes" in at) {
        const way = route.ways[forks++];
        const fact = waysOf(at, state)[way];
        if (at.kind === "either") inputs.push(Linear.constant(way === 0 ? 1 : 0));
        else if (!fact || !state.add(fact)) return undefined;
        at = way === 0 ? at.yes : at.no;
      } else if ("next" in at) {
        if (!this.act(at, route.inputs.get(at))) return undefined;
        if (at.kind === "input") inputs.push(state.value(at.target));
        at = at.next;
      } else {
        return { exit: at, inputs };
      }
    }
  }

  private act(action: Action, input: number | undefined): boolean {
    if (action.kind === "compute") return execute(this.linearised(action), this.state);
    if (action.kind !== "input" || input === undefined) return execute(action, this.state);
    this.state.assign(action.target, Rational.of(input));
    return true;
  }

  /** A product or a quotient is linear once its right operand is a number; bits need both. */
  private linearised(action: Action & { kind: "compute" }): Action {
    const { operator, left, right } = action;
    if (operator === "multiply" && this.state.evaluate(left).isConstant()) return action;
    const bitwise = operator !== "multiply" && operator !== "quotient";
    return { ...action, left: bitwise ? this.fixed(left) : left, right: this.fixed(right) };
  }

  private fixed(term: Linear): Linear {
    const operand = this.state.evaluate(term);
    if (operand.isConstant()) return term;
    this.operands.push(operand);
    const value = this.guess(operand, this.state.facts);
    if (!value) return term;
    this.state.add(equal(operand, Linear.constant(value)));
    return Linear.constant(value);
  }
}
