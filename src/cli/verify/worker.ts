/** What a worker thread runs: one job after another. `runner.ts` is the other end. */

import type { MessagePort } from "node:worker_threads";
import { Board } from "../../mc/verify/board.js";
import type { Host } from "../../mc/verify/decide.js";
import { type Failure, failureOf } from "../exit.js";
import { nodeModule } from "../node-module.js";
import { type Answer, type Job, runJob, sessionWithin } from "./job.js";

/** A worker is `heddle verify` with this for a file. No shell can pass it: it has a zero byte. */
export const WORKER_ARGUMENT = "\0worker";

/** A job gives any number of answers, and then its end. */
export type Message = Answer | Failure | "done";

export function serve(): void {
  const port: MessagePort = nodeModule("node:worker_threads").workerData;
  const send = (message: Message): void => port.postMessage(message);
  port.on("message", async (job: Job) => {
    const sessionFor: Host["sessionFor"] = (_, isWanted) => sessionWithin(job, isWanted);
    const partner = job.board && { board: new Board(job.board, "second") };
    send(await runJob(job, { sessionFor, partner }, send).then(() => "done" as const, failureOf));
  });
}
