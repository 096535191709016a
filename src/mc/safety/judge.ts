/** What an abstract error says about the program itself. */

import type { Budget } from "../../lp/budget.js";
import { located } from "../../lp/input-error.js";
import type { Program } from "../../program/program.js";
import { leavesModel, type SafetyAnswer, type Unknown } from "../engine.js";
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
  if (exit.kind === "unmodelled") return leavesModel(exit);
  if (result.status === "real") return { verdict: "violated", run: result.run };
  const reason = located(exit.source, `a failure is not ruled out: ${result.reason}`);
  return { verdict: "unknown", reason };
}

export function withoutProgress({ path }: Edge): Unknown {
  const reason = located(path.exit.source, "no linear predicate rules out a failure here");
  return { verdict: "unknown", reason };
}

/** What a proof that is still being refined has yet to rule out. */
export function obstacleOf({ path: { exit } }: Edge, refinements: number): string {
  const what = exit.kind === "fail" ? exit.failure.message : "reason" in exit ? exit.reason : "";
  const { file, line } = exit.source;
  return `after ${refinements} refinements, the proof has yet to rule out "${what}" (${file}:${line})`;
}
