import { relyGuarantee } from "../safety/index.js";
import type { Method } from "./attempt.js";
import { confirm } from "./confirm.js";

export function byRelyGuarantee(modularBias: boolean): Method {
  return {
    engine: "rely-guarantee",
    triesSummary: true,
    *run({ program, summarised }, session) {
      const answer = yield* relyGuarantee(program, { modularBias }, session);
      if (summarised && answer.verdict === "violated") {
        return { verdict: "unknown", reason: "the summary has a run that the source may not have" };
      }
      return confirm(program, answer, session.budget);
    },
  };
}
