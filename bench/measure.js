// What the benchmarks share: running a command as a whole process, and printing figures.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const HEDDLE = join(ROOT, "dist/cli.js");

// This variable makes every start of Node read certificates, which would distort every ratio.
delete process.env.NODE_EXTRA_CA_CERTS;

/** A run that takes less than this in all is repeated, up to `MAX_RUNS` times. */
const REPEAT_SECONDS = 2;
const MAX_RUNS = 5;

export function isInstalled(command) {
  return spawnSync(command, ["--version"], { stdio: "ignore" }).error === undefined;
}

/** The output of a command and its median wall time. It is killed after `limit` seconds. */
export function measure(command, parameters, limit) {
  const times = [];
  const options = { encoding: "utf8", timeout: limit * 1000, killSignal: "SIGKILL" };
  for (;;) {
    const start = performance.now();
    const run = spawnSync(command, parameters, { ...options, maxBuffer: 2 ** 30 });
    times.push((performance.now() - start) / 1000);
    const timedOut = run.error?.code === "ETIMEDOUT";
    if (run.error && !timedOut) throw run.error;
    if (times.length === MAX_RUNS || times.reduce((sum, time) => sum + time) > REPEAT_SECONDS) {
      return { ...run, timedOut, seconds: timedOut ? limit : median(times) };
    }
  }
}

/** Runs `heddle COMMAND … --json`, and adds its `result`. Bad input gives the verdict `refused`. */
export function heddle(parameters, limit, nodeFlags = []) {
  const flags = ["--json", "--timeout", `${limit}`];
  const run = measure(process.execPath, [...nodeFlags, HEDDLE, ...parameters, ...flags], limit + 5);
  const failure = { verdict: run.status === 2 ? "refused" : "failed", stats: {} };
  return { ...run, result: run.stdout ? JSON.parse(run.stdout) : failure };
}

/** As `heddle`, and adds the peak resident memory in megabytes. */
export function heddleWithMemory(parameters, limit) {
  return inScratchFolder((folder) => {
    const out = join(folder, "peak");
    const hook = `import { writeFileSync } from "node:fs";
      process.on("exit", () => writeFileSync(${JSON.stringify(out)}, \`\${process.resourceUsage().maxRSS}\`));`;
    const run = heddle(parameters, limit, [
      `--import=data:text/javascript,${encodeURIComponent(hook)}`,
    ]);
    return {
      ...run,
      megabytes: run.timedOut ? Number.NaN : Number(readFileSync(out, "utf8")) / 1024,
    };
  });
}

export function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "heddle-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function median(values) {
  return values.toSorted((one, other) => one - other)[Math.floor(values.length / 2)];
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Prints a Markdown table's head, and returns a function that prints one row. */
export function startTable(title, columns) {
  const widths = columns.map((column) => Math.max(column.length, 6));
  const row = (...cells) => {
    console.log(`| ${cells.map((cell, at) => `${cell}`.padEnd(widths[at])).join(" | ")} |`);
  };
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...widths.map((width) => "-".repeat(width)));
  return row;
}
