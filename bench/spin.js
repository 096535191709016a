// Five programs, in C for Heddle and in Promela for Spin, with the same atomic steps. Both times are
// for the whole run: Heddle's includes its check, and Spin's includes generating and compiling.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { geometricMean, heddleWithMemory, inScratchFolder, ROOT, startTable } from "./measure.js";

/** With their N and M. */
const PROGRAMS = {
  burns: [6, 4],
  fast: [4, 10],
  diners: [11],
  "queue-lock": [5, 8],
  buffer: [3, 2],
};
const LIMIT = 120;
/** Room for the longest path of any of them, and a table that does not fill up. */
const SEARCH = ["-m12000000", "-w25", "-E"];

if (spawnSync("spin", ["-V"]).error || spawnSync("gcc", ["--version"]).error) {
  console.log("\nThe comparison with Spin needs spin and gcc.");
  process.exit(0);
}

function spin(model, defines) {
  return inScratchFolder((cwd) => {
    const run = (command, parameters) => {
      const options = { cwd, encoding: "utf8", timeout: LIMIT * 1000 };
      const { status, stdout, stderr } = spawnSync(command, parameters, options);
      if (status !== 0) throw new Error(`${command} failed on ${model}: ${stdout}${stderr}`);
      return stdout;
    };
    const start = performance.now();
    run("spin", [...defines, "-a", model]);
    run("gcc", ["-w", "-O2", "-DSAFETY", "-DNOFAIR", "-DMEMLIM=16000", "-o", "pan", "pan.c"]);
    const report = run("./pan", SEARCH);
    const seconds = (performance.now() - start) / 1000;
    if (!report.includes("errors: 0") || /too small|not completed/i.test(report)) {
      throw new Error(`Spin did not prove ${model}: ${report}`);
    }
    const figure = (pattern) => Number(pattern.exec(report)[1]);
    const megabytes = figure(/([\d.]+)\s+total actual memory/);
    return { seconds, states: figure(/([\d.e+]+) states, stored/), megabytes };
  });
}

function heddle(program, defines) {
  const { result, seconds, megabytes } = heddleWithMemory(["verify", program, ...defines], LIMIT);
  if (result.verdict !== "holds") throw new Error(`Heddle says ${result.verdict} of ${program}`);
  return { seconds, states: result.stats.executionStates, megabytes };
}

const figures = ({ seconds, states, megabytes }) => [
  seconds.toFixed(1),
  states,
  Math.round(states / seconds),
  Math.round((megabytes * 2 ** 20) / states),
];

const columns = (tool) => [`${tool} seconds`, "states  ", "a second", "bytes a state"];
const row = startTable("Against Spin", [
  "program   ",
  "N, M",
  ...columns("Spin"),
  ...columns("Heddle"),
  "ratio",
]);
const ratios = Object.entries(PROGRAMS).map(([name, sizes]) => {
  const defines = sizes.map((size, at) => `-D${"NM"[at]}=${size}`);
  const path = join(ROOT, "bench/spin", name);
  const [theirs, ours] = [spin(`${path}.pml`, defines), heddle(`${path}.c`, defines)];
  const ratio = ours.seconds / theirs.seconds;
  row(name, sizes.join(", "), ...figures(theirs), ...figures(ours), ratio.toFixed(2));
  return ratio;
});
console.log(
  `\nHeddle takes ${geometricMean(ratios).toFixed(2)} times as long, in the geometric mean.`,
);
