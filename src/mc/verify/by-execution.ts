import type { Module } from "../../ir/module.js";
import type { Task } from "../../lp/budget.js";
import { searchDirectly } from "../direct/index.js";
import type { Session } from "../engine.js";
import { stoppedBy } from "./attempt.js";
import type { Finding, Outcome } from "./outcome.js";

/** The search that needs no model. */
export function* byExecution(
  module: Module,
  property: string,
  session: Session<unknown>,
): Task<Outcome> {
  const progress: { text?: string } = {};
  let finding: Finding;
  try {
    finding = yield* searchDirectly(module, property, { ...session, progress });
  } catch (error) {
    finding = stoppedBy(error);
  }
  if (finding.verdict === "unknown") finding = { ...finding, progress: progress.text };
  return { engine: "search", finding, module, lowered: undefined, statistics: session.statistics };
}
