/** One line on a terminal's standard error that says what a long run is doing. */

import { printable } from "../../report/table.js";

const QUIET_MILLISECONDS = 1000;
const MILLISECONDS_PER_UPDATE = 100;
const CLEAR_LINE = "\r\x1b[K";

export class ProgressLine {
  private readonly start = Date.now();
  private nextUpdate = this.start + QUIET_MILLISECONDS;
  private shown = false;

  update(describe: () => string): void {
    const now = Date.now();
    if (now < this.nextUpdate || !process.stderr.isTTY || process.env.TERM === "dumb") return;
    this.nextUpdate = now + MILLISECONDS_PER_UPDATE;
    const line = printable(`${((now - this.start) / 1000).toFixed(1)} s  ${describe()}`);
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.shown = true;
  }

  /** Keeps the line up to date while this thread only waits. */
  async during<Result>(work: Promise<Result>, describe: () => string): Promise<Result> {
    const timer = setInterval(() => this.update(describe), MILLISECONDS_PER_UPDATE);
    try {
      return await work;
    } finally {
      clearInterval(timer);
      this.clear();
    }
  }

  clear(): void {
    if (this.shown) process.stderr.write(CLEAR_LINE);
    this.shown = false;
  }
}
