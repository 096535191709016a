/** JSON models from a file. */
import { type Budget, UNLIMITED } from "../lp/budget.js";
import { modelToProblem } from "../lp/json-model.js";
import type { Problem } from "../lp/problem.js";
import { parseJson } from "./json.js";

const LONGEST_NAME = 10_000;

export function parseJsonModel(text: string, file: string, budget: Budget = UNLIMITED): Problem {
  const { value, fail } = parseJson(text, file, LONGEST_NAME, budget);
  return modelToProblem(value, fail);
}
