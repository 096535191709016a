/** What a program means: one step of one thread on concrete integers. */

import { type Budget, UNLIMITED } from "../lp/budget.js";
import { relates } from "../lp/constraint.js";
import type { Linear, Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Exit, Instruction, Operator, Program, Range, Source } from "./program.js";

export interface State {
  readonly locations: readonly number[];
  readonly values: readonly Rational[];
}

/** One step of a run: who moves, and a value for each `input` and `either` (1 is yes) it meets. */
export interface Move {
  readonly thread: number;
  readonly inputs: readonly Rational[];
}

export type Run = readonly Move[];

/** A statement that a step went through, the shared variables it read, and what it wrote. */
export interface Effect {
  readonly source: Source;
  readonly reads: { readonly variable: Variable; readonly value: Rational }[];
  readonly writes: { readonly variable: Variable; readonly value: Rational }[];
}

export type Outcome =
  /** After any exit but `move`, `state` is only good for showing. */
  | { status: "exited"; exit: Exit; state: State; effects: readonly Effect[] }
  /** The step is not one that the real program is known to take. */
  | { status: "invalid"; source: Source; reason: string };

export function initialState(program: Program): State {
  return {
    locations: program.threads.map(() => 0),
    values: program.variables.map(({ initial }) => initial),
  };
}

export function inRange(value: Rational, { min, max }: Range): boolean {
  return (!min || min.compare(value) <= 0) && (!max || value.compare(max) <= 0);
}

export function compute(operator: Operator, left: Rational, right: Rational): Rational {
  switch (operator) {
    case "multiply":
      return left.multiply(right);
    case "quotient":
      return left.divide(right).floor();
    case "and":
      return Rational.of(left.numerator & right.numerator);
    case "or":
      return Rational.of(left.numerator | right.numerator);
    case "xor":
      return Rational.of(left.numerator ^ right.numerator);
  }
}

/** Takes one step. `choose` supplies each input, and is told the range it must lie in. */
export function step(
  program: Program,
  state: State,
  thread: number,
  choose: (range: Range, at: Instruction) => Rational | undefined,
): Outcome {
  const values = [...state.values];
  const effects: Effect[] = [];
  const read = (variable: Variable): Rational => {
    const value = values[variable];
    const isShared = program.variables[variable].owner === undefined;
    if (isShared) effects[effects.length - 1].reads.push({ variable, value });
    return value;
  };
  const evaluate = (term: Linear): Rational => term.evaluate(read);
  const write = (variable: Variable, value: Rational): void => {
    values[variable] = value;
    effects[effects.length - 1].writes.push({ variable, value });
  };
  let at: Instruction = program.threads[thread].locations[state.locations[thread]].step;
  for (;;) {
    const source: Source = at.source;
    const invalid = (reason: string): Outcome => ({ status: "invalid", source, reason });
    if (effects.at(-1)?.source !== source) effects.push({ source, reads: [], writes: [] });
    switch (at.kind) {
      case "assign":
        write(at.target, evaluate(at.value));
        at = at.next;
        break;
      case "compute":
        write(at.target, compute(at.operator, evaluate(at.left), evaluate(at.right)));
        at = at.next;
        break;
      case "input":
      case "either": {
        const range = at.kind === "input" ? at.range : { min: Rational.ZERO, max: Rational.ONE };
        const value = choose(range, at);
        if (!value?.isInteger() || !inRange(value, range)) {
          return invalid("an input is missing or out of range");
        }
        if (at.kind === "input") write(at.target, value);
        at = at.kind === "input" ? at.next : value.isZero() ? at.no : at.yes;
        break;
      }
      case "approximate":
        return invalid(at.reason);
      case "within":
        if (!inRange(evaluate(at.value), at.range)) return invalid("signed arithmetic overflows");
        at = at.next;
        break;
      case "branch":
        at = relates(evaluate(at.condition.term), at.condition.relation) ? at.yes : at.no;
        break;
      default: {
        const locations =
          at.kind === "move" ? state.locations.with(thread, at.location) : state.locations;
        return { status: "exited", exit: at, state: { locations, values }, effects };
      }
    }
  }
}

export interface ReplayedStep {
  readonly thread: number;
  readonly exit: Exit;
  readonly effects: readonly Effect[];
}

export type Replay =
  | { status: "replayed"; steps: readonly ReplayedStep[]; state: State }
  | { status: "invalid"; index: number; reason: string };

/** Follows a run. Every step but the last must end in `move`, and the last must not block. */
export function replay(program: Program, run: Run, budget: Budget = UNLIMITED): Replay {
  const steps: ReplayedStep[] = [];
  let state = initialState(program);
  for (const [index, { thread, inputs }] of run.entries()) {
    budget.check();
    const invalid = (reason: string): Replay => ({ status: "invalid", index, reason });
    if (!program.threads[thread]) return invalid(`there is no thread ${thread}`);
    if (index > 0 && steps[index - 1].exit.kind !== "move") return invalid("the run has ended");
    let used = 0;
    const outcome = step(program, state, thread, () => inputs[used++]);
    if (outcome.status === "invalid") {
      return invalid(`${outcome.reason} (line ${outcome.source.line})`);
    }
    if (outcome.exit.kind === "block") return invalid(`${program.threads[thread].name} is blocked`);
    if (used < inputs.length) return invalid("an input is left over");
    steps.push({ thread, exit: outcome.exit, effects: outcome.effects });
    state = outcome.state;
  }
  return { status: "replayed", steps, state };
}
