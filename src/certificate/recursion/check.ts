/** Checks a proof by the rule Summaries against a module. */

import { checksOf } from "../../ir/checks.js";
import type { Module } from "../../ir/module.js";
import type { Run } from "../../ir/run.js";
import type { Budget } from "../../lp/budget.js";
import { type JsonObject, readChoice, readIndex, readList, reject } from "../json.js";
import { checkRefutation, within } from "../logic/proof.js";
import type { Claim } from "../program/claim.js";
import { enterCall } from "./endless.js";
import { type Goal, Premises } from "./premises.js";
import { type Procedure, reachableFrom, SMALL } from "./procedure.js";
import { readSummaries, type Summaries } from "./summary.js";
import { Translation } from "./translate.js";

export interface Summarised {
  readonly summaries: Summaries;
  readonly assumptions: readonly string[];
}

export type CheckedSummaries = Summarised & { readonly rule: "Summaries" } & (
    | { readonly verdict: "holds" }
    /** The first `stem` steps of the run lead into a call of `endless`, and the rest show it going on. */
    | {
        readonly verdict: "violated";
        readonly endless: Procedure;
        readonly run: Run;
        readonly stem: number;
      }
  );

export type Question = Pick<Claim, "property" | "thread" | "fair">;

/** Says what the proof establishes, or throws a `Rejection`. */
export function checkSummaries(
  module: Module,
  question: Question,
  proof: JsonObject,
  budget: Budget,
): CheckedSummaries {
  const rule = "Summaries";
  if (readChoice(proof.verdict, ["holds", "violated"]) === "holds") {
    const goal = goalOf(module, question.property, budget);
    return { verdict: "holds", rule, ...checkPremises(goal, proof, budget) };
  }
  if (question.property !== "termination") reject("an endless call violates only termination");
  const { start, run, stem, assumptions } = enterCall(module, question, proof, budget);
  const procedures = reachableFrom([start.procedure]);
  const checked = checkPremises({ start, procedures, claim: "diverges" }, proof, budget);
  const all = [...new Set([...assumptions, ...checked.assumptions])];
  return {
    ...checked,
    verdict: "violated",
    rule,
    assumptions: all,
    endless: start.procedure,
    run,
    stem,
  };
}

/** What has to be shown of a whole program. If every run ends, so does every fair run, and every thread. */
export function goalOf(module: Module, property: string, budget: Budget): Required<Goal> {
  const names = property.split(",");
  const checks = checksOf(property);
  if (checks.races || checks.deadlocks || (names.includes("termination") && names.length > 1)) {
    reject(`no proof of this kind covers ${property}`);
  }
  const ignoresOverflow = property === "termination";
  const start = new Translation(module, { ignoresOverflow }, budget).start();
  const procedures = reachableFrom([start.procedure]);
  return { start, procedures, claim: ignoresOverflow ? "terminates" : checks };
}

/** `refutations` has one entry for each premise: its refutation, or null if it is assumed. */
export function checkPremises(goal: Goal, proof: JsonObject, budget: Budget): Summarised {
  const summaries = readSummaries(proof.summaries, goal.procedures);
  const { formulas, list } = new Premises(
    goal,
    summaries,
    readIndex(proof.factors, SMALL + 1),
    budget,
  );
  const refutations = readList(proof.refutations, list.length);
  const assumed = new Set<string>();
  for (const [index, { name, assertions, assumptions }] of list.entries()) {
    within(`premise ${name} fails`, () => {
      if (refutations[index] !== null)
        checkRefutation(formulas, assertions, refutations[index], budget);
      else for (const each of assumptions ?? reject("it has no proof")) assumed.add(each);
    });
  }
  return { summaries, assumptions: [...assumed] };
}
