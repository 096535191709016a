/** How threads are started, as far as the program's text shows it. */

import type { Constraint } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Program } from "../../program/program.js";
import { instructionsFrom } from "../../program/rewrite.js";
import type { Survey } from "../abstraction/survey.js";

/** The variable that the thread waits on before its first step. */
export function statusOf({ threads, variables }: Program, thread: number): Variable | undefined {
  const { step } = threads[thread].locations[0];
  if (thread === 0 || step.kind !== "branch") return undefined;
  return step.condition.term.variables.find((each) => variables[each].role === "status");
}

/** A loop in which `creator` starts a copy of `thread` and adds one to its local `index`. */
export interface CreationLoop {
  readonly creator: number;
  readonly thread: number;
  /** Is 1 while a copy has been created and has not started. */
  readonly pending: Variable;
  readonly index: Variable;
  /** The creator's tests of the index against shared variables and constants. */
  readonly guards: readonly Constraint[];
}

export function creationLoops(program: Program, survey: Survey): CreationLoop[] {
  const { threads, variables } = program;
  return threads.flatMap(({ replicated }, thread) => {
    const pending = replicated ? statusOf(program, thread) : undefined;
    if (pending === undefined) return [];
    return threads.flatMap((_, creator) =>
      incrementedWith(program, creator, pending).map((index) => {
        const guards = survey.threads[creator].guards.filter(
          ({ term }) =>
            term.variables.includes(index) &&
            term.variables.every((each) => each === index || variables[each].owner === undefined),
        );
        return { creator, thread, pending, index, guards };
      }),
    );
  });
}

/** The locals of a single thread that go up by one in a step that writes `variable`. */
function incrementedWith(program: Program, thread: number, variable: Variable): Variable[] {
  const { replicated, locations } = program.threads[thread];
  const incremented = (replicated ? [] : locations).flatMap(({ step }) => {
    const assignments = instructionsFrom([step]).filter((each) => each.kind === "assign");
    if (!assignments.some(({ target }) => target === variable)) return [];
    return assignments
      .filter(({ target, value }) => value.equals(Linear.variable(target).shift(Rational.ONE)))
      .map(({ target }) => target);
  });
  return [...new Set(incremented)].filter((each) => program.variables[each].owner === thread);
}
