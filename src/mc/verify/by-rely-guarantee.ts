import { relyGuarantee } from "../safety/index.js";
import { type Method, ONLY_IN_SUMMARY, onModels } from "./attempt.js";
import { confirm } from "./confirm.js";

export const byRefinement = onModels((_, modularBias) => byRelyGuarantee(modularBias));

export function byRelyGuarantee(modularBias: boolean): Method {
  return {
    engine: "rely-guarantee",
    triesSummary: true,
    *run(lowered, session) {
      const { program, summarised } = lowered;
      const answer = yield* relyGuarantee(program, { modularBias }, session);
      if (summarised && answer.verdict === "violated") return ONLY_IN_SUMMARY;
      return confirm(lowered, answer, session.budget);
    },
  };
}
