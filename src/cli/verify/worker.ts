/** What a worker thread runs: one job after another. `runner.ts` is the other end. */

import type { MessagePort } from "node:worker_threads";
import type { Verdicts } from "../../mc/verify/decide.js";
import { type Failure, failureOf } from "../exit.js";
import { budgetWithin } from "../limits.js";
import { nodeModule } from "../node-module.js";
import { type Answer, type Job, runJob } from "./job.js";

/** A worker is `heddle verify` with this for a file. No shell can pass it: it has a zero byte. */
export const WORKER_ARGUMENT = "\0worker";

/** During a job, the worker can be told what the main thread has settled. */
export type Request = Job | Verdicts;

/** A job gives any number of answers, and then its end. */
export type Message = Answer | Failure | "done";

export function serve(): void {
  const { workerData, receiveMessageOnPort } = nodeModule("node:worker_threads");
  const port: MessagePort = workerData;
  const send = (message: Message): void => port.postMessage(message);
  let settled: Verdicts = new Map();
  const elsewhere = (): Verdicts => {
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
      settled = next.message;
    }
    return settled;
  };
  port.on("message", async (request: Request) => {
    settled = "settings" in request ? new Map() : request;
    if (!("settings" in request)) return;
    const budget = budgetWithin(request);
    const sessionFor = () => ({ budget, statistics: {} });
    send(
      await runJob(request, { sessionFor, elsewhere }, send).then(() => "done" as const, failureOf),
    );
  });
}
