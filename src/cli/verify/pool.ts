/** Several files at once, each on a worker thread of its own for as long as it takes. */

import { availableParallelism, totalmem } from "node:os";
import { ProgressLine } from "./progress.js";
import { Runner } from "./runner.js";

const BYTES_PER_TASK = 2 * 2 ** 30;

/** Verifies each path, and reports the entries in the order of the paths. */
export async function inPool<Entry>(
  paths: readonly string[],
  jobs: number | undefined,
  verify: (path: string, runner: Runner) => Promise<Entry>,
  report: (entry: Entry) => void,
): Promise<void> {
  const progress = new ProgressLine();
  const finished = new Map<number, Entry>();
  const running = new Set<string>();
  const queue = paths.entries();
  let reported = 0;

  const work = async (): Promise<void> => {
    let runner: Runner | undefined;
    for (const [index, path] of queue) {
      if (!runner?.alive) runner = new Runner();
      running.add(path);
      finished.set(index, await verify(path, runner));
      running.delete(path);
      for (; finished.has(reported); finished.delete(reported++)) {
        progress.clear();
        report(finished.get(reported) as Entry);
      }
    }
    runner?.stop();
  };

  const describe = (): string =>
    `${reported + finished.size} of ${paths.length} files done  ${[...running].join(", ")}`;
  const affordable = Math.max(1, Math.floor(totalmem() / BYTES_PER_TASK));
  const size = Math.min(paths.length, jobs ?? Math.min(availableParallelism(), affordable));
  await progress.during(Promise.all(Array.from({ length: size }, work)), describe);
}
