import { type Budget, UNLIMITED } from "../lp/budget.js";
import { InputError } from "../lp/input-error.js";
import { Names, type Problem } from "../lp/problem.js";
import { parseProblem } from "../lp/text.js";
import { plainLines, positionAt } from "../lp/tokens.js";
import { parseCplex } from "./cplex.js";
import { parseJsonModel } from "./json-model.js";
import { parseMps } from "./mps.js";

const MAX_LENGTH = 200_000_000;

/**
 * Reads a linear problem in whichever format it has. The content decides. The extension only picks
 * whose error messages a damaged file gets, so no file is read in two ways under two names.
 */
export function readProblem(source: string, file: string, budget: Budget = UNLIMITED): Problem {
  const text = plainLines(source);
  const refuse = (reason: string): never => {
    throw new InputError(positionAt(file, text, 0), reason);
  };
  if (text.length > MAX_LENGTH)
    refuse(`the file is longer than the limit of ${MAX_LENGTH} characters`);
  if (text.trim() === "") refuse("the input is empty");
  const extension = /\.(\w+)$/.exec(file.replace(/\.gz$/i, ""))?.[1].toLowerCase();
  if (text.trimStart().startsWith("{")) return parseJsonModel(text, file, budget);
  if (/^ROWS[ \t]*$/im.test(text) && /^(COLUMNS|ENDATA)[ \t]*$/im.test(text))
    return parseMps(text, file, budget);
  if (/^[ \t]*(end[ \t]*$|\\)/im.test(text)) return parseCplex(text, file, budget);
  if (extension === "mps") return parseMps(text, file, budget);
  if (extension === "json") return parseJsonModel(text, file, budget);
  if (extension === "lp" && /^[ \t]*(subject to|such that|st|s\.t\.)[ \t:]*$/im.test(text)) {
    return parseCplex(text, file, budget);
  }
  if (extension === "lp" && /^[ \t]*(max|min)\w*:[^\n]*;/im.test(text)) {
    // It would parse as our text form, in which variables have no default bound.
    refuse("lp_solve's own format is not supported: convert it with `lp_solve -wfmps`");
  }
  return parseProblem(text, file, new Names(), budget);
}
