/** A worker thread that runs jobs. It answers in time even if its engine hangs or fills the heap. */

import type { MessagePort, Worker } from "node:worker_threads";
import { OUT_OF_MEMORY, OUT_OF_TIME } from "../../lp/budget.js";
import { unknownResults } from "../../report/several.js";
import { type Failure, failureOf } from "../exit.js";
import { millisecondsToCutOff } from "../limits.js";
import { nodeModule } from "../node-module.js";
import type { Answer, Job } from "./job.js";
import { type Message, WORKER_ARGUMENT } from "./worker.js";

/** The budget stops an engine earlier. This is for one that allocates without asking. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 1750 };

export type Reply = readonly Answer[] | Failure;

export class Runner {
  /** False once the worker has been stopped or has failed. */
  alive = true;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private receive: ((message: Message) => void) | undefined;

  constructor() {
    const { MessageChannel, Worker } = nodeModule("node:worker_threads");
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    // The worker is this same program, so that it also works as a single file.
    this.worker = new Worker(process.argv[1], {
      argv: ["verify", WORKER_ARGUMENT],
      workerData: port2,
      transferList: [port2],
      resourceLimits: RESOURCE_LIMITS,
    });
    this.port.on("message", (message: Message) => this.receive?.(message));
  }

  /** `watch` gets each answer as it arrives. */
  run(job: Job, watch?: (answer: Answer) => void): Promise<Reply> {
    this.port.postMessage(job);
    const answers: Answer[] = [];
    return new Promise((resolve) => {
      const abandon = (cause: string | Failure): void => {
        this.poll();
        this.receive?.(typeof cause === "string" ? { results: unknownResults(job, cause) } : cause);
        this.receive?.("done");
        this.stop();
      };
      const delay = millisecondsToCutOff(job);
      const timer =
        delay === undefined ? undefined : setTimeout(abandon, delay, OUT_OF_TIME).unref();
      this.worker.removeAllListeners("error").on("error", (error: NodeJS.ErrnoException) => {
        abandon(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? OUT_OF_MEMORY : failureOf(error));
      });
      this.receive = (message) => {
        if (message !== "done" && "results" in message) {
          answers.push(message);
          return watch?.(message);
        }
        clearTimeout(timer);
        this.receive = undefined;
        resolve(message === "done" ? answers : message);
      };
    });
  }

  /** Takes in what has arrived, for a caller that is too busy for the event loop. */
  poll(): void {
    const { receiveMessageOnPort } = nodeModule("node:worker_threads");
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port)) {
      this.receive?.(next.message);
    }
  }

  stop(): void {
    this.alive = false;
    this.port.close();
    void this.worker.terminate();
  }
}
