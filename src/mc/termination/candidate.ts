/** Lassos as sequences of paths, and what they do to the variables. */

import type { ReplayedLasso, Turn } from "../../certificate/termination/lasso.js";
import type { Budget } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { type Move, type Run, replay } from "../../program/interpret.js";
import type { Instruction, Program } from "../../program/program.js";
import { SymbolicState } from "../../program/symbolic.js";
import type { Cycle, Entry } from "../../rank/recurrent.js";
import { followPath, type Path } from "../abstraction/paths.js";
import { realise } from "../realise.js";

export interface Candidate {
  readonly stem: readonly Path[];
  /** Inputs that are known to lead along the stem. */
  readonly run?: Run | undefined;
  /** A path in it that ends in `block` shows a thread waiting, and changes nothing. */
  readonly cycle: readonly Path[];
}

export function moves({ exit }: Path): boolean {
  return exit.kind === "move";
}

export function labelOf({ thread, from, ways }: Path): string {
  return `${thread}:${from}:${ways.join("")}`;
}

/** Paths one after the other, with a term for each input. */
export interface Composition extends Cycle {
  readonly turns: readonly Turn[];
  /** No symbol from here on is in use. */
  readonly symbolCount: number;
}

/** Undefined if the paths plainly cannot follow each other. */
export function compose(
  program: Program,
  paths: readonly Path[],
  state = new SymbolicState(program.variables.map(() => ({}))),
): Composition | undefined {
  const guard: Constraint[] = [];
  const given: Constraint[] = [];
  const turns: Turn[] = [];
  const variables = [...program.variables.keys()];
  for (const path of paths) {
    const inputs: Linear[] = [];
    const before = moves(path) ? [] : variables.map((variable) => state.value(variable));
    const { step } = program.threads[path.thread].locations[path.from];
    const exit = followPath(step, path.ways, state, (at, way) => {
      (isDefinition(at) ? given : guard).push(...state.facts.slice(guard.length + given.length));
      if (at.kind === "input") inputs.push(state.value(at.target));
      if (at.kind === "either") inputs.push(Linear.constant(1 - way));
    });
    if (!exit) return undefined;
    for (const [variable, value] of before.entries()) state.set(variable, value);
    turns.push({ thread: path.thread, inputs: moves(path) ? inputs : undefined });
  }
  return {
    guard,
    given,
    turns,
    after: variables.map((variable) => state.value(variable)),
    inputs: turns.flatMap(({ inputs = [] }) => inputs.flatMap((input) => input.variables)),
    symbolCount: state.mark().symbols,
  };
}

function isDefinition(at: Instruction): boolean {
  if (at.kind === "within") return at.certain === true;
  return at.kind === "compute" || at.kind === "approximate";
}

/** The states at the end of a stem, and the inputs that lead there. */
export interface StemEnd extends Entry {
  readonly turns: readonly Turn[];
}

export function endOfStem(
  program: Program,
  { stem, run }: Candidate,
  firstSymbol?: number,
): StemEnd | undefined {
  if (run) {
    const outcome = replay(program, run);
    if (outcome.status === "invalid") return undefined;
    return { facts: [], values: outcome.state.values.map(Linear.constant), turns: run.map(turnOf) };
  }
  const state = initialSymbolicState(program, firstSymbol);
  const composed = compose(program, stem, state);
  return composed && { facts: state.facts, values: composed.after, turns: composed.turns };
}

export function initialSymbolicState({ variables }: Program, firstSymbol?: number): SymbolicState {
  const state = new SymbolicState(Array(variables.length).fill({}), firstSymbol);
  for (const [variable, { initial }] of variables.entries()) state.set(variable, initial);
  return state;
}

function turnOf({ thread, inputs }: Move): Turn {
  return { thread, inputs: inputs.map(Linear.constant) };
}

/** A run along the stem and once round the cycle, to show to the user. */
export function illustrate(
  given: Program,
  { stem, cycle }: Candidate,
  budget: Budget,
): ReplayedLasso | undefined {
  const realised = realise(given, [...stem, ...cycle.filter(moves)], budget);
  const outcome = realised.status === "real" ? replay(given, realised.run) : undefined;
  if (outcome?.status !== "replayed") return undefined;
  return { stem: outcome.steps.slice(0, stem.length), cycle: outcome.steps.slice(stem.length) };
}
