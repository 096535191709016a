import { seal } from "../../certificate/envelope.js";
import { checkAnswer } from "../../certificate/lp/check.js";
import { writeAnswer } from "../../certificate/lp/write.js";
import { readProblem } from "../../formats/linear-problem.js";
import { type Budget, Exhausted } from "../../lp/budget.js";
import { solveProblem } from "../../lp/solve.js";
import { describeAnswer, type SolveResult } from "../../report/lp-result.js";
import { formatSolveResult } from "../../report/lp-text.js";
import type { SolveOptions } from "../commands/solve.js";
import { EXIT } from "../exit.js";
import { readText, writeWhole } from "../files.js";
import { budgetOf } from "../options.js";
import { print } from "../terminal.js";

export function solve(
  path: string,
  options: SolveOptions,
  head?: Uint8Array,
  text: string = readText("-", head),
): number {
  let result: SolveResult;
  try {
    result = checkedResult(path, text, options, budgetOf(options));
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    result = { status: "unknown", reason: error.message };
  }
  print(options.json ? JSON.stringify(result) : formatSolveResult(result));
  return result.status === "unknown" ? EXIT.unknown : EXIT.yes;
}

/** A rejection by the checker escapes from here as an internal error. */
function checkedResult(
  path: string,
  text: string,
  options: SolveOptions,
  budget: Budget,
): SolveResult {
  const problem = readProblem(text, path, budget);
  const answer = solveProblem(problem, budget);
  if (answer.status === "unknown") return answer;
  const body = writeAnswer(problem, answer);
  checkAnswer(problem, body, budget);
  const result = describeAnswer(problem, answer, options.decimals, budget);
  if (options.certificate !== undefined) writeWhole(options.certificate, seal("lp", text, body));
  return result;
}
