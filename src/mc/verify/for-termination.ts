import type { Claim } from "../../certificate/program/claim.js";
import { checkTermination } from "../../certificate/termination/check.js";
import { countedThreads } from "../../certificate/termination/question.js";
import { InputError } from "../../lp/input-error.js";
import { didYouMean } from "../../lp/suggest.js";
import type { Program } from "../../program/program.js";
import { certifyTermination } from "../certify/termination.js";
import { searchTermination } from "../termination/search.js";
import { transitionInvariants } from "../termination/transition-invariants.js";
import { type Method, ONLY_IN_SUMMARY, onModels } from "./attempt.js";
import { confirmLasso } from "./confirm.js";
import type { EngineName } from "./outcome.js";
import type { Settings } from "./settings.js";

export const byTerminationSearch = onModels((claim, modularBias) =>
  forTermination("search", { claim, modularBias }),
);
export const byTransitionInvariants = onModels((claim, modularBias) =>
  forTermination("rely-guarantee", { claim, modularBias }),
);

export function forTermination(
  engine: EngineName,
  { claim, modularBias }: Pick<Settings, "claim" | "modularBias">,
): Method {
  const prove = engine === "search" ? searchTermination : transitionInvariants;
  const question = { thread: claim.thread, fair: claim.fair };
  return {
    engine,
    triesSummary: engine === "rely-guarantee",
    *run(lowered, session) {
      const { program, summarised } = lowered;
      requireThread(program, claim);
      const answer = yield* prove(program, { ...question, modularBias }, session);
      if (answer.verdict === "unknown") return answer;
      if (summarised && answer.verdict === "violated") return ONLY_IN_SUMMARY;
      const proof = certifyTermination(program, question, answer, session.budget);
      const checked = checkTermination(program, question, proof, session.budget);
      if (checked.verdict === "holds") return { ...checked, proof };
      const executed = confirmLasso(lowered, checked.run, checked.stem.length, session.budget);
      return "verdict" in executed ? executed : { ...checked, proof, executed };
    },
  };
}

/** No thread at all would terminate trivially, which is not what a mistyped name means. */
function requireThread(program: Program, claim: Claim): void {
  if (claim.thread === undefined || countedThreads(program, claim).length > 0) return;
  const entries = [...new Set(program.threads.map(({ entry }) => entry))];
  throw new InputError(
    program.threads[0].locations[0].source,
    `no thread starts in ${claim.thread}, only in ${entries.join(", ")}.${didYouMean(claim.thread, entries)}`,
  );
}
