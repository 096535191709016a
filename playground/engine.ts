import type { PlaygroundInput } from "../src/report/explain/playground-input.js";
import type { Reply } from "./protocol.js";

/** The page's handle on the worker. It does one input at a time: a new one ends the one before. */
export class Engine {
  // A page from file:// may not load a worker from a file, but it may from a blob.
  private readonly url = URL.createObjectURL(
    new Blob([WORKER_SOURCE], { type: "text/javascript" }),
  );
  private worker: Worker | undefined;
  busy = false;

  constructor(private readonly onReply: (reply: Reply) => void) {}

  run(input: PlaygroundInput): void {
    this.stop();
    this.busy = true;
    this.worker ??= this.start();
    this.worker.postMessage(input);
  }

  stop(): void {
    if (!this.busy) return;
    this.worker?.terminate();
    this.worker = undefined;
    this.busy = false;
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      this.busy = data.kind === "progress";
      this.onReply(data);
    });
    worker.addEventListener("error", ({ message }) => {
      if (worker !== this.worker) return;
      this.stop();
      this.onReply({ kind: "error", reason: `The engines stopped: ${message}` });
    });
    return worker;
  }
}
