/** Checks the proof part of a termination certificate against a program. */

import type { Budget } from "../../lp/budget.js";
import type { Invariant, StateSet } from "../../program/assertion.js";
import type { Exit, Program } from "../../program/program.js";
import { readChoice, readIndex, readLinear, readList, readObject, reject } from "../json.js";
import { isModular, readInvariant } from "../program/invariant.js";
import { checkInvariant } from "../program/reach-env.js";
import { type Hints, storedHints } from "../program/reasoner.js";
import { checkLasso, type ReplayedLasso, readLasso, replayLasso } from "./lasso.js";
import { Monitor, type WellFounded } from "./monitor.js";
import type { TerminationQuestion } from "./question.js";
import { checkRanking, type Rank, readRanks } from "./ranking.js";

export type CheckedTermination =
  | ({
      readonly verdict: "holds";
      readonly modular: boolean;
      /** The exits with undefined behaviour that the proof does not rule out. */
      readonly assumed: readonly Exit[];
      /** The program that the invariant speaks of: the given one, with the proof's own variables. */
      readonly program: Program;
      readonly invariant: Invariant;
    } & (
      | { readonly rule: "Ranking"; readonly ranks: readonly Rank[] }
      | { readonly rule: "ThreadTerm" | "ProgTerm"; readonly relations: readonly WellFounded[] }
    ))
  | ({ readonly verdict: "violated"; readonly recurrent: StateSet } & ReplayedLasso);

/** Says what the proof establishes, or throws a `Rejection`. */
export function checkTermination(
  program: Program,
  question: TerminationQuestion,
  json: unknown,
  budget: Budget,
  hints: Hints = storedHints(readObject(json).premises),
): CheckedTermination {
  const proof = readObject(json);
  if (readChoice(proof.verdict, ["holds", "violated"]) === "violated") {
    const lasso = readLasso(proof, program);
    checkLasso(program, question, lasso, hints, budget);
    return { verdict: "violated", recurrent: lasso.recurrent, ...replayLasso(program, lasso) };
  }
  const ruleOfPaper = question.thread === undefined ? "ProgTerm" : "ThreadTerm";
  const rule = readChoice(proof.rule, ["Ranking", ruleOfPaper]);
  if (rule === "Ranking") {
    const invariant = readInvariant(proof.invariant, program);
    if (invariant.kind !== "global") reject("the rule Ranking needs a global invariant");
    const { states } = invariant;
    const ranks = readRanks(proof.ranks, program, states.cubes.length);
    const assumed = checkRanking(program, question, { states, ranks }, hints, budget);
    const modular = isModular(program, invariant);
    return { verdict: "holds", rule, ranks, modular, assumed, program, invariant };
  }
  const relations = readRelations(proof.relations, program);
  const monitored = new Monitor(program, question, relations);
  const invariant = readInvariant(proof.invariant, monitored.program);
  const assumed = checkInvariant(monitored.program, invariant, hints, budget);
  const modular = monitored.modular && isModular(monitored.program, invariant);
  return {
    verdict: "holds",
    rule,
    relations,
    modular,
    assumed,
    program: monitored.program,
    invariant,
  };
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
