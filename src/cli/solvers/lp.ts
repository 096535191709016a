import { seal } from "../../certificate/envelope.js";
import { checkAnswer, checkSolution } from "../../certificate/lp/check.js";
import { writeAnswer } from "../../certificate/lp/write.js";
import { readProblem } from "../../formats/linear-problem.js";
import { type Budget, Exhausted, UNLIMITED } from "../../lp/budget.js";
import type { Problem, Unfinished } from "../../lp/problem.js";
import { solveProblem } from "../../lp/solve.js";
import { describeAnswer, describeUnfinished, type SolveResult } from "../../report/lp-result.js";
import { formatSolveResult } from "../../report/lp-text.js";
import type { SolveOptions } from "../commands/solve.js";
import { EXIT } from "../exit.js";
import { withinLimits } from "../limits.js";
import { writeWhole } from "../output.js";
import { print } from "../terminal.js";

interface Solved {
  readonly result: SolveResult;
  readonly certificate?: string;
}

/** Prints the answer and returns the exit code. */
export function solveLinear(path: string, text: string, options: SolveOptions): number {
  const { result, certificate } = withinLimits<Solved>(
    options.timeout,
    (budget) => solved(path, text, options, budget),
    (reason) => ({ result: { status: "unknown", reason } }),
  );
  if (options.certificate && certificate) writeWhole(options.certificate, certificate);
  print(options.json ? JSON.stringify(result) : formatSolveResult(result));
  return result.status === "unknown" ? EXIT.unknown : EXIT.yes;
}

/** A rejection by the checker escapes from here as an internal error. */
function solved(path: string, text: string, options: SolveOptions, budget: Budget): Solved {
  const problem = readProblem(text, path, budget);
  const answer = solveProblem(problem, budget);
  if (answer.status === "unknown") return unfinished(problem, answer, options);
  try {
    const body = writeAnswer(problem, answer);
    checkAnswer(problem, body, budget);
    const result = describeAnswer(problem, answer, options.decimals, budget);
    return { result, certificate: options.certificate && seal("lp", text, body) };
  } catch (error) {
    const hasBest = answer.status === "optimal" && problem.integers.size > 0;
    if (!(error instanceof Exhausted && hasBest)) throw error;
    return unfinished(problem, { status: "unknown", reason: error.message, best: answer }, options);
  }
}

/** The budget is spent, but there is time to check one point before the work is cut off. */
function unfinished(problem: Problem, answer: Unfinished, { decimals }: SolveOptions): Solved {
  if (answer.best) checkSolution(problem, answer.best.point, UNLIMITED);
  return { result: describeUnfinished(problem, answer, decimals) };
}
