/**
 * One file, with both engines at work. They share the main thread at first, because most tasks are
 * done before a worker could start. Then the second starts again on a worker, and the first checked
 * answer stops the other thread.
 */

import type { Statistics } from "../../mc/engine.js";
import { enginesOf } from "../../mc/verify/decide.js";
import type { EngineName } from "../../mc/verify/outcome.js";
import { type Answer, type Job, runJob } from "./job.js";
import { budgetWithin } from "./limits.js";
import { ProgressLine } from "./progress.js";
import { Runner } from "./runner.js";
import type { Reply } from "./worker.js";

/** The second engine moves when it has shared the thread for this long, or waited for its turn. */
const SHARED_MILLISECONDS = 250;
const WAITING_MILLISECONDS = 1000;
const MOVED = "the engine goes on in a worker";

function settles(reply: Reply): boolean {
  return !("results" in reply) || reply.results.some(({ verdict }) => verdict !== "unknown");
}

export async function verifyOne(job: Job): Promise<Reply> {
  const progress = new ProgressLine();
  const statistics: Statistics[] = [];
  const second = enginesOf(job.settings).at(1);
  let moveAt = Date.now() + WAITING_MILLISECONDS;
  let away: { runner: Runner; reply: Promise<Reply> } | undefined;
  let overtaken = false;

  const tick = (engine: EngineName): string | undefined => {
    progress.update(() => describe(job, statistics));
    if (second && !away && Date.now() >= moveAt) {
      const runner = new Runner();
      away = {
        runner,
        reply: runner.run({ ...job, settings: { ...job.settings, engine: second } }),
      };
    }
    const reply = away?.runner.poll();
    overtaken ||= reply !== undefined && settles(reply);
    return overtaken || (away && engine === second) ? MOVED : undefined;
  };
  const sessionFor = (engine: EngineName) => {
    const session = { budget: budgetWithin(job, () => tick(engine)), statistics: {} };
    if (engine === second) moveAt = Date.now() + SHARED_MILLISECONDS;
    statistics.push(session.statistics);
    return session;
  };

  const waiting = setInterval(() => progress.update(() => describe(job, statistics)), 100);
  try {
    const here: Answer = await runJob(job, { sessionFor });
    if (!away || settles(here)) return here;
    const there = await away.reply;
    if (!("results" in there) || settles(there)) return there;
    return {
      results: [...here.results.filter(({ engine }) => engine !== second), ...there.results],
    };
  } finally {
    clearInterval(waiting);
    progress.clear();
    away?.runner.stop();
  }
}

function describe({ file }: Job, statistics: readonly Statistics[]): string {
  const counts = Object.entries(statistics[0] ?? {}).map(([name, count]) => {
    return `${count} ${name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)}`;
  });
  return `${file}  ${counts.join(", ")}`;
}
