import type { Budget, Task } from "../lp/budget.js";
import { located, type Position } from "../lp/input-error.js";
import type { Invariant } from "../program/assertion.js";
import type { Run } from "../program/interpret.js";
import type { Exit, Program } from "../program/program.js";

/** Counts of what an engine did, by name. It updates them as it goes, so they outlive a time-out. */
export type Statistics = Record<string, number>;

export interface Session<Event> {
  readonly budget: Budget;
  readonly statistics: Statistics;
  /** One sentence on what has been covered or what is in the way, for when time runs out. */
  readonly progress?: { text?: string };
  readonly observer?: (event: Event) => void;
}

export type Engine<Options, Event, Answer> = (
  program: Program,
  options: Options,
  session: Session<Event>,
) => Task<Answer>;

/** Why there is no answer, for the program to act on. `construct` is the reason without its position. */
export type Cause =
  | { readonly kind: "time" | "memory" }
  | { readonly kind: "unsupported"; readonly construct: string };

export interface Unknown {
  readonly verdict: "unknown";
  readonly reason: string;
  /** Without one, the strategy is too weak for this program and these properties. */
  readonly cause?: Cause;
  /** The session's, as it was at the end. */
  readonly progress?: string | undefined;
  /** A run reached the bound of the model, so a model with a larger bound may give an answer. */
  readonly boundReached?: boolean;
}

export function unsupportedAt(position: Position, construct: string): Unknown {
  const cause = { kind: "unsupported", construct } as const;
  return { verdict: "unknown", reason: located(position, construct), cause };
}

export function outOfMemory(reason: string): Unknown {
  return { verdict: "unknown", reason, cause: { kind: "memory" } };
}

export function leavesModel({ source, reason, bounded }: Exit & { kind: "unmodelled" }): Unknown {
  return { ...unsupportedAt(source, reason), boundReached: bounded };
}

export type SafetyAnswer =
  /** `splitsOperands`: the proof takes operands with few values case by case. */
  | { readonly verdict: "holds"; readonly invariant: Invariant; readonly splitsOperands?: boolean }
  /** The interpreter has replayed the run, and its last step fails. */
  | { readonly verdict: "violated"; readonly run: Run }
  | Unknown;
