/**
 * Integer reasoning about the facts of a symbolic state. Most questions concern bounds on single
 * symbols, and are settled here without a simplex; the rest go to it, cut down to the facts that
 * share symbols with the question.
 */

import type { Budget } from "../lp/budget.js";
import { connected } from "../lp/connected.js";
import { type Constraint, integerNegation, type Refutation, relates } from "../lp/constraint.js";
import { integerFeasibility } from "../lp/integer.js";
import type { Linear, Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { SymbolicState } from "../program/symbolic.js";

/** A refutation of the facts, given that those before `since` have a solution. */
export function refute(
  facts: readonly Constraint[],
  since: number,
  budget: Budget,
): Refutation | undefined {
  let relational = false;
  for (let index = since; index < facts.length; index++) {
    const refutation = refuteByBounds(facts, facts[index]);
    if (refutation) return refutation;
    relational ||= isRelated(facts, facts[index].term.variables[0]);
  }
  if (!relational) return undefined;
  const symbols = facts.slice(since).flatMap(({ term }) => term.variables);
  const result = integerFeasibility(connected(facts, symbols), budget);
  return result.status === "unsat" ? result.refutation : undefined;
}

/** Whether the state's facts, which have a solution, imply a constraint over symbols. */
export function implies(state: SymbolicState, goal: Constraint, budget: Budget): boolean {
  if (goal.term.isConstant()) return relates(goal.term.constant, goal.relation);
  return integerNegation(goal).every((opposite) => {
    const mark = state.mark();
    const refuted = !state.add(opposite) || refute(state.facts, mark.facts, budget) !== undefined;
    state.undo(mark);
    return refuted;
  });
}

/** Whether a fact relates the symbol to another. */
export function isRelated(facts: readonly Constraint[], symbol: Variable): boolean {
  return facts.some(({ term }) => term.variables.length > 1 && term.variables.includes(symbol));
}

/** The term's upper (`side` 1) or lower (-1) bound, from the bounds on its symbols alone. */
export function boundOf(
  facts: readonly Constraint[],
  term: Linear,
  side: 1 | -1,
): Rational | undefined {
  let sum = term.constant;
  for (let index = 0; index < term.variables.length; index++) {
    const coefficient = term.coefficients[index];
    const bound = tightest(
      facts,
      term.variables[index],
      side < 0 ? coefficient : coefficient.negate(),
    );
    if (!bound) return undefined;
    const part = bound.constraint.term.constant.multiply(bound.weight);
    sum = side < 0 ? sum.add(part) : sum.subtract(part);
  }
  return sum;
}

/** Adds to `fact` the tightest bound on each of its symbols, or one fact with the opposite term. */
function refuteByBounds(facts: readonly Constraint[], fact: Constraint): Refutation | undefined {
  for (const weight of fact.relation === "=" ? BOTH_WAYS : ONE_WAY) {
    const { variables, coefficients, constant } = fact.term;
    const certificate = [{ constraint: fact, weight }];
    let sum = constant.multiply(weight);
    for (let index = 0; index < variables.length; index++) {
      const bound = tightest(facts, variables[index], coefficients[index].multiply(weight));
      if (!bound) break;
      certificate.push(bound);
      sum = sum.add(bound.constraint.term.constant.multiply(bound.weight));
    }
    if (certificate.length > variables.length && sum.sign > 0)
      return { kind: "farkas", certificate };
    const opposite = variables.length > 1 ? opposing(facts, fact, weight) : undefined;
    if (opposite) return { kind: "farkas", certificate: [certificate[0], opposite] };
  }
  return undefined;
}

const ONE_WAY = [Rational.ONE];
const BOTH_WAYS = [Rational.ONE, Rational.MINUS_ONE];

type Summand = { constraint: Constraint; weight: Rational };

/** The bound that cancels `coefficient·symbol` and leaves the largest constant. */
function tightest(
  facts: readonly Constraint[],
  symbol: Variable,
  coefficient: Rational,
): Summand | undefined {
  let best: Summand | undefined;
  let largest = Rational.ZERO;
  for (const constraint of facts) {
    const { variables, coefficients, constant } = constraint.term;
    if (variables.length !== 1 || variables[0] !== symbol) continue;
    if (constraint.relation !== "=" && coefficients[0].sign === coefficient.sign) continue;
    const weight = coefficient.divide(coefficients[0]).negate();
    const left = constant.multiply(weight);
    if (best && left.compare(largest) <= 0) continue;
    best = { constraint, weight };
    largest = left;
  }
  return best;
}

function opposing(
  facts: readonly Constraint[],
  { term }: Constraint,
  factor: Rational,
): Summand | undefined {
  for (const constraint of facts) {
    const { variables } = constraint.term;
    if (variables.length !== term.variables.length || variables[0] !== term.variables[0]) continue;
    const cancels =
      constraint.term.coefficients[0].sign !== term.coefficients[0].sign * factor.sign;
    if (!cancels && constraint.relation !== "=") continue;
    const weight = cancels ? Rational.ONE : Rational.MINUS_ONE;
    const sum = term.scale(factor).add(constraint.term, weight);
    if (sum.isConstant() && sum.constant.sign > 0) return { constraint, weight };
  }
  return undefined;
}
