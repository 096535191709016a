/** What a worker thread runs: one job after another. `runner.ts` is the other end. */

import type { MessagePort } from "node:worker_threads";
import { type Failure, failureOf } from "../exit.js";
import { budgetWithin } from "../limits.js";
import { nodeModule } from "../node-module.js";
import { type Answer, type Job, runJob } from "./job.js";

/** A worker is `heddle verify` with this for a file. No shell can pass it: it has a zero byte. */
export const WORKER_ARGUMENT = "\0worker";

export type Reply = Answer | Failure;

export function serve(): void {
  const port: MessagePort = nodeModule("node:worker_threads").workerData;
  port.on("message", async (job: Job) => {
    const budget = budgetWithin(job);
    const sessionFor = () => ({ budget, statistics: {} });
    const reply: Reply = await runJob(job, { sessionFor }).catch(failureOf);
    port.postMessage(reply);
  });
}
