import { relyGuarantee } from "../safety/index.js";
import { type Method, ONLY_IN_SUMMARY } from "./attempt.js";
import { confirm } from "./confirm.js";

export function byRelyGuarantee(modularBias: boolean): Method {
  return {
    engine: "rely-guarantee",
    triesSummary: true,
    *run({ program, summarised }, session) {
      const answer = yield* relyGuarantee(program, { modularBias }, session);
      if (summarised && answer.verdict === "violated") return ONLY_IN_SUMMARY;
      return confirm(program, answer, session.budget);
    },
  };
}
