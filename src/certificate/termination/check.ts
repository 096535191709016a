/** Checks the proof part of a termination certificate against a program. */

import type { Budget } from "../../lp/budget.js";
import type { Invariant, StateSet } from "../../program/assertion.js";
import type { Run } from "../../program/interpret.js";
import type { Exit, Program } from "../../program/program.js";
import { readChoice, readIndex, readLinear, readList, readObject, reject } from "../json.js";
import { isModular, readInvariant } from "../program/invariant.js";
import { checkInvariant } from "../program/reach-env.js";
import { type Hints, storedHints } from "../program/reasoner.js";
import { checkLasso, type ReplayedLasso, readLasso, replayLasso } from "./lasso.js";
import { Monitor, type WellFounded } from "./monitor.js";
import { ruleFor, type TerminationQuestion } from "./question.js";
import { checkRanking, type Rank, readRanks } from "./ranking.js";
import { readRemainders, withRemainder } from "./remainders.js";

export type CheckedTermination = {
  /** The program that the proof speaks of: the given one, with the proof's own variables. */
  readonly program: Program;
} & (
  | Proved
  | ({
      readonly verdict: "violated";
      readonly recurrent: StateSet;
      readonly run: Run;
    } & ReplayedLasso)
);

type Proved = {
  readonly verdict: "holds";
  readonly invariant: Invariant;
  readonly modular: boolean;
  /** The exits with undefined behaviour that the proof does not rule out. */
  readonly assumed: readonly Exit[];
} & Argument;

/** Why the runs within an invariant end. */
export type Argument =
  | { readonly rule: "Ranking"; readonly ranks: readonly Rank[] }
  | { readonly rule: "ThreadTerm" | "ProgTerm"; readonly relations: readonly WellFounded[] };

/** Says what the proof establishes, or throws a `Rejection`. */
export function checkTermination(
  given: Program,
  question: TerminationQuestion,
  json: unknown,
  budget: Budget,
  hints: Hints = storedHints(readObject(json).premises),
): CheckedTermination {
  const proof = readObject(json);
  const program = readRemainders(proof.remainders ?? [], given).reduce(withRemainder, given);
  const verdict = readChoice(proof.verdict, ["holds", "violated"]);
  if (verdict === "violated") {
    const lasso = readLasso(proof, program);
    checkLasso(program, question, lasso, hints, budget);
    return { verdict, program, recurrent: lasso.recurrent, ...replayLasso(program, lasso) };
  }
  const rule = readChoice(proof.rule, ["Ranking", ruleFor(question)]);
  if (rule === "Ranking") {
    const invariant = readInvariant(proof.invariant, program);
    if (invariant.kind !== "global") reject("the rule Ranking needs a global invariant");
    const { states } = invariant;
    const ranks = readRanks(proof.ranks, program, states.cubes.length);
    const assumed = checkRanking(program, question, { states, ranks }, hints, budget);
    const modular = isModular(program, invariant);
    return { verdict, program, invariant, modular, assumed, rule, ranks };
  }
  const relations = readRelations(proof.relations, program);
  const monitor = new Monitor(program, question, relations);
  const invariant = readInvariant(proof.invariant, monitor.program);
  const assumed = checkInvariant(monitor.program, invariant, hints, budget);
  const modular = monitor.modular && isModular(monitor.program, invariant);
  return { verdict, program: monitor.program, invariant, modular, assumed, rule, relations };
}

/** Each is `[thread, cutpoint, term]`. */
function readRelations(json: unknown, { threads, variables }: Program): WellFounded[] {
  return readList(json).map((entry) => {
    const [index, cutpoint, term] = readList(entry, 3);
    const thread = readIndex(index, threads.length);
    return {
      thread,
      cutpoint: readIndex(cutpoint, threads[thread].locations.length),
      term: readLinear(term, variables.length + threads.length),
    };
  });
}
