// What the smallest tasks cost, as a multiple of starting Node and doing nothing.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { HEDDLE, median, ROOT, startTable } from "./measure.js";

const ROUNDS = 31;

const lockId = join(ROOT, "examples/lock-id.c");
const COMMANDS = [
  ["node -e 0", ["-e", "0"]],
  ["heddle verify lock-id.c", [HEDDLE, "verify", lockId]],
  ["heddle.mjs verify lock-id.c", [join(ROOT, "dist/heddle.mjs"), "verify", lockId]],
];

// The commands take turns, so that a busy moment slows all of them alike.
const times = COMMANDS.map(() => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, [name, parameters]] of COMMANDS.entries()) {
    const start = performance.now();
    const { status } = spawnSync(process.execPath, parameters);
    times[index].push(performance.now() - start);
    if (status !== 0) throw new Error(`${name} exited with ${status}`);
  }
}

const row = startTable("Start-up", ["command".padEnd(27), "milliseconds", "× node -e 0"]);
for (const [index, [name]] of COMMANDS.entries()) {
  const time = median(times[index]);
  row(name, time.toFixed(0), (time / median(times[0])).toFixed(2));
}
