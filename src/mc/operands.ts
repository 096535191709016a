/**
 * A non-linear operation is exact once its operands are numbers, so one with few values is taken
 * case by case. The search and the writer of its certificate must agree on which operands those are.
 */

import type { Budget } from "../lp/budget.js";
import { connected } from "../lp/connected.js";
import { atMost, valueIn } from "../lp/constraint.js";
import { integerFeasibility } from "../lp/integer.js";
import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Span, SymbolicState } from "../program/symbolic.js";
import { implies, refute } from "./facts.js";

const MOST_VALUES = 256;

/** The least and greatest value of a term, if they are close. The facts from `since` are untested. */
export function narrowSpan(
  state: SymbolicState,
  operand: Linear,
  since: number,
  budget: Budget,
): Span | undefined {
  if (refute(state.facts, since, budget)) return undefined;
  const some = integerFeasibility(connected(state.facts, operand.variables), budget);
  if (some.status !== "sat") return undefined;
  const value = valueIn(some.model, operand);
  const excess = operand.shift(value.negate());
  const [above, below] = [excess, excess.negate()].map((term) => leastBound(state, term, budget));
  if (above + below >= MOST_VALUES) return undefined;
  return { min: value.subtract(Rational.of(below)), max: value.add(Rational.of(above)) };
}

/** For a term that can be 0. Gives `MOST_VALUES` if there is no smaller bound. */
function leastBound(state: SymbolicState, term: Linear, budget: Budget): number {
  let [low, high] = [0, MOST_VALUES];
  while (low < high) {
    const middle = high === MOST_VALUES ? high - 1 : (low + high) >> 1;
    if (implies(state, atMost(term, Linear.constant(middle)), budget)) high = middle;
    else low = middle + 1;
  }
  return high;
}
