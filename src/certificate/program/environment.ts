/** Environment transitions in the checker: reading one, and showing that a step is one (CS4). */

import { type Constraint, equal, substitute } from "../../lp/constraint.js";
import type { Linear, Variable } from "../../lp/linear.js";
import { type EnvironmentTransition, includes } from "../../program/assertion.js";
import type { Program } from "../../program/program.js";
import type { SymbolicState } from "../../program/symbolic.js";
import { readConstraint, readIndex, readLinear, readList, readObject, reject } from "../json.js";
import { readWhereabouts } from "./cubes.js";
import type { Disjunction } from "./reasoner.js";

export function readTransition(
  json: unknown,
  program: Program,
  variableCount: number,
): EnvironmentTransition {
  const entry = readObject(json);
  const thread = readIndex(entry.thread, program.threads.length);
  const changes = readList(entry.changes).map((change) => {
    const [variable, value] = readList(change, 2);
    return {
      variable: readIndex(variable, variableCount),
      value: value === null ? undefined : readLinear(value, variableCount),
    };
  });
  const changed = new Set(changes.map(({ variable }) => variable));
  const constraints = readList(entry.constraints).map((constraint) =>
    readConstraint(constraint, 2 * variableCount),
  );
  const stray = (variable: Variable): boolean =>
    variable >= variableCount && !changed.has(variable - variableCount);
  if (changed.size < changes.length || constraints.some(({ term }) => term.variables.some(stray))) {
    reject("an environment transition does not list each changed variable once");
  }
  return {
    thread,
    from: readWhereabouts(entry.from, program.threads[thread]),
    to: readWhereabouts(entry.to, program.threads[thread]),
    counter: entry.counter === null ? undefined : readIndex(entry.counter, variableCount),
    changes,
    constraints,
  };
}

/** A step that was just walked, as far as one observer can tell. */
export interface ObservedStep {
  readonly thread: number;
  readonly from: number;
  readonly to: number;
  readonly counter: Variable | undefined;
  /** The variables that it wrote and that the observer's states mention. */
  readonly written: readonly Variable[];
  readonly before: (variable: Variable) => Linear;
}

/** "The step is one of these transitions." */
export function instanceOf(
  state: SymbolicState,
  step: ObservedStep,
  transitions: readonly EnvironmentTransition[],
): Disjunction {
  const count = state.ranges.length;
  const either = (variable: Variable): Linear =>
    variable < count ? step.before(variable) : state.value(variable - count);
  const goals = (index: number): Constraint[] | undefined => {
    const { thread, from, to, counter, changes, constraints } = transitions[index];
    const fits =
      thread === step.thread &&
      includes(from, step.from) &&
      includes(to, step.to) &&
      (counter === undefined || counter === step.counter) &&
      step.written.every((written) => changes.some(({ variable }) => variable === written));
    if (!fits) return undefined;
    return [
      ...changes.flatMap(({ variable, value }) =>
        value ? [equal(state.value(variable), value.substitute(either))] : [],
      ),
      ...constraints.map((constraint) => substitute(constraint, either)),
    ];
  };
  return { size: transitions.length, goals };
}
