/** No answer of an engine counts until it has been checked. */

import { describeEnding, tryRun } from "../../certificate/execution/check.js";
import { checkSafety } from "../../certificate/program/safety.js";
import { checksOf } from "../../ir/checks.js";
import { Image } from "../../ir/image.js";
import { Runner } from "../../ir/run.js";
import type { Budget } from "../../lp/budget.js";
import { guide } from "../../model/guide.js";
import type { Run } from "../../program/interpret.js";
import { certifySafety } from "../certify/safety.js";
import { answerFor } from "../direct/index.js";
import type { SafetyAnswer, Unknown } from "../engine.js";
import { shorten } from "../search/shorten.js";
import type { LoweredModel } from "./models.js";
import type { ExecutedLasso, Finding } from "./outcome.js";

/** A proof goes to the checker, and a run to the interpreter. A `Rejection` from here is a bug. */
export function confirm(lowered: LoweredModel, answer: SafetyAnswer, budget: Budget): Finding {
  const { program, provenance, property } = lowered;
  if (answer.verdict === "unknown") return answer;
  if (answer.verdict === "violated") {
    const [image, checks] = [new Image(provenance.unfolded.module), checksOf(property)];
    const runner = new Runner(image, checks);
    guide(lowered, shorten(program, answer.run, budget), runner, budget);
    const { violation, ending = runner.ending } = tryRun(image, checks, runner.run, budget);
    return violation ? answerFor(image, checks, violation, budget) : notReplayed({ ending });
  }
  const proof = certifySafety(program, answer, budget);
  const checked = checkSafety(program, proof, budget);
  if (checked.verdict !== "holds") throw new Error("the checker read a proof as a run");
  return { ...checked, proof, invariant: answer.invariant };
}

/** The interpreter's run of a lasso, whose first `stem` moves lead to the cycle, or why it has none. */
export function confirmLasso(
  lowered: LoweredModel,
  run: Run,
  stem: number,
  budget: Budget,
): ExecutedLasso | Unknown {
  const image = new Image(lowered.provenance.unfolded.module);
  const [before, whole] = [
    new Runner(image, lowered.property),
    new Runner(image, lowered.property),
  ];
  if (!guide(lowered, run, whole, budget) || whole.ending) return notReplayed(whole);
  guide(lowered, run.slice(0, stem), before, budget);
  return { run: whole.run, stem: before.run.reduce((total, { steps }) => total + steps, 0) };
}

function notReplayed({ ending }: Pick<Runner, "ending">): Unknown {
  const cause = ending ? describeEnding(ending) : "the program takes another path";
  return { verdict: "unknown", reason: `a run of the model does not replay: ${cause}` };
}
