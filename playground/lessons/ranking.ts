/** A loop's ranking, and one run along which to watch it fall. */

import type { Budget } from "../../src/lp/budget.js";
import { atLeast, type Constraint, equal } from "../../src/lp/constraint.js";
import { formatLinear } from "../../src/lp/format.js";
import { InputError } from "../../src/lp/input-error.js";
import { integerFeasibility } from "../../src/lp/integer.js";
import { Linear } from "../../src/lp/linear.js";
import { between, Names } from "../../src/lp/problem.js";
import { Rational } from "../../src/lp/rational.js";
import { parseProblem } from "../../src/lp/text.js";
import type { Loop, LoopAnswer } from "../../src/rank/loop.js";
import { loopNaming } from "../../src/rank/result.js";
import type { Block } from "../../src/report/explain/document.js";
import { explainLoop } from "../../src/report/explain/loop.js";

/** The values of one term, state after state. */
export interface Series {
  readonly name: string;
  readonly exact: readonly string[];
  readonly drawn: readonly number[];
}

export interface RankingLesson {
  readonly kind: "loop";
  readonly answer: LoopAnswer["verdict"];
  readonly verdict: readonly Block[];
  readonly derivation: readonly Block[];
  readonly variables: readonly Series[];
  readonly functions: readonly Series[];
  /** Whether no step is possible from the last state. */
  readonly ended: boolean;
}

type State = readonly Rational[];

/** The name of the field for the first state, in the position of an error. */
const START_FIELD = "Start at";

const MOST_STEPS = 24;
/** Without a given start, the run starts where the ranking functions are at least this. */
const HIGH = Linear.constant(10);

export function rankingLesson(loop: Loop, start: string, budget: Budget): RankingLesson {
  const { answer, verdict, blocks } = explainLoop(loop, budget);
  const functions = "functions" in answer ? answer.functions : [];
  const states =
    answer.verdict === "violated" && start.trim() === ""
      ? endlessRun(answer)
      : runFrom(loop, firstState(loop, start, functions, budget), budget);
  const series = (term: Linear): Series => {
    const values = states.map((state) => term.evaluate((variable) => state[variable]));
    const name = formatLinear(term, loopNaming(loop));
    return { name, exact: values.map(String), drawn: values.map((value) => value.toNumber()) };
  };
  const last = states[states.length - 1];
  return {
    kind: "loop",
    answer: answer.verdict,
    verdict,
    derivation: blocks.slice(0, -verdict.length - 1),
    variables: loop.names.map((_, variable) => series(Linear.variable(variable))),
    functions: functions.map(series),
    ended: !stepWhere(loop, fixedTo(last), budget),
  };
}

function firstState(
  loop: Loop,
  start: string,
  functions: readonly Linear[],
  budget: Budget,
): State {
  const count = loop.names.length;
  const names = new Names();
  for (const name of loop.names) names.variable(name);
  // The field may still name variables of a loop that has been edited since.
  const constraints = parseProblem(start, START_FIELD, names, budget).constraints.filter(
    ({ term }) => term.variables.every((variable) => variable < count),
  );
  const high = functions.map((term) => atLeast(term, HIGH));
  const state =
    stepWhere(loop, [...constraints, ...high], budget) ??
    stepWhere(loop, constraints, budget) ??
    stepWhere({ ...loop, paths: [[]] }, constraints, budget);
  if (state) return state.slice(0, count);
  throw new InputError({ file: START_FIELD, line: 1, column: 1 }, "no integers satisfy this");
}

function runFrom(loop: Loop, first: State, budget: Budget): State[] {
  const states = [first];
  while (states.length <= MOST_STEPS) {
    const step = nextStep(loop, states[states.length - 1], budget);
    if (!step) break;
    states.push(step.slice(first.length));
  }
  return states;
}

/** Small steps are preferred, because they make a run that is long enough to watch. */
function nextStep(loop: Loop, state: State, budget: Budget): State | undefined {
  const within = (stride: Rational): Constraint[] =>
    state.flatMap((value, variable) =>
      between(value.subtract(stride), Linear.variable(state.length + variable), value.add(stride)),
    );
  for (const limits of [within(Rational.ONE), within(Rational.of(4)), []]) {
    const step = stepWhere(loop, [...fixedTo(state), ...limits], budget);
    if (step) return step;
  }
  return undefined;
}

/** The run that the verdict promises. */
function endlessRun({ start, cycle }: LoopAnswer & { verdict: "violated" }): State[] {
  const states = [start];
  while (states.length <= MOST_STEPS / 2) {
    const before = states[states.length - 1];
    for (const { values } of cycle) {
      states.push(values.map((term) => term.evaluate((variable) => before[variable])));
    }
  }
  return states;
}

function fixedTo(state: State): Constraint[] {
  return state.map((value, variable) => equal(Linear.variable(variable), Linear.constant(value)));
}

/** The old and then the new values of some step. The last path is tried first. */
function stepWhere(loop: Loop, given: readonly Constraint[], budget: Budget): State | undefined {
  for (const path of loop.paths.toReversed()) {
    const result = integerFeasibility([...path, ...given], budget);
    if (result.status !== "sat") continue;
    const length = 2 * loop.names.length;
    return Array.from({ length }, (_, variable) => result.model.get(variable) ?? Rational.ZERO);
  }
  return undefined;
}
