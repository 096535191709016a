import { search } from "../search/index.js";
import { LAST_BOUND, onModels } from "./attempt.js";
import { confirm } from "./confirm.js";

export const bySearch = onModels(() => ({
  engine: "search",
  triesSummary: false,
  *run(lowered, session) {
    const { program, model } = lowered;
    const lastBound = model.kind === "bounded" && model.bound === LAST_BOUND;
    return confirm(lowered, yield* search(program, { lastBound }, session), session.budget);
  },
}));
