/**
 * Recurrent sets (Gupta, Henzinger, Majumdar, Rybalchenko and Xu): sets of states from each of which
 * a cycle can be taken and leads back into the set. One that a run reaches shows non-termination.
 */

import type { Budget } from "../lp/budget.js";
import { connected } from "../lp/connected.js";
import {
  atLeast,
  type Constraint,
  equal,
  integerNegation,
  type Model,
  substitute,
  tighten,
  valueIn,
} from "../lp/constraint.js";
import { integerFeasibility } from "../lp/integer.js";
import { Linear, type Variable } from "../lp/linear.js";
import { project } from "../lp/project.js";
import { Rational } from "../lp/rational.js";
import { feasibility } from "../lp/simplex.js";
import {
  at,
  holdsAt,
  influentialVariables,
  replacing,
  solveFor,
  symbols,
  tidy,
} from "./transition.js";

/** A path back to where it began. Symbol `v` is the value of variable `v` at its start. */
export interface Cycle {
  readonly guard: readonly Constraint[];
  readonly after: readonly Linear[];
  /** The symbols whose values may be chosen. */
  readonly inputs: readonly Variable[];
  /** All that is known of the remaining symbols, which stand for quotients and products. */
  readonly given: readonly Constraint[];
}

/** The states in which the cycle may be entered. Its symbols are not the cycle's. */
export interface Entry {
  readonly facts: readonly Constraint[];
  readonly values: readonly Linear[];
}

export interface RecurrentSet {
  readonly kind: "fixed point" | "closed guard" | "monotone" | "geometric";
  /** Over variables. */
  readonly constraints: readonly Constraint[];
  /** For each input, an integer term over the variables. */
  readonly choices: readonly Linear[];
  /** Integers for the entry's symbols that give a state in the set. */
  readonly entry: Model;
}

const INTEGER_NODES = 60;
const MOST_STRENGTHENINGS = 40;
/** How often a constraint may be derived from one that was itself derived. */
const MOST_GENERATIONS = 4;
const GROWTH_FACTORS = [1, 2, 3, 4];

export function findRecurrentSet(
  cycle: Cycle,
  entry: Entry,
  budget: Budget,
): RecurrentSet | undefined {
  const search = new Search(cycle, entry, budget);
  const fixed = search.fixedPoint();
  for (const choices of search.strategies()) {
    const found = search.closedSet(choices) ?? (fixed ? undefined : search.ray(choices));
    // A set says more than a fixed point does, unless it is a single point itself.
    const isPoint =
      found?.constraints.length === fixed?.constraints.length &&
      found?.constraints.every(
        ({ term, relation }) => relation === "=" && term.variables.length === 1,
      );
    if (found && !isPoint) return found;
  }
  return fixed;
}

class Search {
  private readonly count: number;
  /** The variables that the guard depends on, now or in a later round. */
  private readonly relevant: readonly Variable[];
  /** No symbol from here on is in use. */
  private readonly unused: Variable;

  constructor(
    private readonly cycle: Cycle,
    private readonly entry: Entry,
    private readonly budget: Budget,
  ) {
    const { guard, given, after, inputs } = cycle;
    this.count = after.length;
    const transition = { guard: [...guard, ...given], before: symbols(this.count), after };
    this.relevant = influentialVariables([transition]);
    const terms = [...transition.guard, ...entry.facts].map(({ term }) => term);
    this.unused = [...terms, ...after, ...entry.values].reduce(
      (first, { variables }) => Math.max(first, (variables.at(-1) ?? 0) + 1),
      Math.max(this.count, ...inputs) + 1,
    );
  }

  /** One state that the cycle leads back to, as far as the guard can tell. */
  fixedPoint(): RecurrentSet | undefined {
    const { guard, given, after, inputs } = this.cycle;
    const stays = this.relevant.map((variable) =>
      equal(after[variable], Linear.variable(variable)),
    );
    const model = this.enter([...guard, ...given, ...stays]);
    if (!model) return undefined;
    const constraints = this.relevant.map((variable) =>
      equal(
        Linear.variable(variable),
        Linear.constant(valueIn(model, this.entry.values[variable])),
      ),
    );
    const choices = inputs.map((input) => constantIn(model, input));
    return { kind: "fixed point", constraints, choices, entry: model };
  }

  /** Ways to choose the inputs: constants, then the bounds that this round and the next put on them. */
  *strategies(): Generator<Linear[]> {
    const { guard, given, after, inputs } = this.cycle;
    const round = [...guard, ...given];
    const twice = (same: readonly Variable[]): Constraint[] => {
      const next = (symbol: Variable): Linear =>
        after[symbol] ?? Linear.variable(same.includes(symbol) ? symbol : this.unused + symbol);
      return [...round, ...round.map((constraint) => substitute(constraint, next))];
    };
    const steady = this.enter(twice(inputs));
    if (steady) yield inputs.map((input) => constantIn(steady, input));
    const model = inputs.length > 0 ? this.enter(twice([])) : undefined;
    if (!model) return;
    for (const preference of [0, 1]) {
      let constraints = twice([]);
      yield inputs.map((input) => {
        const bounds = this.boundsOn(input, constraints);
        const choice = bounds[preference] ?? bounds[0] ?? constantIn(model, input);
        constraints = constraints.map((each) => substitute(each, replacing(input, choice)));
        return choice;
      });
    }
  }

  /** Strengthens the guard until the cycle keeps it: a term must not rise, or must hold next time. */
  closedSet(choices: readonly Linear[]): RecurrentSet | undefined {
    const { guard, given, after } = this.choose(choices);
    const hidden = guard.filter((constraint) => !this.isOnState(constraint));
    let attempts = 0;
    const close = (set: readonly Constraint[], ages: number[]): RecurrentSet | undefined => {
      const entry = attempts++ < MOST_STRENGTHENINGS ? this.enter(set) : undefined;
      if (!entry) return undefined;
      const follows = (goal: Constraint): boolean => this.follows([...set, ...given], goal);
      const broken = set.findIndex((constraint) => !follows(holdsAt(constraint, after)));
      if (broken < 0) {
        const kind = ages.some((age) => age > 0) ? "monotone" : "closed guard";
        const constraints = tidy(project(set, () => true, this.budget));
        return hidden.every(follows) ? { kind, constraints, choices, entry } : undefined;
      }
      if (ages[broken] >= MOST_GENERATIONS) return undefined;
      const { term, relation } = set[broken];
      for (const next of [at(term, after).subtract(term), at(term, after)]) {
        const added = tighten({ term: next, relation });
        if (!this.isOnState(added) || follows(added)) continue;
        const found = close([...set, added], [...ages, ages[broken] + 1]);
        if (found) return found;
      }
      return undefined;
    };
    const visible = guard.filter((constraint) => this.isOnState(constraint));
    return close(visible, Array(visible.length).fill(0));
  }

  /** A half-line inside the guard, along which each step is a fixed multiple of the one before. */
  ray(choices: readonly Linear[]): RecurrentSet | undefined {
    const { guard, after } = this.choose(choices);
    const onState = (variable: Variable): boolean => this.isOnState(equal(after[variable]));
    if (!guard.every((each) => this.isOnState(each)) || !this.relevant.every(onState)) return;
    const step = after.map((term, variable) => term.subtract(Linear.variable(variable)));
    const inside = guard.map(({ term, relation }) => ({
      term: at(term, after).subtract(term),
      relation,
    }));
    for (const factor of GROWTH_FACTORS) {
      const grows = this.relevant.map((variable) =>
        equal(at(step[variable], after), step[variable].scale(Rational.of(factor))),
      );
      const entry = this.enter([...guard, ...inside, ...grows]);
      if (!entry) continue;
      const distance = Linear.variable(this.unused);
      const line = this.relevant.map((variable) => {
        const slope = valueIn(entry, at(step[variable], this.entry.values));
        const start = Linear.constant(valueIn(entry, this.entry.values[variable]));
        return equal(Linear.variable(variable), start.add(distance, slope));
      });
      const onLine = project(
        [...line, atLeast(distance)],
        (each) => each < this.count,
        this.budget,
      );
      return { kind: "geometric", constraints: tidy(onLine), choices, entry };
    }
    return undefined;
  }

  private choose(choices: readonly Linear[]): Cycle {
    const { guard, given, after, inputs } = this.cycle;
    const chosen = (symbol: Variable): Linear =>
      choices[inputs.indexOf(symbol)] ?? Linear.variable(symbol);
    return {
      guard: tidy(guard.map((constraint) => substitute(constraint, chosen))),
      given: given.map((constraint) => substitute(constraint, chosen)),
      after: after.map((term) => term.substitute(chosen)),
      inputs: [],
    };
  }

  private boundsOn(input: Variable, constraints: readonly Constraint[]): Linear[] {
    const keep = (symbol: Variable): boolean => symbol < this.count || symbol === input;
    const bounds = tidy(project(connected(constraints, [input]), keep, this.budget));
    const fixing = bounds.filter(({ term, relation }) => relation === "=" && solveFor(term, input));
    return (fixing.length > 0 ? fixing : bounds)
      .sort((first, second) => second.term.variables.length - first.term.variables.length)
      .flatMap(({ term }) => solveFor(term, input) ?? []);
  }

  private isOnState({ term }: Constraint): boolean {
    return term.variables.every((symbol) => symbol < this.count);
  }

  /** Integers for which the entry state meets the constraints. */
  private enter(constraints: readonly Constraint[]): Model | undefined {
    const { facts, values } = this.entry;
    const all = tidy([...facts, ...constraints.map((each) => holdsAt(each, values))]);
    const result = integerFeasibility(all, this.budget, INTEGER_NODES);
    return result.status === "sat" ? result.model : undefined;
  }

  private follows(facts: readonly Constraint[], goal: Constraint): boolean {
    const near = connected(facts, goal.term.variables);
    return integerNegation(goal).every(
      (opposite) => feasibility([...near, opposite], this.budget).status === "unsat",
    );
  }
}

function constantIn(model: Model, symbol: Variable): Linear {
  return Linear.constant(valueIn(model, Linear.variable(symbol)));
}
