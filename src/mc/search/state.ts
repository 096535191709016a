/** The states of the search, and the steps between them. */

import type { Variable } from "../../lp/linear.js";
import type { Exit, Instruction } from "../../program/program.js";
import type { Route } from "../realise.js";
import type { Row } from "./layout.js";
import type { Zone } from "./zones.js";

/** A set of program states: the known values in a row, and constraints on its open cells. */
export interface SearchState {
  readonly row: Row;
  readonly zone: Zone;
}

/** One path through a step. The state is the next one if the exit is a `move`. */
export interface Successor extends SearchState {
  readonly exit: Exit;
  /** The path passes an `approximate`, so no run along it replays. */
  readonly approximate: boolean;
  /** Only present on request. */
  readonly route: Route | undefined;
}

export interface StepOptions {
  /** Seeds a guess at each input that has many values. Without it, a step covers all values. */
  readonly seed?: number;
  readonly routes?: boolean;
  readonly watcher?: Watcher;
}

/** Is told how a step's outcome depends on the values that it reads, on blocked paths too. */
export interface Watcher {
  /** A `branch` or a `within` was decided on numbers. */
  tested(test: Instruction, holds: boolean): void;
  /** The step was taken symbolically, so its tests are not reported. */
  read(variables: Iterable<Variable>): void;
}

/** One step of a path from the initial state, in just enough detail to take it again. */
export interface Choice {
  readonly thread: number;
  /** Which of the step's successors. */
  readonly ordinal: number;
  /** The seed of the step's guesses, if it made any. */
  readonly seed?: number;
}
