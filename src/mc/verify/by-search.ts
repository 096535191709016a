import { search } from "../search/index.js";
import { LAST_BOUND, type Method } from "./attempt.js";
import { confirm } from "./confirm.js";

export const bySearch: Method = {
  engine: "search",
  triesSummary: false,
  *run({ program, model }, session) {
    const lastBound = model.kind === "bounded" && model.bound === LAST_BOUND;
    return confirm(program, yield* search(program, { lastBound }, session), session.budget);
  },
};
