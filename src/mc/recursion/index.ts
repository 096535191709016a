/** The engine for programs with recursion. Whatever it answers has been checked. */

import { describeEnding, tryRun } from "../../certificate/execution/check.js";
import type { JsonObject } from "../../certificate/json.js";
import {
  type CheckedSummaries,
  checkSummaries,
  goalOf,
  type Question,
} from "../../certificate/recursion/check.js";
import { Outline } from "../../certificate/recursion/outline.js";
import type { Goal } from "../../certificate/recursion/premises.js";
import { goalOfStandIns, isReplaceable } from "../../certificate/recursion/stand-ins.js";
import { Translation, unlessTooLarge } from "../../certificate/recursion/translate.js";
import { checksOf } from "../../ir/checks.js";
import { Image } from "../../ir/image.js";
import type { Module } from "../../ir/module.js";
import { Runner } from "../../ir/run.js";
import type { Budget, Task } from "../../lp/budget.js";
import { answerFor } from "../direct/index.js";
import type { Unknown } from "../engine.js";
import type { Root } from "./analysis.js";
import { findEndlessCall } from "./endless.js";
import { proveByAnalysis, proveByClauses } from "./prove.js";
import { replayDerivation } from "./replay.js";

type Answer =
  (CheckedSummaries & { readonly proof: JsonObject }) | ReturnType<typeof answerFor> | Unknown;

const unknown = (reason: string): Unknown => ({ verdict: "unknown", reason });

export function* summarise(module: Module, question: Question, budget: Budget): Task<Answer> {
  const checked = (verdict: string, fields: JsonObject): Answer => {
    const proof = { verdict, rule: "Summaries", ...fields };
    return { ...checkSummaries(module, question, proof, budget), proof };
  };
  const { thread = "main" } = question;
  const canBeThread = (name: string): boolean =>
    module.threadEntry !== undefined && module.functions.get(name)?.name === thread;
  // Such a thread would end trivially, but the engines on models report the name as a mistake.
  if (thread !== "main" && !new Outline(module).pointedTo.some(canBeThread))
    return unknown(`no thread starts in ${thread}`);
  const goal = unlessTooLarge(() => goalOf(module, question.property, budget));
  if (!goal) return unknown("the program has too many paths for summaries");
  const analysed = yield* proveByAnalysis(goal, [goal.start], budget);
  if (analysed) return checked("holds", analysed);
  if (goal.claim === "terminates") {
    const endless = yield* findEndlessCall(module, question, budget);
    return endless
      ? checked("violated", endless)
      : unknown("no ranking function was found for the calls");
  }
  const { proof, refuted } = yield* proveByClauses(goal, budget);
  if (proof) return checked("holds", proof);
  if (!refuted) return unknown("no summaries were found");
  const [image, checks] = [new Image(module), checksOf(question.property)];
  const runner = new Runner(image, checks);
  yield* replayDerivation(refuted.clauses, refuted.derivation, runner, budget);
  const { violation, ending } = tryRun(image, checks, runner.run, budget);
  if (violation) return answerFor(image, checks, violation, budget);
  return unknown(
    `a run of the summaries does not replay${ending ? `: ${describeEnding(ending)}` : ""}`,
  );
}

/** What `withStandIns` reads, for all the functions that can have one. */
export function* proveStandIns(
  module: Module,
  property: string,
  budget: Budget,
): Task<JsonObject | undefined> {
  const translate = (): Translation =>
    new Translation(module, { ignoresOverflow: property === "termination" }, budget);
  const { outline } = translate();
  const functions = [...module.functions.keys()].filter((name) => isReplaceable(outline, name));
  if (functions.length === 0) return undefined;
  // The whole program shows which arguments occur. If it is too large, any may.
  const prepare = (isWhole: boolean): { goal: Goal; roots: Root[] } => {
    const translation = translate();
    const goal = goalOfStandIns(translation, functions, property);
    const own = goal.procedures.slice(0, functions.length).map((procedure) => ({ procedure }));
    return { goal, roots: isWhole ? [translation.start()] : own };
  };
  const task = unlessTooLarge(() => prepare(true)) ?? unlessTooLarge(() => prepare(false));
  const proof = task && (yield* proveByAnalysis(task.goal, task.roots, budget));
  return proof && { functions, ...proof };
}
