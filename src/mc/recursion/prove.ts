/** Looks for summaries that reach a goal: by ever finer analyses, and then by solving Horn clauses. */

import type { JsonObject } from "../../certificate/json.js";
import { type Goal, isForbidden } from "../../certificate/recursion/premises.js";
import type { Path } from "../../certificate/recursion/procedure.js";
import type { Summaries } from "../../certificate/recursion/summary.js";
import { solveRecursive } from "../../horn/recursive/solve.js";
import type { Instance } from "../../logic/formula.js";
import type { Budget, Task } from "../../lp/budget.js";
import { Analysis, type Cases, type Root } from "./analysis.js";
import { certifySummaries } from "./certify.js";
import { Clauses, FACTORS } from "./clauses.js";
import { summariesFor, summariesOf } from "./summaries.js";

const REFINEMENTS: readonly Cases[] = ["merged", "by caller", "by value"];

/** The fields of a proof, if an analysis gives one. */
export function* proveByAnalysis(
  goal: Goal,
  roots: readonly Root[],
  budget: Budget,
): Task<JsonObject | undefined> {
  for (const refinement of REFINEMENTS) {
    // The other paths only make the summaries fuller, which is costly with many cases. Stand-ins need it.
    const isFull = refinement === "merged" || !goal.start;
    const matters = (path: Path): boolean => isFull || isForbidden(goal, path);
    const analysis = new Analysis(roots, refinement, budget, matters);
    const all = yield* analysis.run();
    // The roots may lie outside the goal, and only show how its procedures are called.
    const cases = all?.filter(({ procedure }) => goal.procedures.includes(procedure));
    const summaries = cases && (yield* summariesFor(goal, cases, budget));
    const proof = summaries && (yield* certifySummaries(goal, summaries, analysis.largest, budget));
    if (proof) return proof;
  }
  return undefined;
}

/** Summaries that hold, but need not reach any goal. */
export function* invariantsOf(
  { start }: Required<Goal>,
  budget: Budget,
): Task<Summaries | undefined> {
  const cases = yield* new Analysis([start], "merged", budget).run();
  return cases && summariesOf(cases, budget);
}

/** It may go on for ever. */
export function* proveByClauses(
  goal: Required<Goal>,
  budget: Budget,
): Task<{
  proof?: JsonObject | undefined;
  refuted?: { clauses: Clauses; derivation: readonly Instance[] };
}> {
  const known = yield* invariantsOf(goal, budget);
  if (!known) return {};
  const clauses = new Clauses(goal, known);
  const result = yield* solveRecursive(clauses, budget);
  if (result.status === "unknown") return {};
  if (result.status === "unsatisfiable")
    return { refuted: { clauses, derivation: result.derivation } };
  return {
    proof: yield* certifySummaries(goal, clauses.summaries(result.solution), FACTORS, budget),
  };
}
