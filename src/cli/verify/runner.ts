/** A worker thread that runs jobs. It answers in time even if its engine hangs or fills the heap. */

import type { MessagePort, Worker } from "node:worker_threads";
import { OUT_OF_MEMORY, OUT_OF_TIME } from "../../lp/budget.js";
import { unknownResult } from "../../report/outcome.js";
import { failureOf } from "../exit.js";
import { millisecondsToCutOff } from "../limits.js";
import { nodeModule } from "../node-module.js";
import type { Job } from "./job.js";
import { type Reply, WORKER_ARGUMENT } from "./worker.js";

/** The budget stops an engine earlier. This is for one that allocates without asking. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 1750 };

export class Runner {
  /** False once the worker has been stopped or has failed. */
  alive = true;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private settle: ((reply: Reply) => void) | undefined;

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
    this.port.on("message", (reply: Reply) => this.settle?.(reply));
  }

  run(job: Job): Promise<Reply> {
    this.port.postMessage(job);
    return new Promise((resolve) => {
      const abandon = (reply: Reply): void => {
        this.settle?.(reply);
        this.stop();
      };
      const unknown = (reason: string): Reply => ({ results: [unknownResult(job, reason)] });
      const delay = millisecondsToCutOff(job);
      const giveUp = (): void => abandon(this.poll() ?? unknown(OUT_OF_TIME));
      const timer = delay === undefined ? undefined : setTimeout(giveUp, delay).unref();
      this.worker.removeAllListeners("error").on("error", (error: NodeJS.ErrnoException) => {
        const full = error.code === "ERR_WORKER_OUT_OF_MEMORY";
        abandon(full ? unknown(OUT_OF_MEMORY) : failureOf(error));
      });
      this.settle = (reply) => {
        clearTimeout(timer);
        resolve(reply);
      };
    });
  }

  /** The reply, if it has just arrived. For a caller that is too busy for the event loop. */
  poll(): Reply | undefined {
    const reply = nodeModule("node:worker_threads").receiveMessageOnPort(this.port)?.message;
    if (reply) this.settle?.(reply);
    return reply;
  }

  stop(): void {
    this.alive = false;
    this.port.close();
    void this.worker.terminate();
  }
}
