// npm run bench -- [PART…] [FOLDER]
// Runs the named parts, or all of them. FOLDER holds public tasks, for the parts that compare peers.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { ROOT } from "./measure.js";

const PARTS = [
  "table-1",
  "start-up",
  "z3",
  "spin",
  "growth",
  "termination",
  "all",
  "lp",
  "mip",
  "smt",
  "chc",
];

const words = process.argv.slice(2);
const named = words.filter((word) => PARTS.includes(word));
const folders = words.filter((word) => !PARTS.includes(word));
if (folders.length > 1 || !folders.every(existsSync)) {
  console.error(`usage: npm run bench -- [${PARTS.join("] [")}] [FOLDER]`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}`);
for (const part of named.length > 0 ? named : PARTS) {
  const script = join(ROOT, "bench", `${part}.js`);
  const { status } = spawnSync(process.execPath, [script, ...folders], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
