import type { JsonObject } from "../../certificate/json.js";
import { checkAnswer } from "../../certificate/lp/check.js";
import { readProblem } from "../../formats/linear-problem.js";

export function check(path: string, text: string, body: JsonObject): string {
  return checkAnswer(readProblem(text, path), body);
}
