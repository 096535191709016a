/**
 * One program, with both engines at work. They share the main thread at first, because most tasks are
 * done before a worker could start. Then the second starts again on a worker. Each thread tells the
 * other what it has settled, and both stop once every property is.
 */

import { namesOf, type Property } from "../../certificate/program/property.js";
import type { Session, Statistics } from "../../mc/engine.js";
import type { EngineName } from "../../mc/verify/outcome.js";
import type { Failure } from "../exit.js";
import { budgetWithin } from "../limits.js";
import { type Answer, type Job, runJob } from "./job.js";
import { ProgressLine } from "./progress.js";
import { type Reply, Runner } from "./runner.js";

/** The second engine moves when it has shared the thread for this long, or waited for its turn. */
const SHARED_MILLISECONDS = 250;
const WAITING_MILLISECONDS = 1000;
const NOT_NEEDED = "another thread has taken over";

export async function verifyOne(job: Job): Promise<Reply> {
  const progress = new ProgressLine();
  let second: EngineName | undefined;
  const answers: Answer[] = [];
  const settled = new Map<Property, "holds" | "violated">();
  const isSettled = (): boolean => settled.size === namesOf(job.settings.claim.property).length;
  let moveAt = Date.now() + WAITING_MILLISECONDS;
  let hasSecondBegun = false;
  let runner: Runner | undefined;
  let moved: Promise<Reply> | undefined;
  let failure: Failure | undefined;

  const take = (answer: Answer): void => {
    if (answer.results.some(({ reason }) => reason?.includes(NOT_NEEDED))) return;
    answers.push(answer);
    for (const { property, verdict } of answer.results) {
      if (verdict !== "unknown") settled.set(property as Property, verdict);
    }
  };
  const tick = (engine: EngineName, statistics: Statistics): string | undefined => {
    progress.update(() => `${job.file}  ${engine}: ${describe(statistics)}`);
    if (second && !runner && Date.now() >= moveAt) {
      runner = new Runner();
      moved = runner.run({ ...job, settings: { ...job.settings, engine: second } }, take);
      runner.tell(settled);
    }
    failure ??= runner?.poll();
    return failure || isSettled() || (runner && engine === second) ? NOT_NEEDED : undefined;
  };
  const sessionFor = (engine: EngineName): Session<unknown> => {
    // The engine that asks first is the one with the head start.
    if (job.settings.engine === "auto")
      second ??= engine === "search" ? "rely-guarantee" : "search";
    if (engine === second && !hasSecondBegun) moveAt = Date.now() + SHARED_MILLISECONDS;
    hasSecondBegun ||= engine === second;
    const statistics = {};
    const budget = budgetWithin(job, () => tick(engine, statistics));
    return { budget, statistics };
  };
  const hasMoved = (engine: EngineName): boolean => !!failure || (!!runner && engine === second);

  try {
    await runJob(job, { sessionFor, elsewhere: () => settled, hasMoved }, (answer) => {
      take(answer);
      runner?.tell(settled);
    });
    if (!moved || isSettled()) return answers;
    const there = await progress.during(moved, () => `${job.file}  ${second}`);
    return "exitCode" in there && !isSettled() ? there : answers;
  } finally {
    progress.clear();
    runner?.stop();
  }
}

/** `3 refinements, 28 abstract states`. */
function describe(statistics: Statistics): string {
  const words = (name: string): string => name.replace(/[A-Z]/g, " $&").toLowerCase();
  return Object.entries(statistics)
    .map(([name, count]) => `${count} ${words(name)}`)
    .join(", ");
}
