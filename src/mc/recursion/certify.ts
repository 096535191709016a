import type { Json, JsonObject } from "../../certificate/json.js";
import { writeProof } from "../../certificate/logic/write.js";
import { type Goal, Premises } from "../../certificate/recursion/premises.js";
import {
  readSummaries,
  type Summaries,
  writeSummaries,
} from "../../certificate/recursion/summary.js";
import { decide } from "../../logic/decide.js";
import type { Budget, Task } from "../../lp/budget.js";

/** The fields `summaries`, `factors` and `refutations` of a proof. Undefined if a premise is false. */
export function* certifySummaries(
  goal: Goal,
  found: Summaries,
  factors: number,
  budget: Budget,
): Task<JsonObject | undefined> {
  const summaries = writeSummaries(found);
  // Read back, they give the formulas the same numbers as in the checker.
  const { formulas, list } = new Premises(
    goal,
    readSummaries(summaries, goal.procedures),
    factors,
    budget,
  );
  const refutations: Json[] = [];
  for (const { assertions, assumptions } of list) {
    const decision = decide(formulas, assertions, budget);
    if (decision.status === "sat" && !assumptions) return undefined;
    refutations.push(decision.status === "sat" ? null : writeProof(decision.proof));
    if (refutations.length % 4 === 0) yield;
  }
  return { summaries, factors, refutations };
}
