import { checkSafety } from "../../certificate/program/safety.js";
import type { Budget } from "../../lp/budget.js";
import type { Program } from "../../program/program.js";
import { certifySafety } from "../certify/safety.js";
import type { SafetyAnswer } from "../engine.js";
import { shorten } from "../search/shorten.js";
import type { Finding } from "./outcome.js";

/** Passes an engine's answer through the checker. A `Rejection` from here is a bug in Heddle. */
export function confirm(program: Program, answer: SafetyAnswer, budget: Budget): Finding {
  if (answer.verdict === "unknown") return answer;
  const shortest =
    answer.verdict === "violated"
      ? { ...answer, run: shorten(program, answer.run, budget) }
      : answer;
  const proof = certifySafety(program, shortest, budget);
  const checked = checkSafety(program, proof, budget);
  if (checked.verdict === "violated") return { ...checked, proof };
  if (answer.verdict === "holds") return { ...checked, proof, invariant: answer.invariant };
  throw new Error("the checker read a run as a proof");
}
