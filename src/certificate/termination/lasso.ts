/**
 * A run that goes on for ever. The stem replays and ends in a set of states. Each cube of the set
 * has a cycle that can be taken from all of its states, and that leads back into the set.
 */

import type { Budget } from "../../lp/budget.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { StateSet } from "../../program/assertion.js";
import { rangesOf } from "../../program/counters.js";
import { type ReplayedStep, type Run, replay, step } from "../../program/interpret.js";
import type { Exit, Instruction, Program, Range } from "../../program/program.js";
import { execute, rangeConstraints, SymbolicState, waysOf } from "../../program/symbolic.js";
import { type JsonObject, readIndex, readLinear, readList, reject } from "../json.js";
import { assumeCube, locationOf, membership, readStateSet } from "../program/cubes.js";
import { type Hints, Reasoner } from "../program/reasoner.js";
import { readRun } from "../program/safety.js";
import { countedThreads, type TerminationQuestion } from "./question.js";

/** The walk along a cycle is recursive. */
export const LONGEST_CYCLE = 300;

export interface Turn {
  readonly thread: number;
  /**
   * Terms over the state in which the cycle starts. A path takes as many as it needs, and 0 when
   * they run out. Without the list, the thread is blocked here.
   */
  readonly inputs: readonly Linear[] | undefined;
}

export interface Lasso {
  readonly stem: Run;
  readonly recurrent: StateSet;
  /** One for each cube. */
  readonly cycles: readonly (readonly Turn[])[];
}

/** A turn is `[thread, inputs]`, or `[thread, null]`. */
export function readLasso(proof: JsonObject, program: Program): Lasso {
  const count = program.variables.length;
  const recurrent = readStateSet(proof.recurrent, program, count);
  const cycles = readList(proof.cycles, recurrent.cubes.length).map((cycle) =>
    readList(cycle).map((entry) => {
      const [thread, terms] = readList(entry, 2);
      const inputs =
        terms === null ? undefined : readList(terms).map((it) => readLinear(it, count));
      const numbers = inputs?.flatMap((term) => [term.constant, ...term.coefficients]);
      if (numbers?.some((number) => !number.isInteger())) reject("an input is not an integer term");
      return { thread: readIndex(thread, program.threads.length), inputs };
    }),
  );
  return { stem: readRun(proof.stem, program), recurrent, cycles };
}

export function checkLasso(
  program: Program,
  question: TerminationQuestion,
  { recurrent, cycles }: Lasso,
  hints: Hints,
  budget: Budget,
): void {
  const reasoner = new Reasoner(new SymbolicState(rangesOf(program)), hints, budget);
  const { state } = reasoner;
  const takeTurns = ([turn, ...later]: readonly Turn[], locations: readonly number[]): void => {
    const since = state.facts.length;
    if (!turn) {
      reasoner.cover("closed", since, membership(state, locations, recurrent));
      return;
    }
    const { thread, inputs } = turn;
    follow(program.threads[thread].locations[locations[thread]].step, inputs, reasoner, (exit) => {
      if (exit.kind !== (inputs ? "move" : "block")) reasoner.refute("cycle", since);
      else if (exit.kind === "move") takeTurns(later, locations.with(thread, exit.location));
    });
    if (!inputs) takeTurns(later, locations);
  };
  for (const [index, cube] of recurrent.cubes.entries()) {
    checkSchedule(program, question, cycles[index]);
    const checkCycle = (): void => {
      if (!assumeCube(state, recurrent, cube)) return;
      const locations = program.threads.map((_, thread) => locationOf(cube, thread));
      const turns = cycles[index].map(({ thread, inputs }) => ({
        thread,
        inputs: inputs?.map((term) => state.evaluate(term)),
      }));
      takeTurns(turns, locations);
    };
    reasoner.scope(() => `the cycle from cube ${index} of the recurrent set`, checkCycle);
  }
}

/** A run that is made of such cycles is one that the question asks about. */
function checkSchedule(
  program: Program,
  question: TerminationQuestion,
  cycle: readonly Turn[],
): void {
  if (cycle.length > LONGEST_CYCLE) reject(`a cycle has over ${LONGEST_CYCLE} turns`);
  const counted = countedThreads(program, question);
  if (!cycle.some(({ thread, inputs }) => inputs && counted.includes(thread))) {
    reject("a cycle has no step of a thread that is asked about");
  }
  const neglected = program.threads.find(
    ({ replicated }, i) => replicated || cycle.every(({ thread }) => thread !== i),
  );
  if (question.fair && neglected) reject(`a cycle is unfair to ${neglected.name}`);
}

/** Like `walk`, but the inputs are the given ones, and a range has to be proved, not assumed. */
function follow(
  start: Instruction,
  inputs: readonly Linear[] | undefined,
  reasoner: Reasoner,
  visit: (exit: Exit) => void,
): void {
  const { state } = reasoner;
  const mark = state.mark();
  const within = (value: Linear, range: Range): void => {
    for (const goal of rangeConstraints(value, range)) reasoner.prove("range", goal);
  };
  let left = inputs;
  let at = start;
  for (; "next" in at; at = at.next) {
    if (at.kind === "within" && !at.certain) {
      within(state.evaluate(at.value), at.range);
    } else if (at.kind === "input" && left) {
      const value = left[0] ?? Linear.ZERO;
      within(value, at.range);
      state.assign(at.target, value);
      left = left.slice(1);
    } else {
      execute(at, state);
    }
  }
  if (at.kind === "either" && left) {
    if (!left[0]?.isConstant()) reject("a free choice is not given as a number");
    follow(left[0].constant.isZero() ? at.no : at.yes, left.slice(1), reasoner, visit);
  } else if ("yes" in at) {
    for (const [way, fact] of waysOf(at, state).entries()) {
      const fork = state.mark();
      if (!fact || (state.add(fact) && !reasoner.prune("cycle", fork.facts))) {
        follow(way === 0 ? at.yes : at.no, left, reasoner, visit);
      }
      state.undo(fork);
    }
  } else {
    visit(at);
  }
  state.undo(mark);
}

export interface ReplayedLasso {
  readonly stem: readonly ReplayedStep[];
  /** The first round. */
  readonly cycle: readonly ReplayedStep[];
}

/** Runs the stem, which must end in the recurrent set, and then one round. `run` is both. */
export function replayLasso(
  program: Program,
  { stem, recurrent, cycles }: Lasso,
): ReplayedLasso & { run: Run } {
  const run = replay(program, stem);
  if (run.status === "invalid") reject(`the lasso does not replay: ${run.reason}`);
  if (run.steps.some(({ exit }) => exit.kind !== "move")) reject("the run of the lasso ends");
  let { state } = run;
  const start = new SymbolicState(rangesOf(program));
  for (const [variable, value] of state.values.entries()) start.set(variable, value);
  const { goals } = membership(start, state.locations, recurrent);
  const turns = cycles.find((_, cube) => goals(cube)?.every((goal) => start.add(goal)));
  const cycle: ReplayedStep[] = [];
  const moves = [...stem];
  for (const { thread, inputs } of turns ?? reject("the stem does not end in the recurrent set")) {
    if (!inputs) continue;
    const values = inputs.map((input) => start.evaluate(input).constant);
    const taken: Rational[] = [];
    const outcome = step(program, state, thread, () => {
      taken.push(values[taken.length] ?? Rational.ZERO);
      return taken.at(-1);
    });
    moves.push({ thread, inputs: taken });
    if (outcome.status === "invalid") reject(`the lasso does not replay: ${outcome.reason}`);
    cycle.push({ thread, exit: outcome.exit, effects: outcome.effects });
    state = outcome.state;
  }
  return { stem: run.steps, cycle, run: moves };
}
