/**
 * Projection is over the rationals, so it blurs a value that comes from a division: `y | 2` for y
 * from 0 to 2 seems to reach 4. Taken number by number, such a value stays exact.
 */

import type { Budget } from "../../lp/budget.js";
import { connected } from "../../lp/connected.js";
import { equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { integersIn, type SymbolicState } from "../../program/symbolic.js";
import { refute } from "../facts.js";
import { narrowSpan } from "../operands.js";

/** For all variables of one path together. */
const MOST_CASES = 16;

/** Calls `visit` in each case of the variables that would be blurred and have few values. */
export function inEachCase(
  state: SymbolicState,
  variables: readonly Variable[],
  budget: Budget,
  visit: () => void,
  room = MOST_CASES,
): void {
  for (const [index, variable] of variables.entries()) {
    const value = state.value(variable);
    const span = mayBlur(state, value) && narrowSpan(state, value, state.facts.length, budget);
    const numbers = span ? [...integersIn(span)] : [];
    if (numbers.length === 0 || numbers.length > room) continue;
    for (const number of numbers) {
      const mark = state.mark();
      const isPossible = state.add(equal(value, Linear.constant(number)));
      if (isPossible && !refute(state.facts, mark.facts, budget)) {
        state.set(variable, number);
        const left = Math.floor(room / numbers.length);
        inEachCase(state, variables.slice(index + 1), budget, visit, left);
      }
      state.undo(mark);
    }
    return;
  }
  visit();
}

function mayBlur({ facts }: SymbolicState, value: Linear): boolean {
  const terms = [value, ...connected(facts, value.variables).map(({ term }) => term)];
  return terms.some(({ coefficients }) =>
    coefficients.some((it) => !it.abs().equals(Rational.ONE)),
  );
}
