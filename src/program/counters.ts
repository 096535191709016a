/** The meaning of the ghost variables that count threads, for the checker and the engines alike. */

import { atLeast, type Constraint } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Counters } from "./assertion.js";
import type { Program, Range } from "./program.js";
import type { SymbolicState } from "./symbolic.js";

/** The counter of a location, if the proof counts threads there. */
type Counter = Variable | undefined;

export function noCounters({ threads }: Program): Counters {
  return { count: 0, at: threads.map(({ locations }) => locations.map(() => undefined)) };
}

/** The range of each variable of the program, then of each counter. */
export function rangesOf(program: Program, counterCount = 0): Range[] {
  const counters = Array.from({ length: counterCount }, () => ({ min: Rational.ZERO }));
  return [...program.variables.map(({ range }) => range), ...counters];
}

/** Of a variable or a counter. No thread is counted at the start. */
export function initialValue({ variables }: Program, variable: Variable): Rational {
  return variable < variables.length ? variables[variable].initial : Rational.ZERO;
}

/** What a thread knows of its own counter. */
export function present(counter: Counter, threads = 1): Constraint[] {
  if (counter === undefined) return [];
  return [atLeast(Linear.variable(counter), Linear.constant(threads))];
}

/** What is known of one thread's counter, given that a second thread has the counter `other`. */
export function presentBeside(counter: Counter, other: Counter): Constraint[] {
  return present(counter, counter === other ? 2 : 1);
}

/** Moves a thread from one counter to another. */
export function recount(state: SymbolicState, left: Counter, entered: Counter): void {
  if (left === entered) return;
  if (left !== undefined) state.assign(left, state.value(left).shift(Rational.MINUS_ONE));
  if (entered !== undefined) state.assign(entered, state.value(entered).shift(Rational.ONE));
}
