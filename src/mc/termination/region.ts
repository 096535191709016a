/** Convex sets of states: what a node of the graph knows of the variables, and how that widens. */

import { type Budget, Exhausted } from "../../lp/budget.js";
import { connected } from "../../lp/connected.js";
import { atLeast, atMost, type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { project } from "../../lp/project.js";
import { Rational } from "../../lp/rational.js";
import type { SymbolicState } from "../../program/symbolic.js";
import { inequalities, tidy } from "../../rank/transition.js";
import { implies } from "../facts.js";

export interface Region {
  /** One entry for each variable: its value, if that is fixed. */
  readonly values: readonly (Rational | undefined)[];
  /** Over the other variables. */
  readonly constraints: readonly Constraint[];
}

/** Projection can grow fast, so it gets only so many of the solver's steps. */
const PROJECTION_EFFORT = 3000;
const LARGEST_COEFFICIENT = Rational.of(1000);

/** Makes an unconstrained state stand for the region. */
export function enter(state: SymbolicState, { values, constraints }: Region): void {
  for (const [variable, value] of values.entries()) if (value) state.set(variable, value);
  for (const constraint of constraints) state.assume(constraint);
}

/** What a symbolic state says of the `live` variables. */
export function regionOf(state: SymbolicState, live: readonly Variable[], budget: Budget): Region {
  const count = state.ranges.length;
  const values = Array<Rational | undefined>(count).fill(undefined);
  for (const variable of live) values[variable] = state.known(variable);
  const open = live.filter((variable) => !values[variable]);
  const links = open.map((variable) =>
    equal(Linear.variable(count + variable), state.value(variable)),
  );
  const facts = connected(
    [...links, ...state.facts],
    open.map((variable) => count + variable),
  );
  const projected = tryProject(facts, (symbol) => count <= symbol && symbol < 2 * count, budget);
  const constraints = projected.map(({ term, relation }) => ({
    term: term.rename((symbol) => symbol - count),
    relation,
  }));
  return { values, constraints: tidy(constraints) };
}

export function holds(
  state: SymbolicState,
  { term, relation }: Constraint,
  budget: Budget,
): boolean {
  return implies(state, { term: state.evaluate(term), relation }, budget);
}

export function contains(region: Region, state: SymbolicState, budget: Budget): boolean {
  return (
    region.values.every((value, variable) => !value || state.known(variable)?.equals(value)) &&
    region.constraints.every((constraint) => holds(state, constraint, budget))
  );
}

/** The values of `first` that `second` shares, and all else that `first` says as constraints. */
export function relativeTo(first: Region, second: Region["values"]): Region {
  const values = first.values.map((value, variable) =>
    value && second[variable]?.equals(value) ? value : undefined,
  );
  const lost = first.values.flatMap((value, variable) =>
    value && !values[variable] ? [equal(Linear.variable(variable), Linear.constant(value))] : [],
  );
  return { values, constraints: [...first.constraints, ...lost] };
}

/**
 * Constraints that hold in both sets. A point of their convex hull is y + (x − y), where y is in
 * the first set scaled by σ and x − y is in the second scaled by 1 − σ.
 */
export function hull(
  first: readonly Constraint[],
  second: readonly Constraint[],
  count: number,
  budget: Budget,
): Constraint[] {
  const share = Linear.variable(2 * count);
  const rest = Linear.constant(1).subtract(share);
  const part = (variable: Variable): Linear => Linear.variable(count + variable);
  const remainder = (variable: Variable): Linear =>
    Linear.variable(variable).subtract(part(variable));
  const scaled = (set: readonly Constraint[], by: Linear, point: typeof part): Constraint[] =>
    set.map(({ term, relation }) => ({
      term: term.shift(term.constant.negate()).substitute(point).add(by, term.constant),
      relation,
    }));
  const system = [...scaled(first, share, part), ...scaled(second, rest, remainder)];
  const limits = [atLeast(share), atMost(share, Linear.constant(1))];
  return tryProject([...system, ...limits], (symbol) => symbol < count, budget)
    .filter(({ term }) =>
      term.coefficients.every((it) => it.abs().compare(LARGEST_COEFFICIENT) < 0),
    )
    .flatMap(inequalities);
}

/** The projection, or no constraint at all if it takes too long. */
function tryProject(
  constraints: readonly Constraint[],
  keep: (symbol: Variable) => boolean,
  budget: Budget,
): Constraint[] {
  let left = PROJECTION_EFFORT;
  const check = (): void => {
    budget.check();
    if (--left < 0) throw new Exhausted("the projection is too large");
  };
  try {
    return project(constraints, keep, { check });
  } catch (error) {
    if (left < 0) return [];
    throw error;
  }
}
