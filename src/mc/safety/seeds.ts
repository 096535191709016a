/** Predicates that a phase starts with, because nearly every proof of its kind needs them. */

import { atMost, type Constraint, equal, substitute } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { type Counters, primed } from "../../program/assertion.js";
import type { Program } from "../../program/program.js";
import type { Survey } from "../abstraction/survey.js";
import type { Counting } from "./counting.js";
import { type CreationLoop, statusOf } from "./creation.js";
import type { Predicate } from "./learn.js";

const ONE = Linear.constant(1);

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
 * What lets the fixpoint confirm counting equations. A single thread knows its own counters, and
 * main's tell everyone whether set-up is over.
 */
export function countingPredicates(
  program: Program,
  survey: Survey,
  counting: Counting,
): Predicate[] {
  const { counters, equations, exclusions, loops } = counting;
  const isSetUp = equal(sumOf(countersOf(counters, 0)), ONE);
  const control = program.threads.flatMap(({ replicated }, thread) => {
    const own = replicated ? [] : countersOf(counters, thread).flatMap(zeroOrOne);
    return [
      ...offer(thread, "state", [isSetUp, ...own]),
      ...offer(thread, "transition", [isSetUp, ...own]),
    ];
  });
  return [
    ...everywhere(program, counters, [...equations, ...exclusions.flatMap(zeroOrOne)]),
    ...control,
    ...loops.flatMap((loop) => creationPredicates(program, counters, loop)),
    ...(loops.length > 0 ? copiedEquations(program, survey, equations) : []),
  ];
}

/** For every thread. Each step says that it restores them, so no observer has to find out why. */
function everywhere(program: Program, counters: Counters, likely: Constraint[]): Predicate[] {
  const count = program.variables.length + counters.count;
  const restored = likely.map((each) =>
    substitute(each, (old) => Linear.variable(primed(old, count))),
  );
  return program.threads.flatMap((_, thread) => [
    ...offer(thread, "state", likely),
    ...offer(thread, "transition", restored),
  ]);
}

/** The index is the number of copies started, and the guard held before the last of them was. */
function creationPredicates(program: Program, counters: Counters, loop: CreationLoop): Predicate[] {
  const { creator, thread, pending, index, guards } = loop;
  const started = sumOf([Linear.variable(pending), ...countersOf(counters, thread)]);
  const limits = guards.map((guard) => replace(guard, index, started.subtract(ONE)));
  return [
    ...offer(creator, "state", [equal(started), equal(Linear.variable(index), started)]),
    ...everywhere(program, counters, limits),
  ];
}

/** A value that was read is bounded by the counters, even where lost updates spoil the equation. */
function copiedEquations(
  program: Program,
  survey: Survey,
  equations: readonly Constraint[],
): Predicate[] {
  return survey.threads.flatMap(({ instructions }, thread) =>
    instructions.flatMap((each) => {
      if (each.kind !== "assign" || program.variables[each.target].owner !== thread) return [];
      const [source] = each.value.variables;
      if (!each.value.equals(Linear.variable(source))) return [];
      const about = equations.filter(({ term }) => term.variables[0] === source);
      return offer(
        thread,
        "state",
        about.map((equation) => replace(equation, source, Linear.variable(each.target))),
      );
    }),
  );
}

function countersOf({ at }: Counters, thread: number): Linear[] {
  return [...new Set(at[thread])].flatMap((each) =>
    each === undefined ? [] : Linear.variable(each),
  );
}

function sumOf(terms: readonly Linear[]): Linear {
  return terms.reduce((sum, each) => sum.add(each), Linear.ZERO);
}

function zeroOrOne(term: Linear): Constraint[] {
  return [equal(term), equal(term, ONE)];
}

function replace(constraint: Constraint, variable: Variable, value: Linear): Constraint {
  return substitute(constraint, (each) => (each === variable ? value : Linear.variable(each)));
}
