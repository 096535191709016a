/** Relations between the states before and after a step, over the integers. */

import { type Constraint, relates, substitute, tighten, variablesOf } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";

/** For each solution of `guard`, a step from `before` to `after`. All three are over symbols. */
export interface Transition {
  readonly guard: readonly Constraint[];
  /** One term for each variable. */
  readonly before: readonly Linear[];
  readonly after: readonly Linear[];
}

/** Each of `count` variables as its own symbol, numbered from `first`. */
export function symbols(count: number, first = 0): Linear[] {
  return Array.from({ length: count }, (_, variable) => Linear.variable(first + variable));
}

/** Constraints in which `v` is a variable's old value and `count + v` its new one. */
export function transitionOf(guard: readonly Constraint[], count: number): Transition {
  return { guard, before: symbols(count), after: symbols(count, count) };
}

/** A term over variables, given a term for each of them. */
export function at(term: Linear, state: readonly Linear[]): Linear {
  return term.substitute((variable) => state[variable] ?? Linear.variable(variable));
}

export function holdsAt({ term, relation }: Constraint, state: readonly Linear[]): Constraint {
  return { term: at(term, state), relation };
}

/** The integer term that `term = 0` gives for a symbol whose coefficient is 1 or -1. */
export function solveFor(term: Linear, symbol: Variable): Linear | undefined {
  const coefficient = term.coefficient(symbol);
  if (!coefficient.abs().equals(Rational.ONE)) return undefined;
  return Linear.variable(symbol).add(term, coefficient.negate());
}

export function replacing(symbol: Variable, value: Linear): (each: Variable) => Linear {
  return (each) => (each === symbol ? value : Linear.variable(each));
}

/** An equation as two inequalities. */
export function inequalities({ term, relation }: Constraint): Constraint[] {
  if (relation !== "=") return [{ term, relation }];
  return [term, term.negate()].map((side) => ({ term: side, relation: "<=" }));
}

/** Rounds the constraints, keeps the tightest for each sum, and joins opposites to equations. */
export function tidy(constraints: readonly Constraint[]): Constraint[] {
  const sumOf = (term: Linear): string => term.shift(term.constant.negate()).key();
  const tightest = new Map<string, Linear>();
  for (const { term, relation } of constraints.map(tighten).flatMap(inequalities)) {
    if (term.isConstant() && relates(term.constant, relation)) continue;
    if (term.isConstant()) return [{ term: Linear.constant(1), relation: "<=" }];
    const other = tightest.get(sumOf(term));
    if (!other || other.constant.compare(term.constant) < 0) tightest.set(sumOf(term), term);
  }
  return [...tightest.values()].flatMap((term): Constraint[] => {
    const opposite = term.negate();
    if (!tightest.get(sumOf(opposite))?.equals(opposite)) return [{ term, relation: "<=" }];
    return term.coefficients[0].sign > 0 ? [{ term, relation: "=" }] : [];
  });
}

/** The same integer steps with fewer symbols. Rounding after each substitution cuts fractions off. */
export function simplify(transition: Transition): Transition {
  let { before, after } = transition;
  let guard = tidy(transition.guard);
  for (let next = definition(guard); next; next = definition(guard)) {
    const replacement = next;
    guard = tidy(guard.map((constraint) => substitute(constraint, replacement)));
    before = before.map((term) => term.substitute(replacement));
    after = after.map((term) => term.substitute(replacement));
  }
  return { guard, before, after };
}

function definition(guard: readonly Constraint[]): ((symbol: Variable) => Linear) | undefined {
  for (const { term, relation } of guard) {
    for (const symbol of relation === "=" ? term.variables.toReversed() : []) {
      const value = solveFor(term, symbol);
      if (value) return replacing(symbol, value);
    }
  }
  return undefined;
}

/** The variables that guards limit, and those that flow into them: no others bear on termination. */
export function influentialVariables(transitions: readonly Transition[]): Variable[] {
  const found = new Set<Variable>();
  for (let size = -1; size < found.size; ) {
    size = found.size;
    for (const { guard, before, after } of transitions) {
      const used = variablesOf(guard);
      for (const variable of found) {
        for (const symbol of after[variable].variables) used.add(symbol);
      }
      for (const [variable, term] of before.entries()) {
        if (term.variables.some((symbol) => used.has(symbol))) found.add(variable);
      }
    }
  }
  return [...found].sort((first, second) => first - second);
}
