/** Checks the proof part of a safety certificate against a program. */

import type { Budget } from "../../lp/budget.js";
import { type ReplayedStep, type Run, replay } from "../../program/interpret.js";
import type { Exit, Program } from "../../program/program.js";
import { readChoice, readIndex, readList, readObject, readRational, reject } from "../json.js";
import { isModular, readInvariant } from "./invariant.js";
import { checkInvariant } from "./reach-env.js";
import { storedHints } from "./reasoner.js";

export type CheckedSafety =
  /** `assumed` has the exits with undefined behaviour that the proof does not rule out. */
  | { verdict: "holds"; modular: boolean; assumed: readonly Exit[] }
  | { verdict: "violated"; steps: readonly ReplayedStep[] };

/** Says what the proof establishes, or throws a `Rejection`. */
export function checkSafety(program: Program, json: unknown, budget: Budget): CheckedSafety {
  const proof = readObject(json);
  if (readChoice(proof.verdict, ["holds", "violated"]) === "violated") {
    const outcome = replay(program, readRun(proof.run, program), budget);
    if (outcome.status === "invalid") {
      reject(`step ${outcome.index + 1} of the run does not replay: ${outcome.reason}`);
    }
    if (outcome.steps.at(-1)?.exit.kind !== "fail") reject("the run does not end in a failure");
    return { verdict: "violated", steps: outcome.steps };
  }
  const invariant = readInvariant(proof.invariant, program);
  const assumed = checkInvariant(program, invariant, storedHints(proof.premises), budget);
  return { verdict: "holds", modular: isModular(program, invariant), assumed };
}

/** A list of steps, each `[thread, input, input, …]`. */
export function readRun(json: unknown, { threads }: Program): Run {
  return readList(json).map((entry) => {
    const [thread, ...inputs] = readList(entry);
    return { thread: readIndex(thread, threads.length), inputs: inputs.map(readRational) };
  });
}
