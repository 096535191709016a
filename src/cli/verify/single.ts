/**
 * One file, with both engines at work. They share the main thread at first, because most tasks are
 * done before a worker could start. Then the second starts again on a worker, and the first checked
 * answer stops the other thread.
 */

import type { Session, Statistics } from "../../mc/engine.js";
import { enginesOf } from "../../mc/verify/decide.js";
import type { EngineName } from "../../mc/verify/outcome.js";
import { budgetWithin } from "../limits.js";
import { type Job, runJob } from "./job.js";
import { ProgressLine } from "./progress.js";
import { Runner } from "./runner.js";
import type { Reply } from "./worker.js";

/** The second engine moves when it has shared the thread for this long, or waited for its turn. */
const SHARED_MILLISECONDS = 250;
const WAITING_MILLISECONDS = 1000;
const NOT_NEEDED = "another thread has taken over";

/** A verdict or an error, either of which ends the task. */
function settles(reply: Reply): boolean {
  return !("results" in reply) || reply.results.some(({ verdict }) => verdict !== "unknown");
}

export async function verifyOne(job: Job): Promise<Reply> {
  const progress = new ProgressLine();
  const second = enginesOf(job.settings).at(1);
  let moveAt = Date.now() + WAITING_MILLISECONDS;
  let runner: Runner | undefined;
  let moved: Promise<Reply> | undefined;
  let overtaken = false;

  const tick = (engine: EngineName, statistics: Statistics): string | undefined => {
    progress.update(() => `${job.file}  ${engine}: ${describe(statistics)}`);
    if (second && !runner && Date.now() >= moveAt) {
      runner = new Runner();
      moved = runner.run({ ...job, settings: { ...job.settings, engine: second } });
    }
    const reply = runner?.poll();
    overtaken ||= reply !== undefined && settles(reply);
    return overtaken || (runner && engine === second) ? NOT_NEEDED : undefined;
  };
  const sessionFor = (engine: EngineName): Session<unknown> => {
    if (engine === second) moveAt = Date.now() + SHARED_MILLISECONDS;
    const statistics = {};
    const budget = budgetWithin(job, () => tick(engine, statistics));
    return { budget, statistics };
  };

  try {
    const here = await runJob(job, { sessionFor });
    if (!moved || settles(here)) return here;
    const there = await progress.during(moved, () => `${job.file}  ${second}`);
    if (!("results" in there) || settles(there)) return there;
    const stayed = here.results.filter(({ engine }) => engine !== second);
    return { results: [...stayed, ...there.results] };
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
