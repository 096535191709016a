/** Predicates that a phase starts with, because nearly every proof of its kind needs them. */

import { atMost, type Constraint, equal, substitute } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { primed } from "../../program/assertion.js";
import type { Program } from "../../program/program.js";
import type { Survey } from "../abstraction/survey.js";
import type { Counting } from "./counting.js";
import { statusOf } from "./creation.js";
import type { Predicate } from "./learn.js";

function offer(thread: number, kind: Predicate["kind"], constraints: Constraint[]): Predicate[] {
  return constraints.map((constraint) => ({ thread, kind, constraint, source: "offer" }));
}

/** "Not yet created", for a thread and its creator: it keeps set-up code apart from the thread. */
export function startPredicates(program: Program, survey: Survey): Predicate[] {
  return program.threads.flatMap(({ replicated }, thread) => {
    const status = statusOf(program, thread);
    if (status === undefined) return [];
    const waiting = [atMost(Linear.variable(status))];
    return survey.threads.flatMap(({ written }, other) => {
      if (other !== thread && !written.has(status)) return [];
      const described = replicated ? [] : waiting;
      return [...offer(other, "state", waiting), ...offer(other, "transition", described)];
    });
  });
}

/** Each constraint for the threads whose modular proof could mention it. */
export function forOwners(program: Program, constraints: readonly Constraint[]): Predicate[] {
  return program.threads.flatMap((_, thread) => {
    const isOwn = (each: Variable): boolean => (program.variables[each].owner ?? thread) === thread;
    const own = constraints.filter(({ term }) => term.variables.every(isOwn));
    return offer(thread, "state", own);
  });
}

/**
 * What lets the fixpoint confirm counting equations. Each step says that it restores them, so no
 * observer has to find out why. A single thread knows its own counters, and main's tell everyone
 * whether set-up is over.
 */
export function countingPredicates(
  program: Program,
  survey: Survey,
  { counters, equations, exclusions, loops }: Counting,
): Predicate[] {
  const count = program.variables.length + counters.count;
  const one = Linear.constant(1);
  const countersOf = (thread: number): Linear[] =>
    [...new Set(counters.at[thread])].flatMap((each) =>
      each === undefined ? [] : Linear.variable(each),
    );
  const isSetUp = equal(
    countersOf(0).reduce((sum, each) => sum.add(each), Linear.ZERO),
    one,
  );
  const tallies = loops.map((loop) => {
    const started = countersOf(loop.thread).reduce(
      (sum, each) => sum.add(each),
      Linear.variable(loop.pending),
    );
    return { ...loop, started };
  });
  const likely = [
    ...equations,
    ...exclusions.flatMap((sum) => [equal(sum), equal(sum, one)]),
    // The guard held before the last copy was started.
    ...tallies.flatMap(({ guards, index, started }) =>
      guards.map((guard) => replace(guard, index, started.subtract(one))),
    ),
  ];
  // A value that was read is bounded by the counters, even where lost updates spoil the equation.
  const copies = (thread: number): Constraint[] =>
    survey.threads[thread].instructions.flatMap((each) => {
      if (each.kind !== "assign" || program.variables[each.target].owner !== thread) return [];
      const about = equations.filter(({ term }) =>
        each.value.equals(Linear.variable(term.variables[0])),
      );
      return about.map((equation) =>
        replace(equation, each.value.variables[0], Linear.variable(each.target)),
      );
    });
  const restored = likely.map(({ term }) => equal(term.rename((each) => primed(each, count))));
  return program.threads.flatMap(({ replicated }, thread) => {
    const own = replicated
      ? []
      : countersOf(thread).flatMap((each) => [equal(each), equal(each, one)]);
    const indices = tallies
      .filter(({ creator }) => creator === thread)
      .flatMap(({ index, started }) => [equal(started), equal(Linear.variable(index), started)]);
    return [
      ...offer(thread, "state", [
        ...likely,
        isSetUp,
        ...own,
        ...indices,
        ...(loops.length > 0 ? copies(thread) : []),
      ]),
      ...offer(thread, "transition", [...restored, isSetUp, ...own]),
    ];
  });
}

function replace(constraint: Constraint, variable: Variable, value: Linear): Constraint {
  return substitute(constraint, (each) => (each === variable ? value : Linear.variable(each)));
}
