/** JSON models from a file. */
import { type Budget, UNLIMITED } from "../lp/budget.js";
import { readModel } from "../lp/json-model.js";
import type { Problem } from "../lp/problem.js";
import { parseJson } from "./json.js";

const LONGEST_NAME = 10_000;

export function parseJsonModel(text: string, file: string, budget: Budget = UNLIMITED): Problem {
  const { value, fail } = parseJson(text, file, LONGEST_NAME, budget);
  const { problem, penalties } = readModel(value, fail);
  // A certificate is about one objective, and soft constraints bring further ones.
  if (penalties.length > 0) {
    fail("only the library's `Solve` takes `weight` and `priority`", value, "constraints");
  }
  return problem;
}
