/**
 * The multi-threaded transition system that every engine and the checker work on.
 *
 * A state gives each variable an integer and each thread a location. In one step, one thread runs
 * the instructions of its location up to an exit. The instructions of a step form a graph without
 * cycles, which may share its tails. `interpret.ts` defines what each instruction does.
 */

import type { Constraint } from "../lp/constraint.js";
import type { Position } from "../lp/input-error.js";
import type { Linear, Variable } from "../lp/linear.js";
import type { Rational } from "../lp/rational.js";

export interface Program {
  /** A `Variable` is an index into this list. */
  readonly variables: readonly VariableInfo[];
  /** `main` comes first. Every thread starts at its location 0, where it may wait to be created. */
  readonly threads: readonly Thread[];
  /** What every verdict on this program takes for granted, as sentences for the user. */
  readonly assumptions: readonly string[];
}

export interface VariableInfo {
  /** As the source would write it: `count`, `box.full`, `forks[2]`. */
  readonly name: string;
  /** The one thread that reads and writes it, or undefined for a shared variable. */
  readonly owner: number | undefined;
  readonly initial: Rational;
  /** Holds in every state of every run, by the variable's type. */
  readonly range: Range;
  /** Only `source` variables and mutexes are the user's; a `status` says how far a thread is. */
  readonly role: "source" | "mutex" | "status" | "internal";
  /** Names for values that are not plain numbers: `&box` for an address, `free` for a mutex. */
  readonly describe?: (value: Rational) => string | undefined;
}

/** Both ends belong to it. An end that is left out is unbounded. */
export interface Range {
  readonly min?: Rational;
  readonly max?: Rational;
}

export interface Thread {
  /** Unique: `main`, `worker`, or `worker#2` when a function is started more than once. */
  readonly name: string;
  /** The function that it starts in. */
  readonly entry: string;
  /** Stands for any number of copies, each with its own location and its own local variables. */
  readonly replicated: boolean;
  readonly locations: readonly Location[];
}

export interface Location {
  /** The statement that the thread is about to run. */
  readonly source: Source;
  /** A thread that has finished has the step `block`. */
  readonly step: Instruction;
}

export interface Source extends Position {
  /** The statement or condition on one line, as the user wrote it. */
  readonly text: string;
}

/** On unbounded integers. `quotient` rounds down; bits are in two's complement. */
export type Operator = "multiply" | "quotient" | "and" | "or" | "xor";

/** Every term has integer coefficients and an integer constant. */
export type Instruction = Action | Fork | Exit;

export type Action = { readonly source: Source; readonly next: Instruction } & (
  | { readonly kind: "assign"; readonly target: Variable; readonly value: Linear }
  /** Any value in the range can occur. */
  | { readonly kind: "input"; readonly target: Variable; readonly range: Range }
  /** Some value in the range occurs, but the model does not know which: no run replays past it. */
  | {
      readonly kind: "approximate";
      readonly target: Variable;
      readonly range: Range;
      readonly reason: string;
    }
  /** The right operand of `quotient` is positive. */
  | {
      readonly kind: "compute";
      readonly target: Variable;
      readonly operator: Operator;
      readonly left: Linear;
      readonly right: Linear;
    }
  /**
   * Signed arithmetic is taken not to overflow: a run that leaves the range does not count. One
   * that is `certain` assumes nothing. It states a law of arithmetic, such as x·x ≥ 0.
   */
  | {
      readonly kind: "within";
      readonly value: Linear;
      readonly range: Range;
      readonly certain?: true;
    }
);

export type Fork = {
  readonly source: Source;
  readonly yes: Instruction;
  readonly no: Instruction;
} & (
  | { readonly kind: "branch"; readonly condition: Constraint }
  /** A free choice. */
  | { readonly kind: "either" }
);

export type Exit = { readonly source: Source } & (
  | { readonly kind: "move"; readonly location: number; readonly announces?: Failure }
  /** The step cannot be taken this way, and what it did so far is undone. */
  | { readonly kind: "block" }
  /** The whole run ends without error. */
  | { readonly kind: "halt" }
  /** The property is violated. */
  | { readonly kind: "fail"; readonly failure: Failure }
  /** Undefined behaviour. The run ends, and a proof that can get here lists the assumption. */
  | { readonly kind: "undefined"; readonly reason: string }
  /**
   * The model does not say what happens next, so a proof must show that no run gets here. If
   * `bounded` is set, a model with a larger bound goes further.
   */
  | { readonly kind: "unmodelled"; readonly reason: string; readonly bounded: boolean }
);

/**
 * Races and deadlocks involve several threads. All but the last of them announce themselves in an
 * earlier step, a `move` to a location that they never leave; the last one fails.
 */
export interface Failure {
  readonly kind:
    | "assertion"
    | "memory"
    | "overflow"
    | "undefined"
    | "abort"
    | "data-race"
    | "deadlock";
  /** `assertion x > 0 failed`, `writes count`, `waits for mutex forks[1]`. */
  readonly message: string;
}
