/** What an abstract error says about the program itself. */

import type { Budget } from "../../lp/budget.js";
import type { Program } from "../../program/program.js";
import type { SafetyAnswer, Unknown } from "../engine.js";
import { realise } from "../realise.js";
import { jumps } from "./control.js";
import { type Edge, pathsTo } from "./trees.js";

/** The answer that an error gives if its interleaving has a run. */
export function judge(program: Program, error: Edge, budget: Budget): SafetyAnswer | undefined {
  const paths = pathsTo(error);
  if (jumps(paths).length > 0) return undefined;
  const result = realise(program, paths, budget);
  if (result.status === "infeasible") return undefined;
  const { exit } = error.path;
  const { line } = exit.source;
  if (exit.kind === "unmodelled") {
    return {
      verdict: "unknown",
      reason: `${exit.reason} (line ${line})`,
      boundReached: exit.bounded,
    };
  }
  if (result.status === "real") return { verdict: "violated", run: result.run };
  return {
    verdict: "unknown",
    reason: `a failure at line ${line} is not ruled out: ${result.reason}`,
  };
}

export function withoutProgress({ path }: Edge): Unknown {
  const { line } = path.exit.source;
  return { verdict: "unknown", reason: `no linear predicate rules out a failure at line ${line}` };
}
