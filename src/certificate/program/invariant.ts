/** Reads R_i and E_i, and refuses those that the rule's premises would not make sound. */

import type { Variable } from "../../lp/linear.js";
import type { Counters, Invariant } from "../../program/assertion.js";
import { transitionVariables } from "../../program/environment.js";
import type { Program } from "../../program/program.js";
import { readChoice, readIndex, readList, readObject, reject } from "../json.js";
import { locatedThreads, mentionedVariables, readStateSet } from "./cubes.js";
import { readTransition } from "./environment.js";

type RelyGuarantee = Invariant & { kind: "rely-guarantee" };

export function readInvariant(json: unknown, program: Program): Invariant {
  const entry = readObject(json);
  const { threads } = program;
  if (readChoice(entry.kind, ["rely-guarantee", "global"]) === "global") {
    if (threads.some(({ replicated }) => replicated)) {
      reject("a global invariant cannot describe any number of threads");
    }
    return {
      kind: "global",
      states: readStateSet(entry.states, program, program.variables.length),
    };
  }
  const counters = readCounters(entry.counters, program);
  const count = program.variables.length + counters.count;
  const invariant: RelyGuarantee = {
    kind: "rely-guarantee",
    counters,
    states: readList(entry.states, threads.length).map((set) => readStateSet(set, program, count)),
    environments: readList(entry.environments, threads.length).map((list) =>
      readList(list).map((transition) => readTransition(transition, program, count)),
    ),
  };
  // The copies of a replicated thread have no names, so only a copy itself can speak of its locals.
  if (
    threads.some((_, i) => exposedThreads(program, invariant, i).some((j) => threads[j].replicated))
  ) {
    reject("the invariant speaks of the local state of another copy of a replicated thread");
  }
  return invariant;
}

function readCounters(json: unknown, { threads, variables }: Program): Counters {
  const entry = readObject(json);
  const places = threads.reduce((sum, { locations }) => sum + locations.length, 0);
  const count = readIndex(entry.count, places);
  const at = readList(entry.at, threads.length).map((row, thread) =>
    readList(row, threads[thread].locations.length).map((counter, location) => {
      if (counter === null) return undefined;
      const variable = readIndex(counter, variables.length + count);
      return variable < variables.length || location === 0
        ? reject("a misplaced counter")
        : variable;
    }),
  );
  return { count, at };
}

/** The threads whose location or local variables E_i mentions, or R_i does if they are not i. */
function exposedThreads(program: Program, invariant: RelyGuarantee, i: number): number[] {
  const count = program.variables.length + invariant.counters.count;
  const ownerOf = (variable: Variable): number | undefined => program.variables[variable]?.owner;
  const exposed = new Set([...mentionedVariables(invariant.states[i])].map(ownerOf));
  for (const j of locatedThreads(invariant.states[i])) exposed.add(j);
  exposed.delete(i);
  for (const transition of invariant.environments[i]) {
    for (const variable of transitionVariables(transition, count)) exposed.add(ownerOf(variable));
    if ((transition.from ?? transition.to) !== undefined) exposed.add(transition.thread);
  }
  return [...exposed].filter((thread) => thread !== undefined);
}

/** A modular proof speaks of shared variables and of one thread's own state at a time. */
export function isModular(program: Program, invariant: Invariant): boolean {
  if (invariant.kind === "global") return program.threads.length === 1;
  return (
    invariant.counters.count === 0 &&
    program.threads.every((_, i) => exposedThreads(program, invariant, i).length === 0)
  );
}
